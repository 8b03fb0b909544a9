import { expect, test } from "vitest";
import { Adjacency } from "../../util/adjacency";
import type { ForceGraph, ForceJob } from "./job";
import { patchAround } from "./patch";
import { simulate } from "./simulate";

function run(job: ForceJob): Float32Array {
  const ticks = simulate(job);
  for (;;) {
    const tick = ticks.next();
    if (tick.done) return tick.value;
  }
}

/** A path that winds through a square, its nodes `step` apart. */
function path(nodes: number, step: number): ForceGraph {
  const place = (i: number) => [(Math.floor(i / 10) % 2 ? 9 - (i % 10) : i % 10) * step, Math.floor(i / 10) * step];
  return {
    anchors: Float32Array.from(Array.from({ length: nodes }, (_, i) => place(i)).flat()),
    pairs: Uint32Array.from({ length: 2 * (nodes - 1) }, (_, i) => (i + 1) >> 1),
    radii: new Float32Array(nodes).fill(4),
    unit: 1,
  };
}

const between = (a: Float32Array, i: number, b: Float32Array, j: number) =>
  Math.hypot(a[2 * i] - b[2 * j], a[2 * i + 1] - b[2 * j + 1]);

test.each(["anchored", "classic"] as const)("the %s simulation repeats exactly, even from one point", (kind) => {
  const positions = run({ ...path(60, 0), kind });
  expect(positions.every(Number.isFinite)).toBe(true);
  expect(run({ ...path(60, 0), kind })).toEqual(positions);
});

test("nodes with room stay at their anchors", () => {
  const network = path(100, 30);
  const positions = run({ ...network, kind: "anchored" });
  for (let i = 0; i < 100; i++) expect(between(positions, i, network.anchors, i)).toBeLessThan(0.01);
});

test("crowded nodes move apart until they barely overlap", () => {
  const positions = run({ ...path(100, 2), kind: "anchored" });
  for (let i = 0; i < 100; i++)
    for (let j = 0; j < i; j++) expect(between(positions, i, positions, j)).toBeGreaterThan(7);
});

test("a hold keeps its node, pulls its neighbours less and less, and leaves the rest alone", () => {
  const network = path(100, 30);
  const { nodes, job } = patchAround(network, new Adjacency(100, network.pairs), [{ node: 0, x: -200, y: 0 }]);
  expect(nodes).toEqual([0, 1, 2, 3]);
  const positions = run(job);
  const moves = nodes.map((node, i) => between(positions, i, network.anchors, node));
  expect(moves[0]).toBe(200);
  expect(moves[1]).toBeGreaterThan(50);
  expect(moves).toEqual(moves.toSorted((a, b) => b - a));
});
