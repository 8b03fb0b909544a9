import type { View } from "../../client/options";
import { type Bounds, type Camera, framing, mixCameras } from "../../model/drawing/camera";
import { type Drawing, mixPositions, type Positions, type Side } from "../../model/drawing/drawing";
import { type Frame, frameOf } from "../../model/drawing/frame";
import { type Annotations, type Content, hoverEmphasis } from "../../model/drawing/overlay";
import { memo } from "../../util/memo";
import { mix } from "../../util/numbers";
import type { Painter, Painting } from "../paint/painter";
import type { Shot } from "../paint/svg";
import { Gestures, type VertexListener } from "./gestures";
import { handOver, sameBounds } from "./handover";
import { Pane, sideOf, type Transition } from "./pane";
import { easeInOut, easeOut, Tween } from "./tween";

export interface StageListener extends VertexListener {
  /** A pan or zoom gesture has moved the camera. */
  moved(camera: Camera, ended: boolean): void;
  resized?(): void;
  /** Painting and animation have finished. */
  rested(): void;
  failed(error: unknown): void;
}

interface Painted extends Content {
  frames: Frame[];
}

const mayAnimate = () => !matchMedia("(prefers-reduced-motion: reduce)").matches;

const glideFrom = (positions: Positions) => new Tween(positions, mixPositions, 450, easeOut);

/** Shows content in one pane or two, under one camera. It animates changes, and draws only when there is one. */
export class Stage {
  readonly panes: Pane[] = [new Pane(), new Pane()];
  /** The camera that was last asked for; null fits the graph to the window. */
  camera: Camera | null = null;

  private readonly gestures: Gestures[];
  private readonly blend = new Tween(0, mix, 800, easeInOut);
  private readonly flight = new Tween<Camera | null>(
    null,
    (a, b, t) => mixCameras(this.resolve(a), this.resolve(b), t),
    400,
    easeOut,
  );
  private readonly hovers = this.panes.map(() => memo(hoverIn));
  private glide: Tween<Positions> | undefined;
  private content: Content | undefined;
  private painted: Painted | undefined;
  private arrived: (Painted & Painting) | undefined;
  private view: View | undefined;
  private hovered = "";
  private painting = false;
  private scheduled = false;

  /** An `embedded` stage leaves the plain wheel and a single finger to the page around it. */
  constructor(
    private readonly host: HTMLElement,
    private readonly paint: Painter,
    private readonly listener: StageListener,
    embedded: boolean,
  ) {
    const looked = (camera: Camera, ended: boolean) => {
      this.look(camera, false);
      listener.moved(camera, ended);
    };
    const hovered = (id: string) => {
      if (id !== this.hovered) this.schedule();
      this.hovered = id;
    };
    const resized = () => {
      this.schedule();
      listener.resized?.();
    };
    this.gestures = this.panes.map((pane) => new Gestures(pane, { ...listener, looked, hovered }, embedded));
    host.replaceChildren(this.panes[0].element);
    new ResizeObserver(resized).observe(host);
    // A change of the browser's zoom, or a move to another screen, resizes the window too.
    addEventListener("resize", resized);
  }

  /** Whether painting or animation is pending. */
  get busy(): boolean {
    const { content, painted } = this;
    if (!content) return false;
    if (this.moving || !painted) return true;
    return !samePainting(painted, { ...content, frames: this.frames(content.positions, this.blends()) });
  }

  /** The panes on screen. */
  get visible(): Pane[] {
    return this.panes.slice(0, this.view === "both" ? 2 : 1);
  }

  setView(view: View): void {
    if (view === this.view) return;
    if (view === "both") this.host.append(this.panes[1].element);
    else this.panes[1].element.remove();
    const animate = this.painted !== undefined && view !== "both" && this.view !== "both" && mayAnimate();
    this.blend.moveTo(view === "gates" ? 1 : 0, animate);
    this.view = view;
    this.schedule();
  }

  /** `glide` is false where positions have to keep up with a pointer. */
  show(content: Content, glide: boolean): void {
    const animate = glide && this.painted !== undefined && mayAnimate();
    const old = this.content && this.glide && { ...this.content, positions: this.glide.value };
    if (!this.glide || old?.annotations.lettering.marks !== content.annotations.lettering.marks) {
      this.glide = glideFrom((animate && old && handOver(old, content)) || content.positions);
    }
    this.glide.moveTo(content.positions, animate);
    this.content = content;
    this.schedule();
  }

  look(camera: Camera | null, animate: boolean): void {
    this.camera = camera;
    this.flight.moveTo(camera, animate && this.painted !== undefined && mayAnimate());
    this.schedule();
  }

