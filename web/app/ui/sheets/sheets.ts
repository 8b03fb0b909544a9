import { find, findAll } from "../../util/dom";
import type { Panel } from "../viewer";
import { embedSheet } from "./embed";
import { plotsSheet } from "./plots";
import type { Sheet } from "./sheet";
import { shortcutsSheet } from "./shortcuts";
import { tableSheet } from "./table";

const all = { plots: plotsSheet, table: tableSheet, keys: shortcutsSheet, embed: embedSheet };
type Name = keyof typeof all | "";

/** The dialog. Plots and the table are part of a view, and so of its address; the other sheets are not. */
export const sheets: Panel = (viewer) => {
  const dialog = find<HTMLDialogElement>("#dialog");
  let aside: Name = "";
  let shown: Name = "";
  let update: ReturnType<Sheet["fill"]>;

  const open = (name: Name) => {
    const shared = name === "plots" || name === "table";
    aside = shared ? "" : name;
    viewer.address.replace({ sheet: shared ? name : "" });
    viewer.update();
  };
  for (const button of findAll("button[data-sheet]")) {
    button.addEventListener("click", () => open(button.dataset.sheet as Name));
  }
  find("#dialog-close").addEventListener("click", () => open(""));
  dialog.addEventListener("close", () => dialog.open || open(""));
  dialog.addEventListener("click", ({ target, clientX, clientY }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (clientX < left || clientX > right || clientY < top || clientY > bottom)) open("");
  });

  return (state) => {
    const name = aside || state.options.sheet;
    if (name !== shown) {
      const body = find("#dialog-body");
      body.replaceChildren();
      dialog.dataset.sheet = shown = name;
      find("#dialog-title").textContent = name && all[name].title;
      if (!name) dialog.close();
      else if (!dialog.open) dialog.showModal();
      update = name ? all[name].fill(body, viewer) : undefined;
    }
    update?.(state);
  };
};
