import type { View } from "../../client/options";
import { mix } from "../../util/numbers";
import type { Bounds } from "./camera";

/** A value for the original and one for the gates. A toggle blends from one to the other. */
export type Sides<T> = readonly [original: T, gates: T];
export type Side = 0 | 1;
export const originalSide = 0;
export const gateSide = 1;

/** The sides that a view has on screen. */
const sidesOf = (view: View): Side[] => (view === "both" ? [0, 1] : [view === "gates" ? gateSide : originalSide]);

/** Where each vertex is, as x, y pairs. On the gates' side a folded vertex lies at its gate. */
export interface Positions {
  points: Sides<Float32Array>;
  bounds: Bounds;
}

interface Paint {
  color: string;
  opacity: Sides<number>;
  /** Set on what is drawn as context only: it is not counted, hovered or walked along. */
  inert?: boolean;
  /** Set on the components that have no gates, and so are no part of the gate graph. */
  aside?: boolean;
}

export interface Lines extends Paint {
  kind: "lines";
  pairs: Uint32Array;
  width: number;
  dashed?: boolean;
}

export interface Discs extends Paint {
  kind: "discs";
  vertices: Uint32Array;
  outline?: { color: string; width: number };
  /** Draws only the outline. */
  hollow?: boolean;
  /** Pixels added to each radius. */
  grow?: number;
}

/** Marks of one look. Every renderer draws a layer as one batch. */
export type Layer = Lines | Discs;

/** What to draw, apart from where. Sizes are pixels in a window of the reference size. */
export interface Picture {
  background: string;
  radii: Sides<Float32Array>;
  layers: Layer[];
}

export function pointAt({ points }: Positions, v: number, blend: number): [x: number, y: number] {
  const [a, b] = points;
  return [mix(a[2 * v], b[2 * v], blend), mix(a[2 * v + 1], b[2 * v + 1], blend)];
}

/** Blends two sets of positions for the same vertices. One that had no place yet goes straight to its new one. */
export function mixPositions(a: Positions, b: Positions, t: number): Positions {
  const side = (from: Float32Array, to: Float32Array) => {
    if (from === to) return to;
    const between = new Float32Array(to.length);
    for (let i = 0; i < to.length; i++) between[i] = Number.isNaN(from[i]) ? to[i] : mix(from[i], to[i], t);
    return between;
  };
  const edge = (name: keyof Bounds) => mix(a.bounds[name], b.bounds[name], t);
  return {
    points: [side(a.points[0], b.points[0]), side(a.points[1], b.points[1])],
    bounds: { x: edge("x"), y: edge("y"), width: edge("width"), height: edge("height") },
  };
}

/** The layers that make up the graph on one side. */
export const liveLayers = (picture: Picture, side: Side): Layer[] =>
  picture.layers.filter((layer) => !layer.inert && layer.opacity[side] > 0);

/** Counts the vertices and lines that a view has on screen, but for the dimmed ones. */
export const countView = (picture: Picture, view: View) =>
  countMarks(
    sidesOf(view).flatMap((side) => liveLayers(picture, side).filter((layer) => !(side === gateSide && layer.aside))),
  );

export function countMarks(layers: Layer[]): { nodes: number; links: number } {
  const counts = { nodes: 0, links: 0 };
  for (const layer of layers) {
    if (layer.kind === "discs") counts.nodes += layer.vertices.length;
    else counts.links += layer.pairs.length / 2;
  }
  return counts;
}

/** Returns the vertices that a line joins to v on one side. A scan is quick enough to need no index. */
export function neighborsIn(picture: Picture, side: Side, v: number): number[] {
  const neighbors: number[] = [];
  for (const layer of liveLayers(picture, side)) {
    if (layer.kind !== "lines") continue;
    const { pairs } = layer;
    for (let i = pairs.indexOf(v); i >= 0; i = pairs.indexOf(v, i + 1)) neighbors.push(pairs[i ^ 1]);
  }
  // Two open gates can be joined by an edge as well as by a link.
  return [...new Set(neighbors)];
}
