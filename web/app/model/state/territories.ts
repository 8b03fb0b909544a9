import type { GateGraph, Territory } from "../../client/types";
import { scatterPoints } from "../force/patch";
import type { Camera } from "../picture/camera";
import { territorySizes } from "./sizing";

// A large graph's original is never sent whole. The page fetches the territories that it shows.

const mostTerritories = 48;
const mostVertices = 30_000;

/** As much of a large original as has been fetched. */
export interface Excerpt {
  /** NaN for each vertex that is not part of it. */
  positions: Float32Array;
  edges: Uint32Array;
}

/** Returns the places of the gates nearest the camera, as many as are quick to fetch and draw. */
export function territoriesAround(
  graph: GateGraph,
  positions: Float32Array,
  centre: Pick<Camera, "x" | "y">,
): number[] {
  const sizes = territorySizes(graph);
  const away = Float64Array.from(sizes, (_, i) => distanceSquared(positions, i, centre));
  const reach = away.toSorted()[Math.min(mostTerritories, away.length) - 1];
  const near = [...away.keys()].filter((place) => away[place] <= reach).sort((a, b) => away[a] - away[b]);
  let vertices = 0;
  return near.slice(0, mostTerritories).filter((place, i) => {
    vertices += sizes[place];
    return i === 0 || vertices <= mostVertices;
  });
}

function distanceSquared(positions: Float32Array, i: number, { x, y }: Pick<Camera, "x" | "y">): number {
  const [dx, dy] = [positions[2 * i] - x, positions[2 * i + 1] - y];
  return dx * dx + dy * dy;
}

export function joinTerritories(graph: GateGraph, ...territories: Territory[]): Excerpt {
  const positions = new Float32Array(2 * graph.territory.length).fill(Number.NaN);
  for (const territory of territories) scatterPoints(positions, territory.vertices, territory.positions);
  const pairs: number[] = [];
  for (const { vertices, edges } of territories) {
    const own = graph.territory[vertices[0]];
    for (let i = 0; i < edges.length; i += 2) {
      const [u, v] = [edges[i], edges[i + 1]];
      // An edge between two territories comes with both, and is taken from the first.
      const first = Math.min(graph.territory[u], graph.territory[v]) === own;
      if (first && !Number.isNaN(positions[2 * u] + positions[2 * v])) pairs.push(u, v);
    }
  }
  return { positions, edges: Uint32Array.from(pairs) };
}
