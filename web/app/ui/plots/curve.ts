import { dot, lineY, ruleY, text } from "@observablehq/plot";
import { type CurveData, type CurvePoint, formatNumber } from "./data";
import { chart, element, figure, fill, key, numbers, table } from "./figure";

const title = "Gates against ε";
const marginLeft = 46;
const marginRight = 6;
/** A column narrower than this has no room for its count of gates. */
const labelledColumn = 36;
const compact = (value: number) => value.toLocaleString("en-US", { notation: "compact", maximumFractionDigits: 1 });

/** Shows how many gates each ε needs. Each ε is a button that calls `onPick`. */
export function renderCurve(
  host: HTMLElement,
  { points }: CurveData,
  currentEpsilon: number,
  onPick: (epsilon: number) => void,
): void {
  fill(host, (width) => {
    if (points.length === 0) return [figure(title, element("p", "plot-note", "There is no ε to compare."))];
    // A method that proves no bound reports zero throughout.
    const bounded = points.some(({ lowerBound }) => lowerBound > 0);
    const entries: [string, string][] = [["plot-gates", "Gates"]];
    if (bounded) entries.push(["plot-bound", "Proved lower bound"]);
    const picker = element("div", "plot-picker", ...points.map((point) => button(point, currentEpsilon, onPick)));
    picker.style.inset = `0 ${marginRight}px 0 ${marginLeft}px`;
    const rows = points.map(({ epsilon, gates, links, lowerBound }) =>
      [epsilon, gates, links, ...(bounded ? [lowerBound] : [])].map(formatNumber),
    );
    return [
      figure(
        title,
        key(entries),
        element("div", "plot-stack", picker, curve(points, bounded, currentEpsilon, width)),
        element("p", "plot-note", "Choose a column to set ε."),
        numbers("Gates as a table", table(["ε", "Gates", "Links", ...(bounded ? ["Lower bound"] : [])], rows)),
      ),
    ];
  });
}

function button({ epsilon, gates, links }: CurvePoint, current: number, onPick: (epsilon: number) => void) {
  const node = element("button", "", String(epsilon));
  node.type = "button";
  node.title = `ε = ${epsilon}: ${count(gates, "gate")}, ${count(links, "link")}`;
  node.setAttribute("aria-label", node.title);
  node.setAttribute("aria-pressed", String(epsilon === current));
  node.addEventListener("click", () => onPick(epsilon));
  return node;
}

function count(amount: number, noun: string): string {
  return `${formatNumber(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Gives each ε an equal column, to line up with the buttons that stand in for the x axis. */
function curve(points: CurvePoint[], bounded: boolean, current: number, width: number): Element {
  const roomy = (width - marginLeft - marginRight) / points.length >= labelledColumn;
  const isCurrent = ({ epsilon }: CurvePoint) => epsilon === current;
  const xy = { x: "epsilon", y: "gates" };
  const most = Math.max(1, ...points.map(({ gates }) => gates));
  return chart(title, {
    width,
    marginLeft,
    marginRight,
    marginTop: 28,
    x: { type: "point", padding: 0.5, round: false, axis: null, domain: points.map(({ epsilon }) => epsilon) },
    y: { label: null, grid: true, domain: [0, most], ticks: Math.min(4, most), tickFormat: compact },
    r: { type: "identity" },
    marks: [
      ruleY([0], { strokeOpacity: 0.4 }),
      lineY(bounded ? points : [], { x: "epsilon", y: "lowerBound", stroke: "var(--muted)", strokeDasharray: "4 3" }),
      lineY(points, { ...xy, stroke: "var(--gate)", strokeWidth: 2 }),
      dot(points, { ...xy, fill: "var(--gate)", r: (point: CurvePoint) => (isCurrent(point) ? 5.5 : 3) }),
      text(roomy ? points : points.filter(isCurrent), {
        ...xy,
        text: ({ gates }: CurvePoint) => formatNumber(gates),
        dy: -14,
        fill: "currentColor",
        stroke: "var(--panel)",
      }),
    ],
  });
}
