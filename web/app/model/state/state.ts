import type { Geometry } from "../../client/feed";
import type { Load, Loader } from "../../client/loader";
import { type Filter, formatQuery, type Options, type Pin, type View } from "../../client/options";
import type { Boot, Column, GateGraph, Route, Territory, VertexNames } from "../../client/types";
import { memo, memoEach, memoFields, steady } from "../../util/memo";
import type { Steps } from "../../util/slices";
import type { Hold } from "../force/patch";
import type { Annotations, Content } from "../picture/overlay";
import type { Sides } from "../picture/picture";
import type { Theme } from "../picture/theme";
import type { Arranger, Placement } from "./arranger";
import { type Coloring, colorColumn, colorTerritories } from "./coloring";
import { emphasize, type Focus, importanceOf, looseVertices, type Setting } from "./emphasis";
import { applyFilter, type Hiding } from "./filter";
import { backboneIn, type Ink, inkOf } from "./ink";
import { type Backbone, linkClassesOf, linkEnds } from "./links";
import { Names } from "./names";
import { packPicture } from "./pack";
import { foldPositions, sketchOriginal } from "./positions";
import { rolesOf } from "./roles";
import { radiiOf, sharesOf } from "./sizing";
import { type Excerpt, joinTerritories, territoriesAround } from "./territories";
import { loadVariable } from "./variables";

/** Everything that the page shows at one moment, derived from the options and from what has arrived. */
export interface ViewState {
  options: Options;
  theme: Theme;
  /** What is drawn: the original stands in until the gates are known. */
  view: View;
  names?: Names;
  graph?: GateGraph;
  backbone?: Backbone;
  /** A vertex, or -1. */
  selected: number;
  /** Indices into the gate list. */
  open: number[];
  route: Load<Route>;
  coloring?: Coloring;
  filterColumn?: Column;
  hiding?: Hiding;
  content?: Content;
  /** The requests that the picture depends on. */
  loads: Load<unknown>[];
  /** False while d3-force is at work. */
  settled: boolean;
}

export function emptyState(options: Options, theme: Theme): ViewState {
  return { options, theme, view: options.view, selected: -1, open: [], route: {}, loads: [], settled: false };
}

const noTexts: string[] = [];
const noPairs = new Uint32Array();
const namesOf = memoEach((names: VertexNames) => new Names(names));

/**
 * Derives states. Each step remembers its last result, so a change costs only what depends on it, and a build
 * that is dropped halfway loses nothing.
 */
export class StateBuilder {
  private readonly steady = {
    holds: steady<Hold[]>(),
    pinned: steady<number[]>(),
    open: steady<number[]>(),
    filter: steady<Filter>(),
    ink: steady<Ink>(),
  };
  private readonly colorTerritories = memo(colorTerritories);
  private readonly colorColumn = memo(colorColumn);
  private readonly sharesOf = memo(sharesOf);
  private readonly radiiOf = memo(radiiOf);
  private readonly applyFilter = memo(applyFilter);
  private readonly rolesOf = memo(rolesOf);
  private readonly joinTerritories = memo(joinTerritories);
  private readonly sketchOriginal = memo(sketchOriginal);
  private readonly looseVertices = memo(looseVertices);
  private readonly foldPositions = memo(foldPositions);
  private readonly packPicture = memoFields(packPicture);
  private readonly importanceOf = memo(importanceOf);
  private readonly emphasize = memoFields((all: Setting & Focus): Annotations["emphasis"] => [
    emphasize(all, all, 0),
    emphasize(all, all, 1),
  ]);
  private fetched: { graph: GateGraph; territories: Territory[] } | undefined;

  constructor(
    private readonly boot: Boot,
    private readonly loader: Loader,
    private readonly arranger: Arranger,
  ) {}

