// What the server sends. docs/protocol.md describes each field.

export type ColumnKind = "text" | "integer" | "real" | "boolean";

export interface Boot {
  id: string;
  name: string;
  credit: string;
  /** The template of the web map tiles that the operator has set, if any. */
  tileUrl?: string;
  base: string;
  origin: string;
  query: string;
  vertices: number;
  edges: number;
  directed: boolean;
  tileCredit: string;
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

export interface LevelSummary {
  level: number;
  gates: number;
  links: number;
  /** Null on a ranked level. */
  epsilon: number | null;
  routes_carried: number;
  routes_carried_error: number;
  mean_stretch: number;
  mean_stretch_error: number;
}

/** The gates of a picture. */
export interface Summary {
  /** Null on a ranked level. */
  epsilon: number | null;
  /** Null at a fixed epsilon. */
  level: number | null;
  levels: LevelSummary[];
  /** What "auto" resolved to. */
  layout: "distances" | "clusters" | "file";
  /** Null with no filter. */
  matches: number | null;
  /** The parts of the view that were left out, and why. */
  problems: string[];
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

/** Where a vertex is on the map. */
export interface Place {
  id: string;
  x: number;
  y: number;
  /** The zoom from which it is drawn as a mark. */
  zoom: number;
}
