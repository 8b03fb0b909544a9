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

/** The force worker's reply: intermediate positions, then the final ones. */
export interface ForceReport {
  number: number;
  positions: Float32Array;
  final: boolean;
}

/** What the force worker is sent. Each order cancels the previous run, even if it has no job. */
export interface ForceOrder {
  number: number;
  job?: ForceJob;
}

/** Whether an anchored simulation would change anything. Beyond this size vertices are too small to overlap visibly. */
export const worthAnchoring = (network: ForceGraph): boolean => network.radii.length <= 20_000;
