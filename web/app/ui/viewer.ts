import { Feed } from "../client/feed";
import { Loader } from "../client/loader";
import { type Pin, roundCamera, roundPoint } from "../client/options";
import { pictureRequest } from "../client/request";
import { openSocket } from "../client/socket";
import type { Boot, Progress } from "../client/types";
import { Address } from "../model/address";
import { Composer } from "../model/compose/composer";
import { type Camera, hasStrayed } from "../model/drawing/camera";
import { type Theme, watchTheme } from "../model/drawing/theme";
import { Arranger } from "../model/force/arranger";
import type { ViewState } from "../model/state";
import { workerPainter } from "../render/paint/painter";
import { describe } from "../render/stage/describe";
import { Stage } from "../render/stage/stage";
import { Slicer, type Steps } from "../util/slices";
import { messageOf } from "../util/words";
import { Actions } from "./actions";
import { toast } from "./toast";

/** A part of the page. It is set up once and returns its update function. */
export type Panel = (viewer: Viewer) => (state: ViewState) => void;

export type StartWorker = (name: "force" | "paint") => Worker;

/**
 * Ties the page together. Data flows one way: an action changes the address, the address asks the server for a
 * picture, the two make a state, and the stage and the panels show the state.
 */
export class Viewer {
  readonly address: Address;
  readonly loader: Loader;
  readonly stage: Stage;
  readonly actions = new Actions(this, (error) => toast(messageOf(error)));
  state: ViewState;

  private readonly feed: Feed;
  private readonly arranger: Arranger;
  private readonly composer: Composer;
  private readonly panels: ((state: ViewState) => void)[];
  private readonly slicer = new Slicer();
  private theme: Theme;
  /** The address's camera when the stage was last told of it. */
  private camera: Camera | null = null;
  /** During a gesture, the camera whose picture was last asked for. The address changes only when it ends. */
  private passing: Camera | undefined;
  private dragged: Pin | undefined;
  private failure: string | undefined;
  private scheduled = false;

  constructor(
    readonly boot: Boot,
    readonly host: HTMLElement,
    panels: Panel[],
    startWorker: StartWorker,
  ) {
    host.dataset.state = "loading";
    const path = `${boot.base}/g/${boot.id}`;
    const update = () => this.update();
    this.loader = new Loader(`${path}/data/`, update);
    this.address = new Address(boot, (query) => this.loader.save(query), update);
    this.feed = new Feed(
      (listener) => openSocket(`${path}/ws`, listener),
      update,
      async () => (await this.loader.graphIsGone()) && this.feed.lost(),
    );
    this.composer = new Composer(boot.tileUrl);
    this.arranger = new Arranger(() => startWorker("force"), update);
    this.stage = this.buildStage(startWorker("paint"));
    this.theme = watchTheme((theme) => {
      this.theme = theme;
      update();
    });
    this.state = this.bareState();
    this.panels = panels.map((panel) => panel(this));
    update();
  }

  /** The error that stops the view from being shown. */
  get problem(): string | undefined {
    return this.failure ?? this.arranger.error ?? this.feed.error;
  }

  /** Whether the graph has been deleted or has expired. */
  get gone(): boolean {
    return this.feed.gone;
  }

  /** The work that the picture is waiting for. */
  get progress(): Progress | undefined {
    return this.feed.progress ?? (this.arranger.settled || this.dragged ? undefined : { stage: "Placing vertices" });
  }

  /** Whether a redraw is pending. */
  get drawing(): boolean {
    return this.scheduled || this.slicer.paused || this.stage.busy;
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
    this.stage.setView(options.view);
    if (options.camera !== this.camera) this.stage.look(options.camera, true);
    this.camera = options.camera;
    const window = { ...options, camera: this.passing ?? options.camera };
    this.feed.follow(pictureRequest(window, this.boot, this.stage.panes[0].size));
    this.slicer.run(this.build(), (state) => this.show(state));
    this.describe();
  }

  private bareState(): ViewState {
    const { options } = this.address;
    return { options, view: options.view, theme: this.theme, dark: this.theme.dark };
  }

  private *build(): Steps<ViewState> {
    const { answer, overview } = this.feed;
    const state = this.bareState();
    if (!answer) return state;
    const { picture, summary, request } = answer;
    const { dragged } = this;
    const pins = dragged ? [...state.options.pins.filter(({ id }) => id !== dragged.id), dragged] : state.options.pins;
    try {
      const layout = request.classic ? "force" : (summary?.layout ?? "file");
      const placement = yield* this.arranger.arrange(picture, layout, pins);
      const content = yield* this.composer.compose(
        picture,
        placement,
        state.theme,
        { ...state.options, pins },
        overview,
      );
      return { ...state, picture, summary, placement, content };
    } catch (error) {
      this.failure = `The picture could not be drawn: ${messageOf(error)}`;
      return state;
    }
  }

  private show(state: ViewState): void {
    this.state = state;
    if (state.content) this.stage.show(state.content, !this.dragged);
    for (const panel of this.panels) panel(state);
    this.loader.sweep();
    if (!this.progress) this.actions.arrived();
    this.describe();
  }

  /** Sets the data attributes of #graph, which tests and scripts read. */
  private describe(): void {
    const { picture, view, options } = this.state;
    const working = !picture || this.progress || this.drawing || this.actions.waiting;
    const state = this.problem ? "error" : working ? "loading" : "ready";
    const panels = this.loader.busy ? "loading" : "ready";
    Object.assign(this.host.dataset, describe(this.stage, picture, view, options.level === "auto"), { state, panels });
  }

  private moved(camera: Camera, ended: boolean): void {
    const rounded = roundCamera(camera);
    if (ended) {
      this.passing = undefined;
      this.stage.look(rounded, false);
      this.address.replace({ camera: rounded });
      this.update();
      return;
    }
    const frame = this.stage.panes[0].sight?.frame;
    if (!frame || !hasStrayed(camera, this.passing ?? this.stage.resolve(this.camera), frame)) return;
    this.passing = rounded;
    this.update();
  }

  private buildStage(worker: Worker): Stage {
    const { actions, address } = this;
    return new Stage(
      this.host,
      workerPainter(worker, address.options.renderer),
      {
        moved: (camera, ended) => this.moved(camera, ended),
        resized: () => this.update(),
        declined: toast,
        clicked: (id, point, { shiftKey }) => actions.click(id, point, shiftKey),
        doubleClicked: (id, point) => actions.doubleClick(id, point),
        draggable: (id, grasped) => grasped || id === address.options.select,
        dragged: (id, { x, y }, ended) => {
          const pin = { id, ...roundPoint(x, y) };
          this.dragged = ended ? undefined : pin;
          if (ended) actions.pin(pin);
          this.update();
        },
        rested: () => this.describe(),
        failed: (error) => {
          this.failure = messageOf(error);
          this.update();
        },
      },
      this.boot.embed,
    );
  }
}
