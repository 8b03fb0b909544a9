import { type Options, type Pin, roundCamera, roundPoint } from "../client/options";
import type { Boot } from "../client/types";
import type { Address } from "../model/address";
import { boundsOf, type Camera, fitScale, zoomed } from "../model/picture/camera";
import { pixelOf } from "../model/picture/frame";
import { gateSide, neighborsIn, originalSide, pointAt, type Side } from "../model/picture/picture";
import { gateOf } from "../model/state/roles";
import type { ViewState } from "../model/state/state";
import type { Stage } from "../render/stage/stage";
import { clamp } from "../util/numbers";

/** The parts of the viewer that actions read and change. */
interface Target {
  readonly boot: Boot;
  readonly address: Address;
  readonly stage: Stage;
  readonly state: ViewState;
}

type GateOptions = Pick<Options, "epsilon" | "maxGates" | "method" | "effort" | "stretch" | "length">;

/** What a user can do, whether by pointer, key or control. Each is a change of the address. */
export class Actions {
  /** Set until the camera has moved to a newly requested route. */
  routeIsNew = false;

  constructor(private readonly viewer: Target) {}

  /** The side that keys and searches act on. */
  get side(): Side {
    return this.viewer.state.view === "gates" ? gateSide : originalSide;
  }

  /** The selected vertex, or -1. Read from the address, since the state can lag behind fast key presses. */
  get selected(): number {
    return this.viewer.state.names?.vertexOf(this.viewer.address.options.select) ?? -1;
  }

  toggleView(): void {
    const { address } = this.viewer;
    address.push({ view: address.options.view === "gates" ? "original" : "gates" });
  }

  /** Asks for other gates. `amend` changes the last entry of the history, as the later steps of a slide do. */
  simplify(change: Partial<GateOptions>, amend = false): void {
    this.viewer.address[amend ? "replace" : "push"]({ ...change, verify: false });
  }

  /** Resets the camera and pins, since another layout or length has different coordinates. */
  relayOut(change: Partial<Pick<Options, "layout" | "length">>): void {
    const measured = "length" in change && { verify: false };
    this.viewer.address.push({ ...change, ...measured, camera: null, pins: [] });
  }

  click(v: number, extending: boolean): void {
    const { select } = this.viewer.address.options;
    if (v >= 0 && extending && select !== "") this.route({ from: select, to: this.idOf(v) });
    else if (!this.completeRoute(v)) this.select(v);
  }

  /** Makes v the other end of a route that has only one, and reports whether there was such a route. */
  completeRoute(v: number): boolean {
    const { from, to } = this.viewer.address.options;
    const id = this.idOf(v);
    if (id === "" || Boolean(from) === Boolean(to) || id === (from || to)) return false;
    this.route(from ? { to: id } : { from: id });
    return true;
  }

  doubleClick(v: number, point: { x: number; y: number }): void {
    const { graph, view } = this.viewer.state;
    if (v >= 0 && view !== "original" && gateOf(graph, v) === v) {
      this.toggleOpen(v);
      return;
    }
    this.look(zoomed(this.camera, 2, point));
  }

  select(v: number): void {
    this.viewer.address.replace({ select: this.idOf(v) });
  }

  /** Selects a vertex and zooms to it, or to its gate if its territory is folded. */
  find(v: number): void {
    const { content, graph, open } = this.viewer.state;
    this.viewer.address.push({ select: this.idOf(v) });
    if (!content) return;
    const folded = this.side === gateSide && graph && !open.includes(graph.territory[v]);
    const unplaced = Number.isNaN(pointAt(content.positions, v, this.side)[0]);
    const centre = (folded || unplaced) && gateOf(graph, v) >= 0 ? gateOf(graph, v) : v;
    const [x, y] = pointAt(content.positions, centre, this.side);
    const around = [centre, ...neighborsIn(content.picture, this.side, centre)];
    // Mirroring the neighbours keeps the vertex in the middle.
    const points = around.flatMap((u) => {
      const [ux, uy] = pointAt(content.positions, u, this.side);
      return [ux, uy, 2 * x - ux, 2 * y - uy];
    });
    this.frame(points, 0.5);
  }

  /** Selects a vertex, and moves the camera only as far as it must to show it. */
  step(v: number): void {
    this.select(v);
    const positions = this.viewer.state.content?.positions;
    if (!positions || this.inSight([v])) return;
    const [x, y] = pointAt(positions, v, this.side);
    if (!Number.isNaN(x)) this.look({ ...this.camera, x, y });
  }

