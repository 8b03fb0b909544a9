import type { Route } from "../../client/data";
import type { Measure, Summary } from "../../client/types";
import { about, count, number } from "../../util/words";

/** The name of the unit, for after a number. */
export const unitOf = ({ source, unit }: Measure): string => (source === "" ? "hops" : unit);

/** The error that a stretch allows, such as "50% too long". */
const excess = (stretch: number): string => `${about(100 * (stretch - 1))}% too long`;

export function stretchText(stretch: number, summary: Summary | undefined): string {
  if (stretch <= 1) return "Every link is kept, so distances are exact.";
  const kept =
    summary?.stretch === stretch ? `${number(summary.links)} of ${count(summary.exactLinks, "link")} kept. ` : "";
  return `${kept}A distance may be up to ${excess(stretch)}.`;
}

/** Writes "2 to the first gate + 14 through gates + 1 = 17". */
export function routeSum(route: Route, { unit }: Measure): string {
  if (!route.stops.some(({ gate }) => gate)) return "A short search finds the way between these two without gates.";
  const { toFirstGate, throughGates, fromLastGate, distance, texts } = route;
  // Metres and seconds are rounded to units that differ from part to part.
  const [first, middle, last, whole] =
    unit === "m" || unit === "s"
      ? [...texts.parts, texts.distance]
      : [toFirstGate, throughGates, fromLastGate, distance ?? 0].map(number);
  return `${first} to the first gate + ${middle} through gates + ${last} = ${whole}`;
}

export function routeCheck({ distance, trueDistance, texts }: Route): string {
  if (distance === null || trueDistance === null) return "";
  const verdict = distance === trueDistance ? "the same" : `the route is ${excess(distance / trueDistance)}`;
  return `True distance, by a search of the original: ${texts.trueDistance} (${verdict}).`;
}

export function noRoute({ texts }: Route, directed: boolean): string {
  if (texts.otherWay) return `No route leads this way, because edges are one-way. The other way is ${texts.otherWay}.`;
  return directed
    ? "No route joins these two in either direction."
    : "No path joins these two: they lie in different components.";
}
