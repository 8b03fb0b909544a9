import type { View } from "../../client/options";
import type { Bounds, Count, Sides } from "../../client/picture";
import { mix } from "../../util/numbers";

export type { Sides };
export type Side = 0 | 1;
export const originalSide = 0;
export const gateSide = 1;

/** The sides that a view has on screen. */
export const sidesOf = (view: View): Side[] =>
  view === "both" ? [0, 1] : [view === "gates" ? gateSide : originalSide];

/** Where each mark is, as x, y pairs. On the gates' side a folded vertex lies at its gate. */
export interface Positions {
  points: Sides<Float32Array>;
  bounds: Bounds;
  /** What the window frames when there is no camera. */
  fit: Bounds;
}

interface Paint {
  color: string;
  opacity: Sides<number>;
  /** Set on what is drawn as context only: it is not counted, hovered or walked along. */
  inert?: boolean;
  /** Set on the components that have no gates, and so are no part of the gate graph. */
  aside?: boolean;
}

/** Line i passes through the points starts[i] to starts[i + 1]. A NaN point is a gap, as at the antimeridian. */
export interface Bends {
  starts: Uint32Array;
  points: Float32Array;
}

export interface Lines extends Paint {
  kind: "lines";
  pairs: Uint32Array;
  bends?: Bends;
  width: number;
  dashed?: boolean;
  /** Set if each line points at its second end. */
  arrows?: boolean;
  /** Set if the width and opacity were chosen for this zoom, and so do not adapt to it. */
  fixed?: boolean;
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

/** A region. `fill` and `border` are opacities, which `opacity` scales. */
export interface Area {
  kind: "area";
  rings: Float32Array[];
  color: string;
  fill: number;
  border: number;
  opacity: Sides<number>;
}

/** A plane of dust. Without `colors`, every cell has the palette's first colour. */
export interface Raster {
  kind: "raster";
  box: Bounds;
  columns: number;
  rows: number;
  alpha: Uint8Array;
  colors?: Uint8Array;
  palette: string[];
  opacity: Sides<number>;
}

/** What lies beneath the marks, and does not move with them. */
export type Ground = Area | Raster;

/** The square of a web map's zoom 0, in layout units. */
export interface World {
  left: number;
  top: number;
  side: number;
}

/** A picture in one colour scheme, batched for painting. Sizes are pixels in a window of the reference size. */
export interface Drawing {
  background: string;
  /** Web map tiles to show through, in place of the background. */
  basemap?: { template: string; world: World };
  /** The part of the layout that is described, if that is not all of it. */
  covers?: Bounds;
  ground: Ground[];
  radii: Sides<Float32Array>;
  layers: Layer[];
}

/** A drawing with its marks in place. */
export interface Sheet {
  drawing: Drawing;
  positions: Positions;
}

export function pointAt({ points }: Positions, v: number, blend: number): [x: number, y: number] {
  const [a, b] = points;
  return [mix(a[2 * v], b[2 * v], blend), mix(a[2 * v + 1], b[2 * v + 1], blend)];
}

/** Blends two sets of positions for the same marks. */
export function mixPositions(a: Positions, b: Positions, t: number): Positions {
  const side = (from: Float32Array, to: Float32Array) => (from === to ? to : to.map((end, i) => mix(from[i], end, t)));
  const box = (from: Bounds, to: Bounds): Bounds => ({
    x: mix(from.x, to.x, t),
    y: mix(from.y, to.y, t),
    width: mix(from.width, to.width, t),
    height: mix(from.height, to.height, t),
  });
  return {
    points: [side(a.points[0], b.points[0]), side(a.points[1], b.points[1])],
    bounds: box(a.bounds, b.bounds),
    fit: box(a.fit, b.fit),
  };
}

/** The layers that make up the graph on one side. */
export const liveLayers = (drawing: Drawing, side: Side): Layer[] =>
  drawing.layers.filter((layer) => !layer.inert && layer.opacity[side] > 0);

export function countMarks(layers: Layer[]): Count {
  const counts = { nodes: 0, links: 0 };
  for (const layer of layers) {
    if (layer.kind === "discs") counts.nodes += layer.vertices.length;
    else counts.links += layer.pairs.length / 2;
  }
  return counts;
}

/** The lines that meet a mark on one side, as the part of each layer that does. A scan is quick enough to need no index. */
export function linesAt(drawing: Drawing, side: Side, v: number): Lines[] {
  return liveLayers(drawing, side).flatMap((layer) => {
    if (layer.kind !== "lines") return [];
    const { pairs, bends } = layer;
    const [found, starts, points]: number[][] = [[], [0], []];
    for (let i = pairs.indexOf(v); i >= 0; i = pairs.indexOf(v, i + 1)) {
      const line = i >> 1;
      found.push(pairs[2 * line], pairs[2 * line + 1]);
      if (bends) points.push(...bends.points.subarray(2 * bends.starts[line], 2 * bends.starts[line + 1]));
      starts.push(points.length / 2);
    }
    const own = bends && { starts: Uint32Array.from(starts), points: Float32Array.from(points) };
    return found.length > 0 ? { ...layer, pairs: Uint32Array.from(found), bends: own } : [];
  });
}

/** Returns the marks at the other ends of some lines that meet v. */
export const otherEnds = (lines: Lines[], v: number): number[] =>
  [...new Set(lines.flatMap(({ pairs }) => [...pairs]))].filter((other) => other !== v);

export const neighborsIn = (drawing: Drawing, side: Side, v: number): number[] =>
  otherEnds(linesAt(drawing, side, v), v);
