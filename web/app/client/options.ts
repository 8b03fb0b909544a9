import { significant } from "../util/numbers";
import type { Camera, Codec } from "./codecs";
import { params } from "./params.gen";

export { type Camera, formatCamera, type Pin, parseNumber } from "./codecs";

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
export type Options = Omit<Values, "filter" | keyof Filter> & { filter: Filter };

export const noFilter: Filter = { by: "", near: "", is: "", min: null, max: null };

type Param = { name: string; codec: Codec<unknown>; computed?: boolean; stated?: boolean };
const all = Object.entries(params) as [Key, Param][];

/** Reads a query string. A value of the wrong form gives way to its default and is listed in `ignored`. */
export function parseOptions(query: string): { options: Options; ignored: string[] } {
  const given = new URLSearchParams(query);
  const ignored: string[] = [];
  const read = ({ name, codec }: Param) => codec.read(given.getAll(name), (text) => ignored.push(`${name}=${text}`));
  const values = Object.fromEntries(all.map(([key, param]) => [key, read(param)])) as Values;
  const { filter: by, near, is, min, max, ...others } = values;
  return { options: { ...others, filter: { by, near, is, min, max } }, ignored };
}

/** The inverse of parseOptions. It states the view, epsilon and method, and leaves out other defaults. */
export const formatOptions = (options: Options): string => format(options, () => true);

/** The part of the options that decides what the server computes. The classic force layout is the browser's work. */
export function serverQuery(options: Options): string {
  const layout = options.layout === "force" ? "distances" : options.layout;
  return format({ ...options, layout }, (param) => param.computed);
}

function format(options: Options, wanted: (param: Param) => boolean | undefined): string {
  const values: Values = { ...options, ...options.filter, filter: options.filter.by };
  const written = all.filter(
    ([key, param]) => wanted(param) && (param.stated || key === "method" || values[key] !== param.codec.initial),
  );
  return formatQuery(Object.fromEntries(written.map(([key, { name, codec }]) => [name, codec.write(values[key])])));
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
