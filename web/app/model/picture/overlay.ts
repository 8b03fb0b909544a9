import type { Frame } from "./frame";
import { type Label, type LabelRequest, type MeasureText, placeLabels } from "./labels";
import { type Discs, type Layer, neighborsIn, type Picture, type Positions, type Side, type Sides } from "./picture";
import type { Theme } from "./theme";

/** What stands out from the picture, such as a route or a vertex and its neighbours. */
export interface Emphasis {
  layers: Layer[];
  callouts: LabelRequest["callouts"];
  /** If set, the rest of the picture fades and only these vertices are labelled. */
  spotlight?: number[];
}

/** All that is drawn over a picture. It changes far more often, and costs little to draw. */
export interface Annotations {
  theme: Theme;
  texts: string[];
  /** The vertices to label, the most important first. */
  importance: Sides<Uint32Array>;
  /** Labels per million square pixels. */
  labelDensity: number;
  emphasis: Sides<Emphasis>;
}

/** Everything that the stage needs to draw a view. */
export interface Content {
  picture: Picture;
  positions: Positions;
  annotations: Annotations;
}

/** Annotations laid out for one frame. */
export interface Overlay {
  /** The opacity of the background's colour over the picture. */
  veil: number;
  layers: Layer[];
  labels: Label[];
}

export const opaque: Sides<number> = [1, 1];

/** Copies the discs of some vertices out of the picture, to be drawn again above a veil. */
export function discsOf(picture: Picture, side: Side, vertices: number[]): Layer[] {
  const wanted = new Uint8Array(picture.radii[0].length);
  for (const v of vertices) wanted[v] = 1;
  return picture.layers.flatMap((layer) => {
    if (layer.kind !== "discs" || layer.opacity[side] === 0) return [];
    const found: number[] = [];
    for (const v of layer.vertices) if (wanted[v]) found.push(v);
    return found.length > 0 ? { ...layer, vertices: Uint32Array.from(found), opacity: opaque, grow: 1 } : [];
  });
}

export function ring(vertices: number[], color: string): Discs {
  const outline = { color, width: 2 };
  return {
    kind: "discs",
    vertices: Uint32Array.from(vertices),
    color,
    opacity: opaque,
    outline,
    hollow: true,
    grow: 4,
  };
}

/** Draws a vertex with its lines and its neighbours. */
export function neighborhood(picture: Picture, side: Side, v: number, color: string) {
  const neighbors = neighborsIn(picture, side, v);
  const pairs = Uint32Array.from(neighbors.flatMap((neighbor) => [v, neighbor]));
  const [width, opacity] = neighbors.length > 40 ? [1, 0.45] : [1.5, 0.8];
  const layers: Layer[] = [
    { kind: "lines", pairs, color, width, opacity: [opacity, opacity] },
    ...discsOf(picture, side, [...neighbors, v]),
    ring([v], color),
  ];
  return { neighbors, layers };
}

export function hoverEmphasis(picture: Picture, { theme, texts }: Annotations, side: Side, v: number): Emphasis {
  return { layers: neighborhood(picture, side, v, theme.text).layers, callouts: [{ vertex: v, text: texts[v] ?? "" }] };
}

export function layOutOverlay(
  picture: Picture,
  positions: Positions,
  { texts, importance, labelDensity, emphasis }: Annotations,
  frame: Frame,
  measure: MeasureText,
  hover?: Emphasis,
): Overlay {
  const side = Math.round(frame.blend);
  const { layers, callouts, spotlight } = emphasis[side];
  const moving = frame.blend !== side;
  // Zooming in leaves room for more labels.
  const limit = Math.ceil(((labelDensity * frame.width * frame.height) / 1e6) * Math.max(frame.markScale, 1));
  const request = {
    callouts: [...callouts, ...(hover?.callouts ?? [])],
    candidates: spotlight ?? importance[side],
    texts,
    limit: moving ? 0 : limit,
    sparse: spotlight !== undefined,
  };
  return {
    veil: spotlight ? 0.55 : 0,
    layers: [...layers, ...(hover?.layers ?? [])],
    labels: placeLabels(request, picture, positions, frame, measure),
  };
}
