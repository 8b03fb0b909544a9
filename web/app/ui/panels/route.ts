import type { Route, Stop } from "../../client/data";
import { formatQuery, serverQuery } from "../../client/options";
import type { Measure } from "../../client/types";
import { button, find, h } from "../../util/dom";
import { memoFields, steady } from "../../util/memo";
import { count, number, sentence } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { actionRow, cardHeader, chip, fillCard, isolated } from "./card";
import { labelOf } from "./queries";
import { vertexField } from "./suggest";
import { noRoute, routeCheck, routeSum } from "./wording";

interface Subject {
  from: string;
  to: string;
  fromLabel: string;
  toLabel: string;
  measure: Measure | undefined;
  route: Route | undefined;
  error: string | undefined;
  alone: boolean;
}

/** A longer list of stops starts folded, and is built only when it is opened. */
const fewStops = 12;

export const routeFields: Panel = (viewer) => {
  const showFrom = vertexField(viewer, find("#from"), (from) => viewer.actions.route({ from }));
  const showTo = vertexField(viewer, find("#to"), (to) => viewer.actions.route({ to }));
  return ({ options }) => {
    showFrom(options.from, options);
    showTo(options.to, options);
  };
};

/** The card that explains a route's length and lists its stops. */
export const routeCard: Panel = (viewer) => {
  const card = find("#route-card");
  const same = steady<Measure | undefined>();
  const show = memoFields((subject: Subject) => {
    fillCard(card, viewer.host, ...(subject.from || subject.to ? describe(viewer, subject) : []));
  });
  return ({ options, summary }) => {
    const { from, to, label } = options;
    const load =
      from && to ? viewer.loader.get<Route>("route", serverQuery(options), formatQuery({ from, to, label })) : {};
    show({
      from,
      to,
      fromLabel: labelOf(viewer, options, from),
      toLabel: labelOf(viewer, options, to),
      measure: same(summary?.measure),
      route: load.value,
      error: load.error,
      alone: options.route,
    });
  };
};

function describe(
  { actions, address, boot }: Viewer,
  { from, to, fromLabel, toLabel, measure, route, error, alone }: Subject,
) {
  const title = [isolated(fromLabel || "…"), " → ", isolated(toLabel || "…")];
  const header = cardHeader(title, "Clear the route", () => address.push({ from: "", to: "", route: false }));
  const note = (text: string) => [header, h("p", { class: "muted" }, text)];
  if (!from || !to) return note("Click the other end or anywhere near it, or search for it.");
  if (error) return [header, h("p", { class: "notice error" }, sentence(error))];
  if (!route || !measure) return note("Finding the way…");
  const reverse = chip("Reverse", () => actions.route({ from: to, to: from }));
  if (route.distance === null) {
    return [...note(noRoute(route, boot.directed)), route.texts.otherWay !== "" && actionRow(reverse)];
  }

  const only = chip("Show only the route", () => address.push({ route: !alone }));
  only.ariaPressed = String(alone);
  return [
    header,
    h("p", { class: "route-length" }, route.texts.distance),
    h("p", {}, routeSum(route, measure)),
    h("p", { class: "muted" }, routeCheck(route), route.note && ` ${sentence(route.note)}`),
    actionRow(
      only,
      chip("Zoom to route", () => actions.showRoute()),
      reverse,
    ),
    stopList(route.stops, (id) => actions.step(id)),
  ];
}

function stopList(stops: Stop[], go: (id: string) => void): HTMLElement {
  const gates = stops.filter(({ gate }) => gate).length;
  const title =
    count(stops.length, "stop") + (gates > 0 ? `, ${number(gates)} at ${gates > 1 ? "gates" : "a gate"}` : "");
  const details = h("details", {}, h("summary", {}, title));
  const item = ({ id, label, gate }: Stop) =>
    h(
      "li",
      gate ? { class: "gate" } : {},
      button(label, () => go(id), { dir: "auto" }),
      gate && h("small", {}, "gate"),
    );
  const fill = () => details.childElementCount > 1 || details.append(h("ol", { class: "stops" }, ...stops.map(item)));
  details.addEventListener("toggle", fill);
  details.open = stops.length <= fewStops;
  if (details.open) fill();
  return details;
}
