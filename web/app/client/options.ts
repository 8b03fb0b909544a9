import { significant } from "../util/numbers";
import type { Camera, Codec } from "./codecs";
import { mostFilters, params } from "./params.gen";

export { type Camera, formatCamera, type Pin, parseNumber } from "./codecs";

export { mostFilters };

type Key = keyof typeof params;
type Values = { [K in Key]: (typeof params)[K]["codec"]["initial"] };

export type View = Values["view"];
export type LayoutKind = Values["layout"];
export type Renderer = Values["renderer"];

/** A value per vertex, to colour, size or filter by. "" is none. */
export type Variable = Values["color"];

/** `near` is the id that "distance" is measured from. */
export type Filter = { by: Variable } & Pick<Values, "near" | "is" | "min" | "max">;

/** Everything that changes the picture. Vertices are named by id, and null leaves a choice to gatemap. */
export type Options = Omit<Values, "filter" | keyof Filter> & { filters: Filter[] };

export const noFilter: Filter = { by: "", near: "", is: "", min: null, max: null };

type Param = { name: string; codec: Codec<unknown>; computed?: boolean; stated?: boolean };
const filterParams: [keyof Filter, Param][] = [
  ["by", params.filter],
  ...(["near", "is", "min", "max"] as const).map((key): [keyof Filter, Param] => [key, params[key]]),
];
const isOwn = ([key]: [Key, Param]) => key !== "filter" && !(key in noFilter);
const all = Object.entries(params) as [Key, Param][];

/** The parameters of the first filter have no number: filter, filter2, filter3 and so on. */
const paramsOfFilter = (index: number) =>
  filterParams.map(([key, param]) => [key, { ...param, name: param.name + (index ? index + 1 : "") }] as const);

/** Reads a query string. A value of the wrong form gives way to its default and is listed in `ignored`. */
export function parseOptions(query: string): { options: Options; ignored: string[] } {
  const given = new URLSearchParams(query);
  const ignored: string[] = [];
  const read = (list: (readonly [string, Param])[]): unknown =>
    Object.fromEntries(
      list.map(([key, { name, codec }]) => [
        key,
        codec.read(given.getAll(name), (text) => ignored.push(`${name}=${text}`)),
      ]),
    );
  const filters = Array.from({ length: mostFilters }, (_, index) => read(paramsOfFilter(index)) as Filter).filter(
    (filter) => filterParams.some(([key]) => filter[key] !== noFilter[key]),
  );
  return { options: { ...(read(all.filter(isOwn)) as Options), filters }, ignored };
}

/**
 * The inverse of parseOptions. It leaves out defaults, except the view, and either epsilon and the method or a
 * level's layout.
 */
export const formatOptions = (options: Options): string => format(options, () => true);

/** The part of the options that decides what the server computes. The classic force layout is the browser's work. */
export function serverQuery(options: Options): string {
  const layout = options.layout === "force" ? "distances" : options.layout;
  return format({ ...options, layout }, (param) => param.computed);
}

function format(options: Options, wanted: (param: Param) => boolean | undefined): string {
  const onMap = options.level !== null;
  const stated = (key: Key, param: Param) =>
    onMap ? key === "layout" || (param.stated && key !== "epsilon") : key === "method" || param.stated;
  const query: Record<string, string[]> = {};
  for (const [key, param] of all.filter(([, param]) => wanted(param))) {
    if (isOwn([key, param])) {
      const value = options[key as keyof Options];
      if (stated(key, param) || value !== param.codec.initial) query[param.name] = param.codec.write(value);
    } else if (key === "filter") {
      for (const [index, filter] of options.filters.entries()) {
        for (const [field, { name, codec }] of paramsOfFilter(index)) query[name] = codec.write(filter[field]);
      }
    }
  }
  return formatQuery(query);
}

/** Rounds to what an address holds, so that the picture is exactly that of its link. */
export const roundPoint = (x: number, y: number) => ({ x: significant(x, 7), y: significant(y, 7) });

export const roundCamera = ({ x, y, zoom }: Camera): Camera => ({ ...roundPoint(x, y), zoom: significant(zoom, 4) });

/** Leaves out empty values, repeats a name for a list, and keeps commas and colons readable. */
export function formatQuery(params: Record<string, string | string[] | number | false | null>): string {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(params)) {
    for (const value of [values].flat()) if (value || value === 0) query.append(name, String(value));
  }
  return query.toString().replaceAll("%2C", ",").replaceAll("%3A", ":");
}

export const parseVariable = (text: string): Variable | undefined =>
  params.color.codec.read([text], () => {}) || undefined;
