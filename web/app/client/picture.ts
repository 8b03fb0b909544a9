// The description of one window on a graph. Go's internal/picture defines each field, and docs/protocol.md the encoding.

/** A value for the original and one for the gates. The toggle blends from one to the other. */
export type Sides<T> = readonly [original: T, gates: T];

/** A box, by its centre. */
export interface Bounds {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** "#rrggbb" for a light page and for a dark one. */
export type Color = readonly [light: string, dark: string];

/** How a vertex appears in the Gates view. */
export const Role = { ungated: 0, folded: 1, unfolded: 2, gate: 3 } as const;

/** The vertices drawn as discs, most important first. Elsewhere a mark is named by its index here. */
export interface Marks {
  count: number;
  id: string[];
  label: string[];
  vertex: Int32Array;
  role: Uint8Array;
  /** The mark of the nearest gate, or -1. */
  gate: Int32Array;
  color: Uint16Array;
  at: Sides<Float32Array>;
  /** 0 where the mark is not drawn. */
  radius: Sides<Float32Array>;
  /** The collision radius, or 0 where d3-force is to leave the mark in place. */
  room: Sides<Float32Array>;
}

export interface Lines {
  count: number;
  /** Pairs of marks. */
  ends: Int32Array;
  weight: Float32Array;
  backbone: Uint8Array;
  /** In a directed graph, 1 for a line that stands for both directions. */
  twoWay: Uint8Array;
  width: Float32Array;
  opacity: Sides<Float32Array>;
  color: Uint16Array;
  /** Line i bends at the points viaStart[i] to viaStart[i + 1] of `via`. A NaN point is a gap. */
  viaStart: Int32Array;
  via: Float32Array;
}

export interface Region {
  id: number;
  depth: number;
  rings: Float32Array[];
  color: number;
  fill: number;
  border: number;
  name: string;
  at: readonly [x: number, y: number];
}

/** The original as a raster. */
export interface Dust {
  box: Bounds;
  columns: number;
  rows: number;
  vertices: Uint8Array;
  edges: Uint8Array;
  colors: Uint8Array;
  vertexOpacity: Sides<number>;
  edgeOpacity: Sides<number>;
}

export interface Route {
  path: number[];
  gates: number[];
  /** The route along the edges' shapes, if they have any. */
  course: Float32Array;
  /** The length in words. */
  text: string;
}

export interface LegendEntry {
  shape: "heading" | "disc" | "sizes" | "line" | "area" | "dust" | "route";
  colors: number[];
  text: string;
  sides: Sides<boolean>;
}

/** A square of a web map, and where it lies. */
export interface Tile {
  z: number;
  x: number;
  y: number;
  box: Bounds;
}

export interface Count {
  nodes: number;
  links: number;
}

export interface Picture {
  bounds: Bounds;
  fit: Sides<Bounds>;
  covers: Bounds;
  /** Set if every camera gives this picture. */
  whole: boolean;
  /** Set while the layout is still being computed. */
  rough: boolean;
  /** -1 at a fixed epsilon. */
  level: number;
  zooms: number[];
  summary: string;
  detail: string;
  counts: Sides<Count>;
  directed: boolean;
  credit: string;
  /** The length of a layout unit, or 0 where no scale holds. */
  metres: number;
  /** Empty unless the layout is a Mercator projection. */
  tiles: Tile[];
  palette: Color[];
  regions: Region[];
  dust: Dust | null;
  marks: Marks;
  edges: Lines;
  links: Lines;
  route: Route | null;
  /** The most marks to label in a window of the reference size. */
  labels: number;
  legend: LegendEntry[];
  /** The size once inflated. */
  bytes: number;
}

const arrayTypes = { f32: Float32Array, i32: Int32Array, u16: Uint16Array, u8: Uint8Array };

interface ArrayRef {
  $: keyof typeof arrayTypes;
  at: number;
  length: number;
}

/** Inflates and reads a picture. Its arrays are views of one buffer. */
export async function decodePicture(packed: Uint8Array<ArrayBuffer>): Promise<Picture> {
  const inflating = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(inflating).arrayBuffer();
  const headBytes = new DataView(buffer).getUint32(0, true);
  // A reviver would be called for every id and label, which makes parsing several times slower.
  const resolve = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return typeof value[0] === "object" ? value.map(resolve) : value;
    if (!("$" in value)) return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, resolve(part)]));
    const { $, at, length } = value as ArrayRef;
    return new arrayTypes[$](buffer, 4 + headBytes + at, length);
  };
  const head: unknown = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, headBytes)));
  return { ...(resolve(head) as Picture), bytes: buffer.byteLength };
}

/** Splits the answer of the `pictures` route into packed pictures. */
export function splitPictures(buffer: ArrayBuffer): Uint8Array<ArrayBuffer>[] {
  const pictures: Uint8Array<ArrayBuffer>[] = [];
  for (let at = 0; at < buffer.byteLength; ) {
    const length = new DataView(buffer).getUint32(at, true);
    pictures.push(new Uint8Array(buffer, at + 4, length));
    at += 4 + length;
  }
  return pictures;
}
