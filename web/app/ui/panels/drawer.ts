import { find } from "../../util/dom";
import type { Panel } from "../viewer";

const narrow = () => matchMedia("(max-width: 700px)");

/** The panel starts open beside the picture, and closed where it would have to share a phone with it. */
function isOpen(): boolean {
  const { panel } = find(".viewer").dataset;
  return panel ? panel === "open" : !narrow().matches;
}

export function setDrawer(open: boolean): void {
  find(".viewer").dataset.panel = open ? "open" : "closed";
  find("#panel-toggle").ariaExpanded = String(open);
}

/** Closes the panel on a phone, where it would cover the result. */
export function yieldDrawer(): void {
  if (narrow().matches) setDrawer(false);
}

export const drawer: Panel = () => {
  const toggle = find("#panel-toggle");
  const describe = () => {
    toggle.ariaExpanded = String(isOpen());
  };
  toggle.addEventListener("click", () => setDrawer(!isOpen()));
  narrow().addEventListener("change", describe);
  // A section that is unfolded could otherwise open behind the panel's foot.
  for (const summary of find("#panel").querySelectorAll(".fold > summary")) {
    const reveal = () => summary.parentElement?.scrollIntoView({ block: "nearest" });
    summary.addEventListener("click", () => requestAnimationFrame(reveal));
  }
  return describe;
};
