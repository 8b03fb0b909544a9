import { type Discs, type Drawing, type Layer, linesAt, otherEnds, type Sheet, type Side, type Sides } from "./drawing";
import type { Frame } from "./frame";
import { type Callout, type Label, type Lettering, type MeasureText, placeLabels } from "./labels";
import { type Bar, placeScale } from "./scale";
import type { Theme } from "./theme";

/** What stands out from the picture, such as a route or a vertex and its neighbours. */
export interface Emphasis {
  layers: Layer[];
  callouts: Callout[];
  /** If set, the rest of the picture fades and only these marks are labelled. */
  spotlight?: number[];
}

/** All that is drawn over a picture. It changes far more often, and costs little to draw. */
export interface Annotations {
  theme: Theme;
  lettering: Lettering;
  emphasis: Sides<Emphasis>;
}

/** Everything that the stage needs to draw a view. */
export interface Content extends Sheet {
  annotations: Annotations;
  /** Shown where the window reaches beyond what the drawing covers. */
  backdrop?: Sheet;
}

/** Annotations laid out for one frame. */
export interface Overlay {
  /** The opacity of the background's colour over the picture. */
  veil: number;
  layers: Layer[];
  labels: Label[];
  bar?: Bar;
}

export const opaque: Sides<number> = [1, 1];

/** Copies the discs of some marks out of the drawing, to be drawn again above a veil. */
export function discsOf(drawing: Drawing, side: Side, marks: number[]): Layer[] {
  const wanted = new Uint8Array(drawing.radii[0].length);
  for (const mark of marks) wanted[mark] = 1;
  return drawing.layers.flatMap((layer) => {
    if (layer.kind !== "discs" || layer.opacity[side] === 0) return [];
    const vertices = layer.vertices.filter((mark) => wanted[mark]);
    return vertices.length > 0 ? { ...layer, vertices, opacity: opaque, grow: 1 } : [];
  });
}

export function ring(marks: number[], color: string): Discs {
  const outline = { color, width: 2 };
  return { kind: "discs", vertices: Uint32Array.from(marks), color, opacity: opaque, outline, hollow: true, grow: 4 };
}

/** Draws a mark with its lines and its neighbours. */
export function neighborhood(drawing: Drawing, side: Side, mark: number, color: string) {
  const lines = linesAt(drawing, side, mark);
  const neighbors = otherEnds(lines, mark);
  const [width, opacity] = neighbors.length > 40 ? [1, 0.45] : [1.5, 0.8];
  const layers: Layer[] = [
    ...lines.map((layer): Layer => ({ ...layer, color, width, opacity: [opacity, opacity], fixed: false })),
    ...discsOf(drawing, side, [...neighbors, mark]),
    ring([mark], color),
  ];
  return { neighbors, layers };
}

export function hoverEmphasis(drawing: Drawing, theme: Theme, side: Side, mark: number): Emphasis {
  return { layers: neighborhood(drawing, side, mark, theme.text).layers, callouts: [{ mark }] };
}

export function layOutOverlay(content: Content, frame: Frame, measure: MeasureText, hover?: Emphasis): Overlay {
  const { lettering, theme, emphasis } = content.annotations;
  const { layers, callouts, spotlight } = emphasis[Math.round(frame.blend)];
  const scale = placeScale(lettering.metres, theme, frame, measure);
  const labels = placeLabels(
    { lettering, theme, callouts, spotlight, fixed: scale && [scale.label] },
    content,
    frame,
    measure,
  );
  const overlay = { veil: spotlight ? 0.55 : 0, layers, labels, bar: scale?.bar };
  return hover ? withHover(overlay, hover, content, frame, measure) : overlay;
}

/** The hovered mark's name replaces the labels that it would touch. The others stay, so the map does not flicker. */
function withHover(overlay: Overlay, hover: Emphasis, content: Content, frame: Frame, measure: MeasureText): Overlay {
  const { lettering, theme } = content.annotations;
  const request = { lettering, theme, callouts: hover.callouts, spotlight: [] };
  const [name] = placeLabels(request, content, frame, measure);
  const layers = [...overlay.layers, ...hover.layers];
  const same = (label: Label) => label.anchor[0] === name.anchor[0] && label.anchor[1] === name.anchor[1];
  if (!name || overlay.labels.some((label) => label.face === "callout" && same(label))) return { ...overlay, layers };
  const right = (label: Label) => label.x + measure(label.text, label.face) + 4;
  const touches = (label: Label) => label.x < right(name) && name.x < right(label) && Math.abs(label.y - name.y) < 17;
  return { ...overlay, layers, labels: [...overlay.labels.filter((label) => !same(label) && !touches(label)), name] };
}
