// The plots, in a module of their own so that Observable Plot loads only when one is opened.
// Their styles are in static/plots.css.

export { renderCurve } from "./curve";
export type { CurveData, CurvePoint, DistributionsData, Summary } from "./data";
export { renderDistributions } from "./distributions";
