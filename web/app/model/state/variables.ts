import type { Load, Loader } from "../../client/loader";
import { formatQuery, type Options, type Variable } from "../../client/options";
import type { Column, Communities } from "../../client/types";
import { memoEach } from "../../util/memo";

const attributePrefix = "attribute:";

export const attribute = (name: string): Variable => `${attributePrefix}${name}`;

export const isAttribute = (variable: Variable): boolean => variable.startsWith(attributePrefix);

export const nameOf = (variable: Variable): string =>
  isAttribute(variable) ? variable.slice(attributePrefix.length) : variable;

export const isNumeric = ({ kind }: Pick<Column, "kind">): boolean => kind === "integer" || kind === "real";

/** Communities are numbered from 1 wherever a user meets them. */
const communityColumn = memoEach(
  ({ community }: Communities): Column => ({ name: "community", kind: "integer", values: community.map((c) => c + 1) }),
);

/** Fetches a variable's values. There are none for "territory", which comes with the gates. */
export function loadVariable(loader: Loader, variable: Variable, { filters, length }: Options): Load<Column> {
  switch (variable) {
    case "":
    case "territory":
      return {};
    case "community": {
      const load = loader.get<Communities>("communities");
      return { ...load, value: load.value && communityColumn(load.value) };
    }
    case "degree":
    case "component":
      return loader.get("measure", `name=${variable}`);
    case "distance":
      if (!filters[0]?.near) return {};
      return loader.get("measure", formatQuery({ name: variable, vertex: filters[0].near, length }));
    default:
      return loader.get("column", formatQuery({ name: nameOf(variable) }));
  }
}

/** The distinct values of a column as text, the commonest first, and each vertex's place among them or -1. */
export interface Groups {
  names: string[];
  sizes: number[];
  group: Int32Array;
}

export const groupsOf = memoEach(({ values }: Column): Groups => {
  const places = new Map<string | number | boolean, number>();
  const sizes: number[] = [];
  const group = new Int32Array(values.length).fill(-1);
  values.forEach((value, v) => {
    if (value === null || value === "") return;
    let place = places.get(value);
    if (place === undefined) {
      place = sizes.push(0) - 1;
      places.set(value, place);
    }
    sizes[place]++;
    group[v] = place;
  });
  const found = [...places.keys()];
  const order = sizes.map((_, place) => place).sort((a, b) => sizes[b] - sizes[a]);
  const ranks = new Int32Array(order.length);
  order.forEach((place, rank) => {
    ranks[place] = rank;
  });
  return {
    names: order.map((place) => String(found[place])),
    sizes: order.map((place) => sizes[place]),
    group: group.map((place) => (place < 0 ? -1 : ranks[place])),
  };
});

/** A column's numbers, with NaN where there is none. */
export const numbersOf = memoEach(({ values }: Column): Float64Array => {
  const numbers = new Float64Array(values.length);
  values.forEach((value, v) => {
    numbers[v] = typeof value === "number" ? value : Number.NaN;
  });
  return numbers;
});
