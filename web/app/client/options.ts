import { significant } from "../util/numbers";

const views = ["gates", "original", "both"] as const;
const methods = ["cover", "sample", "skip"] as const;
const layouts = ["distances", "force", "file"] as const;
const sheets = ["", "plots", "table"] as const;
const renderers = ["auto", "canvas", "webgl"] as const;

export type View = (typeof views)[number];
export type LayoutKind = (typeof layouts)[number];
export type Renderer = (typeof renderers)[number];

/** A value for each vertex, to colour, size or filter by. "" is none. */
export type Variable = "" | "territory" | "degree" | "community" | "component" | "distance" | `attribute:${string}`;

/** The layout point at the centre, and the zoom as a multiple of the scale at which the bounds fit. */
export interface Camera {
  x: number;
  y: number;
  zoom: number;
}

export interface Pin {
  id: string;
  x: number;
  y: number;
}

export interface Filter {
  by: Variable;
  /** The id that "distance" is measured from. */
  near: string;
  is: string;
  min: number | null;
  max: number | null;
}

/** Everything that changes the picture. Vertices are named by id, and null leaves a choice to gatemap. */
export interface Options {
  view: View;
  epsilon: number | null;
  maxGates: number | null;
  method: (typeof methods)[number];
  effort: number | null;
  stretch: number;
  length: string;
  layout: LayoutKind;
  camera: Camera | null;
  from: string;
  to: string;
  color: Variable;
  size: Variable;
  labels: boolean;
  filter: Filter;
  select: string;
  open: string[];
  pins: Pin[];
  sheet: (typeof sheets)[number];
  verify: boolean;
  renderer: Renderer;
}

export const noFilter: Filter = { by: "", near: "", is: "", min: null, max: null };

/**
 * Reads a query string. A value of the wrong form gives way to its default and is listed in `ignored`.
 * Whether a number is in range is for the server to say.
 */
export function parseOptions(query: string): { options: Options; ignored: string[] } {
  const params = new URLSearchParams(query);
  const ignored: string[] = [];
  const convert = <T>(name: string, text: string | null, parse: (text: string) => T | undefined): T | undefined => {
    const value = text ? parse(text) : undefined;
    if (text && value === undefined) ignored.push(`${name}=${text}`);
    return value;
  };
  const read = <T>(name: string, parse: (text: string) => T | undefined) => convert(name, params.get(name), parse);
  const text = (name: string) => params.get(name) ?? "";
  const choice = <T extends string>(name: string, choices: readonly T[]) =>
    read(name, (text) => choices.find((choice) => choice === text)) ?? choices[0];

  const options: Options = {
    view: choice("view", views),
    epsilon: read("epsilon", (text) => (text === "auto" ? null : parseNumber(text))) ?? null,
    maxGates: read("max_gates", parseNumber) ?? null,
    method: choice("method", methods),
    effort: read("effort", parseNumber) ?? null,
    stretch: read("stretch", parseNumber) ?? 1,
    length: text("length"),
    layout: choice("layout", layouts),
    camera: read("camera", parseCamera) ?? null,
    from: text("from"),
    to: text("to"),
    color: read("color", parseVariable) ?? "",
    size: read("size", parseVariable) ?? "",
    labels: choice("labels", ["on", "off"]) === "on",
    filter: {
      by: read("filter", parseVariable) ?? "",
      near: text("near"),
      is: text("is"),
      min: read("min", parseNumber) ?? null,
      max: read("max", parseNumber) ?? null,
    },
    select: text("select"),
    open: params.getAll("open"),
    pins: params.getAll("pin").flatMap((pin) => convert("pin", pin, parsePin) ?? []),
    sheet: choice("sheet", sheets),
    verify: choice("verify", ["off", "on"]) === "on",
    renderer: choice("renderer", renderers),
  };
  return { options, ignored };
}

/** The inverse of parseOptions. It states the view, epsilon and method, and leaves out other defaults. */
export function formatOptions(options: Options): string {
  const { camera, filter } = options;
  return formatQuery({
    view: options.view,
    ...gateParams(options),
    layout: options.layout !== "distances" && options.layout,
    from: options.from,
    to: options.to,
    color: options.color,
    size: options.size,
    labels: !options.labels && "off",
    filter: filter.by,
    near: filter.near,
    is: filter.is,
    min: filter.min,
    max: filter.max,
    select: options.select,
    open: options.open,
    pin: options.pins.map(({ id, x, y }) => `${x},${y},${id}`),
    sheet: options.sheet,
    verify: options.verify && "on",
    renderer: options.renderer !== "auto" && options.renderer,
    camera: camera && formatCamera(camera),
  });
}

/** The part of the options that decides what the server computes. The classic force layout is the browser's work. */
export function serverQuery(options: Options): string {
  return formatQuery({ ...gateParams(options), layout: options.layout === "file" && "file" });
}

export const formatCamera = ({ x, y, zoom }: Camera): string => `${x},${y},${zoom}`;

/** Rounds to what an address holds, so that the picture is exactly that of its link. */
export const roundPoint = (x: number, y: number) => ({ x: significant(x, 7), y: significant(y, 7) });

export const roundCamera = ({ x, y, zoom }: Camera): Camera => ({ ...roundPoint(x, y), zoom: significant(zoom, 4) });

type Params = Record<string, string | string[] | number | false | null>;

/** Leaves out empty values, repeats a name for a list, and keeps commas and colons readable. */
export function formatQuery(params: Params): string {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(params)) {
    for (const value of [values].flat()) if (value || value === 0) query.append(name, String(value));
  }
  return query.toString().replaceAll("%2C", ",").replaceAll("%3A", ":");
}

function gateParams({ epsilon, maxGates, method, effort, stretch, length }: Options): Params {
  return { epsilon: epsilon ?? "auto", max_gates: maxGates, method, effort, stretch: stretch !== 1 && stretch, length };
}

export function parseNumber(text: string): number | undefined {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  return Number.isFinite(value) ? value : undefined;
}

export function parseVariable(text: string): Variable | undefined {
  return /^(territory|degree|community|component|distance|attribute:.*)$/s.test(text) ? (text as Variable) : undefined;
}

function parseCamera(text: string): Camera | undefined {
  const [x, y, zoom, ...extra] = text.split(",").map(parseNumber);
  return x === undefined || y === undefined || !zoom || zoom < 0 || extra.length > 0 ? undefined : { x, y, zoom };
}

function parsePin(text: string): Pin | undefined {
  const parts = text.split(",");
  const [x, y] = parts.slice(0, 2).map(parseNumber);
  const id = parts.slice(2).join(",");
  return x === undefined || y === undefined || id === "" ? undefined : { id, x, y };
}
