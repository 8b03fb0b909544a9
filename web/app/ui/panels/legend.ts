import type { Variable, View } from "../../client/options";
import type { GateGraph } from "../../client/types";
import type { Theme } from "../../model/picture/theme";
import type { Coloring } from "../../model/state/coloring";
import { boldnessOf, linkClassesOf } from "../../model/state/links";
import { dimmed } from "../../model/state/pack";
import type { ViewState } from "../../model/state/state";
import { nameOf } from "../../model/state/variables";
import { unitOf } from "../../model/state/wording";
import { find, h, svg } from "../../util/dom";
import { memoFields } from "../../util/memo";
import { about } from "../../util/words";
import type { Panel } from "../viewer";

interface Subject {
  view: View;
  theme: Theme;
  graph: GateGraph | undefined;
  coloring: Coloring | undefined;
  size: Variable;
  hasFaintLinks: boolean;
  /** Whether components without gates are left out. */
  large: boolean;
}

const row = (text: string, ...marks: SVGElement[]) =>
  h("li", {}, svg("svg", { width: 28, height: 14, "aria-hidden": "true" }, ...marks), text);
const discRow = (text: string, fill: string, more = {}) =>
  h("li", {}, svg("svg", { width: 12, height: 14, "aria-hidden": "true" }, disc(6, 4.5, fill, more)), text);
const disc = (cx: number, r: number, fill: string, more = {}) => svg("circle", { cx, cy: 7, r, fill, ...more });
const line = (stroke: string, width: number, opacity: number) =>
  svg("path", { d: "M2 7h24", stroke, "stroke-width": width, opacity });

export function legendSubject({ view, theme, graph, backbone, coloring, options }: ViewState, large: boolean): Subject {
  return { view, theme, graph, coloring, size: options.size, hasFaintLinks: Boolean(backbone?.faint.length), large };
}

export function legendRows(subject: Subject): HTMLElement[] {
  const { view, theme, graph, coloring, size } = subject;
  const rows = [
    ...(view === "gates" ? [] : originalRows(subject)),
    ...(graph && view !== "original" ? gateRows(graph, subject) : []),
  ];
  if (size) {
    const amount = size === "community" ? "the size of its community" : nameOf(size);
    rows.push(row(`Size follows ${amount}`, disc(6, 2.5, theme.neutral), disc(19, 6, theme.neutral)));
  }
  return coloring ? [...rows, ...colorRows(coloring)] : rows;
}

function colorRows({ title, key }: Coloring): HTMLElement[] {
  const rows = key.map(({ colors, text }) =>
    colors.length > 1
      ? row(text, ...colors.map((color, i) => disc(3.5 + 7 * i, 3.2, color)))
      : discRow(text, colors[0]),
  );
  // Inside the first row, the title cannot be left behind at the end of a line.
  rows[0]?.prepend(h("span", { class: "legend-title" }, `Colour by ${title}:`));
  return rows;
}

function originalRows({ theme, graph, coloring, view }: Subject): HTMLElement[] {
  const edge = row(
    "Vertex and edge",
    line(theme.neutral, 1, 0.6),
    disc(3, 2.2, theme.neutral),
    disc(25, 2.2, theme.neutral),
  );
  if (!graph?.gates.length || (view === "both" && !coloring)) return [edge];
  return [edge, coloring ? discRow("Gate", "none", { stroke: theme.text }) : discRow("Gate", theme.gate)];
}

function gateRows(graph: GateGraph, { theme, coloring, size, hasFaintLinks, large }: Subject): HTMLElement[] {
  const { gates, ungatedVertices, measure } = graph.summary;
  const accent = coloring ? theme.neutral : theme.gate;
  const rows: HTMLElement[] = [];
  if (gates > 0 && size) rows.push(discRow("Gate", accent));
  else if (gates > 0) rows.push(row("Gate, sized by its territory", disc(6, 2.5, accent), disc(19, 6, accent)));
  const classes = linkClassesOf(graph);
  classes.forEach(([shortest, longest], place) => {
    const range = [...new Set([about(shortest), about(longest)])].join("–");
    const unit = longest === 1 && measure.source === "" ? "hop" : unitOf(measure);
    const text = `${place === 0 ? "Link of " : ""}${range} ${unit}`;
    rows.push(row(text, line(theme.neutral, 0.8 + 1.8 * boldnessOf(place, classes.length), 0.75)));
  });
  if (hasFaintLinks) rows.push(row("Off the backbone", line(theme.neutral, 0.8, 0.25)));
  if (ungatedVertices > 0 && !large) {
    const marks = [
      line(theme.neutral, 1, dimmed / 2),
      ...[3, 25].map((x) => disc(x, 2.2, theme.neutral, { opacity: dimmed })),
    ];
    rows.push(row("Needs no gates", ...marks));
  }
  return rows;
}

export const legend: Panel = ({ boot }) => {
  const box = find<HTMLDetailsElement>("#legend");
  box.open = matchMedia("(min-width: 701px) and (min-height: 560px)").matches;
  const show = memoFields((subject: Subject) => find("ul", box).replaceChildren(...legendRows(subject)));
  return (state) => {
    box.hidden = !state.content;
    show(legendSubject(state, boot.large));
  };
};
