import { formatOptions } from "../../client/options";
import { find } from "../../util/dom";
import { count, vertices } from "../../util/words";
import type { Panel } from "../viewer";
import { viewToggle, zoomButtons } from "./buttons";

/** The controls around the picture, which the embedded page has too. */
export const toolbar: Panel = ({ boot, address, actions, stage }) => {
  const mark = viewToggle((view) => address.push({ view }));
  find("#controls").addEventListener("submit", (event) => event.preventDefault());
  zoomButtons(
    (factor) => actions.zoom(factor),
    () => actions.look(null),
  );
  const sameView = document.querySelectorAll<HTMLAnchorElement>("#open-full, #add-table");
  document.querySelector<HTMLFormElement>("#direction")?.addEventListener("submit", ({ target }) => {
    const form = target as HTMLFormElement;
    form.action = new URL(`?${formatOptions(address.options)}`, form.action).href;
  });

  return ({ options, view, summary }) => {
    mark(options.view);
    for (const link of sameView) link.search = formatOptions(options);
    stage.panes[0].setTitle(view === "both" ? `Original · ${vertices(boot.vertices)}` : "");
    const name = summary?.level === null ? "Gate graph" : `Level ${summary?.level}`;
    stage.panes[1].setTitle(summary ? `${name} · ${count(summary.gates, "gate")}` : "");
  };
};
