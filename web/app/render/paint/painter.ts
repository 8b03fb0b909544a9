import type { Renderer } from "../../client/options";
import type { Frame } from "../../model/picture/frame";
import type { Picture, Positions } from "../../model/picture/picture";
import { drawPicture } from "./canvas";

export interface Painting {
  /** One for each frame asked for. */
  bitmaps: ImageBitmap[];
  renderer: "canvas" | "webgl";
}

/** Turns a picture into pixels. Callers wait for one painting before they ask for the next. */
export type Painter = (picture: Picture, positions: Positions, frames: Frame[]) => Promise<Painting>;

/** What the paint worker is sent. It keeps the picture and the positions from one order to the next. */
export interface PaintOrder {
  picture?: Picture;
  positions?: Positions;
  frames: Frame[];
  renderer: Renderer;
}

/** Paints with Canvas 2D on the calling thread. */
export function canvasPainter(): Painter {
  const context = new OffscreenCanvas(1, 1).getContext("2d", { alpha: false });
  return async (picture, positions, frames) => {
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    const bitmaps = frames.map((frame) => {
      drawPicture(context, picture, positions, frame);
      return context.canvas.transferToImageBitmap();
    });
    return { bitmaps, renderer: "canvas" };
  };
}

/** Paints in a worker, so that no picture is too large for the page to stay responsive. */
export function workerPainter(worker: Worker, renderer: Renderer): Painter {
  let sent: { picture?: Picture; positions?: Positions } = {};
  let failure: Error | undefined;
  let fail: ((error: Error) => void) | undefined;
  worker.onerror = ({ message }) => {
    failure = new Error(`The picture could not be drawn: ${message ?? "its script did not load"}.`);
    fail?.(failure);
  };
  return (picture, positions, frames) =>
    new Promise((resolve, reject) => {
      if (failure) throw failure;
      fail = reject;
      worker.onmessage = ({ data }: MessageEvent<Painting>) => resolve(data);
      const order: PaintOrder = {
        picture: picture === sent.picture ? undefined : picture,
        positions: positions === sent.positions ? undefined : positions,
        frames,
        renderer,
      };
      worker.postMessage(order);
      sent = { picture, positions };
    });
}
