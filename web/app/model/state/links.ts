import type { GateGraph } from "../../client/types";
import { memoEach } from "../../util/memo";
import { equalRanges, rank } from "../../util/numbers";

/** The ranges of weight whose links look alike, from the shortest and boldest. Each holds about as many. */
export const linkClassesOf = memoEach(({ links }: GateGraph) => equalRanges(links.weights.toSorted(), 3));

/** How bold a class of links is, from 1 for the shortest to 0 for the longest. */
export const boldnessOf = (place: number, classes: number): number => (classes > 1 ? 1 - place / (classes - 1) : 0.4);

/** The ends of each link as vertices, not as indices into the gate list. */
export const linkEnds = memoEach(({ links: { pairs }, gates }: GateGraph) => {
  const ends = new Uint32Array(pairs.length);
  for (let i = 0; i < pairs.length; i++) ends[i] = gates[pairs[i]];
  return ends;
});

/** Returns the pairs whose mark is the one wanted. */
export function pairsMarked(pairs: Uint32Array, marks: Uint8Array, wanted: number): Uint32Array {
  const found = new Uint32Array(pairs.length);
  let length = 0;
  for (let i = 0; i < pairs.length; i++) if (marks[i >> 1] === wanted) found[length++] = pairs[i];
  return found.slice(0, length);
}

export function markedWeights(weights: Float32Array, marks: Uint8Array): Float32Array {
  const found = new Float32Array(weights.length);
  let length = 0;
  for (let i = 0; i < weights.length; i++) if (marks[i]) found[length++] = weights[i];
  return found.slice(0, length);
}

/** The links to draw strongly. Pairs are indices into the gate list. */
export interface Backbone {
  /** 1 for each such link. */
  marks: Uint8Array;
  strong: Uint32Array;
  faint: Uint32Array;
}

/**
 * Thins the server's backbone to what the picture has room for. In a small-world graph even a sparse set of
 * links is mostly long lines through the middle. This keeps a spanning forest, by Kruskal's algorithm on drawn
 * length, and then further links, shortest first, while the total length stays within `budget`.
 */
export const backboneOf = memoEach(({ links, gates }: GateGraph, points: Float32Array, budget: number): Backbone => {
  const { pairs, backbone } = links;
  const lengths = new Float32Array(backbone.length).fill(Number.NaN);
  for (let i = 0; i < lengths.length; i++) {
    if (!backbone[i]) continue;
    const dx = points[2 * pairs[2 * i]] - points[2 * pairs[2 * i + 1]];
    const dy = points[2 * pairs[2 * i] + 1] - points[2 * pairs[2 * i + 1] + 1];
    lengths[i] = Math.sqrt(dx * dx + dy * dy);
  }
  const order = rank(lengths).reverse();
  const parents = Uint32Array.from(gates.keys());
  const root = (place: number) => {
    let at = place;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  };

  const marks = new Uint8Array(backbone.length);
  let spent = 0;
  for (const i of order) {
    const a = root(pairs[2 * i]);
    const b = root(pairs[2 * i + 1]);
    if (a === b) continue;
    parents[a] = b;
    marks[i] = 1;
    spent += lengths[i];
  }
  for (const i of order) {
    if (marks[i]) continue;
    spent += lengths[i];
    if (spent > budget) break;
    marks[i] = 1;
  }
  return { marks, strong: pairsMarked(pairs, marks, 1), faint: pairsMarked(pairs, marks, 0) };
});
