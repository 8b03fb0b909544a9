// What the server sends. docs/protocol.md describes each field.

export type ColumnKind = "text" | "integer" | "real" | "boolean";

export interface Boot {
  id: string;
  name: string;
  credit: string;
  base: string;
  origin: string;
  query: string;
  vertices: number;
  edges: number;
  large: boolean;
  columns: { name: string; kind: ColumnKind }[];
  maxEpsilon: number;
  embed: boolean;
}

export interface Progress {
  stage: string;
  /** From 0 to 1; absent if unknown. */
  fraction?: number;
}

export interface Measure {
  source: string;
  unit: string;
  decimals: number;
  rounded: number;
}

export interface Summary {
  epsilon: number;
  method: string;
  stretch: number;
  lowerBound: number;
  gates: number;
  links: number;
  exactLinks: number;
  ungatedVertices: number;
  ungatedComponents: number;
  notices: string[] | null;
  measure: Measure;
}

export interface Links {
  /** Pairs of indices into the gate list. */
  pairs: Uint32Array;
  weights: Float32Array;
  backbone: Uint8Array;
}

export interface GateGraph {
  /** The query that asks the server about this gate graph. */
  query: string;
  summary: Summary;
  gates: Uint32Array;
  links: Links;
  /** For each vertex, its gate's index in the gate list, or -1. */
  territory: Int32Array;
}

export interface Layout {
  positions: Float32Array;
  final: boolean;
}

export interface VertexNames {
  ids: string[];
  labels: string[] | null;
}

export type Value = string | number | boolean | null;

export interface VertexDetails {
  id: string;
  degree: number;
  neighbors: number[];
  attributes: { name: string; value: Value }[];
}

export interface Column {
  name: string;
  kind: ColumnKind;
  values: Value[];
}

export interface Communities {
  count: number;
  community: number[];
}

export interface Territory {
  vertices: number[];
  positions: number[];
  edges: number[];
}

export interface Route {
  distance: number | null;
  trueDistance: number | null;
  toFirstGate: number;
  throughGates: number;
  fromLastGate: number;
  gates: number[];
  path: number[];
  positions: number[];
  unit: string;
}

export interface Verdict {
  ok: boolean;
  message: string;
}
