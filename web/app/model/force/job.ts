/** A graph for d3-force, in layout units. */
export interface ForceGraph {
  /** Where each node starts, as x, y pairs. */
  anchors: Float32Array;
  pairs: Uint32Array;
  /** The length of each link. Without them, a link is as long as its anchors make it. */
  lengths?: Float32Array;
  /** In pixels, each of which is `unit` long. */
  radii: Float32Array;
  unit: number;
}

export interface ForceJob extends ForceGraph {
  /** "anchored" holds nodes near their anchors; "classic" lets go of them. */
  kind: "anchored" | "classic";
  /** Where nodes are held, as x, y pairs, with NaN for those that are free. */
  pins?: Float32Array;
}

/** What the force worker answers with: glimpses of a long run, and then its end. */
export interface ForceReport {
  number: number;
  positions: Float32Array;
  final: boolean;
}

/** What the force worker is sent. An order ends the run before it, whether or not it brings a job. */
export interface ForceOrder {
  number: number;
  job?: ForceJob;
}

/** Whether an anchored simulation would change anything. Beyond this size vertices are too small to overlap visibly. */
export const worthAnchoring = (network: ForceGraph): boolean => network.radii.length <= 20_000;
