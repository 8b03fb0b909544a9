import type { GateGraph, Route } from "../../client/types";
import { degreesOf } from "../../util/adjacency";
import { rank } from "../../util/numbers";
import { discsOf, type Emphasis, neighborhood, opaque, ring } from "../picture/overlay";
import { gateSide, type Layer, type Picture, type Side, type Sides } from "../picture/picture";
import type { Theme } from "../picture/theme";
import { gateOf, Role } from "./roles";
import { distanceText } from "./wording";

/** The selection, route and pins. */
export interface Focus {
  /** A vertex, or -1. */
  selected: number;
  route: Route | undefined;
  pinned: number[];
}

export interface Setting {
  picture: Picture;
  graph: GateGraph | undefined;
  roles: Uint8Array;
  /** Indices into the gate list. */
  open: number[];
  texts: string[];
  theme: Theme;
}

/** The selected vertex and route ends, which are drawn even if their territory is folded. */
export function looseVertices(selected: number, route: Route | undefined): number[] {
  const path = route?.path ?? [];
  const ends = route?.gates.length ? [path[0], path[path.length - 1]] : path;
  return selected < 0 ? ends : [...ends, selected];
}

export function emphasize(setting: Setting, { selected, route, pinned }: Focus, side: Side): Emphasis {
  const parts = [
    pinned.length > 0 && pins(setting, pinned, side),
    selected >= 0 && selection(setting, selected, side),
    route?.path.length && journey(setting, route, side),
  ].filter((part) => typeof part === "object");
  const lit = parts.filter((part) => part.spotlight).reverse();
  return {
    layers: parts.flatMap((part) => part.layers),
    callouts: parts.toReversed().flatMap((part) => part.callouts),
    spotlight: lit.length > 0 ? lit.flatMap((part) => part.spotlight ?? []) : undefined,
  };
}

function chain(stops: number[], color: string, width: number, dashed = false): Layer {
  const pairs = Uint32Array.from(stops.slice(1).flatMap((stop, i) => [stops[i], stop]));
  return { kind: "lines", pairs, color, width, opacity: opaque, dashed };
}

function dots(vertices: number[], color: string, { background }: Theme, grow: number): Layer {
  const outline = { color: background, width: 1 };
  return { kind: "discs", vertices: Uint32Array.from(vertices), color, opacity: opaque, outline, grow };
}

function pins({ roles, theme }: Setting, pinned: number[], side: Side): Emphasis {
  const drawn = pinned.filter((v) => roles[v] !== Role.hidden && !(side === gateSide && roles[v] === Role.folded));
  return { layers: [{ ...ring(drawn, theme.text), grow: 2, outline: { color: theme.text, width: 1 } }], callouts: [] };
}

function selection({ picture, graph, roles, open, texts, theme }: Setting, v: number, side: Side): Emphasis {
  const callouts = [{ vertex: v, text: texts[v] }];
  const gate = gateOf(graph, v);
  const folded = side === gateSide && gate >= 0 && gate !== v && roles[v] !== Role.unfolded;
  if (folded) {
    const layers = [
      chain([v, gate], theme.text, 1.5, true),
      ...discsOf(picture, side, [gate]),
      dots([v], theme.neutral, theme, 2),
      ring([v], theme.text),
    ];
    return { layers, callouts: [...callouts, { vertex: gate, text: `${texts[gate]} (its gate)` }], spotlight: [] };
  }
  const { neighbors, layers } = neighborhood(picture, side, v, theme.text);
  // Fading the background would hide the unfolded territory.
  if (side === gateSide && graph && open.includes(graph.territory[v])) return { layers, callouts };
  const radii = picture.radii[side];
  return { layers, callouts, spotlight: neighbors.sort((a, b) => radii[b] - radii[a]) };
}

function journey({ graph, texts, theme }: Setting, route: Route, side: Side): Emphasis {
  const { path, gates } = route;
  const [from, to] = [path[0], path[path.length - 1]];
  const line = (stops: number[]) => [chain(stops, theme.background, 6), chain(stops, theme.route, 3)];
  const lines =
    side === gateSide && gates.length > 0
      ? [
          ...line(gates),
          chain([from, gates[0]], theme.route, 2, true),
          chain([gates[gates.length - 1], to], theme.route, 2, true),
        ]
      : [...line(path), dots(path, theme.route, theme, 1)];
  const layers = [
    ...lines,
    dots(gates, theme.gate, theme, side === gateSide ? 0.5 : 2),
    dots([from, to], theme.route, theme, 2.5),
    ring([from, to], theme.route),
  ];
  const length = graph && route.distance !== null ? ` · ${distanceText(route.distance, graph.summary.measure)}` : "";
  const callouts = [
    { vertex: to, text: texts[to] + length },
    { vertex: from, text: texts[from] },
  ];
  return { layers, callouts, spotlight: gates };
}

/** Ranks the vertices to label on each side: by size, which puts gates first, and then by degree. */
export function importanceOf(radii: Sides<Float32Array>, roles: Uint8Array, edges: Uint32Array): Sides<Uint32Array> {
  const degrees = degreesOf(roles.length, edges);
  const order = (side: Side) => {
    const keys = new Float32Array(roles.length);
    for (let v = 0; v < keys.length; v++) {
      const role = roles[v];
      const unlabelled = role === Role.hidden || (side === gateSide && role === Role.folded);
      const weight = side === gateSide && role === Role.ungated ? 0.01 : radii[side][v];
      keys[v] = unlabelled ? Number.NaN : weight * (1 + (0.02 * degrees[v]) / (degrees[v] + 20));
    }
    return rank(keys);
  };
  return [order(0), order(1)];
}