  /** `dragged` is a pin that is still on the move, and so not in the options. */
  *build(options: Options, geometry: Geometry, theme: Theme, dragged: Pin | undefined): Steps<ViewState> {
    const loads: Load<unknown>[] = [];
    const need = <T>(load: Load<T>) => {
      loads.push(load);
      return load.value;
    };
    const graph = geometry.gates?.graph;
    const rawNames = need(this.loader.get<VertexNames>("vertices"));
    const names = rawNames && namesOf(rawNames);
    const vertexOf = (id: string) => names?.vertexOf(id) ?? -1;

    const pins = dragged ? [...options.pins.filter(({ id }) => id !== dragged.id), dragged] : options.pins;
    const holds = this.steady.holds(
      pins.map(({ id, x, y }) => ({ node: vertexOf(id), x, y })).filter(({ node }) => node >= 0),
    );
    const placement = yield* this.arranger.arrange(this.boot.vertices, geometry, options.layout, holds);
    // Naming any vertex of a territory opens it, so what is open stays open when epsilon changes.
    const opened = options.open.map((id) => graph?.territory[vertexOf(id)] ?? -1);
    const open = this.steady.open([...new Set(opened)].filter((place) => place >= 0));

    const excerpt =
      this.boot.large && graph && placement ? this.excerpt(graph, placement, options, open, need) : undefined;
    const edges = geometry.edges ?? excerpt?.edges ?? noPairs;
    const borders = geometry.edges ?? (graph ? linkEnds(graph) : noPairs);
    const [colors, sizes, filterColumn] = [options.color, options.size, options.filters[0]?.by ?? ""].map((variable) =>
      need(loadVariable(this.loader, variable, options)),
    );
    const route = this.route(graph, options);
    // A route that fails says so on its own card, and leaves the picture good.
    need({ progress: route.progress });

    // Packing would sort the links itself, but is the longest step even without that.
    if (graph) linkClassesOf(graph);
    yield;
    const backbone = placement && backboneIn(placement, graph);
    yield;
    const coloring =
      options.color === "territory"
        ? graph && this.colorTerritories(graph, borders, theme)
        : colors && this.colorColumn(options.color, colors, borders, theme);
    yield;

    const state: ViewState = {
      options,
      theme,
      view: graph || !placement ? options.view : "original",
      names,
      graph,
      backbone,
      selected: vertexOf(options.select),
      open,
      route,
      coloring,
      filterColumn,
      hiding: filterColumn && this.applyFilter(this.steady.filter(options.filters[0]), filterColumn),
      loads,
      settled: placement?.settled ?? false,
    };
    if (!placement) return state;
    const radii = this.radiiOf(this.boot.vertices, placement.usual, graph, sizes && this.sharesOf(options.size, sizes));
    return { ...state, content: yield* this.content(state, placement, edges, radii, holds, excerpt) };
  }

  private route(graph: GateGraph | undefined, { from, to }: Options): Load<Route> {
    if (!graph || from === "" || to === "") return {};
    return this.loader.get("route", graph.query, formatQuery({ from, to }));
  }

  /** Fetches the open territories and, where the original is on screen, those around the camera. */
  private excerpt(
    graph: GateGraph,
    { gates, bounds }: Placement,
    { view, camera }: Options,
    open: number[],
    need: <T>(load: Load<T>) => T | undefined,
  ): Excerpt {
    const near =
      view !== "gates" && gates?.naturalIsFinal ? territoriesAround(graph, gates.natural, camera ?? bounds) : [];
    const wanted = [...new Set([...open, ...near])];
    const territories = wanted.flatMap(
      (place) => need(this.loader.get<Territory>("territory", graph.query, `gate=${graph.gates[place]}`)) ?? [],
    );
    // Keep the current territories until all their replacements have loaded, and during the fold animation.
    const replaced = territories.length === wanted.length && wanted.length > 0;
    if (replaced || this.fetched?.graph !== graph) this.fetched = { graph, territories };
    return this.joinTerritories(graph, ...this.fetched.territories);
  }

  private *content(
    { options, theme, names, graph, backbone, selected, open, route: { value: route }, coloring, hiding }: ViewState,
    placement: Placement,
    edges: Uint32Array,
    radii: Sides<Float32Array>,
    holds: Hold[],
    excerpt: Excerpt | undefined,
  ): Steps<Content | undefined> {
    const gatePoints = placement.gates?.positions;
    const original =
      placement.original?.positions ??
      (graph && gatePoints && excerpt && this.sketchOriginal(graph, gatePoints, excerpt, holds, route));
    if (!original) return undefined;
    const loose = this.looseVertices(selected, route);
    const positions = this.foldPositions(original, placement.bounds, graph, gatePoints, open, loose, holds);
    yield;

    const roles = this.rolesOf(this.boot.vertices, graph, open, hiding, excerpt);
    const ink = this.steady.ink(inkOf(placement, placement.original?.natural ?? original, edges, backbone));
    yield;
    const importance = this.importanceOf(radii, roles, edges);
    yield;
    const picture = this.packPicture({
      theme,
      graph,
      backbone,
      edges,
      roles,
      radii,
      open,
      coloring,
      ink,
      partial: !!excerpt,
    });

    yield;

    const texts = names?.texts ?? noTexts;
    const pinned = this.steady.pinned(holds.map(({ node }) => node));
    const annotations: Annotations = {
      theme,
      texts,
      importance,
      // Numeric ids are less useful than names, so fewer are shown.
      labelDensity: !names || !options.labels ? 0 : names.hasLabels || /\p{L}/u.test(texts[0] ?? "") ? 55 : 14,
      emphasis: this.emphasize({ picture, graph, roles, open, texts, theme, selected, pinned, route: names && route }),
    };
    return { picture, positions, annotations };
  }
}
