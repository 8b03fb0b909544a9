import type { GateGraph } from "../../client/types";
import type { Hiding } from "./filter";
import type { Excerpt } from "./territories";

/** How a vertex appears in the Gates view. Every role but `hidden` is drawn in the original. */
export const Role = {
  /** Its component needs no gates, so it stays, dimmed. */
  ungated: 0,
  /** It lies inside its gate. */
  folded: 1,
  /** Its gate is open. */
  unfolded: 2,
  gate: 3,
  hidden: 4,
} as const;

/** `open` holds indices into the gate list. */
export function rolesOf(
  vertices: number,
  graph: GateGraph | undefined,
  open: number[],
  hiding: Hiding | undefined,
  excerpt: Excerpt | undefined,
): Uint8Array {
  const roles = new Uint8Array(vertices);
  if (graph) {
    const { gates, territory } = graph;
    const byGate = new Uint8Array(gates.length).fill(Role.folded);
    for (const place of open) byGate[place] = Role.unfolded;
    for (let v = 0; v < vertices; v++) {
      if (excerpt && Number.isNaN(excerpt.positions[2 * v])) roles[v] = Role.hidden;
      else if (territory[v] >= 0) roles[v] = byGate[territory[v]];
    }
    for (const gate of gates) roles[gate] = Role.gate;
  }
  if (hiding) for (let v = 0; v < vertices; v++) if (hiding.hidden[v]) roles[v] = Role.hidden;
  return roles;
}

/** Returns the gate of v's territory, or -1. */
export const gateOf = (graph: GateGraph | undefined, v: number): number => graph?.gates[graph.territory[v]] ?? -1;
