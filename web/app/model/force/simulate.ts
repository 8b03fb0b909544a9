import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type Simulation,
  type SimulationNodeDatum,
} from "d3-force";
import { degreesOf } from "../../util/adjacency";
import { clamp } from "../../util/numbers";
import { type ForceGraph, type ForceJob, worthAnchoring } from "./job";

// A link must give the same picture in every browser. So a simulation runs for a number of ticks that
// depends on the graph alone, and uses only arithmetic and square roots, which every engine rounds alike.
// d3-force seeds its own randomness.

interface Node extends SimulationNodeDatum {
  x: number;
  y: number;
  radius: number;
  anchor: [x: number, y: number];
}

/** A run of ticks. After each it yields a way to read the positions; it returns the last of them. */
export type Run = Generator<() => Float32Array, Float32Array>;

const classicLinkLength = 30;

export function simulate(job: ForceJob): Run {
  return job.kind === "classic" ? classic(job) : anchored(job);
}

/** The number of ticks that fits a work budget. */
function ticksFor({ radii, pairs }: ForceGraph, budget: number): number {
  return Math.floor(budget / (radii.length + pairs.length / 16 + 1));
}

function* anchored(job: ForceJob): Run {
  const { pins, unit } = job;
  const nodes = nodesOf(job, 1 / unit);
  if (!pins) makeRoom(nodes);
  nodes.forEach((node, i) => {
    if (pins && !Number.isNaN(pins[2 * i])) [node.fx, node.fy] = [pins[2 * i] / unit, pins[2 * i + 1] / unit];
  });
  // Around a pin, links pull neighbours along. Elsewhere the anchors already honour the links.
  const [pull, hold] = pins ? [0.7, 0.12] : [0.04, 0.4];
  // Small components are drawn below scale, so a link's length is not allowed far from what its anchors make it.
  const lengths = drawnLengths(job).map((drawn, i) => clamp(job.lengths?.[i] ?? drawn, drawn / 2, 2 * drawn));
  const simulation = forceSimulation(nodes)
    .force(
      "link",
      linkForce(job, (i) => lengths[i] / unit, pull),
    )
    .force("x", forceX<Node>((node) => node.anchor[0]).strength(hold))
    .force("y", forceY<Node>((node) => node.anchor[1]).strength(hold))
    .force("collide", forceCollide<Node>((node) => node.radius).strength(0.8));
  const read = () => positionsOf(nodes, unit);
  yield* cool(simulation, clamp(ticksFor(job, 120_000), 8, pins ? 40 : 60), read);
  return read();
}

function* classic(job: ForceJob): Run {
  const { lengths, radii, anchors } = job;
  const start = spreadOf(anchors);
  // Start at about the size at which the forces will balance, so that the layout keeps its orientation.
  const nodes = nodesOf(job, (14 * Math.sqrt(radii.length)) / start.radius);
  const mean = lengths ? lengths.reduce((sum, length) => sum + length, 0) / lengths.length : 0;
  const length = (i: number) => classicLinkLength * (lengths && mean > 0 ? lengths[i] / mean : 1);
  const centre = spreadOf(positionsOf(nodes, 1));
  const simulation = forceSimulation(nodes)
    .force("link", linkForce(job, length, 1))
    .force("charge", forceManyBody().theta(1.2))
    .force("x", forceX(centre.x).strength(0.03))
    .force("y", forceY(centre.y).strength(0.03));
  const read = () => matchSpread(positionsOf(nodes, 1), start);
  yield* cool(simulation, clamp(ticksFor(job, 900_000), 30, 300), read);
  if (!worthAnchoring(job)) return read();
  return yield* anchored({ ...job, anchors: read(), pairs: new Uint32Array() });
}

/** The share of a plane that discs of mixed sizes cover when they touch loosely. */
const packing = 0.68;

/**
 * Moves nodes straight out from the middle of a crowd, each just far enough for those nearer the middle to
 * fit inside it. Collisions alone would take hundreds of ticks to do as much. Sparse layouts do not change.
 */
function makeRoom(nodes: Node[]): void {
  const median = (axis: "x" | "y") => Float64Array.from(nodes, (node) => node[axis]).sort()[nodes.length >> 1];
  const [x, y] = [median("x"), median("y")];
  const away = (node: Node) => Math.sqrt((node.x - x) * (node.x - x) + (node.y - y) * (node.y - y));
  let inside = 0;
  for (const node of nodes.toSorted((a, b) => away(a) - away(b))) {
    const push = Math.sqrt(inside / packing) / away(node);
    inside += node.radius * node.radius;
    if (!(push > 1 && push < Infinity)) continue;
    node.anchor = [x + (node.x - x) * push, y + (node.y - y) * push];
    [node.x, node.y] = node.anchor;
  }
}

function* cool(simulation: Simulation<Node, undefined>, ticks: number, read: () => Float32Array) {
  simulation.stop().alphaDecay(0);
  for (let tick = 0; tick < ticks; tick++) {
    const left = 1 - tick / ticks;
    simulation.alpha(left * left).tick();
    yield read;
  }
}

function nodesOf({ anchors, radii }: ForceGraph, scale: number): Node[] {
  return Array.from(radii, (radius, i) => {
    const [x, y] = [anchors[2 * i] * scale, anchors[2 * i + 1] * scale];
    return { x, y, radius, anchor: [x, y] };
  });
}

function positionsOf(nodes: Node[], scale: number): Float32Array {
  const positions = new Float32Array(2 * nodes.length);
  nodes.forEach(({ x, y }, i) => {
    positions[2 * i] = x * scale;
    positions[2 * i + 1] = y * scale;
  });
  return positions;
}

/** As d3's default does, it weakens the links between nodes that have many. */
function linkForce({ pairs, radii }: ForceGraph, length: (link: number) => number, strength: number) {
  const degrees = degreesOf(radii.length, pairs);
  const links = Array.from({ length: pairs.length / 2 }, (_, i) => ({
    source: pairs[2 * i],
    target: pairs[2 * i + 1],
  }));
  return forceLink(links)
    .distance((_, i) => length(i))
    .strength((_, i) => strength / Math.min(degrees[pairs[2 * i]], degrees[pairs[2 * i + 1]]));
}

function drawnLengths({ anchors, pairs }: ForceGraph): Float32Array {
  return Float32Array.from({ length: pairs.length / 2 }, (_, i) => {
    const [u, v] = [2 * pairs[2 * i], 2 * pairs[2 * i + 1]];
    const [dx, dy] = [anchors[u] - anchors[v], anchors[u + 1] - anchors[v + 1]];
    return Math.sqrt(dx * dx + dy * dy);
  });
}

/** The centre of some points, and their root mean square distance from it. */
function spreadOf(positions: Float32Array): { x: number; y: number; radius: number } {
  const count = positions.length / 2;
  const centre = [0, 0];
  positions.forEach((value, i) => {
    centre[i % 2] += value / count;
  });
  const squares = positions.reduce((sum, value, i) => sum + (value - centre[i % 2]) * (value - centre[i % 2]), 0);
  return { x: centre[0], y: centre[1], radius: Math.sqrt(squares / count) || 1 };
}

function matchSpread(positions: Float32Array, wanted: ReturnType<typeof spreadOf>): Float32Array {
  const found = spreadOf(positions);
  const scale = wanted.radius / found.radius;
  return positions.map((value, i) =>
    i % 2 ? wanted.y + (value - found.y) * scale : wanted.x + (value - found.x) * scale,
  );
}
