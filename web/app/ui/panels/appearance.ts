import type { LayoutKind, Options, Variable } from "../../client/options";
import { find } from "../../util/dom";
import type { Panel } from "../viewer";
import { checkbox, menu, segments } from "./inputs";
import { choicesOf } from "./queries";

export const appearance: Panel = (viewer) => {
  const { boot, actions, address } = viewer;
  const numeric = boot.columns.filter(({ kind }) => kind === "integer" || kind === "real");
  const scale = find("#scale");
  const show = {
    color: menu<Variable>(find("#color"), (color) => address.push({ color, scale: "" })),
    scale: segments<Options["scale"]>(scale, (scale) => address.push({ scale })),
    size: menu<Variable>(find("#size"), (size) => address.push({ size })),
    // A graph with no attributes has no such menu.
    label:
      document.querySelector("#label") && menu<Options["label"]>(find("#label"), (label) => address.push({ label })),
    layout: menu<LayoutKind>(find("#layout"), (layout) => actions.relayOut({ layout })),
    labels: checkbox(find("#labels"), (labels) => address.push({ labels })),
    regions: checkbox(find("#regions"), (regions) => address.push({ regions })),
  };
  return ({ options }) => {
    const isNumeric = numeric.some(({ name }) => options.color === `attribute:${name}`);
    const choices = isNumeric ? choicesOf(viewer, options.color) : undefined;
    scale.hidden = !choices?.whole && !(isNumeric && options.scale);
    show.scale(options.scale || (choices?.classes ? "categories" : "numbers"));
    show.color(options.color);
    show.size(options.size);
    show.label?.(options.label);
    show.layout(options.layout);
    show.labels(options.labels);
    show.regions(options.regions);
  };
};
