import type { Adjacency } from "../../util/adjacency";
import type { ForceGraph, ForceJob } from "./job";

/** A node that the user holds at a place. */
export interface Hold {
  node: number;
  x: number;
  y: number;
}

const reach = 3;
const mostFollowers = 300;

/**
 * Extracts the nodes within a few hops of the held ones as a separate job.
 * It is small enough to run afresh at each move of a drag, so the picture depends on where the holds
 * are and not on how they got there.
 */
export function patchAround(
  network: ForceGraph,
  adjacency: Adjacency,
  holds: Hold[],
): { nodes: number[]; job: ForceJob } {
  const places = new Map(holds.map(({ node }, place) => [node, place]));
  let frontier = [...places.keys()];
  for (let hop = 0; hop < reach; hop++) {
    const next: number[] = [];
    for (const node of frontier) {
      for (const neighbor of adjacency.neighbors(node)) {
        if (places.has(neighbor) || places.size >= holds.length + mostFollowers) continue;
        places.set(neighbor, places.size);
        next.push(neighbor);
      }
    }
    frontier = next;
  }

  const nodes = [...places.keys()];
  const pairs: number[] = [];
  nodes.forEach((node, place) => {
    for (const neighbor of adjacency.neighbors(node)) {
      const other = places.get(neighbor) ?? -1;
      if (other > place) pairs.push(place, other);
    }
  });
  const pins = new Float32Array(2 * nodes.length).fill(Number.NaN);
  pins.set(holds.flatMap(({ x, y }) => [x, y]));
  const job: ForceJob = {
    kind: "anchored",
    anchors: gatherPoints(network.anchors, nodes),
    pairs: Uint32Array.from(pairs),
    radii: Float32Array.from(nodes, (node) => network.radii[node]),
    unit: network.unit,
    pins,
  };
  return { nodes, job };
}

/** Returns the x, y pairs of some nodes. */
export function gatherPoints(points: Float32Array, nodes: ArrayLike<number>): Float32Array {
  const gathered = new Float32Array(2 * nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    gathered[2 * i] = points[2 * nodes[i]];
    gathered[2 * i + 1] = points[2 * nodes[i] + 1];
  }
  return gathered;
}

/** The inverse of gatherPoints. */
export function scatterPoints(points: Float32Array, nodes: ArrayLike<number>, gathered: ArrayLike<number>): void {
  for (let i = 0; i < nodes.length; i++) {
    points[2 * nodes[i]] = gathered[2 * i];
    points[2 * nodes[i] + 1] = gathered[2 * i + 1];
  }
}
