import { find } from "../../util/dom";

let timer: ReturnType<typeof setTimeout> | undefined;

/** Shows a passing message, for as long as it takes to read. */
export function toast(text: string): void {
  const element = find("#toast");
  element.textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => element.replaceChildren(), 2000 + 60 * text.length);
}
