import type { Choices } from "../../client/data";
import { type Filter, mostFilters, noFilter, type Options, type Variable } from "../../client/options";
import { find, h } from "../../util/dom";
import { memo } from "../../util/memo";
import { about, vertices } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { menu, numberField, textField } from "./inputs";
import { choicesOf } from "./queries";
import { vertexField } from "./suggest";

const isDistance = (by: Variable) => by === "distance" || by === "distance-to";

/** Starts a filter off with the condition that is most often wanted. */
function startFilter(by: Variable, { select, length }: Options): Filter {
  if (isDistance(by)) return { ...noFilter, by, near: select, max: length === "" ? 3 : null };
  return { ...noFilter, by, is: by === "component" || by === "community" ? "1" : "" };
}

/** The filters, which must all hold, and a blank one after them. */
export const filters: Panel = (viewer) => {
  const rows: Row[] = [];
  return ({ options }) => {
    const wanted = Math.min(options.filters.length + 1, mostFilters);
    while (rows.length < wanted) rows.push(addRow(viewer, rows.length));
    for (const row of rows.splice(wanted)) row.element.remove();
    for (const row of rows) row.show(options);
  };
};

interface Row {
  element: HTMLElement;
  show(options: Options): void;
}

/** Copies the page's template of a filter, and makes its ids those of this filter. */
function copyTemplate(index: number) {
  const element = find(".filter", find<HTMLTemplateElement>("#filter-template").content).cloneNode(true) as HTMLElement;
  const prefix = `filter${index + 1}-`;
  element.ariaLabel = `Filter ${index + 1}`;
  for (const part of element.querySelectorAll("[id]")) part.id = prefix + part.id;
  for (const label of element.querySelectorAll<HTMLLabelElement>("label[for]")) label.htmlFor = prefix + label.htmlFor;
  if (index > 0) find("label", element).textContent = "And by";
  find("#filters").append(element);
  return { element, part: <E extends HTMLElement>(name: string) => find<E>(`#${prefix}${name}`, element) };
}

function addRow(viewer: Viewer, index: number): Row {
  const { address } = viewer;
  const { element, part } = copyTemplate(index);
  const change = (change: Partial<Filter>) => {
    const filters = [...address.options.filters];
    filters[index] = { ...(filters[index] ?? noFilter), ...change };
    address.push({ filters: filters.filter(({ by }) => by) });
  };
  const [by, list] = [part<HTMLSelectElement>("by"), part("values")];
  const bounds = [part<HTMLInputElement>("min"), part<HTMLInputElement>("max")];
  const fields = {
    by: menu<Variable>(by, (variable) => change(startFilter(variable, address.options))),
    near: vertexField(viewer, part("near"), (near) => change({ near })),
    is: textField(part("is"), (is) => change({ is })),
    min: numberField(bounds[0], (min) => change({ min })),
    max: numberField(bounds[1], (max) => change({ max })),
  };
  part("is").setAttribute("list", list.id);
  const offer = memo((choices: Choices | undefined) => {
    const offers = choices?.commonest.map(({ value, count }) => h("option", { value, label: vertices(count) }));
    list.replaceChildren(...(offers ?? []));
    for (const [i, input] of bounds.entries()) input.placeholder = choices?.range ? about(choices.range[i]) : "";
  });
  // A part that does not apply leaves the page, so that each label on it names one field.
  const parts = ["near", "is", "range"].map((name) => find(`[data-part=${name}]`, element));
  const showParts = memo((...shown: boolean[]) => {
    for (const [i, part] of parts.entries()) {
      if (!shown[i]) part.remove();
      else if (!part.isConnected) element.insertBefore(part, parts.slice(i).find((p) => p.isConnected) ?? null);
    }
  });
  const nothing = by.options[0].text;

  const show = (options: Options) => {
    const filter = options.filters[index] ?? noFilter;
    const byDistance = isDistance(filter.by);
    const choices = filter.by && !byDistance ? choicesOf(viewer, filter.by) : undefined;
    const ranged = byDistance || choices?.classes === false || filter.min !== null || filter.max !== null;
    offer(choices);
    if (index > 0 || options.filters.length > 1)
      by.options[0].text = filter.by ? "Remove this filter" : "Add a filter…";
    else by.options[0].text = nothing;
    fields.by(filter.by);
    fields.near(filter.near, options);
    fields.is(filter.is);
    fields.min(filter.min);
    fields.max(filter.max);
    // This comes last, because a focused field commits its text as it leaves the page.
    showParts(byDistance, filter.is !== "" || Boolean(choices?.classes), ranged);
  };
  return { element, show };
}
