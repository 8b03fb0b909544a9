// The buttons that the self-contained HTML file shares with the viewer.
import type { View } from "../../client/options";
import { find, findAll } from "../../util/dom";

export const zoomStep = 1.6;

/** Makes the toggle's buttons choose a view, and returns a function that marks the chosen one. */
export function viewToggle(choose: (view: View) => void): (view: View) => void {
  const buttons = findAll<HTMLButtonElement>(".toggle button");
  for (const button of buttons) {
    button.addEventListener("click", (event) => {
      event.preventDefault();
      choose(button.value as View);
    });
  }
  return (view) => {
    for (const button of buttons) button.ariaPressed = String(button.value === view);
  };
}

export function zoomButtons(zoom: (factor: number) => void, fit: () => void): void {
  find("#zoom-in").addEventListener("click", () => zoom(zoomStep));
  find("#zoom-out").addEventListener("click", () => zoom(1 / zoomStep));
  find("#zoom-fit").addEventListener("click", fit);
}
