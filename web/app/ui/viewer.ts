import { Feed } from "../client/feed";
import { Loader } from "../client/loader";
import { type Pin, roundCamera } from "../client/options";
import { openSocket } from "../client/socket";
import type { Boot, Progress } from "../client/types";
import { Address } from "../model/address";
import type { Camera } from "../model/picture/camera";
import { countView } from "../model/picture/picture";
import { darkScheme, readTheme, type Theme } from "../model/picture/theme";
import { Arranger } from "../model/state/arranger";
import { emptyState, StateBuilder, type ViewState } from "../model/state/state";
import { workerPainter } from "../render/paint/painter";
import { Stage } from "../render/stage/stage";
import { Slicer } from "../util/slices";
import { messageOf } from "../util/words";
import { Actions } from "./actions";

/** A part of the page. It is set up once and returns its update function. */
export type Panel = (viewer: Viewer) => (state: ViewState) => void;

export type StartWorker = (name: "force" | "paint") => Worker;

/**
 * Ties the page together. Data flows one way: an action changes the address, the address and whatever has
 * arrived make a state, and the stage and the panels show the state.
 */
export class Viewer {
  readonly address: Address;
  readonly loader: Loader;
  readonly stage: Stage;
  readonly actions = new Actions(this);
  state: ViewState;

  private readonly feed: Feed;
  private readonly arranger: Arranger;
  private readonly builder: StateBuilder;
  private readonly panels: ((state: ViewState) => void)[];
  private readonly slicer = new Slicer();
  private theme: Theme;
  private camera: Camera | null = null;
  private dragged: Pin | undefined;
  private failure: string | undefined;
  private scheduled = false;

  constructor(
    readonly boot: Boot,
    readonly host: HTMLElement,
    panels: Panel[],
    startWorker: StartWorker,
  ) {
    const path = `${boot.base}/g/${boot.id}`;
    const update = () => this.update();
    this.loader = new Loader(`${path}/data/`, update);
    this.address = new Address(boot, (query) => this.loader.save(query), update);
    this.feed = new Feed(
      (listener) => openSocket(`${path}/ws`, listener),
      update,
      () => this.checkOnGraph(),
    );
    this.arranger = new Arranger(() => startWorker("force"), update);
    this.builder = new StateBuilder(boot, this.loader, this.arranger);
    this.stage = this.buildStage(startWorker("paint"));

    const scheme = darkScheme();
    this.theme = readTheme(scheme.matches);
    scheme.addEventListener("change", () => {
      this.theme = readTheme(scheme.matches);
      update();
    });

    this.state = emptyState(this.address.options, this.theme);
    this.panels = panels.map((panel) => panel(this));
    update();
  }

  /** The error that stops the view from being shown. */
  get problem(): string | undefined {
    return this.failure ?? this.arranger.error ?? this.feed.error ?? this.state.loads.find(({ error }) => error)?.error;
  }

  /** The work that the picture is waiting for. */
  get progress(): Progress | undefined {
    const { loads, settled, content } = this.state;
    const placing = content && !settled && !this.dragged ? { stage: "Placing vertices" } : undefined;
    return this.feed.progress ?? loads.find(({ progress }) => progress)?.progress ?? placing;
  }

  /** Whether a redraw is pending. */
  get drawing(): boolean {
    return this.slicer.paused || this.stage.busy;
  }

  /** Schedules one render for after the current task. */
  update(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    queueMicrotask(() => {
      this.scheduled = false;
      this.render();
    });
  }

  retry(): void {
    if (this.failure ?? this.arranger.error) location.reload();
    this.feed.retry();
    this.loader.retry();
    this.update();
  }

  private render(): void {
    const { options } = this.address;
    this.feed.follow(options);
    this.slicer.run(this.builder.build(options, this.feed.geometry, this.theme, this.dragged), (state) =>
      this.show(state),
    );
    this.describe();
  }

  private show(state: ViewState): void {
    const { content, view, options } = state;
    this.state = state;
    if (options.camera !== this.camera) this.stage.look(options.camera, true);
    this.camera = options.camera;
    if (content) this.stage.show(content, view, !this.dragged);
    for (const panel of this.panels) panel(state);
    this.loader.sweep();
    this.describe();
  }

  /** Sets the data attributes of #graph, which tests and scripts read. */
  private describe(): void {
    const { content, view } = this.state;
    const { nodes, links } = content ? countView(content.picture, view) : { nodes: 0, links: 0 };
    const working = !content || this.progress || this.drawing;
    const status = this.problem ? "error" : working ? "loading" : "ready";
    Object.assign(this.host.dataset, { view, nodes, links, state: status });
  }

  private buildStage(worker: Worker): Stage {
    const { actions } = this;
    return new Stage(this.host, workerPainter(worker, this.address.options.renderer), {
      moved: (camera) => {
        const rounded = roundCamera(camera);
        this.stage.look(rounded, false);
        this.address.replace({ camera: rounded });
      },
      clicked: (vertex, { shiftKey }) => actions.click(vertex, shiftKey),
      doubleClicked: (vertex, point) => actions.doubleClick(vertex, point),
      draggable: (vertex, grasped) => this.state.names !== undefined && (grasped || vertex === this.state.selected),
      dragged: (vertex, point, ended) => {
        const pin = actions.pinOf(vertex, point);
        this.dragged = ended ? undefined : pin;
        if (ended) actions.pin(pin);
        this.update();
      },
      rested: () => this.describe(),
      failed: (error) => {
        this.failure = messageOf(error);
        this.update();
      },
    });
  }

  private async checkOnGraph(): Promise<void> {
    if (await this.loader.graphIsGone()) this.feed.fail("This graph has been deleted, or has expired.");
  }
}
