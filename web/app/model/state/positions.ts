import type { GateGraph, Route } from "../../client/types";
import { type Hold, scatterPoints } from "../force/patch";
import type { Bounds } from "../picture/camera";
import type { Positions } from "../picture/picture";
import type { Excerpt } from "./territories";

/** Assembles the known positions of a large original. A gate stands in for a territory that was not fetched. */
export function sketchOriginal(graph: GateGraph, gates: Float32Array, excerpt: Excerpt, holds: Hold[], route?: Route) {
  const points = excerpt.positions.slice();
  if (route?.path.length) scatterPoints(points, route.path, route.positions);
  graph.gates.forEach((gate, place) => {
    if (Number.isNaN(points[2 * gate])) points.set(gates.subarray(2 * place, 2 * place + 2), 2 * gate);
  });
  for (const { node, x, y } of holds) points.set([x, y], 2 * node);
  return points;
}

/**
 * Puts each vertex at its gate, but for those in `open` territories and the `loose` ones, which keep
 * their offset from it. A held vertex that is out of its gate stays where it is held.
 */
export function foldPositions(
  original: Float32Array,
  bounds: Bounds,
  graph: GateGraph | undefined,
  gatePoints: Float32Array | undefined,
  open: number[],
  loose: number[],
  holds: Hold[],
): Positions {
  if (!graph || !gatePoints) return { points: [original, original], bounds };
  const { gates, territory } = graph;
  const folded = original.slice();
  const held = new Set(holds.map(({ node }) => node));
  const isOpen = new Uint8Array(gates.length);
  for (const place of open) isOpen[place] = 1;

  const put = (v: number, out: boolean) => {
    const place = territory[v];
    if (place < 0) return;
    const gate = gates[place];
    for (let axis = 0; axis < 2; axis++) {
      const own = original[2 * v + axis];
      const bearing = (out && own - original[2 * gate + axis]) || 0;
      folded[2 * v + axis] = out && held.has(v) ? own : gatePoints[2 * place + axis] + bearing;
    }
  };
  for (let v = 0; v < territory.length; v++) put(v, isOpen[territory[v]] === 1);
  for (const v of loose) put(v, true);
  return { points: [original, folded], bounds };
}
