import { find, setChildren } from "../util/dom";

let timer: ReturnType<typeof setTimeout> | undefined;

/** Shows a temporary message. Longer texts stay longer, as do those with an action. */
export function toast(text: string, action?: HTMLElement): void {
  const element = find("#toast");
  const clearLater = (delay: number) => {
    clearTimeout(timer);
    timer = setTimeout(
      () => (element.matches(":hover, :focus-within") ? clearLater(1000) : element.replaceChildren()),
      delay,
    );
  };
  setChildren(element, text, action);
  clearLater((action ? 6000 : 2000) + 60 * text.length);
}