  /** Returns where a camera is, which for null depends on the content. */
  resolve(camera: Camera | null, positions = this.content?.positions): Camera {
    return (
      camera ?? (positions ? framing(positions.bounds, positions.fit, this.panes[0].size) : { x: 0, y: 0, zoom: 1 })
    );
  }

  /** The camera that frames a box, or null if that is much the same as having none. */
  fitting(box: Bounds): Camera | null {
    const camera = this.content && framing(this.content.positions.bounds, box, this.panes[0].size);
    return camera && Math.abs(Math.log2(camera.zoom / this.resolve(null).zoom)) > 0.2 ? camera : null;
  }

  /** Describes what is on screen, without the hover highlight. */
  shot(): Shot | undefined {
    const { host } = this;
    const [{ sight: first }] = this.panes;
    if (!first) return undefined;
    const panes = this.visible.flatMap((pane) => {
      const { sight, element } = pane;
      if (!sight) return [];
      const [left, top] = [element.offsetLeft + element.clientLeft, element.offsetTop + element.clientTop];
      return { left, top, frame: sight.frame, overlay: pane.layOut(sight) };
    });
    return { width: host.clientWidth, height: host.clientHeight, sheet: first, panes, theme: first.annotations.theme };
  }

  private get moving(): boolean {
    return this.blend.moving || this.flight.moving || this.glide?.moving || this.visible.some((pane) => pane.fading);
  }

  private blends(): number[] {
    return this.view === "both" ? [0, 1] : [this.blend.value];
  }

  private frames(positions: Positions, blends: number[]): Frame[] {
    const camera = this.resolve(this.flight.value, positions);
    return blends.map((blend, i) => frameOf(camera, positions.bounds, this.panes[i].size, blend, devicePixelRatio));
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame((now) => {
      this.scheduled = false;
      this.step(now);
    });
  }

  private step(now: number): void {
    const { content, glide } = this;
    if (!content || !glide) return;
    this.hang(now);
    this.flight.advance(now);
    if (!this.painting) {
      this.blend.advance(now);
      const positions = glide.advance(now);
      const wanted = { ...content, positions, frames: this.frames(positions, this.blends()) };
      if (!this.painted || !samePainting(this.painted, wanted)) void this.repaint(wanted);
    }
    this.present(content, now);
    if (this.moving) this.schedule();
    else if (!this.busy) this.listener.rested();
  }

  private async repaint(wanted: Painted): Promise<void> {
    this.painting = true;
    try {
      this.arrived = { ...wanted, ...(await this.paint(wanted, wanted.frames)) };
      this.schedule();
    } catch (error) {
      this.listener.failed(error);
    }
  }

  /** Puts a new painting on screen, in the same animation frame as the overlay that matches it. */
  private hang(now: number): void {
    if (!this.arrived) return;
    const { bitmaps, renderer, ...painted } = this.arrived;
    const transition = transitionTo(painted, this.painted);
    for (const [i, bitmap] of bitmaps.entries()) this.panes[i].receive(bitmap, painted.frames[i], transition, now);
    this.host.dataset.renderer = renderer;
    this.painted = painted;
    this.arrived = undefined;
    this.painting = false;
  }

  /** Lays the annotations over the last painting, as the camera sees it now. */
  private present(content: Content, now: number): void {
    const { painted } = this;
    if (!painted) return;
    // Annotations name marks by index, so they only fit the drawing that they were made for.
    if (painted.drawing === content.drawing) painted.annotations = content.annotations;
    const { drawing, positions, annotations } = painted;
    const blends = painted.frames.map(({ blend }) => blend);
    const animate = mayAnimate();
    for (const [i, frame] of this.frames(positions, blends).slice(0, this.visible.length).entries()) {
      const hover = this.hovers[i](drawing, annotations, sideOf(frame), this.hovered);
      this.panes[i].present({ drawing, positions, annotations, frame }, hover, now, animate);
      this.gestures[i].sync(this.resolve(this.flight.value, positions), positions.bounds);
    }
  }
}

function transitionTo(next: Painted, old: Painted | undefined): Transition {
  if (!old || old.drawing === next.drawing || old.frames.length !== next.frames.length || !mayAnimate()) return "cut";
  return sameBounds(old.positions, next.positions) ? "fade" : "refit";
}

function samePainting(a: Painted, b: Painted): boolean {
  return (
    a.drawing === b.drawing && a.positions === b.positions && JSON.stringify(a.frames) === JSON.stringify(b.frames)
  );
}

function hoverIn(drawing: Drawing, { lettering: { marks }, theme }: Annotations, side: Side, id: string) {
  const mark = id === "" ? -1 : marks.id.indexOf(id);
  return marks.radius[side][mark] > 0 ? hoverEmphasis(drawing, theme, side, mark) : undefined;
}
