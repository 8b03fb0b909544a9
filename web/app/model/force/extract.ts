import type { Picture } from "../../client/picture";
import { memoEach } from "../../util/memo";
import { fitScale, referenceSize } from "../drawing/camera";
import { gateSide, type Side } from "../drawing/drawing";
import type { ForceGraph } from "./job";
import { gatherPoints } from "./patch";

/** One side of a picture as a graph for d3-force. Nodes are in vertex order, so the result does not depend on style. */
export interface Extract {
  /** The mark of each node. */
  marks: number[];
  /** The node of each mark, or -1. */
  nodes: Int32Array;
  graph: ForceGraph;
}

/** Whether the server leaves the final spacing of a side to d3-force, as it does at a fixed epsilon. */
export const needsSettling = ({ marks }: Picture, side: Side): boolean => marks.room[side].some((room) => room > 0);

/** Earlier graphs. Pictures that differ only in style or window share one, and so share its simulation. */
const recent: ForceGraph[] = [];
const mostRecent = 8;

export const extractors = ([0, 1] as const).map((side) => memoEach((picture: Picture) => extract(picture, side)));

function extract(picture: Picture, side: Side): Extract {
  const { vertex, room, radius, at, count } = picture.marks;
  const settling = needsSettling(picture, side);
  const radii = settling ? room[side] : radius[side];
  const marks = [...radii.keys()].filter((mark) => radii[mark] > 0).sort((a, b) => vertex[a] - vertex[b]);
  const nodes = new Int32Array(count).fill(-1);
  marks.forEach((mark, node) => {
    nodes[mark] = node;
  });

  // Only backbone links exert force, since all links would collapse a dense gate graph.
  const linked = side === gateSide && picture.links.count > 0;
  const { ends, weight, backbone, opacity } = linked ? picture.links : picture.edges;
  const pairs = new Uint32Array(ends.length);
  const lengths = new Float32Array(ends.length / 2);
  let kept = 0;
  for (let i = 0; i < lengths.length; i++) {
    const from = nodes[ends[2 * i]];
    const to = nodes[ends[2 * i + 1]];
    if (from < 0 || to < 0 || !(settling ? !linked || backbone[i] : opacity[side][i] > 0)) continue;
    pairs[2 * kept] = from;
    pairs[2 * kept + 1] = to;
    lengths[kept++] = weight[i];
  }
  const graph: ForceGraph = {
    anchors: gatherPoints(at[side], marks),
    pairs: pairs.slice(0, 2 * kept),
    lengths: linked && settling ? lengths.slice(0, kept) : undefined,
    radii: Float32Array.from(marks, (mark) => radii[mark]),
    unit:
      1 /
      Math.max(...[picture.bounds, ...(settling ? [] : [picture.covers])].map((box) => fitScale(box, referenceSize))),
  };
  return { marks, nodes, graph: share(graph) };
}

function share(graph: ForceGraph): ForceGraph {
  const place = recent.findIndex(
    (other) =>
      other.unit === graph.unit &&
      (["radii", "anchors", "pairs", "lengths"] as const).every((field) => equal(other[field], graph[field])),
  );
  recent.unshift(place < 0 ? graph : recent.splice(place, 1)[0]);
  recent.splice(mostRecent);
  return recent[0];
}

function equal(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
