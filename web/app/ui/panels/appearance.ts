import type { LayoutKind, Variable } from "../../client/options";
import type { Boot } from "../../client/types";
import { attribute, isNumeric } from "../../model/state/variables";
import { find } from "../../util/dom";
import type { Panel } from "../viewer";
import { type Choice, menu } from "./inputs";

export const attributeChoices = (columns: Boot["columns"]): Choice[] =>
  columns.map(({ name }) => [attribute(name), `Attribute: ${name}`]);

export const appearance: Panel = ({ boot, actions, address }) => {
  const labels = find<HTMLInputElement>("#labels");
  labels.addEventListener("change", () => address.push({ labels: labels.checked }));
  const show = {
    layout: menu<LayoutKind>("#layout", (layout) => actions.relayOut({ layout })),
    color: menu<Variable>("#color", (color) => address.push({ color }), [
      ["", "Gate or not"],
      ["territory", "Territory"],
      ["community", "Detected community"],
      ["degree", "Degree"],
      ["component", "Component"],
      ...attributeChoices(boot.columns),
    ]),
    size: menu<Variable>("#size", (size) => address.push({ size }), [
      ["", "Territory"],
      ["degree", "Degree"],
      ["community", "Size of its community"],
      ...attributeChoices(boot.columns.filter(isNumeric)),
    ]),
  };
  return ({ options }) => {
    show.layout(options.layout);
    show.color(options.color);
    show.size(options.size);
    labels.checked = address.options.labels;
  };
};
