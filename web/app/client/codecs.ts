// How each kind of parameter is read from an address and written to it. internal/view/codecs.go is the server's side.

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

export interface Codec<T> {
  initial: T;
  /** Takes every value that the address gives the parameter, and passes those of the wrong form to `reject`. */
  read(texts: string[], reject: (text: string) => void): T;
  write(value: T): string[];
}

type Parser<T> = (text: string) => T | undefined;

function single<T>(initial: T, parse: Parser<T>, format: (value: T) => string = (value) => `${value ?? ""}`): Codec<T> {
  return {
    initial,
    read([text], reject) {
      const value = text ? parse(text) : initial;
      if (value === undefined) reject(text);
      return value === undefined ? initial : value;
    },
    write: (value) => [format(value)],
  };
}

function list<T>(item: Codec<T | null>): Codec<T[]> {
  return {
    initial: [],
    read: (texts, reject) => texts.map((text) => item.read([text], reject)).filter((value) => value !== null),
    write: (values) => values.flatMap(item.write),
  };
}

export const text = () => single<string>("", (text) => text);

export const texts = () => list(single<string | null>(null, (text) => text));

export const choice = <const T extends string>(initial: NoInfer<T>, choices: T[]) =>
  single<T>(initial, (text) => choices.find((choice) => choice === text));

export const toggle = (initial: "on" | "off") =>
  single(
    initial === "on",
    (text) => (text === "on" || text === "off" ? text === "on" : undefined),
    (on) => (on ? "on" : "off"),
  );

/** A parameter with one value, which turns something on. */
export const word = (on: string) =>
  single(
    false,
    (text) => text === on || undefined,
    (set) => (set ? on : ""),
  );

/** Null means that epsilon chooses the gates. */
export const level = () =>
  single<number | "auto" | null>(null, (text) => (text === "auto" ? text : /^\d+$/.test(text) ? +text : undefined));

/** Null leaves the number to the server, which also says whether it is in range. */
export const number = () => single<number | null>(null, parseNumber);

export const factor = () => single(1, parseNumber);

export const epsilon = () =>
  single<number | null>(
    null,
    (text) => (text === "auto" ? null : parseNumber(text)),
    (value) => `${value ?? "auto"}`,
  );

export function variable<const T extends string>(measures: T[]) {
  type Variable = "" | T | `attribute:${string}`;
  const known = (text: string): text is Variable => text.startsWith("attribute:") || measures.some((m) => m === text);
  return single<Variable>("", (text) => (known(text) ? text : undefined));
}

export const camera = () => single<Camera | null>(null, parseCamera, (value) => (value ? formatCamera(value) : ""));

export const pins = () => list(single<Pin | null>(null, parsePin, (pin) => (pin ? `${pin.x},${pin.y},${pin.id}` : "")));

export const formatCamera = ({ x, y, zoom }: Camera): string => `${x},${y},${zoom}`;

export function parseNumber(text: string): number | undefined {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  return Number.isFinite(value) ? value : undefined;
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
