import { clamp } from "../../util/numbers";
import { type Frame, pixelOf, radiusOf } from "./frame";
import type { Picture, Positions } from "./picture";

export const labelSize = 12;
const lineHeight = 15;
const margin = 3;
const longestLabel = 32;
/** The search for room gives up after this many vertices for each label wanted. */
const triesPerLabel = 12;

export interface Label {
  text: string;
  /** The left end of the text's middle line. */
  x: number;
  y: number;
  width: number;
  strong: boolean;
}

export interface LabelRequest {
  /** Labels that are always shown, in bold. */
  callouts: { vertex: number; text: string }[];
  /** Vertices to label as room allows, the most important first. */
  candidates: ArrayLike<number>;
  texts: string[];
  limit: number;
  /** Set if the candidates are the few vertices in a spotlight. */
  sparse: boolean;
}

export type MeasureText = (text: string, strong: boolean) => number;

/** Places labels beside their vertices, greedily by importance, inside the frame and clear of each other. */
export function placeLabels(
  { callouts, candidates, texts, limit, sparse }: LabelRequest,
  picture: Picture,
  positions: Positions,
  frame: Frame,
  measure: MeasureText,
): Label[] {
  const labels: Label[] = [];
  const done = new Set<number>();

  /** Reports whether the vertex is in sight, whether or not its label found room. */
  const place = (v: number, whole: string, strong: boolean): boolean => {
    const [x, y] = pixelOf(positions, v, frame);
    if (!(x >= 0 && y >= 0 && x <= frame.width && y <= frame.height) || done.has(v)) return false;
    done.add(v);
    const text = shorten(whole, strong ? 2 * longestLabel : longestLabel);
    const width = measure(text, strong);
    const gap = radiusOf(picture, v, frame) + (strong ? 8 : 3);
    const centred = clamp(x - width / 2, margin, frame.width - margin - width);
    const beside = [x + gap, x - gap - width].map((x) => ({ x, y }));
    const over = [-1, 1].map((way) => ({ x: centred, y: y + way * (gap + lineHeight / 2) }));
    // Text runs sideways, so it hides less of a highlighted line from above it than from beside it.
    const spots = strong || sparse ? [...over, ...beside] : beside;
    const options = spots.map((spot) => ({ ...spot, text, width, strong }));
    const label = options.find((option) => inside(option, frame) && !labels.some((other) => crowds(option, other)));
    if (label) labels.push(label);
    return true;
  };

  for (const { vertex, text } of callouts) place(vertex, text, true);
  const wanted = labels.length + limit;
  for (let i = 0, tries = limit * triesPerLabel; i < candidates.length && tries > 0 && labels.length < wanted; i++) {
    if (place(candidates[i], texts[candidates[i]], false)) tries--;
  }
  return labels;
}

/** Cuts from the middle, since long names, such as paths, often differ only at their ends. */
function shorten(text: string, longest: number): string {
  const letters = [...text];
  if (letters.length <= longest) return text;
  return [...letters.slice(0, longest / 2 - 1), "…", ...letters.slice(-longest / 2)].join("");
}

function inside({ x, y, width }: Label, frame: Frame): boolean {
  return (
    x >= margin && x + width <= frame.width - margin + 0.01 && y >= lineHeight / 2 && y <= frame.height - lineHeight / 2
  );
}

/** Ordinary labels get extra padding, so that they spread over the map. */
function crowds(a: Label, b: Label): boolean {
  const [across, down] = a.strong ? [4, 0] : [22, 13];
  return a.x < b.x + b.width + across && b.x < a.x + a.width + across && Math.abs(a.y - b.y) < lineHeight + down;
}
