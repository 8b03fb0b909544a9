import type { Hit } from "../../client/data";
import { formatQuery, type Options } from "../../client/options";
import { find, h } from "../../util/dom";
import { memo } from "../../util/memo";
import { messageOf, sentence } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { isolated } from "./card";
import { yieldDrawer } from "./drawer";
import { labelOf, lookupQuery } from "./queries";

const typingPause = 120;

function lookUp({ loader, state }: Viewer, text: string): Promise<Hit[]> {
  return loader.once<Hit[]>("search", lookupQuery(state), formatQuery({ q: text.trim() }));
}

function describe({ id, label, gate, details }: Hit): HTMLElement[] {
  const facts = details.flatMap((text, i) => [i > 0 && " · ", isolated(text)]);
  const lines = [isolated(label), h("small", {}, ...facts, gate?.id === id && " · gate")];
  if (gate && gate.id !== id) lines.push(h("small", { class: "clipped" }, "Its gate is ", isolated(gate.label)));
  return lines;
}

/** Makes an input a combobox that suggests vertices from the server. */
function suggest(viewer: Viewer, input: HTMLInputElement, pick: (hit: Hit) => void): void {
  const list = h("ul", { id: `${input.id}-list`, class: "suggestions", role: "listbox", "aria-label": "Suggestions" });
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-controls", list.id);
  input.setAttribute("aria-autocomplete", "list");
  let hits: Hit[] = [];
  let active = 0;
  /** The text that the list is to answer. "" closes it. */
  let wanted = "";
  let answering: Promise<void> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const mark = (index: number) => {
    active = index;
    for (const [i, item] of [...list.children].entries()) item.ariaSelected = String(i === active && i < hits.length);
    if (hits.length > 0) input.setAttribute("aria-activedescendant", `${list.id}-${active}`);
    else input.removeAttribute("aria-activedescendant");
    list.children[active]?.scrollIntoView({ block: "nearest" });
  };
  const show = (text: string, found: Hit[], otherwise = "No vertex matches.") => {
    hits = found;
    const items = hits.map((hit, i) => {
      const item = h("li", { id: `${list.id}-${i}`, role: "option" }, ...describe(hit));
      item.addEventListener("click", () => choose(hit));
      return item;
    });
    const none = h("li", { role: "option", "aria-disabled": "true" }, otherwise);
    list.replaceChildren(...(items.length > 0 ? items : [none]));
    list.hidden = text === "";
    input.ariaExpanded = String(!list.hidden);
    mark(0);
  };
  const answer = async (text: string) => {
    try {
      const found = text === "" ? [] : await lookUp(viewer, text);
      if (wanted === text) show(text, found);
    } catch (error) {
      if (wanted === text) show(text, [], sentence(messageOf(error)));
    }
  };
  const ask = (text: string) => {
    clearTimeout(timer);
    [wanted, timer] = [text, undefined];
    answering = answer(text);
  };
  /** Holds a key until the hits for what was typed before it are there. */
  const withHits = async (act: () => void) => {
    if (timer !== undefined) ask(wanted);
    const text = wanted;
    await answering;
    if (wanted === text && hits.length > 0) act();
  };
  const choose = (hit: Hit) => {
    ask("");
    pick(hit);
  };

  ask("");
  // A press on the list must not take the focus from the input, which would close the list before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("input", () => {
    clearTimeout(timer);
    wanted = input.value.trim();
    timer = setTimeout(() => ask(wanted), wanted ? typingPause : 0);
  });
  input.addEventListener("blur", () => ask(""));
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (wanted === "" && (step || event.key === "Enter")) ask(input.value.trim());
    else if (step) withHits(() => mark((active + step + hits.length) % hits.length));
    else if (event.key === "Enter") withHits(() => choose(hits[active]));
    else if (event.key === "Escape" && wanted !== "") ask("");
    else return;
    event.preventDefault();
  });
}

/** A field that holds one vertex. It shows the vertex's label and commits its id, or "" when emptied. */
export function vertexField(viewer: Viewer, input: HTMLInputElement, commit: (id: string) => void) {
  input.placeholder = "Id or label";
  let shown = "";
  suggest(viewer, input, ({ id, label }) => {
    input.value = shown = label;
    commit(id);
  });
  const settle = async () => {
    const text = input.value;
    if (text === shown) return;
    const [best] = text.trim() === "" ? [] : await lookUp(viewer, text).catch(() => []);
    if (input.value !== text) return;
    // Text that names no vertex is passed on as an id, for the server to report.
    commit(best?.label.toLowerCase() === text.trim().toLowerCase() ? best.id : text.trim());
  };
  input.addEventListener("blur", settle);
  input.addEventListener("keydown", ({ key }) => key === "Enter" && input.value === "" && settle());
  const show = memo((id: string, label: string) => {
    // A label that arrives late must not overwrite what is being typed.
    const typing = document.activeElement === input && input.value !== shown && id !== "";
    shown = label;
    if (!typing) input.value = label;
  });
  return (id: string, options: Options) => show(id, labelOf(viewer, options, id));
}

export const search: Panel = (viewer) => {
  const input = find<HTMLInputElement>("#search");
  suggest(viewer, input, ({ id }) => {
    input.value = "";
    if (!viewer.actions.completeRoute(id)) viewer.actions.find(id);
    yieldDrawer();
    viewer.host.focus();
  });
  return () => {};
};
