import type { Variable } from "../../client/options";
import type { Column, GateGraph } from "../../client/types";
import { memoEach } from "../../util/memo";
import { clamp } from "../../util/numbers";
import type { Sides } from "../picture/picture";
import { groupsOf, numbersOf } from "./variables";

// Radii are pixels in the reference window.

const largestRadius = 22;

/** The radius of a typical vertex and of a typical gate. */
export interface UsualRadii {
  vertex: number;
  gate: number;
}

// Discs shrink as their number or density grows, so that their total area stays about constant.

export const usualVertexRadius = (vertices: number, spacing: number): number =>
  clamp(Math.min(100 / Math.sqrt(vertices), 0.3 * spacing), 0.55, 6);

export const usualGateRadius = (gates: number, spacing: number): number =>
  clamp(Math.min(110 / Math.sqrt(gates), 0.25 * spacing), 1, 11);

/** The number of vertices in each gate's territory, the gate included. */
export const territorySizes = memoEach(({ gates, territory }: GateGraph): Uint32Array => {
  const sizes = new Uint32Array(gates.length);
  for (let v = 0; v < territory.length; v++) if (territory[v] >= 0) sizes[territory[v]]++;
  return sizes;
});

/** The radius of each gate. Its area follows its territory, between a floor and a ceiling. */
export const gateRadii = memoEach((graph: GateGraph, usual: number): Float32Array => {
  const sizes = territorySizes(graph);
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  const least = Math.max(0.55 * usual, 1);
  return new Float32Array(sizes).map((size) => clamp(usual * Math.sqrt(size / mean), least, largestRadius));
});

/** Each vertex's amount of a variable, from 0 to 1. A community's amount is its size. */
export function sharesOf(variable: Variable, column: Column): Float32Array {
  const groups = variable === "community" ? groupsOf(column) : undefined;
  const amounts = groups ? Float64Array.from(groups.group, (place) => groups.sizes[place]) : numbersOf(column);
  let [low, high] = [Infinity, -Infinity];
  for (const amount of amounts) {
    if (amount < low) low = amount;
    if (amount > high) high = amount;
  }
  const shares = new Float32Array(amounts.length);
  for (let v = 0; v < shares.length; v++) shares[v] = (amounts[v] - low) / (high - low) || 0;
  return shares;
}

export function radiiOf(
  vertices: number,
  usual: UsualRadii,
  graph?: GateGraph,
  shares?: Float32Array,
): Sides<Float32Array> {
  const original = new Float32Array(vertices).fill(usual.vertex);
  if (shares) {
    const radius = scaleFor(usual.vertex, shares.reduce((sum, share) => sum + share, 0) / vertices);
    for (let v = 0; v < vertices; v++) original[v] = radius(shares[v]);
  }
  const folded = original.slice();
  if (!graph) return [original, folded];

  const { gates } = graph;
  if (shares) {
    const mean = gates.reduce((sum, gate) => sum + shares[gate], 0) / gates.length;
    const radius = scaleFor(usual.gate, mean);
    for (const gate of gates) folded[gate] = radius(shares[gate]);
  } else {
    const radii = gateRadii(graph, usual.gate);
    const marked = Math.max(Math.min(0.6 * usual.gate, 3), 1.5 * usual.vertex);
    gates.forEach((gate, place) => {
      original[gate] = marked;
      folded[gate] = radii[place];
    });
  }
  return [original, folded];
}

/** Maps a share to a radius whose area follows it, and is a little above the usual at the mean share. */
function scaleFor(usual: number, meanShare: number): (share: number) => number {
  const least = 0.55 * usual;
  const most = Math.min(least + (0.9 * usual) / Math.sqrt(meanShare || 1), largestRadius);
  return (share) => least + (most - least) * Math.sqrt(share);
}
