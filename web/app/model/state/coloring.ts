import type { Variable } from "../../client/options";
import type { Column, GateGraph } from "../../client/types";
import { Adjacency } from "../../util/adjacency";
import { equalRanges } from "../../util/numbers";
import { about, count, number } from "../../util/words";
import type { Theme } from "../picture/theme";
import { type Groups, groupsOf, isAttribute, isNumeric, nameOf, numbersOf } from "./variables";

export interface Coloring {
  title: string;
  /** Each vertex's index into `colors`. Index 0 is for vertices with no colour of their own. */
  classes: Uint16Array;
  colors: string[];
  key: { colors: string[]; text: string }[];
}

const mostFileColors = 1000;

export function colorTerritories(graph: GateGraph, pairs: Uint32Array, theme: Theme): Coloring {
  const text = "A gate and the vertices nearest to it";
  return colorLikeAMap("territory", graph.territory, graph.gates.length, pairs, theme, text);
}

/** Picks the scale that suits a column. `pairs` are the edges, used to give adjacent groups different colours. */
export function colorColumn(variable: Variable, column: Column, pairs: Uint32Array, theme: Theme): Coloring {
  const title = nameOf(variable);
  const counted = variable === "community" || variable === "component";
  if (isNumeric(column) && !counted && !isCode(variable, column, theme)) return colorRanges(title, column, theme);
  const groups = groupsOf(column);
  const { names, sizes, group } = groups;
  if (names.length > 0 && names.length <= mostFileColors && names.every((name) => /^#[0-9a-f]{6}$/i.test(name))) {
    const key = [{ colors: names.slice(0, 4), text: "As the file gives them" }];
    return { title, classes: classesOf(group, (place) => place + 1), colors: [theme.missing, ...names], key };
  }
  const named = sizes.slice(0, theme.categories.length).reduce((sum, size) => sum + size, 0);
  if (named >= 0.8 * sizes.reduce((sum, size) => sum + size, 0)) return colorGroups(title, groups, counted, theme);
  const many =
    variable === "community" ? count(names.length, "community", "communities") : count(names.length, "value");
  return colorLikeAMap(title, group, names.length, pairs, theme, `${many}; colours repeat`);
}

/** A whole-number attribute with only a few values is most often a code for a class, not an amount. */
function isCode(variable: Variable, column: Column, theme: Theme): boolean {
  return isAttribute(variable) && column.kind === "integer" && groupsOf(column).names.length <= theme.categories.length;
}

function classesOf(values: Int32Array, classOf: (value: number) => number): Uint16Array {
  const classes = new Uint16Array(values.length);
  for (let v = 0; v < values.length; v++) if (values[v] >= 0) classes[v] = classOf(values[v]);
  return classes;
}

function colorGroups(title: string, { names, sizes, group }: Groups, counted: boolean, theme: Theme): Coloring {
  const { categories, missing } = theme;
  const classes = classesOf(group, (place) => (place < categories.length ? place + 1 : 0));
  const key = names.slice(0, categories.length).map((name, place) => ({
    colors: [categories[place]],
    text: `${counted ? "No. " : ""}${name} (${number(sizes[place])})`,
  }));
  if (classes.includes(0)) key.push({ colors: [missing], text: names.length > key.length ? "Other" : "No value" });
  return { title, classes, colors: [missing, ...categories], key };
}

/** Bins by quantile, since measures such as degree have long tails. */
function colorRanges(title: string, column: Column, { ramp, missing }: Theme): Coloring {
  const numbers = numbersOf(column);
  const sorted = numbers.filter((value) => !Number.isNaN(value)).sort();
  const ranges = equalRanges(sorted, ramp.length);
  const colors = ranges.map((_, i) => ramp[Math.round((i * (ramp.length - 1)) / Math.max(ranges.length - 1, 1))]);
  const classes = new Uint16Array(numbers.length);
  for (let v = 0; v < numbers.length; v++) {
    while (classes[v] < ranges.length && numbers[v] >= ranges[classes[v]][0]) classes[v]++;
  }
  const key = ranges.map(([low, high], i) => ({
    colors: [colors[i]],
    text: low === high ? about(low) : `${about(low)} to ${about(high)}`,
  }));
  if (sorted.length < numbers.length) key.push({ colors: [missing], text: "No value" });
  return { title, classes, colors: [missing, ...colors], key };
}

/** Colours more groups than there are colours: each greedily takes the colour rarest among its neighbours. */
function colorLikeAMap(
  title: string,
  group: Int32Array,
  groups: number,
  pairs: Uint32Array,
  { categories, missing }: Theme,
  text: string,
): Coloring {
  const borders = new Uint32Array(pairs.length);
  let length = 0;
  for (let i = 0; i < pairs.length; i += 2) {
    const a = group[pairs[i]];
    const b = group[pairs[i + 1]];
    if (a === b || a < 0 || b < 0) continue;
    borders[length++] = a;
    borders[length++] = b;
  }
  const adjacency = new Adjacency(groups, borders.subarray(0, length));
  const chosen = new Int32Array(groups).fill(-1);
  const shared = new Uint32Array(categories.length);
  for (let g = 0; g < groups; g++) {
    shared.fill(0);
    for (const neighbor of adjacency.neighbors(g)) if (chosen[neighbor] >= 0) shared[chosen[neighbor]]++;
    // Starting each search at another colour uses them all evenly.
    let best = g % shared.length;
    for (let step = 1; step < shared.length; step++) {
      const color = (g + step) % shared.length;
      if (shared[color] < shared[best]) best = color;
    }
    chosen[g] = best;
  }
  const key = [{ colors: categories.slice(0, 4), text }];
  return { title, classes: classesOf(group, (g) => chosen[g] + 1), colors: [missing, ...categories], key };
}
