import type { Loader } from "../client/loader";
import { formatQuery, type Options, type Pin, roundCamera, serverQuery } from "../client/options";
import { Role } from "../client/picture";
import type { Boot, Place } from "../client/types";
import type { Address } from "../model/address";
import { boundsOf, type Camera, framing, zoomed } from "../model/drawing/camera";
import { gateSide, neighborsIn, originalSide, pointAt, type Side } from "../model/drawing/drawing";
import { markOf } from "../model/force/placement";
import type { ViewState } from "../model/state";
import type { Stage } from "../render/stage/stage";
import { clamp } from "../util/numbers";

/** The parts of the viewer that actions read and change. */
interface Target {
  readonly boot: Boot;
  readonly address: Address;
  readonly loader: Loader;
  readonly stage: Stage;
  readonly state: ViewState;
  update(): void;
}

type GateOptions = Pick<Options, "level" | "epsilon" | "maxGates" | "method" | "effort" | "stretch" | "length">;
type Point = { x: number; y: number };

/** How near, in pixels, a click must be to pick a vertex out of the dust. */
const dustReach = 6;

/** A search zooms in at least this far, so that it visibly goes somewhere. */
const leastFindZoom = 3;

/** What a user can do, whether by pointer, key or control. Each is a change of the address. Vertices go by id. */
export class Actions {
  /** Set until the camera has moved to a newly requested route. */
  private routeIsNew = false;
  private lookUp: Promise<Place> | undefined;

