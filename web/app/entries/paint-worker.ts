import type { Renderer } from "../client/options";
import { countMarks, type Sheet } from "../model/drawing/drawing";
import { canvasPainter, type MarkPainter, type PaintOrder, type Subject } from "../render/paint/painter";
import { WebGLRenderer } from "../render/paint/webgl";
import { memo } from "../util/memo";

/** Below this many marks Canvas 2D is fast enough, so no WebGL context is created. */
const manyMarks = 20_000;

const webGL = memo(WebGLRenderer.create);
let renderer: Renderer = "auto";
let subject: Partial<Subject> = {};

function chooseWebGL({ drawing }: Sheet): MarkPainter | undefined {
  const { nodes, links } = countMarks(drawing.layers);
  // Only Canvas 2D draws arrowheads.
  const directed = drawing.layers.some((layer) => layer.kind === "lines" && layer.arrows);
  const wanted = renderer === "webgl" || (renderer === "auto" && !directed && nodes + links > manyMarks);
  const gl = wanted ? webGL(renderer === "webgl") : undefined;
  return gl && !gl.lost ? (sheet, frame) => gl.draw(sheet, frame) : undefined;
}

const paint = canvasPainter(chooseWebGL);

self.onmessage = ({ data: order }: MessageEvent<PaintOrder>) => {
  renderer = order.renderer;
  subject = { ...subject, ...order.changed };
  const { drawing, positions, backdrop } = subject;
  if (!drawing || !positions) return;
  paint({ drawing, positions, backdrop }, order.frames).then(
    (painting) => self.postMessage(painting, { transfer: painting.bitmaps }),
    reportError,
  );
};
