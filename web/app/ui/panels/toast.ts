import { find } from "../../util/dom";

let timer: ReturnType<typeof setTimeout> | undefined;

/** Shows a temporary message; longer texts stay longer. */
export function toast(text: string): void {
  const element = find("#toast");
  element.textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => element.replaceChildren(), 2000 + 60 * text.length);
}
