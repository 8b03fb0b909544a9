import { type D3DragEvent, drag } from "d3-drag";
import { pointer, select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { type Bounds, type Camera, fitScale, zoomRange } from "../../model/drawing/camera";
import { clamp } from "../../util/numbers";
import type { Pane } from "./pane";

/** What the pointer does to vertices. An id is "" where there is none, and points are in the layout. */
export interface VertexListener {
  clicked?(id: string, point: { x: number; y: number }, event: MouseEvent): void;
  doubleClicked?(id: string, point: { x: number; y: number }): void;
  /** An embedded stage has left a gesture to the page. `hint` says how to move the map instead. */
  declined?(hint: string): void;
  /** Whether a vertex may be dragged. `grasped` says that the mouse is on a disc large enough to grab. */
  draggable?(id: string, grasped: boolean): boolean;
  dragged?(id: string, point: { x: number; y: number }, ended: boolean): void;
}

interface GestureListener extends VertexListener {
  looked(camera: Camera, ended: boolean): void;
  hovered(id: string): void;
}

const slack = { mouse: 6, touch: 16 };
/** Dragging a smaller disc pans instead, so that a dense picture can still be panned. */
const smallestHandle = 3.5;
const clickDistance = 4;

/** The zoom of one wheel event, as a power of 2. A trackpad's pinch arrives as small steps with Ctrl held. */
function wheelDelta({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  const step = -deltaY * (deltaMode === 0 ? 0.003 : deltaMode === 1 ? 0.1 : 1);
  return ctrlKey ? clamp(6 * step, -0.4, 0.4) : step;
}

/** Turns pointer events on a pane into moves of the camera, through d3-zoom, and into acts on vertices. */
export class Gestures {
  private readonly zoom = zoom<HTMLElement, unknown>()
    .scaleExtent(zoomRange)
    .clickDistance(clickDistance)
    .wheelDelta(wheelDelta);
  private syncing = false;
  private gesture: "none" | "pressed" | "moved" = "none";

  constructor(
    private readonly pane: Pane,
    listener: GestureListener,
    embedded: boolean,
  ) {
    const { element } = pane;
    this.zoom.on("start zoom end", (event: D3ZoomEvent<HTMLElement, unknown>) => {
      const bounds = pane.sight?.positions.bounds;
      if (this.syncing || !bounds) return;
      const moved = event.type === "zoom" || this.gesture === "moved";
      this.gesture = event.type === "end" ? "none" : moved ? "moved" : "pressed";
      if (moved) listener.looked(this.cameraOf(bounds), event.type === "end");
    });
    select<HTMLElement, unknown>(element).call(this.dragging(listener)).call(this.zoom).on("dblclick.zoom", null);
    if (embedded) this.shareWithPage(listener);

    const vertexAt = (event: MouseEvent) => {
      const touch = "pointerType" in event && event.pointerType === "touch";
      return pane.pick(...pointer(event, element), touch ? slack.touch : slack.mouse)?.id ?? "";
    };
    const hover = (id: string) => {
      element.classList.toggle("pointing", id !== "");
      listener.hovered(id);
    };
    element.addEventListener("pointermove", (event) => hover(event.buttons === 0 ? vertexAt(event) : ""));
    element.addEventListener("pointerleave", () => hover(""));
    element.addEventListener(
      "click",
      (event) =>
        event.detail < 2 && listener.clicked?.(vertexAt(event), this.pointAt(...pointer(event, element)), event),
    );
    element.addEventListener("dblclick", (event) => {
      listener.doubleClicked?.(vertexAt(event), this.pointAt(...pointer(event, element)));
    });
  }

  /** Tells d3-zoom where the camera is, after something else has moved it. */
  sync(camera: Camera, bounds: Bounds): void {
    if (this.gesture === "moved") return;
    const { size, element } = this.pane;
    const scale = fitScale(bounds, size) * camera.zoom;
    const [x, y] = [size.width / 2 - (camera.x - bounds.x) * scale, size.height / 2 - (camera.y - bounds.y) * scale];
    this.syncing = true;
    this.zoom.transform(select<HTMLElement, unknown>(element), zoomIdentity.translate(x, y).scale(camera.zoom));
    this.syncing = false;
  }

  /** Leaves the plain wheel and a single finger to scroll the page around an embedded map. */
  private shareWithPage(listener: GestureListener): void {
    const { element } = this.pane;
    element.style.touchAction = "pan-x pan-y";
    this.zoom.filter((event: MouseEvent | TouchEvent) => {
      if ("touches" in event) return event.touches.length > 1;
      if (event.type !== "wheel") return event.button === 0;
      const zooms = event.ctrlKey || event.metaKey;
      if (!zooms)
        listener.declined?.(`Hold ${/Mac/.test(navigator.userAgent) ? "⌘" : "Ctrl"} and scroll to zoom the map.`);
      return zooms;
    });
    // The browser cancels a touch when it takes it over for scrolling.
    element.addEventListener("pointercancel", ({ isPrimary }) => {
      if (isPrimary && this.gesture === "none") listener.declined?.("Use two fingers to move the map.");
    });
  }

  /** d3-zoom's transform takes a point's offset from the centre of the bounds, in pixels at zoom 1, to the screen. */
  private cameraOf(bounds: Bounds): Camera {
    const { size, element } = this.pane;
    const transform = zoomTransform(element);
    const [x, y] = transform.invert([size.width / 2, size.height / 2]);
    const scale = fitScale(bounds, size);
    return { x: bounds.x + x / scale, y: bounds.y + y / scale, zoom: transform.k };
  }

  private pointAt(x: number, y: number): { x: number; y: number } {
    const frame = this.pane.sight?.frame;
    return frame ? { x: (x - frame.x) / frame.scale, y: (y - frame.y) / frame.scale } : { x, y };
  }

  private dragging(listener: GestureListener) {
    interface Subject {
      id: string;
      x: number;
      y: number;
      moved?: boolean;
    }
    type Drag = D3DragEvent<HTMLElement, unknown, Subject>;
    return drag<HTMLElement, unknown, Subject | undefined>()
      .container(this.pane.element)
      .clickDistance(clickDistance)
      .subject(({ x, y, identifier }: Drag) => {
        const mouse = identifier === "mouse";
        const hit = this.pane.pick(x, y, mouse ? 2 : slack.touch);
        const grasped = mouse && hit !== undefined && hit.radius >= smallestHandle;
        return hit && listener.draggable?.(hit.id, grasped) ? { id: hit.id, x, y } : undefined;
      })
      .on("drag end", ({ type, subject, x, y }: Drag) => {
        subject.moved ||= Math.hypot(x - subject.x, y - subject.y) > clickDistance;
        if (subject.moved) listener.dragged?.(subject.id, this.pointAt(x, y), type === "end");
      });
  }
}
