import type { View } from "../../client/options";
import { type Camera, fitted, mixCameras } from "../../model/picture/camera";
import { type Frame, frameOf } from "../../model/picture/frame";
import { type Annotations, type Content, hoverEmphasis } from "../../model/picture/overlay";
import { liveLayers, mixPositions, type Picture, type Positions, type Side } from "../../model/picture/picture";
import { memo } from "../../util/memo";
import { mix } from "../../util/numbers";
import type { Painter, Painting } from "../paint/painter";
import type { Shot } from "../paint/svg";
import { Gestures, type VertexListener } from "./gestures";
import { Pane, sideOf } from "./pane";
import { easeInOut, easeOut, Tween } from "./tween";

export interface StageListener extends VertexListener {
  /** A pan or zoom gesture has ended. */
  moved?(camera: Camera): void;
  /** Painting and animation have finished. */
  rested(): void;
  failed(error: unknown): void;
}

interface Painted {
  picture: Picture;
  positions: Positions;
  frames: Frame[];
}

/** More vertices than this jump to new positions, since each step of a glide copies them all. */
const mostGliding = 30_000;

const mayAnimate = () => !matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Shows content in one pane or two, under one camera. It animates changes, and draws only when there is one. */
export class Stage {
  readonly panes: Pane[] = [new Pane(), new Pane()];
  /** The camera that was last asked for; null fits the graph to the window. */
  camera: Camera | null = null;

  private readonly gestures: Gestures[];
  private readonly blend = new Tween(0, mix, 800, easeInOut);
  private readonly hovers = this.panes.map(() => memo(hoverIn));
  private motion: { positions: Tween<Positions>; camera: Tween<Camera | null> } | undefined;
  private content: Content | undefined;
  private painted: Painted | undefined;
  private arrived: (Painted & Painting) | undefined;
  private view: View | undefined;
  private hovered = -1;
  private painting = false;
  private scheduled = false;

  constructor(
    private readonly host: HTMLElement,
    private readonly paint: Painter,
    private readonly listener: StageListener,
  ) {
    const looked = (camera: Camera, ended: boolean) => {
      this.look(camera, false);
      if (ended) listener.moved?.(camera);
    };
    const hovered = (vertex: number) => {
      if (vertex !== this.hovered) this.schedule();
      this.hovered = vertex;
    };
    this.gestures = this.panes.map((pane) => new Gestures(pane, { ...listener, looked, hovered }));
    host.replaceChildren(this.panes[0].element);
    new ResizeObserver(() => this.schedule()).observe(host);
    // A change of the browser's zoom, or a move to another screen, resizes the window too.
    addEventListener("resize", () => this.schedule());
  }

  /** Whether painting or animation is pending. */
  get busy(): boolean {
    const { content, painted, motion } = this;
    if (!content || !motion) return false;
    if (this.blend.moving || motion.camera.moving || !painted) return true;
    return !samePainting(painted, { ...content, frames: this.frames(content.positions, this.blends()) });
  }

  /** `glide` is false where positions have to keep up with a pointer. */
  show(content: Content, view: View, glide: boolean): void {
    const animate = this.painted !== undefined && mayAnimate();
    const mixer = (a: Camera | null, b: Camera | null, t: number) => mixCameras(this.resolve(a), this.resolve(b), t);
    this.motion ??= {
      positions: new Tween(content.positions, mixPositions, 450, easeOut),
      camera: new Tween<Camera | null>(this.camera, mixer, 400, easeOut),
    };
    this.motion.positions.moveTo(content.positions, animate && glide && content.picture.radii[0].length <= mostGliding);
    if (view !== "both") {
      this.panes[1].element.remove();
      this.blend.moveTo(view === "gates" ? 1 : 0, animate && this.view !== "both");
    } else if (this.view !== "both") {
      this.host.append(this.panes[1].element);
    }
    this.content = content;
    this.view = view;
    this.schedule();
  }

  look(camera: Camera | null, animate: boolean): void {
    this.camera = camera;
    this.motion?.camera.moveTo(camera, animate && mayAnimate());
    this.schedule();
  }

