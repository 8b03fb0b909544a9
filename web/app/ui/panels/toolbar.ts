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
  const fullPage = document.querySelector<HTMLAnchorElement>("#open-full");

  return ({ options, view, graph }) => {
    mark(options.view);
    if (fullPage) fullPage.search = formatOptions(options);
    stage.panes[0].setTitle(view === "both" ? `Original · ${vertices(boot.vertices)}` : "");
    stage.panes[1].setTitle(graph ? `Gate graph · ${count(graph.gates.length, "gate")}` : "");
  };
};
