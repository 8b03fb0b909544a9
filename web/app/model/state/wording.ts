import type { Boot, Measure, Route, Summary } from "../../client/types";
import { about, count, number, vertices } from "../../util/words";

/** The name of the unit, for after a number. */
export const unitOf = ({ source, unit }: Measure): string => (source === "" ? "hops" : unit);

export function distanceText(distance: number, measure: Measure): string {
  return measure.source === "" ? count(distance, "hop") : `${number(distance)} ${measure.unit}`.trim();
}

/** The error that a stretch allows, such as "50% too long". */
const excess = (stretch: number): string => `${about(100 * (stretch - 1))}% too long`;

/** States the result and its guarantee. */
export function resultText({ gates, epsilon, stretch, measure }: Summary, boot: Boot): string {
  if (gates === 0) return `No gates are needed: no two connected vertices are ${epsilon} or more hops apart.`;
  const standing = `${count(gates, "gate")} ${gates === 1 ? "stands" : "stand"} for ${vertices(boot.vertices)}.`;
  const unit = measure.unit ? ` in ${measure.unit}` : "";
  const distances = measure.source
    ? `Every distance${unit} across ${epsilon} or more hops`
    : `Every distance of ${epsilon} or more`;
  return `${standing} ${distances} is ${stretch > 1 ? `at most ${excess(stretch)}` : "exact"}.`;
}

export function sizesText({ gates, links, lowerBound, epsilon }: Summary, boot: Boot): string {
  if (gates === 0) return epsilon > 2 ? "A lower epsilon may need some." : "";
  const became = `${count(boot.edges, "edge")} became ${count(links, "link")}.`;
  if (lowerBound >= gates) return `${became} No gate set is smaller.`;
  return lowerBound > 1 ? `${became} No gate set has fewer than ${number(lowerBound)} gates.` : became;
}

export function ungatedText({ gates, ungatedVertices, ungatedComponents }: Summary, { large }: Boot): string {
  if (gates === 0 || ungatedComponents === 0) return "";
  const need = `${count(ungatedComponents, "small component")} ${ungatedComponents === 1 ? "needs" : "need"} no gates`;
  return `${need} (${vertices(ungatedVertices)}, ${large ? "not drawn" : "dimmed"}).`;
}

export function stretchText(stretch: number, summary: Summary | undefined): string {
  if (stretch <= 1) return "Every link is kept, so distances are exact.";
  const kept =
    summary?.stretch === stretch ? `${number(summary.links)} of ${count(summary.exactLinks, "link")} kept. ` : "";
  return `${kept}A distance may be up to ${excess(stretch)}.`;
}

/** Writes "2 to the first gate + 14 through gates + 1 = 17". */
export function routeSum({ gates, toFirstGate, throughGates, fromLastGate, distance }: Route): string {
  if (gates.length === 0) return "These two are near each other, so a short search finds the way without gates.";
  const [first, middle, last, whole] = [toFirstGate, throughGates, fromLastGate, distance ?? 0].map(number);
  return `${first} to the first gate + ${middle} through gates + ${last} = ${whole}`;
}

export function routeCheck({ distance, trueDistance }: Route, measure: Measure): string {
  if (distance === null || trueDistance === null) return "";
  const verdict = distance === trueDistance ? "the same" : `the route is ${excess(distance / trueDistance)}`;
  return `True distance, by a search of the original: ${distanceText(trueDistance, measure)} (${verdict}).`;
}