  /** Returns where a camera is, which for null depends on the content. */
  resolve(camera: Camera | null, bounds = this.content?.positions.bounds): Camera {
    return camera ?? (bounds ? fitted(bounds) : { x: 0, y: 0, zoom: 1 });
  }

  /** The panes on screen. */
  get visible(): Pane[] {
    return this.panes.slice(0, this.view === "both" ? 2 : 1);
  }

  /** Describes what is on screen, without the hover highlight. */
  shot(): Shot | undefined {
    const { painted, content, host } = this;
    if (!painted || !content) return undefined;
    const panes = this.visible.flatMap((pane) => {
      const { sight, element } = pane;
      if (!sight) return [];
      const [left, top] = [element.offsetLeft + element.clientLeft, element.offsetTop + element.clientTop];
      return { left, top, frame: sight.frame, overlay: pane.layOut(sight, content.annotations) };
    });
    const { picture, positions } = painted;
    return {
      width: host.clientWidth,
      height: host.clientHeight,
      picture,
      positions,
      panes,
      theme: content.annotations.theme,
    };
  }

  private blends(): number[] {
    return this.view === "both" ? [0, 1] : [this.blend.value];
  }

  private frames({ bounds }: Positions, blends: number[]): Frame[] {
    const camera = this.resolve(this.motion?.camera.value ?? null, bounds);
    return blends.map((blend, i) => frameOf(camera, bounds, this.panes[i].size, blend, devicePixelRatio));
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
    const { content, motion } = this;
    if (!content || !motion) return;
    this.hang();
    motion.camera.advance(now);
    if (!this.painting) {
      this.blend.advance(now);
      const positions = motion.positions.advance(now);
      const wanted = { picture: content.picture, positions, frames: this.frames(positions, this.blends()) };
      if (!this.painted || !samePainting(this.painted, wanted)) void this.repaint(wanted);
    }
    this.present();
    if (this.blend.moving || motion.positions.moving || motion.camera.moving) this.schedule();
    else if (!this.busy) this.listener.rested();
  }

  private async repaint(wanted: Painted): Promise<void> {
    this.painting = true;
    try {
      this.arrived = { ...wanted, ...(await this.paint(wanted.picture, wanted.positions, wanted.frames)) };
      this.schedule();
    } catch (error) {
      this.listener.failed(error);
    }
  }

  /** Puts a new painting on screen, in the same animation frame as the overlay that matches it. */
  private hang(): void {
    if (!this.arrived) return;
    const { bitmaps, renderer, ...painted } = this.arrived;
    for (const [i, bitmap] of bitmaps.entries()) this.panes[i].receive(bitmap, painted.frames[i]);
    this.host.dataset.renderer = renderer;
    this.painted = painted;
    this.arrived = undefined;
    this.painting = false;
  }

  /** Lays the annotations over the last painting, as the camera sees it now. */
  private present(): void {
    const { painted, content, motion } = this;
    if (!painted || !content || !motion) return;
    const { picture, positions } = painted;
    const frames = this.frames(
      positions,
      painted.frames.map(({ blend }) => blend),
    );
    frames.slice(0, this.visible.length).forEach((frame, i) => {
      const hover = this.hovers[i](picture, content.annotations, sideOf(frame), this.hovered);
      this.panes[i].present({ picture, positions, frame }, content.annotations, hover);
      this.gestures[i].sync(this.resolve(motion.camera.value, positions.bounds), positions.bounds);
    });
  }
}

function samePainting(a: Painted, b: Painted): boolean {
  return (
    a.picture === b.picture && a.positions === b.positions && JSON.stringify(a.frames) === JSON.stringify(b.frames)
  );
}

function hoverIn(picture: Picture, annotations: Annotations, side: Side, v: number) {
  const drawn =
    v >= 0 && liveLayers(picture, side).some((layer) => layer.kind === "discs" && layer.vertices.includes(v));
  return drawn ? hoverEmphasis(picture, annotations, side, v) : undefined;
}
