// The buttons that the self-contained HTML file shares with the viewer.
import type { View } from "../../client/options";
import { find } from "../../util/dom";
import { segments } from "./inputs";

export const zoomStep = 1.6;

/** Makes the toggle's buttons choose a view, and returns a function that marks the chosen one. */
export const viewToggle = (choose: (view: View) => void) => segments(find(".toggle"), choose);

export function zoomButtons(zoom: (factor: number) => void, fit: () => void): void {
  find("#zoom-in").addEventListener("click", () => zoom(zoomStep));
  find("#zoom-out").addEventListener("click", () => zoom(1 / zoomStep));
  find("#zoom-fit").addEventListener("click", fit);
}
