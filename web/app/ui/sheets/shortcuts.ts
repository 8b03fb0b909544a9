import { h } from "../../util/dom";
import { shortcuts } from "../panels/keyboard";
import type { Sheet } from "./sheet";

const gestures = [
  ["Click", "Select a vertex"],
  ["Shift-click", "Find the route from the selected vertex"],
  ["Double-click", "Unfold a gate, or zoom in"],
  ["Drag", "Move the camera, or pin a vertex elsewhere"],
];

const keyNames: Record<string, string> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
};

export const shortcutsSheet: Sheet = {
  title: "Keyboard shortcuts",
  fill(body) {
    const row = (how: (Node | string)[], what: string) =>
      h("tr", {}, h("th", { scope: "row" }, ...how), h("td", {}, what));
    const rows = [
      ...shortcuts.map(({ keys, does }) =>
        row(
          keys.map((key) => h("kbd", {}, keyNames[key] ?? key)),
          does,
        ),
      ),
      ...gestures.map(([how, what]) => row([how], what)),
    ];
    body.append(h("table", { class: "sheet-table" }, h("tbody", {}, ...rows)));
    return undefined;
  },
};
