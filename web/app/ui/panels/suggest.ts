import type { Names } from "../../model/state/names";
import { gateOf } from "../../model/state/roles";
import type { ViewState } from "../../model/state/state";
import { find, h } from "../../util/dom";
import { memo } from "../../util/memo";
import type { Panel, Viewer } from "../viewer";
import { yieldDrawer } from "./drawer";

const mostSuggestions = 7;

function describe({ names, graph }: ViewState, v: number): string {
  const gate = gateOf(graph, v);
  const role = gate === v ? "gate" : gate >= 0 && `its gate is ${names?.texts[gate]}`;
  return [names?.ids[v] !== names?.texts[v] && names?.ids[v], role].filter(Boolean).join(" · ");
}

/** Makes an input a combobox that suggests vertices. Returns a function that refreshes it once names load. */
function suggest(viewer: Viewer, input: HTMLInputElement, pick: (v: number) => void): () => void {
  const list = h("ul", { id: `${input.id}-list`, class: "suggestions", role: "listbox", "aria-label": "Suggestions" });
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-controls", list.id);
  input.setAttribute("aria-autocomplete", "list");
  let hits: number[] = [];
  let active = 0;

  const mark = (index: number) => {
    active = index;
    for (const [i, item] of [...list.children].entries()) item.ariaSelected = String(i === active && i < hits.length);
    if (hits.length > 0) input.setAttribute("aria-activedescendant", `${list.id}-${active}`);
    else input.removeAttribute("aria-activedescendant");
  };
  const show = (text: string) => {
    const { state } = viewer;
    hits = state.names?.search(text, mostSuggestions) ?? [];
    const items = hits.map((v, i) => {
      const item = h(
        "li",
        { id: `${list.id}-${i}`, role: "option" },
        state.names?.texts[v],
        h("small", {}, describe(state, v)),
      );
      item.addEventListener("click", () => choose(v));
      return item;
    });
    const none = h("li", { role: "option", "aria-disabled": "true" }, state.names ? "No vertex matches." : "Loading…");
    list.replaceChildren(...(items.length > 0 ? items : [none]));
    list.hidden = text.trim() === "";
    input.ariaExpanded = String(!list.hidden);
    mark(0);
  };
  const choose = (v: number) => {
    show("");
    pick(v);
  };

  show("");
  // A press on the list must not take the focus from the input, which would close the list before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("input", () => show(input.value));
  input.addEventListener("blur", () => show(""));
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (list.hidden && (step || event.key === "Enter")) show(input.value);
    else if (step && hits.length > 0) mark((active + step + hits.length) % hits.length);
    else if (event.key === "Enter" && hits.length > 0) choose(hits[active]);
    else if (event.key === "Escape" && !list.hidden) show("");
    else if (event.key !== "Enter") return;
    event.preventDefault();
  });
  return () => list.hidden || show(input.value);
}

/** A field that holds one vertex. It shows the vertex's name and commits its id, or "" when emptied. */
export function vertexField(viewer: Viewer, selector: string, commit: (id: string) => void) {
  const input = find<HTMLInputElement>(selector);
  input.placeholder = "Id or label";
  let shown = "";
  const refresh = suggest(viewer, input, (v) => {
    input.value = viewer.state.names?.texts[v] ?? "";
    commit(viewer.state.names?.ids[v] ?? "");
  });
  const settle = () => {
    if (input.value === shown) return;
    const { names } = viewer.state;
    const [best] = names?.search(input.value, 1) ?? [];
    const exact = best !== undefined && names?.texts[best].toLowerCase() === input.value.trim().toLowerCase();
    // Text that names no vertex is passed on as an id, for the server to say so.
    commit(exact && names.vertexOf(input.value) < 0 ? names.ids[best] : input.value);
  };
  input.addEventListener("blur", settle);
  input.addEventListener("keydown", ({ key }) => key === "Enter" && input.value === "" && settle());
  return memo((id: string, names: Names | undefined) => {
    const text = names?.texts[names.vertexOf(id)] ?? id;
    if (text !== shown) input.value = text;
    shown = text;
    refresh();
  });
}

export const search: Panel = (viewer) => {
  const input = find<HTMLInputElement>("#search");
  const refresh = suggest(viewer, input, (v) => {
    input.value = "";
    if (!viewer.actions.completeRoute(v)) viewer.actions.find(v);
    yieldDrawer();
    viewer.host.focus();
  });
  const namesCame = memo((_: Names | undefined) => refresh());
  return ({ names }) => namesCame(names);
};
