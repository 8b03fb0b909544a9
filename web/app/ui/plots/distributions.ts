import { areaY, dot, lineY, ruleX, ruleY } from "@observablehq/plot";
import {
  binWidth,
  type DistributionsData,
  degreePoints,
  distancePoints,
  formatNumber,
  formatShare,
  meanDegree,
  type Summary,
  vertexCount,
} from "./data";
import { chart, element, figure, fill, key, numbers, table } from "./figure";

interface Series {
  name: string;
  className: string;
  color: string;
  summary: Summary;
}

/** Shows both graphs' distances and degrees. `unit` follows a distance, as in "hops" or "km", and may be empty. */
export function renderDistributions(host: HTMLElement, data: DistributionsData, unit: string): void {
  const series: Series[] = [
    { name: "Original", className: "plot-original", color: "var(--muted)", summary: data.original },
    { name: "Gates", className: "plot-gates", color: "var(--gate)", summary: data.gates },
  ].filter(({ summary }) => summary.degrees.length > 0);
  fill(host, (width) => [distances(series, unit, width), degrees(series, width), overview(series, unit)]);
}

function seriesKey(series: Series[]): HTMLElement {
  return key(series.map(({ className, name, summary }) => [className, summary.sampled ? `${name} (sampled)` : name]));
}

function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}

function distances(all: Series[], unit: string, width: number): HTMLElement {
  const title = "Distances between connected pairs";
  const series = all.filter(({ summary }) => summary.distances.length > 0);
  if (series.length === 0) return figure(title, element("p", "plot-note", "No two vertices are connected."));
  const step = Math.max(...series.map(({ summary }) => binWidth(summary)));
  const longest = Math.max(...series.map(({ summary }) => summary.diameter));
  const marks = series.flatMap(({ summary, color }) => {
    const points = distancePoints(summary, step);
    const xy = { x: "x", y: "y", curve: "monotone-x" } as const;
    return [
      areaY(points, { ...xy, fill: color, fillOpacity: 0.1 }),
      ruleX([summary.meanDistance], { stroke: color, strokeDasharray: "2 3" }),
      lineY(points, { ...xy, stroke: color, strokeWidth: 2 }),
      dot(points.length <= 25 ? points : [], { x: "x", y: "y", fill: color, r: 2.5 }),
    ];
  });
  const means = series.map(({ name, summary }) => `${name}: mean ${formatNumber(summary.meanDistance)}`);
  const svg = chart(`${title}. ${means.join(". ")}.`, {
    width,
    x: {
      label: withUnit("Distance", unit),
      labelArrow: "none",
      zero: true,
      ticks: Math.min(width / 70, Math.ceil(longest / step)),
      tickFormat: formatNumber,
    },
    y: {
      label: step === 1 ? "Share of pairs" : `Share of pairs per ${formatNumber(step)} ${unit}`,
      labelArrow: "none",
      grid: true,
      ticks: 4,
      tickFormat: formatShare,
    },
    marks: [ruleY([0], { strokeOpacity: 0.4 }), ...marks],
  });
  const legend = seriesKey(series);
  legend.append(element("li", "plot-mean", "Mean"));
  const rows = series.flatMap(({ name, summary }) =>
    summary.distances.map(({ from, to, share }) => [
      name,
      binWidth(summary) === 1 ? formatNumber(from) : `${formatNumber(from)} to under ${formatNumber(to)}`,
      formatShare(share),
    ]),
  );
  return figure(title, legend, svg, numbers("Distances as a table", table(["Graph", "Distance", "Share"], rows)));
}

/** Above this degree a graph has hubs, whose tail shows only on logarithmic scales. */
const linearDegrees = 30;

function degrees(series: Series[], width: number): HTMLElement {
  const highest = Math.max(1, ...series.map(({ summary }) => summary.degrees.at(-1)?.degree ?? 0));
  const logarithmic = highest > linearDegrees;
  const marks = series.flatMap(({ summary, color }) => {
    const points = degreePoints(summary);
    return [
      lineY(logarithmic ? [] : points, { x: "x", y: "y", stroke: color, strokeWidth: 2 }),
      dot(points, { x: "x", y: "y", fill: color, fillOpacity: logarithmic ? 0.7 : 1, r: 2.5 }),
    ];
  });
  const powers = [0, 1, 2, 3, 4, 5, 6, 7].map((exponent) => 10 ** exponent);
  const most = Math.max(1, ...series.map(({ summary }) => vertexCount(summary)));
  const means = series.map(({ name, summary }) => `${name}: mean ${formatNumber(meanDegree(summary))}`);
  const x = { label: "Degree", labelArrow: "none", tickFormat: formatNumber, domain: [0, highest] } as const;
  const y = { label: "Share of vertices", labelArrow: "none", grid: true, tickFormat: formatShare } as const;
  const shares = powers.filter((power) => power <= most).map((power) => 1 / power);
  const svg = chart(`Degrees. ${means.join(". ")}.`, {
    width,
    marginLeft: logarithmic ? 56 : 46,
    // Unlike a plain logarithm, symlog has a place for vertices with no edge.
    x: logarithmic
      ? { ...x, type: "symlog", ticks: [0, ...powers.filter((power) => power <= highest)] }
      : { ...x, ticks: Math.min(width / 70, highest) },
    y: logarithmic ? { ...y, type: "log", domain: [0.7 / most, 1], ticks: shares } : { ...y, zero: true, ticks: 4 },
    marks,
  });
  const rows = series.flatMap(({ name, summary }) =>
    summary.degrees.map(({ degree, count }) => [name, formatNumber(degree), formatNumber(count)]),
  );
  return figure(
    logarithmic ? "Degrees, on logarithmic scales" : "Degrees",
    key(series.map(({ className, name }) => [className, name])),
    svg,
    numbers("Degrees as a table", table(["Graph", "Degree", "Vertices"], rows)),
  );
}

function overview(series: Series[], unit: string): HTMLElement {
  const row = (name: string, cell: (summary: Summary) => string) => [name, ...series.map((s) => cell(s.summary))];
  const distance = (summary: Summary, hedge: string, value: number) =>
    summary.distances.length === 0 ? "none" : `${summary.sampled ? hedge : ""}${formatNumber(value)}`;
  const figures = table(
    ["Measure", ...series.map(({ name }) => name)],
    [
      row(withUnit("Diameter", unit), (summary) => distance(summary, "at least ", summary.diameter)),
      row(withUnit("Mean distance", unit), (summary) => distance(summary, "about ", summary.meanDistance)),
      row("Mean degree", (summary) => formatNumber(meanDegree(summary))),
    ],
  );
  const note = "Sampled distances come from searches that start at some of the vertices only.";
  const notes = series.some(({ summary }) => summary.sampled) ? [element("p", "plot-note", note)] : [];
  return figure("Both graphs in figures", figures, ...notes);
}
