import { type D3DragEvent, drag } from "d3-drag";
import { pointer, select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { type Bounds, type Camera, fitScale, zoomRange } from "../../model/picture/camera";
import type { Pane } from "./pane";

/** What the pointer does to vertices. A vertex is -1 where there is none, and points are in the layout. */
export interface VertexListener {
  clicked?(vertex: number, event: MouseEvent): void;
  doubleClicked?(vertex: number, point: { x: number; y: number }): void;
  /** Whether a vertex may be dragged. `grasped` says that the mouse is on a disc large enough to grab. */
  draggable?(vertex: number, grasped: boolean): boolean;
  dragged?(vertex: number, point: { x: number; y: number }, ended: boolean): void;
}

interface GestureListener extends VertexListener {
  looked(camera: Camera, ended: boolean): void;
  hovered(vertex: number): void;
}

const slack = { mouse: 6, touch: 16 };
/** Dragging a smaller disc pans instead, so that a dense picture can still be panned. */
const smallestHandle = 3.5;
const clickDistance = 4;

/** Turns pointer events on a pane into moves of the camera, through d3-zoom, and into acts on vertices. */
export class Gestures {
  private readonly zoom = zoom<HTMLElement, unknown>().scaleExtent(zoomRange).clickDistance(clickDistance);
  private syncing = false;
  private gesture: "none" | "pressed" | "moved" = "none";

  constructor(
    private readonly pane: Pane,
    listener: GestureListener,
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

    const vertexAt = (event: MouseEvent) => {
      const touch = "pointerType" in event && event.pointerType === "touch";
      return pane.pick(...pointer(event, element), touch ? slack.touch : slack.mouse)?.vertex ?? -1;
    };
    const hover = (vertex: number) => {
      element.classList.toggle("pointing", vertex >= 0);
      listener.hovered(vertex);
    };
    element.addEventListener("pointermove", (event) => hover(event.buttons === 0 ? vertexAt(event) : -1));
    element.addEventListener("pointerleave", () => hover(-1));
    element.addEventListener("click", (event) => event.detail < 2 && listener.clicked?.(vertexAt(event), event));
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
      vertex: number;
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
        return hit && listener.draggable?.(hit.vertex, grasped) ? { vertex: hit.vertex, x, y } : undefined;
      })
      .on("drag end", ({ type, subject, x, y }: Drag) => {
        subject.moved ||= Math.hypot(x - subject.x, y - subject.y) > clickDistance;
        if (subject.moved) listener.dragged?.(subject.vertex, this.pointAt(x, y), type === "end");
      });
  }
}
