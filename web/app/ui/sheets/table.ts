import type { GateGraph } from "../../client/types";
import type { Names } from "../../model/state/names";
import { territorySizes } from "../../model/state/sizing";
import { degreesOf } from "../../util/adjacency";
import { button, h } from "../../util/dom";
import { memo } from "../../util/memo";
import { rank } from "../../util/numbers";
import { number } from "../../util/words";
import type { Viewer } from "../viewer";
import type { Sheet } from "./sheet";

const pageSize = 50;

/** The gates as text, the largest territory first. */
export const tableSheet: Sheet = {
  title: "Table of gates",
  fill(body, viewer) {
    const show = memo((graph: GateGraph | undefined, names: Names | undefined) => {
      if (!graph || !names) body.replaceChildren(h("p", { class: "muted" }, "Waiting for the gates…"));
      else if (graph.gates.length === 0) body.replaceChildren(h("p", {}, "No gates are needed at this epsilon."));
      else body.replaceChildren(...pagedTable(graph, names, viewer));
    });
    return ({ graph, names }) => show(graph, names);
  },
};

function pagedTable(graph: GateGraph, names: Names, { address, actions }: Viewer): HTMLElement[] {
  const sizes = territorySizes(graph);
  const links = degreesOf(sizes.length, graph.links.pairs);
  const order = rank(Float32Array.from(sizes));
  const row = (place: number) => {
    const v = graph.gates[place];
    const go = () => {
      address.replace({ sheet: "" });
      actions.find(v);
    };
    const figures = [sizes[place], links[place]].map((figure) => h("td", { class: "number" }, number(figure)));
    const name = h("th", { scope: "row" }, button(names.texts[v], go));
    return h("tr", {}, name, names.hasLabels && h("td", {}, names.ids[v]), ...figures);
  };

  const rows = h("tbody");
  const range = h("span", { class: "muted", role: "status" });
  let first = 0;
  const turn = (pages: number) => {
    const start = first + pages * pageSize;
    if (start < 0 || start >= order.length) return;
    first = start;
    rows.replaceChildren(...Array.from(order.subarray(first, first + pageSize), row));
    range.textContent = `${number(first + 1)}–${number(first + rows.childElementCount)} of ${number(order.length)}`;
    // Unlike disabled, this leaves the focus where it is.
    previous.ariaDisabled = String(first === 0);
    next.ariaDisabled = String(first + pageSize >= order.length);
  };
  const [previous, next] = [button("Previous", () => turn(-1)), button("Next", () => turn(1))];
  turn(0);

  const heading = (text: string, kind = "") => h("th", { scope: "col", class: kind }, text);
  const headings = [
    heading("Gate"),
    names.hasLabels && heading("Id"),
    heading("Territory", "number"),
    heading("Links", "number"),
  ];
  return [
    h("div", { class: "sheet-actions" }, range, previous, next),
    h("table", { class: "sheet-table" }, h("thead", {}, h("tr", {}, ...headings)), rows),
  ];
}
