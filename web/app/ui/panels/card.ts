import type { NameList } from "../../client/data";
import { button, h, setChildren } from "../../util/dom";
import { number } from "../../util/words";

type Part = Node | string | false | null | undefined;

/** Fills a card. The focus stays on the button of the same name, or else goes to `fallback`. */
export function fillCard(card: HTMLElement, fallback: HTMLElement, ...parts: Part[]): void {
  const focused = card.contains(document.activeElement) ? document.activeElement?.textContent : undefined;
  setChildren(card, ...parts);
  card.hidden = card.childElementCount === 0;
  if (focused === undefined) return;
  ([...card.querySelectorAll("button")].find(({ textContent }) => textContent === focused) ?? fallback).focus();
}

/** Isolates a user's text, so that a right-to-left name cannot reorder what stands around it. */
export const isolated = (text: string): HTMLElement => h("bdi", {}, text);

export function cardHeader(title: Part[], closeLabel: string, close: () => void): HTMLElement {
  return h("header", {}, h("h2", {}, ...title), button("×", close, { "aria-label": closeLabel }));
}

export function chip(content: string | Part[], onClick: () => void): HTMLElement {
  const element = button("", onClick, { class: "chip" });
  element.append(h("span", {}, ...[content].flat()));
  return element;
}

export const actionRow = (...chips: Part[]): HTMLElement => h("div", { class: "chips actions" }, ...chips);

/** A button for each vertex that the list names. */
export function vertexChips({ count, first }: NameList, go: (id: string) => void): HTMLElement {
  const rest = count - first.length;
  const chips = first.map(({ id, label }) => chip([isolated(label)], () => go(id)));
  return h("div", { class: "chips" }, ...chips, rest > 0 && h("span", { class: "muted" }, `and ${number(rest)} more`));
}
