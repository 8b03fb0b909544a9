/** One graph's distributions, as the server's `distributions` answer holds them. */
export interface Summary {
  /** The share of connected pairs whose distance is at least `from` and below `to`. */
  distances: { from: number; to: number; share: number }[];
  degrees: { degree: number; count: number }[];
  diameter: number;
  meanDistance: number;
  sampled: boolean;
}

export interface DistributionsData {
  original: Summary;
  gates: Summary;
}

export interface CurvePoint {
  epsilon: number;
  gates: number;
  links: number;
  lowerBound: number;
}

export interface CurveData {
  points: CurvePoint[];
}

export interface Point {
  x: number;
  y: number;
}

export function binWidth({ distances: [first] }: Summary): number {
  return first ? Number((first.to - first.from).toPrecision(6)) : 0;
}

/**
 * The share of pairs in each `width` of distance. Two graphs may be binned
 * differently, and only shares of equal widths can be compared by height.
 */
export function distancePoints(summary: Summary, width: number): Point[] {
  const own = binWidth(summary);
  // A bin of width 1 holds a single whole distance, such as a count of hops.
  return summary.distances.map(({ from, to, share }) => ({
    x: own === 1 ? from : (from + to) / 2,
    y: (share * width) / own,
  }));
}

export function vertexCount({ degrees }: Summary): number {
  return degrees.reduce((total, { count }) => total + count, 0);
}

export function degreePoints(summary: Summary): Point[] {
  const total = vertexCount(summary);
  return summary.degrees.map(({ degree, count }) => ({ x: degree, y: count / total }));
}

export function meanDegree(summary: Summary): number {
  return degreePoints(summary).reduce((mean, { x, y }) => mean + x * y, 0);
}

/** Writes whole numbers in full and others to three digits. */
export function formatNumber(value: number): string {
  const whole = Number.isInteger(value) || value >= 100;
  return value.toLocaleString("en-US", whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function formatShare(share: number): string {
  return share.toLocaleString("en-US", { style: "percent", maximumSignificantDigits: 3 });
}