  constructor(
    private readonly viewer: Target,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** The side that keys and searches act on. */
  get side(): Side {
    return this.options.view === "gates" ? gateSide : originalSide;
  }

  /** The id of the selected vertex, or "". */
  get selected(): string {
    return this.options.select;
  }

  /** Whether an action is waiting for the server to say where a vertex is. */
  get waiting(): boolean {
    return this.lookUp !== undefined;
  }

  toggleView(): void {
    this.viewer.address.push({ view: this.options.view === "gates" ? "original" : "gates" });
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

  /**
   * A click on no mark ends an unfinished route at the nearest vertex, or else clears the selection. With none to
   * clear, it selects the nearest vertex on a map of real places, and one under the pointer in the original's dust.
   */
  click(id: string, point: Point, extending: boolean): void {
    const { select, view, from, to } = this.options;
    const { picture } = this.viewer.state;
    const pick = (picked: string) => {
      if (picked !== "" && extending && select !== "") this.route({ from: select, to: picked });
      else if (!this.completeRoute(picked)) this.select(picked);
    };
    const endsRoute = (extending && select !== "") || Boolean(from) !== Boolean(to);
    const anywhere = endsRoute || (select === "" && Boolean(picture?.metres));
    const inDust = select === "" && view !== "gates" && picture?.dust;
    if (id !== "" || !picture || picture.rough || !(anywhere || inDust)) {
      pick(id);
      return;
    }
    const reach = anywhere ? Infinity : dustReach / (this.frame?.scale ?? Infinity);
    this.locate(point, (place) => Math.hypot(place.x - point.x, place.y - point.y) <= reach && pick(place.id));
  }

  /** Makes a vertex the other end of a route that has only one, and reports whether there was such a route. */
  completeRoute(id: string): boolean {
    const { from, to } = this.options;
    if (id === "" || Boolean(from) === Boolean(to) || id === (from || to)) return false;
    this.route(from ? { to: id } : { from: id });
    return true;
  }

  /** Unfolds a gate, except on the map, where zooming in does that. */
  doubleClick(id: string, point: Point): void {
    const { view, level } = this.options;
    const isGate = this.viewer.state.picture?.marks.role[this.markOf(id)] === Role.gate;
    if (isGate && view !== "original" && level !== "auto") this.toggleOpen(id);
    else this.look(zoomed(this.camera, 2, point));
  }

  select(id: string): void {
    this.lookUp = undefined;
    this.viewer.address.replace({ select: id });
  }

  /** Selects a vertex and zooms in until it is drawn. In a whole picture it frames the vertex with its neighbours. */
  find(id: string): void {
    const { picture, content, placement } = this.viewer.state;
    const mark = this.markOf(id);
    this.viewer.address.push({ select: id });
    if (!picture || !content || mark < 0 || !(picture.whole || placement?.grounded[this.side] === false)) {
      this.locate({ id }, ({ x, y, zoom }) => this.look({ x, y, zoom: Math.max(1.05 * zoom, leastFindZoom) }));
      return;
    }
    const { role, gate } = picture.marks;
    const centre = this.side === gateSide && role[mark] === Role.folded && gate[mark] >= 0 ? gate[mark] : mark;
    const { x, y } = this.pointOf(centre);
    // Mirroring the neighbours keeps the vertex in the middle.
    const around = [centre, ...neighborsIn(content.drawing, this.side, centre)].map((other) => this.pointOf(other));
    this.closeIn(
      around.flatMap((point) => [point, { x: 2 * x - point.x, y: 2 * y - point.y }]),
      0.5,
    );
  }

  /** Selects a vertex, and moves the camera only as far as it must to show it. */
  step(id: string): void {
    const reveal = ({ x, y }: Point) => this.inSight({ x, y }) || this.look({ ...this.camera, x, y });
    const mark = this.markOf(id);
    this.select(id);
    if (mark >= 0) reveal(this.pointOf(mark));
    else this.locate({ id }, reveal);
  }

  /** Steps to the neighbour of the selected vertex that lies most nearly in a direction. */
  walk(dx: number, dy: number): void {
    const { content, picture } = this.viewer.state;
    const mark = this.markOf(this.selected);
    if (!content || !picture || mark < 0) return;
    const neighbors = neighborsIn(content.drawing, this.side, mark);
    const { x, y } = this.pointOf(mark);
    let [best, straightest] = [neighbors.length === 0 ? picture.marks.gate[mark] : -1, 0.05];
    for (const neighbor of neighbors) {
      const point = this.pointOf(neighbor);
      const cosine = ((point.x - x) * dx + (point.y - y) * dy) / Math.hypot(point.x - x, point.y - y);
      if (cosine > straightest) [best, straightest] = [neighbor, cosine];
    }
    if (best >= 0) this.step(picture.marks.id[best]);
  }

  /** Steps to the selected vertex's gate or, with no selection, to the most important gate. */
  goToGate(): void {
    const marks = this.viewer.state.picture?.marks;
    const gate = this.selected === "" ? marks?.role.indexOf(Role.gate) : marks?.gate[this.markOf(this.selected)];
    if (marks && gate !== undefined && gate >= 0) this.step(marks.id[gate]);
  }

  /** Unfolds the territory that holds a vertex, or folds it again. */
  toggleOpen(id: string): void {
    const marks = this.viewer.state.picture?.marks;
    if (!marks || id === "" || marks.role[this.markOf(id)] === Role.ungated) return;
    const gateOf = (member: string) => marks.id[marks.gate[this.markOf(member)]] ?? member;
    const { open, view } = this.options;
    const others = open.filter((member) => gateOf(member) !== gateOf(id));
    this.viewer.address.push({
      open: others.length < open.length ? others : [...others, gateOf(id)],
      view: view === "original" ? "gates" : view,
    });
  }

  route(ends: Partial<Pick<Options, "from" | "to">>): void {
    this.routeIsNew = true;
    this.viewer.address.push({ ...ends, select: "" });
  }

  /** Called when the picture has caught up with the address. */
  arrived(): void {
    if (!this.routeIsNew || this.viewer.state.options !== this.options) return;
    this.routeIsNew = false;
    this.showRoute(true);
  }

  /** Moves the camera to the route. With `onlyIfLost`, it stays if the route is visible and large enough. */
  showRoute(onlyIfLost = false): void {
    const points = this.viewer.state.picture?.route?.path.map((mark) => this.pointOf(mark));
    if (!points?.length) return;
    const readable = this.fitting(points).zoom < 6 * this.camera.zoom;
    if (!(onlyIfLost && readable && points.every((point) => this.inSight(point)))) this.closeIn(points, 0.6);
  }

  pin(pin: Pin): void {
    this.viewer.address.push({ pins: [...this.options.pins.filter(({ id }) => id !== pin.id), pin] });
  }

  unpin(id: string): void {
    this.viewer.address.push({ pins: this.options.pins.filter((pin) => pin.id !== id) });
  }

  /** Zooms about the selected vertex if it is in sight, and otherwise about the centre. */
  zoom(factor: number): void {
    const mark = this.markOf(this.selected);
    const about = mark >= 0 && this.inSight(this.pointOf(mark)) ? this.pointOf(mark) : undefined;
    this.look(zoomed(this.camera, factor, about));
  }

  /** Pans by fractions of the window. */
  pan(dx: number, dy: number): void {
    const { frame } = this;
    if (!frame) return;
    const { x, y, zoom } = this.camera;
    this.look({ x: x + (dx * frame.width) / frame.scale, y: y + (dy * frame.height) / frame.scale, zoom });
  }

  /** Without a camera, it fits what the present side shows to the window. */
  look(wanted: Camera | null): void {
    const { stage, state } = this.viewer;
    const camera = wanted ?? (state.placement ? stage.fitting(state.placement.fit[this.side]) : null);
    this.viewer.address.replace({ camera: camera && roundCamera(camera) });
  }

  /** Read from the address, since the state can lag behind fast key presses. */
  private get options(): Options {
    return this.viewer.address.options;
  }

  private get camera(): Camera {
    return this.viewer.stage.resolve(this.options.camera);
  }

  private get frame() {
    return this.viewer.stage.panes[0].sight?.frame;
  }

  private markOf(id: string): number {
    const { picture } = this.viewer.state;
    return picture ? markOf(picture, id) : -1;
  }

  private pointOf(mark: number): Point {
    const { content } = this.viewer.state;
    const [x, y] = content ? pointAt(content.positions, mark, this.side) : [0, 0];
    return { x, y };
  }

  /** Asks the server where a vertex is, or which is nearest a point. Only the latest question is answered. */
  private locate(question: { id: string } | Point, then: (place: Place) => unknown): void {
    const lookUp = this.viewer.loader.once<Place>("place", serverQuery(this.options), formatQuery(question));
    this.lookUp = lookUp;
    this.viewer.update();
    lookUp
      .then((place) => this.lookUp === lookUp && then(place), this.onError)
      .finally(() => {
        if (this.lookUp === lookUp) this.lookUp = undefined;
        this.viewer.update();
      });
  }

  private inSight({ x, y }: Point): boolean {
    const { frame } = this;
    if (!frame) return false;
    const [across, down] = [(x * frame.scale + frame.x) / frame.width, (y * frame.scale + frame.y) / frame.height];
    return Math.abs(across - 0.5) < 0.47 && Math.abs(down - 0.5) < 0.47;
  }

  private fitting(points: Point[]): Camera {
    const { stage, state } = this.viewer;
    const box = boundsOf(points.flatMap(({ x, y }) => [x, y]));
    return framing(state.content?.positions.bounds ?? box, box, stage.panes[0].size);
  }

  /** Zooms so that the points fill a fraction of the window, up to a limit that keeps some context. */
  private closeIn(points: Point[], share: number): void {
    const camera = this.fitting(points);
    const closest = Math.max(
      1,
      Math.sqrt(this.viewer.boot.vertices) / 12,
      this.viewer.state.picture?.zooms.at(-1) ?? 1,
    );
    this.look({ ...camera, zoom: clamp(share * camera.zoom, 1, closest) });
  }
}
