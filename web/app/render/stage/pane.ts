import type { Size } from "../../model/drawing/camera";
import { liveLayers, type Side } from "../../model/drawing/drawing";
import { eachDisc, type Frame } from "../../model/drawing/frame";
import { type Content, type Emphasis, layOutOverlay, type Overlay } from "../../model/drawing/overlay";
import { h, setText } from "../../util/dom";
import { memo } from "../../util/memo";
import { fitCanvas, paintOverlay, textMeasurer } from "../paint/canvas";
import { Basemap } from "./basemap";
import { LabelFader } from "./fader";

/** What a pane has on screen. */
export interface Sight extends Content {
  frame: Frame;
}

export const sideOf = (frame: Frame): Side => (frame.blend < 0.5 ? 0 : 1);

const fadeTime = 350;

/** A painted bitmap, which follows the camera by a CSS transform until a newer one arrives. */
class Plate {
  readonly canvas = h("canvas");
  /** The frame that it was painted for. Without one it stays where it is. */
  frame: Frame | undefined;

  load(bitmap: ImageBitmap, frame: Frame): void {
    fitCanvas(this.canvas, frame);
    this.canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(bitmap);
    setSize(this.canvas, frame);
    this.frame = frame;
  }

  follow(frame: Frame): void {
    if (!this.frame) return;
    const k = frame.scale / this.frame.scale;
    const [x, y] = [frame.x - k * this.frame.x, frame.y - k * this.frame.y];
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${k})`;
  }
}

/** How one painting gives way to the next. "refit" is a fade between layouts that have different coordinates. */
export type Transition = "cut" | "fade" | "refit";

/**
 * One window on the graph: the painted picture, and above it a canvas for labels and highlights. A new picture is
 * revealed by fading out the old one over it, so marks that both hold stay solid and only the new ones fade in.
 */
export class Pane {
  readonly top = h("canvas");
  private plate = new Plate();
  private outgoing = new Plate();
  private readonly basemap = new Basemap();
  private readonly title = h("div", { class: "pane-title" });
  readonly element = h("div", { class: "pane" }, this.basemap.element, this.plate.canvas, this.top, this.title);
  sight: Sight | undefined;

  private readonly context = this.top.getContext("2d") as CanvasRenderingContext2D;
  private readonly measurer = memo(textMeasurer);
  private readonly labels = new LabelFader();
  private fadeStart: number | undefined;

  get base(): HTMLCanvasElement {
    return this.plate.canvas;
  }

  get size(): Size {
    return { width: Math.max(this.element.clientWidth, 1), height: Math.max(this.element.clientHeight, 1) };
  }

  get fading(): boolean {
    return this.fadeStart !== undefined || this.labels.moving;
  }

  setTitle(title: string): void {
    setText(this.title, title);
  }

  receive(bitmap: ImageBitmap, frame: Frame, transition: Transition, now: number): void {
    // Early in a fade the screen still shows the picture before last, so that one stays to fade from.
    const early = this.fadeStart !== undefined && now - this.fadeStart < fadeTime / 2;
    if (transition !== "cut" && this.plate.frame && !early) {
      [this.plate, this.outgoing] = [this.outgoing, this.plate];
      this.plate.canvas.style.opacity = "";
      this.basemap.element.after(this.plate.canvas, this.outgoing.canvas);
      this.fadeStart = now;
    }
    if (transition === "refit") this.outgoing.frame = undefined;
    this.plate.load(bitmap, frame);
  }

  /** Draws the overlay, and transforms the bitmaps to match until one for this camera arrives. */
  present(sight: Sight, hover: Emphasis | undefined, now: number, animate: boolean): void {
    const { frame, annotations } = sight;
    this.sight = sight;
    this.basemap.show(sight.drawing.basemap, frame, annotations.theme.dark);
    this.plate.follow(frame);
    if (this.fadeStart !== undefined) {
      const left = 1 - (now - this.fadeStart) / fadeTime;
      this.outgoing.follow(frame);
      this.outgoing.canvas.style.opacity = String(left);
      if (left <= 0) {
        this.outgoing.canvas.remove();
        this.fadeStart = undefined;
      }
    }
    setSize(this.top, frame);
    const overlay = this.layOut(sight, hover);
    const labels = this.labels.advance(overlay.labels, frame, now, animate);
    paintOverlay(this.context, { ...overlay, labels }, annotations.theme, sight, frame);
  }

  layOut(sight: Sight, hover?: Emphasis): Overlay {
    return layOutOverlay(sight, sight.frame, this.measurer(this.context, sight.annotations.theme), hover);
  }

  /** Returns the vertex whose disc is nearest a pixel and at most `slack` away, with its radius. */
  pick(x: number, y: number, slack: number): { id: string; radius: number } | undefined {
    const { sight } = this;
    if (!sight) return undefined;
    let nearest: { id: string; radius: number } | undefined;
    let least = Infinity;
    for (const layer of liveLayers(sight.drawing, sideOf(sight.frame))) {
      if (layer.kind !== "discs") continue;
      eachDisc(layer, sight, sight.frame, (cx, cy, radius, mark) => {
        if (Math.abs(cx - x) > radius + slack) return;
        const away = Math.hypot(cx - x, cy - y);
        // Within discs that overlap, the one whose centre is relatively nearest wins.
        const score = away <= radius ? away / radius - 1 : away - radius;
        if (score > slack || score > least) return;
        least = score;
        nearest = { id: sight.annotations.lettering.marks.id[mark], radius };
      });
    }
    return nearest;
  }
}

function setSize(canvas: HTMLCanvasElement, { width, height }: Size): void {
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
}
