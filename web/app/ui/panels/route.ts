import type { GateGraph, Route } from "../../client/types";
import type { Names } from "../../model/state/names";
import { distanceText, routeCheck, routeSum } from "../../model/state/wording";
import { find, h } from "../../util/dom";
import { memoFields } from "../../util/memo";
import { count, sentence } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { actionRow, cardHeader, chip, fillCard, vertexChips } from "./card";
import { vertexField } from "./suggest";

interface Subject {
  from: string;
  to: string;
  names: Names | undefined;
  graph: GateGraph | undefined;
  route: Route | undefined;
  error: string | undefined;
}

export const routeFields: Panel = (viewer) => {
  const showFrom = vertexField(viewer, "#from", (from) => viewer.actions.route({ from }));
  const showTo = vertexField(viewer, "#to", (to) => viewer.actions.route({ to }));
  return ({ options, names }) => {
    showFrom(options.from, names);
    showTo(options.to, names);
  };
};

/** The card that explains a route's length. */
export const routeCard: Panel = (viewer) => {
  const { actions } = viewer;
  const card = find("#route-card");
  const show = memoFields((subject: Subject) => {
    fillCard(card, viewer.host, ...(subject.from || subject.to ? describe(viewer, subject) : []));
  });
  return ({ options: { from, to }, names, graph, route: { value: route, error } }) => {
    show({ from, to, names, graph, route, error });
    if (!route || !actions.routeIsNew) return;
    actions.routeIsNew = false;
    if (route.path.length > 0) actions.showPath(route.path, true);
  };
};

function describe(viewer: Viewer, { from, to, names, graph, route, error }: Subject) {
  const nameOf = (id: string) => names?.texts[names.vertexOf(id)] ?? (id || "…");
  const header = cardHeader(`${nameOf(from)} → ${nameOf(to)}`, "Clear the route", () => {
    viewer.address.push({ from: "", to: "" });
  });
  const note = (text: string) => [header, h("p", { class: "muted" }, text)];
  if (!from || !to) return note("Click the other end, or search for it.");
  if (error) return [header, h("p", { class: "notice error" }, sentence(error))];
  if (!route || !graph || !names) return note("Finding the way…");
  if (route.distance === null) return note("No path joins these two: they lie in different components.");

  const { actions } = viewer;
  const { measure } = graph.summary;
  const stops = route.gates.length > 0 ? route.gates : route.path;
  const via = route.gates.length > 0 ? `Through ${count(stops.length, "gate")}` : "The path";
  return [
    header,
    h("p", { class: "route-length" }, distanceText(route.distance, measure)),
    h("p", {}, routeSum(route)),
    h("p", { class: "muted" }, routeCheck(route, measure)),
    h(
      "details",
      {},
      h("summary", {}, via),
      vertexChips(stops, names.texts, (v) => actions.step(v)),
    ),
    actionRow(
      chip("Zoom to route", () => actions.showPath(route.path, false)),
      chip("Reverse", () => actions.route({ from: to, to: from })),
    ),
  ];
}
