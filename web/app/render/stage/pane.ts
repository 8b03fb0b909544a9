import type { Size } from "../../model/picture/camera";
import { eachDisc, type Frame } from "../../model/picture/frame";
import { type Annotations, type Emphasis, layOutOverlay, type Overlay } from "../../model/picture/overlay";
import { liveLayers, type Picture, type Positions, type Side } from "../../model/picture/picture";
import { h, setText } from "../../util/dom";
import { memo } from "../../util/memo";
import { drawOverlay, fitCanvas, textMeasurer } from "../paint/canvas";

/** What a pane has on screen. */
export interface Sight {
  picture: Picture;
  positions: Positions;
  frame: Frame;
}

export const sideOf = (frame: Frame): Side => (frame.blend < 0.5 ? 0 : 1);

/** One window on the graph: the painted picture, and above it a canvas for labels and highlights. */
export class Pane {
  readonly base = h("canvas");
  readonly top = h("canvas");
  private readonly title = h("div", { class: "pane-title" });
  readonly element = h("div", { class: "pane" }, this.base, this.top, this.title);
  sight: Sight | undefined;

  private readonly context = this.top.getContext("2d") as CanvasRenderingContext2D;
  private readonly measurer = memo(textMeasurer);
  private painted: Frame | undefined;

  get size(): Size {
    return { width: Math.max(this.element.clientWidth, 1), height: Math.max(this.element.clientHeight, 1) };
  }

  setTitle(title: string): void {
    setText(this.title, title);
  }

  receive(bitmap: ImageBitmap, frame: Frame): void {
    fitCanvas(this.base, frame);
    this.base.getContext("bitmaprenderer")?.transferFromImageBitmap(bitmap);
    setSize(this.base, frame);
    this.painted = frame;
  }

  /** Draws the overlay, and transforms the last bitmap to match until one for this camera arrives. */
  present(sight: Sight, annotations: Annotations, hover: Emphasis | undefined): void {
    const { picture, positions, frame } = sight;
    this.sight = sight;
    if (this.painted) {
      const k = frame.scale / this.painted.scale;
      const [x, y] = [frame.x - k * this.painted.x, frame.y - k * this.painted.y];
      this.base.style.transform = `translate(${x}px, ${y}px) scale(${k})`;
    }
    setSize(this.top, frame);
    drawOverlay(this.context, this.layOut(sight, annotations, hover), annotations.theme, picture, positions, frame);
  }

  layOut({ picture, positions, frame }: Sight, annotations: Annotations, hover?: Emphasis): Overlay {
    return layOutOverlay(picture, positions, annotations, frame, this.measurer(this.context, annotations.theme), hover);
  }

  /** Returns the vertex whose disc is nearest a pixel and at most `slack` away, with its radius. */
  pick(x: number, y: number, slack: number): { vertex: number; radius: number } | undefined {
    if (!this.sight) return undefined;
    const { picture, positions, frame } = this.sight;
    let nearest: { vertex: number; radius: number } | undefined;
    let least = Infinity;
    for (const layer of liveLayers(picture, sideOf(frame))) {
      if (layer.kind !== "discs") continue;
      eachDisc(layer, picture, positions, frame, (cx, cy, radius, vertex) => {
        if (Math.abs(cx - x) > radius + slack) return;
        const away = Math.hypot(cx - x, cy - y);
        // Within discs that overlap, the one whose centre is relatively nearest wins.
        const score = away <= radius ? away / radius - 1 : away - radius;
        if (score > slack || score > least) return;
        least = score;
        nearest = { vertex, radius };
      });
    }
    return nearest;
  }
}

function setSize(canvas: HTMLCanvasElement, { width, height }: Size): void {
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
}
