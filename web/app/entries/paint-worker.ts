import { countMarks, type Picture, type Positions } from "../model/picture/picture";
import { canvasPainter, type Painting, type PaintOrder } from "../render/paint/painter";
import { WebGLRenderer } from "../render/paint/webgl";
import { memo } from "../util/memo";

/** Below this many marks Canvas 2D is fast enough, so no WebGL context is created. */
const manyMarks = 20_000;

const paintOnCanvas = canvasPainter();
const webGL = memo(WebGLRenderer.create);
let picture: Picture | undefined;
let positions: Positions | undefined;

async function paint(picture: Picture, positions: Positions, { frames, renderer }: PaintOrder): Promise<Painting> {
  const { nodes, links } = countMarks(picture.layers);
  const wanted = renderer === "webgl" || (renderer === "auto" && nodes + links > manyMarks);
  const gl = wanted ? webGL(renderer === "webgl") : undefined;
  if (!gl || gl.lost) return paintOnCanvas(picture, positions, frames);
  const bitmaps = frames.map((frame) => {
    gl.draw(picture, positions, frame);
    return gl.canvas.transferToImageBitmap();
  });
  return { bitmaps, renderer: "webgl" };
}

self.onmessage = ({ data: order }: MessageEvent<PaintOrder>) => {
  picture = order.picture ?? picture;
  positions = order.positions ?? positions;
  if (!picture || !positions) return;
  paint(picture, positions, order).then(
    (painting) => self.postMessage(painting, { transfer: painting.bitmaps }),
    reportError,
  );
};
