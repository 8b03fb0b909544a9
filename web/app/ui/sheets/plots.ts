import type { Load } from "../../client/loader";
import { serverQuery } from "../../client/options";
import { h } from "../../util/dom";
import { memo } from "../../util/memo";
import { messageOf, sentence } from "../../util/words";
import { gatesQuery } from "../panels/queries";
import { unitOf } from "../panels/wording";
import type { CurveData, DistributionsData } from "../plots/index";
import type { Sheet } from "./sheet";

type Plots = typeof import("../plots/index");

/** Draws a plot once its data and the lazily loaded plotting library have arrived. */
function plotIn<T, Detail>(host: HTMLElement, draw: (plots: Plots, data: T, detail: Detail) => void) {
  const say = (text: string, kind: string) => host.replaceChildren(h("p", { class: kind }, text));
  let latest: Load<T> | undefined;
  return memo((load: Load<T>, detail: Detail) => {
    const { value, error, progress } = load;
    latest = load;
    host.ariaBusy = String(progress !== undefined);
    if (error) say(sentence(error), "notice error");
    // A plot that is on screen stays while the next is worked out.
    else if (progress && !host.querySelector("svg")) say(`${progress.stage}…`, "muted");
    if (value === undefined) return;
    import("../plots/index").then(
      (plots) => latest === load && draw(plots, value, detail),
      (failure) => say(`The plots could not be loaded: ${messageOf(failure)}`, "notice error"),
    );
  });
}

export const plotsSheet: Sheet = {
  title: "Plots",
  fill(body, { loader, actions }) {
    const hosts = { curve: h("div", { class: "plot-host" }), distributions: h("div", { class: "plot-host" }) };
    body.append(h("div", { class: "plot-columns" }, hosts.curve, hosts.distributions));
    const pick = (epsilon: number) => actions.simplify({ epsilon, maxGates: null, level: null });
    const showCurve = plotIn<CurveData, number>(hosts.curve, (plots, data, epsilon) => {
      plots.renderCurve(hosts.curve, data, epsilon, pick);
    });
    const showDistributions = plotIn<DistributionsData, string>(hosts.distributions, (plots, data, unit) => {
      plots.renderDistributions(hosts.distributions, data, unit);
    });
    return (state) => {
      const { summary, options } = state;
      if (!summary) return;
      showDistributions(loader.get("distributions", gatesQuery(state)), unitOf(summary.measure));
      const epsilon = options.level === null ? (options.epsilon ?? summary.epsilon) : null;
      showCurve(loader.get("curve", serverQuery({ ...options, level: null })), epsilon ?? 0);
    };
  },
};
