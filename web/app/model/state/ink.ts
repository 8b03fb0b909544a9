import type { GateGraph } from "../../client/types";
import { clamp, significant } from "../../util/numbers";
import { fitScale, referenceSize } from "../picture/camera";
import type { Placement } from "./arranger";
import { type Backbone, backboneOf } from "./links";

/** How heavily lines are drawn. The figures are rounded, so that they seldom change while a layout streams in. */
export interface Ink {
  /** The opacities of the three kinds of line. */
  edges: number;
  strong: number;
  faint: number;
  /** The width of the shortest links. */
  boldest: number;
  /** The width of a gate's outline; 0 for tiny gates, which it would hide. */
  rim: number;
  /** The width of the pale band under edges within one colour; 0 if edges cross too much. */
  wash: number;
}

const samples = 2000;

/** Wide lines are slow to draw. */
const mostWashed = 30_000;

/** The backbone's length budget per gate, in units of gate spacing. */
const backbonePerGate = 5;

/** Returns an opacity at which lines neither vanish nor saturate, given their overdraw. */
function opacityFor(pairs: Uint32Array, coats: number): number {
  // The floor keeps the few lines at the rim in sight.
  const least = clamp(13 / Math.sqrt(pairs.length), 0.02, 0.3);
  return significant(clamp(0.19 / coats ** 0.75, least, 0.6), 2);
}

/** Estimates overdraw: the area of the lines, one pixel wide, divided by `area`. */
function coatsOf(pairs: Uint32Array, points: Float32Array, scale: number, area: number): number {
  const lines = pairs.length / 2;
  const step = Math.ceil(lines / samples);
  let length = 0;
  for (let i = 0; i < lines; i += step) {
    const [u, v] = [2 * pairs[2 * i], 2 * pairs[2 * i + 1]];
    length += step * (Math.hypot(points[u] - points[v], points[u + 1] - points[v + 1]) || 0);
  }
  return (length * scale) / area || 0;
}

/** The square pixels over which points of some spacing are spread. */
const areaOf = (points: number, spacing: number) =>
  Math.min(2 * points * spacing * spacing, referenceSize.width * referenceSize.height);

export function backboneIn({ gates, bounds, spacing }: Placement, graph: GateGraph | undefined): Backbone | undefined {
  if (!graph || !gates) return undefined;
  const budget = (backbonePerGate * graph.gates.length * spacing.gate) / fitScale(bounds, referenceSize);
  return backboneOf(graph, gates.natural, budget);
}

export function inkOf(placement: Placement, original: Float32Array, edges: Uint32Array, backbone?: Backbone): Ink {
  const { gates, bounds, spacing, usual } = placement;
  const scale = fitScale(bounds, referenceSize);
  const edgeCoats = coatsOf(edges, original, scale, areaOf(original.length / 2, spacing.vertex));
  const ink = {
    edges: opacityFor(edges, edgeCoats),
    strong: 0,
    faint: 0,
    boldest: 0,
    rim: usual.gate < 1.5 ? 0 : 0.7,
    wash: edgeCoats < 0.5 && edges.length < 2 * mostWashed ? significant(clamp(spacing.vertex, 4, 16), 2) : 0,
  };
  if (!gates || !backbone) return ink;
  const boldest = significant(clamp(0.36 * usual.gate, 1, 2.6), 2);
  const coats = (pairs: Uint32Array) =>
    coatsOf(pairs, gates.natural, scale, areaOf(gates.natural.length / 2, spacing.gate));
  const strong = opacityFor(backbone.strong, 1.4 * boldest * coats(backbone.strong));
  return { ...ink, boldest, strong, faint: Math.min(opacityFor(backbone.faint, coats(backbone.faint)), strong) / 4 };
}
