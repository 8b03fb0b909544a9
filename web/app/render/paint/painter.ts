import type { Renderer } from "../../client/options";
import type { Bounds } from "../../client/picture";
import type { Sheet } from "../../model/drawing/drawing";
import type { Frame } from "../../model/drawing/frame";
import { clear, cover, paintLayers } from "./canvas";
import { type Context, paintGround } from "./ground";

/** A sheet, and what to show where the window reaches beyond it. */
export interface Subject extends Sheet {
  backdrop?: Sheet;
}

export interface Painting {
  /** One for each frame asked for. */
  bitmaps: ImageBitmap[];
  renderer: "canvas" | "webgl";
}

/** Turns a subject into pixels. Callers wait for one painting before they ask for the next. */
export type Painter = (subject: Subject, frames: Frame[]) => Promise<Painting>;

/** What the paint worker is sent. It keeps the parts of the subject that have not changed since the last order. */
export interface PaintOrder {
  changed: Partial<Subject>;
  frames: Frame[];
  renderer: Renderer;
}

/** Paints a sheet's lines and discs onto a transparent canvas of its own. */
export type MarkPainter = (sheet: Sheet, frame: Frame) => OffscreenCanvas;

/** Paints on the calling thread: with Canvas 2D, unless `choose` offers something faster for the marks. */
export function canvasPainter(choose?: (sheet: Sheet) => MarkPainter | undefined): Painter {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  return async (subject, frames) => {
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    const marks = choose?.(subject);
    const bitmaps = frames.map((frame) => {
      clear(context, frame);
      context.save();
      const { backdrop, drawing, positions } = subject;
      if (backdrop && drawing.covers && !describes(drawing.covers, positions.bounds, frame)) {
        paintSheet(context, backdrop, frame);
        context.beginPath();
        const [left, top, right, bottom] = cornersOf(drawing.covers, frame);
        context.rect(left, top, right - left, bottom - top);
        context.clip();
      }
      paintSheet(context, subject, frame, marks);
      context.restore();
      return context.canvas.transferToImageBitmap();
    });
    return { bitmaps, renderer: marks ? "webgl" : "canvas" };
  };
}

function paintSheet(context: Context, sheet: Sheet, frame: Frame, marks?: MarkPainter): void {
  if (sheet.drawing.basemap) context.clearRect(0, 0, frame.width, frame.height);
  else cover(context, sheet.drawing.background, 1, frame);
  paintGround(context, sheet.drawing.ground, frame);
  if (!marks) {
    paintLayers(context, sheet.drawing.layers, sheet, frame);
    return;
  }
  const canvas = marks(sheet, frame);
  context.globalAlpha = 1;
  context.drawImage(canvas, 0, 0, canvas.width / frame.pixelRatio, canvas.height / frame.pixelRatio);
}

/** The left, top, right and bottom of a box, in whole pixels. */
function cornersOf({ x, y, width, height }: Bounds, frame: Frame): number[] {
  const corners = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
  return corners.map((value, i) => Math.round(value * frame.scale + (i % 2 ? frame.y : frame.x)));
}

/** Whether `covers` holds all of the layout that is in the window. */
function describes(covers: Bounds, bounds: Bounds, frame: Frame): boolean {
  const [inner, all] = [cornersOf(covers, frame), cornersOf(bounds, frame)];
  return [frame.width, frame.height].every(
    (side, axis) => inner[axis] <= Math.max(all[axis], 0) + 1 && inner[axis + 2] >= Math.min(all[axis + 2], side) - 1,
  );
}

/** Paints in a worker, so that no picture is too large for the page to stay responsive. */
export function workerPainter(worker: Worker, renderer: Renderer): Painter {
  let sent: Partial<Subject> = {};
  let failure: Error | undefined;
  let fail: ((error: Error) => void) | undefined;
  worker.onerror = ({ message }) => {
    failure = new Error(`The picture could not be drawn: ${message ?? "its script did not load"}.`);
    fail?.(failure);
  };
  return ({ drawing, positions, backdrop }, frames) =>
    new Promise((resolve, reject) => {
      if (failure) throw failure;
      fail = reject;
      worker.onmessage = ({ data }: MessageEvent<Painting>) => resolve(data);
      const changed = {
        ...(drawing !== sent.drawing && { drawing }),
        ...(positions !== sent.positions && { positions }),
        ...(backdrop !== sent.backdrop && { backdrop }),
      };
      worker.postMessage({ changed, frames, renderer } satisfies PaintOrder);
      sent = { drawing, positions, backdrop };
    });
}