  /** Steps to the neighbour of the selected vertex that lies most nearly in a direction. */
  walk(dx: number, dy: number): void {
    const { content, graph } = this.viewer.state;
    const { selected } = this;
    if (!content || selected < 0) return;
    const neighbors = neighborsIn(content.picture, this.side, selected);
    const gate = gateOf(graph, selected);
    if (neighbors.length === 0 && gate >= 0) {
      this.step(gate);
      return;
    }
    const [x, y] = pointAt(content.positions, selected, this.side);
    let [best, straightest] = [-1, 0.05];
    for (const v of neighbors) {
      const [vx, vy] = pointAt(content.positions, v, this.side);
      const cosine = ((vx - x) * dx + (vy - y) * dy) / Math.hypot(vx - x, vy - y);
      if (cosine > straightest) [best, straightest] = [v, cosine];
    }
    if (best >= 0) this.step(best);
  }

  /** Unfolds the territory that holds v, or folds it again. */
  toggleOpen(v: number): void {
    const { graph, names } = this.viewer.state;
    const { options } = this.viewer.address;
    if (!graph || !names || gateOf(graph, v) < 0) return;
    const others = options.open.filter((id) => graph.territory[names.vertexOf(id)] !== graph.territory[v]);
    const open = others.length < options.open.length ? others : [...others, this.idOf(gateOf(graph, v))];
    this.viewer.address.push({ open, view: options.view === "original" ? "gates" : options.view });
  }

  route(ends: Partial<Pick<Options, "from" | "to">>): void {
    this.routeIsNew = true;
    this.viewer.address.push({ ...ends, select: "" });
  }

  /** Moves the camera to a path. With `onlyIfLost`, it stays if the path is visible and large enough. */
  showPath(path: number[], onlyIfLost: boolean): void {
    const positions = this.viewer.state.content?.positions;
    if (!positions) return;
    const points = path.flatMap((v) => pointAt(positions, v, this.side));
    const readable = this.zoomToFit(points) < 6 * this.camera.zoom;
    if (!(onlyIfLost && readable && this.inSight(path))) this.frame(points, 0.6);
  }

  pinOf(v: number, { x, y }: { x: number; y: number }): Pin {
    return { id: this.idOf(v), ...roundPoint(x, y) };
  }

  pin(pin: Pin): void {
    const { address } = this.viewer;
    address.push({ pins: [...address.options.pins.filter(({ id }) => id !== pin.id), pin] });
  }

  unpin(v: number): void {
    const { address } = this.viewer;
    address.push({ pins: address.options.pins.filter(({ id }) => id !== this.idOf(v)) });
  }

  /** Zooms about the selected vertex if it is in sight, and otherwise about the centre. */
  zoom(factor: number): void {
    const { selected, camera } = this;
    const positions = this.viewer.state.content?.positions;
    const [x, y] =
      positions && selected >= 0 && this.inSight([selected])
        ? pointAt(positions, selected, this.side)
        : [camera.x, camera.y];
    this.look(zoomed(camera, factor, { x, y }));
  }

  /** Pans by fractions of the window. */
  pan(dx: number, dy: number): void {
    const frame = this.viewer.stage.panes[0].sight?.frame;
    if (!frame) return;
    const { x, y, zoom } = this.camera;
    this.look({ x: x + (dx * frame.width) / frame.scale, y: y + (dy * frame.height) / frame.scale, zoom });
  }

  look(camera: Camera | null): void {
    this.viewer.address.replace({ camera: camera && roundCamera(camera) });
  }

  private get camera(): Camera {
    return this.viewer.stage.resolve(this.viewer.address.options.camera);
  }

  private idOf(v: number): string {
    return this.viewer.state.names?.ids[v] ?? "";
  }

  private inSight(vertices: number[]): boolean {
    const { stage, state } = this.viewer;
    const [frame, positions] = [stage.panes[0].sight?.frame, state.content?.positions];
    if (!frame || !positions) return false;
    return vertices.every((v) => {
      const [x, y] = pixelOf(positions, v, frame);
      return Math.abs(x / frame.width - 0.5) < 0.47 && Math.abs(y / frame.height - 0.5) < 0.47;
    });
  }

  private zoomToFit(points: number[]): number {
    const { stage, state } = this.viewer;
    const { size } = stage.panes[0];
    return state.content ? fitScale(boundsOf(points), size) / fitScale(state.content.positions.bounds, size) : 1;
  }

  /** Zooms so that the points fill a fraction of the window, up to a limit that keeps some context. */
  private frame(points: number[], share: number): void {
    const { x, y } = boundsOf(points);
    const closest = Math.max(1, Math.sqrt(this.viewer.boot.vertices) / 12);
    this.look({ x, y, zoom: clamp(share * this.zoomToFit(points), 1, closest) });
  }
}
