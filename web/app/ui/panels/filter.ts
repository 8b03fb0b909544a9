import { type Filter, noFilter, type Options, type Variable } from "../../client/options";
import type { Column } from "../../client/types";
import { groupsOf, isNumeric } from "../../model/state/variables";
import { find, h } from "../../util/dom";
import { memo } from "../../util/memo";
import { vertices } from "../../util/words";
import type { Panel } from "../viewer";
import { attributeChoices } from "./appearance";
import { menu, numberField, textField } from "./inputs";
import { vertexField } from "./suggest";

const mostOffered = 200;

const isNumbered = (by: Variable) => by === "component" || by === "community";

/** Starts a filter off with the condition that is most often wanted. */
function startFilter(by: Variable, { select, length }: Options): Filter {
  if (by === "distance") return { ...noFilter, by, near: select, max: length === "" ? 3 : null };
  return { ...noFilter, by, is: isNumbered(by) ? "1" : "" };
}

export const filter: Panel = (viewer) => {
  const { boot, address } = viewer;
  const change = (part: Partial<Filter>) =>
    address.push({ filters: [{ ...noFilter, ...address.options.filters[0], ...part }] });
  const show = {
    by: menu<Variable>("#filter", (by) => change(startFilter(by, address.options)), [
      ["", "Nothing: show all"],
      ["component", "Component"],
      ["community", "Detected community"],
      ["distance", "Distance from a vertex"],
      ["degree", "Degree"],
      ...attributeChoices(boot.columns),
    ]),
    near: vertexField(viewer, "#filter-near", (near) => change({ near })),
    is: textField("#filter-is", (is) => change({ is })),
    min: numberField("#filter-min", (min) => change({ min })),
    max: numberField("#filter-max", (max) => change({ max })),
  };
  const fields = { near: find("#filter-near-field"), is: find("#filter-is-field"), range: find("#filter-range") };
  const offer = memo((column: Column | undefined) => {
    const { names = [], sizes = [] } = column ? groupsOf(column) : {};
    const offers = names.slice(0, mostOffered).map((value, i) => h("option", { value, label: vertices(sizes[i]) }));
    find("#filter-values").replaceChildren(...offers);
  });

  return ({ options, filterColumn, names }) => {
    const filter = options.filters[0] ?? noFilter;
    const { by } = filter;
    const ranged = by === "distance" || (filterColumn !== undefined && isNumeric(filterColumn) && !isNumbered(by));
    fields.near.hidden = by !== "distance";
    fields.range.hidden = !ranged;
    fields.is.hidden = ranged || !filterColumn;
    offer(ranged ? undefined : filterColumn);
    show.by(by);
    show.near(filter.near, names);
    show.is(filter.is);
    show.min(filter.min);
    show.max(filter.max);
  };
};
