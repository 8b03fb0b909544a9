import { button, h, setChildren } from "../../util/dom";

type Part = Node | false | undefined;

/** Fills a card. The focus stays on the button of the same name, or else goes to `fallback`. */
export function fillCard(card: HTMLElement, fallback: HTMLElement, ...parts: Part[]): void {
  const focused = card.contains(document.activeElement) ? document.activeElement?.textContent : undefined;
  setChildren(card, ...parts);
  card.hidden = card.childElementCount === 0;
  if (focused === undefined) return;
  ([...card.querySelectorAll("button")].find(({ textContent }) => textContent === focused) ?? fallback).focus();
}

export function cardHeader(title: string, closeLabel: string, close: () => void): HTMLElement {
  return h("header", {}, h("h2", {}, title), button("×", close, { "aria-label": closeLabel }));
}

export const chip = (text: string, onClick: () => void): HTMLElement => button(text, onClick, { class: "chip" });

export const actionRow = (...chips: Part[]): HTMLElement => h("div", { class: "chips actions" }, ...chips);

const mostChips = 60;

/** A button per vertex, for the first few of a list. */
export function vertexChips(vertices: number[], texts: string[], go: (v: number) => void): HTMLElement {
  const rest = vertices.length - mostChips;
  const chips = vertices.slice(0, mostChips).map((v) => chip(texts[v], () => go(v)));
  return h("div", { class: "chips" }, ...chips, rest > 0 && h("span", { class: "muted" }, `and ${rest} more`));
}
