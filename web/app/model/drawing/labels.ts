import { type Marks, Role } from "../../client/picture";
import { clamp } from "../../util/numbers";
import { referenceSize } from "./camera";
import type { Sheet, Side, Sides } from "./drawing";
import { type Frame, pixelOf, radiusOf } from "./frame";
import { type Box, Occupancy } from "./occupancy";
import type { Theme } from "./theme";

/** Sizes are in pixels. */
export const typefaces = {
  callout: { size: 13, weight: 650 },
  major: { size: 12, weight: 600 },
  plain: { size: 11.5, weight: 400 },
  note: { size: 11, weight: 400 },
  region: { size: 13.5, weight: 600 },
  /** A region's name in a small window. */
  smallRegion: { size: 11, weight: 600 },
};

export type Typeface = keyof typeof typefaces;

export type MeasureText = (text: string, face: Typeface) => number;

export interface Label {
  /** The same from frame to frame, for as long as the label keeps its spot beside its anchor. */
  key: string;
  text: string;
  face: Typeface;
  color: string;
  /** The left end of the text's middle line. */
  x: number;
  y: number;
  /** The pixel of what it names. */
  anchor: readonly [x: number, y: number];
  opacity: number;
}

/** The name of a region. */
export interface Place {
  id: number;
  name: string;
  at: readonly [x: number, y: number];
  color: string;
}

/** The texts of a picture. */
export interface Lettering {
  marks: Pick<Marks, "count" | "id" | "label" | "role" | "radius" | "vertex">;
  places: Sides<Place[]>;
  /** The most marks to label in a window of the reference size. */
  limit: number;
  /** Set if the limit rises with the zoom, because no other picture will follow. */
  growing: boolean;
  /** The length of a layout unit, or 0 for no scale bar. */
  metres: number;
}

/** A label that is always shown. `note` follows the mark's name. */
export interface Callout {
  mark: number;
  note?: string;
}

export interface LabelRequest {
  lettering: Lettering;
  theme: Theme;
  callouts: Callout[];
  /** If set, only these marks are labelled. */
  spotlight?: number[];
  /** Labels that are in place already. Each keeps the rest of its line clear. */
  fixed?: Label[];
}

const margin = 3;
const longestLabel = 30;
/** A phone, or one of two panes on a laptop, is narrower than this. */
const smallWindow = 520;
const lowWindow = 460;
/** The search for room gives up after this many marks per label wanted. */
const triesPerLabel = 12;
/** So many of the most important discs in the window are kept clear of labels, where there is a choice. */
const mostGuarded = 600;
/** So many gates are labelled in a heavier face. */
const leaders = 8;
/** A spotlight or a sparse window may label this many marks, however few the picture would. */
const fewMarks = 40;

/** Places labels greedily by importance, inside the frame and clear of each other. */
export function placeLabels(request: LabelRequest, sheet: Sheet, frame: Frame, measure: MeasureText): Label[] {
  const { lettering, callouts, spotlight } = request;
  const side = Math.round(frame.blend) as Side;
  const page = new Page(request, sheet, frame, measure);
  // On a phone the map opens in a band of the tall window, and only that band has room for labels.
  const tall =
    frame.width < smallWindow ? Math.min(frame.height, sheet.positions.bounds.height * frame.scale) : frame.height;
  const share = (frame.width * tall) / (referenceSize.width * referenceSize.height);
  // A small window keeps more than its share, or a phone would name next to nothing.
  let limit = Math.ceil(
    lettering.limit * Math.max(share, share ** 0.75) * (lettering.growing ? Math.max(frame.markScale, 1) : 1),
  );
  if (spotlight && limit > 0) limit = Math.max(limit, fewMarks);
  if (frame.blend !== side) limit = 0;

  const candidates = page.visible(
    spotlight ?? lettering.marks.count,
    side,
    Math.max(limit * triesPerLabel, mostGuarded),
  );
  // Where few marks are left in the window, there is room to name more of them.
  if (limit > 0 && candidates.length <= 3 * fewMarks)
    limit = Math.max(limit, Math.ceil(fewMarks * Math.min(1, share ** 0.75)));
  page.guard([...callouts.map(({ mark }) => mark), ...candidates.slice(0, mostGuarded)]);
  for (const { mark, note } of callouts) page.nameMark(mark, "callout", note);

  let [next, placed] = [0, 0];
  const fill = (wanted: number, face: Typeface) => {
    for (; next < Math.min(candidates.length, wanted * triesPerLabel) && placed < wanted; next++) {
      const mark = candidates[next];
      if (page.nameMark(mark, lettering.marks.role[mark] === Role.gate ? face : "plain")) placed++;
    }
  };
  if (!spotlight && frame.blend === side) for (const place of lettering.places[side]) page.namePlace(place);
  fill(Math.min(Math.ceil(limit / 8), leaders), spotlight ? "plain" : "major");
  fill(limit, "plain");
  return page.labels;
}

/** The labels of one frame, and the space that they and the discs take. */
class Page {
  readonly labels: Label[] = [];
  private readonly texts = new Occupancy();
  private readonly discs = new Occupancy();
  private readonly named = new Set<number>();
  private readonly places = new Set<string>();

  constructor(
    private readonly request: LabelRequest,
    private readonly sheet: Sheet,
    private readonly frame: Frame,
    private readonly measure: MeasureText,
  ) {
    for (const label of request.fixed ?? []) {
      this.labels.push(label);
      this.texts.add({
        left: label.x,
        top: label.y - halfHeight(label.face),
        right: frame.width,
        bottom: frame.height,
      });
    }
  }

  /** Returns the first marks of a list, or of all below a count, that are drawn in the window. */
  visible(among: number[] | number, side: Side, most: number): number[] {
    const { radius } = this.request.lettering.marks;
    const { scale, x, y, width, height } = this.frame;
    const points = this.sheet.positions.points[side];
    const found: number[] = [];
    const all = typeof among === "number";
    for (let i = 0; i < (all ? among : among.length) && found.length < most; i++) {
      const mark = all ? i : among[i];
      const across = points[2 * mark] * scale + x;
      const down = points[2 * mark + 1] * scale + y;
      if ((!all || radius[side][mark] > 0) && across >= 0 && across <= width && down >= 0 && down <= height)
        found.push(mark);
    }
    return found;
  }

  private get longest(): number {
    return this.frame.width < smallWindow ? longestLabel - 8 : longestLabel;
  }

  guard(marks: number[]): void {
    for (const mark of marks) {
      const [x, y] = pixelOf(this.sheet.positions, mark, this.frame);
      const radius = radiusOf(this.sheet.drawing, mark, this.frame);
      this.discs.add({ left: x - radius, top: y - radius, right: x + radius, bottom: y + radius });
    }
  }

  /** Reports whether the label found room. */
  nameMark(mark: number, face: Typeface, note = ""): boolean {
    const { lettering, theme, spotlight } = this.request;
    const [x, y] = pixelOf(this.sheet.positions, mark, this.frame);
    if (this.named.has(mark) || !(x >= 0 && y >= 0 && x <= this.frame.width && y <= this.frame.height)) return false;
    this.named.add(mark);
    const callout = face === "callout";
    // Among named vertices, one with only a number is labelled only when it is singled out.
    if (!callout && lettering.marks.label[mark] === "") return false;
    // A region is named after its leading gate, and need not say so twice.
    if (!callout && this.places.has(lettering.marks.label[mark])) return false;
    const text =
      displayText(lettering.marks.label[mark] || lettering.marks.id[mark], callout ? 2 * longestLabel : this.longest) +
      note;
    const width = this.measure(text, face);
    const gap = radiusOf(this.sheet.drawing, mark, this.frame) + (callout ? 8 : 3.5);
    const centred = clamp(x - width / 2, margin, this.frame.width - margin - width);
    const beside: Spot[] = [
      [x + gap, y],
      [x - gap - width, y],
    ];
    const over = [-1, 1].map((way): Spot => [centred, y + way * (gap + halfHeight(face) - 1)]);
    // Text runs sideways, so it hides less of a highlighted line from above it than from beside it.
    const spots = callout || spotlight ? [...over, ...beside] : [...beside, ...over];
    const label = { key: `${lettering.marks.vertex[mark]}`, text, face, color: theme.text, anchor: [x, y] as const };
    // Ordinary labels get extra padding, so that they spread over the map.
    return this.place(label, spots, width, callout || spotlight ? [4, 1] : [10, 6]);
  }

  namePlace({ id, name, at, color }: Place): void {
    const face = this.frame.width < smallWindow || this.frame.height < lowWindow ? "smallRegion" : "region";
    const text = displayText(name, this.longest);
    const width = this.measure(text, face);
    const [x, y] = [at[0] * this.frame.scale + this.frame.x, at[1] * this.frame.scale + this.frame.y];
    const spots = [0, -1, 1, -2, 2].map((step): Spot => [x - width / 2, y + 12 * step]);
    if (this.place({ key: `region ${id}`, text, face, color, anchor: [x, y] }, spots, width, [8, 4]))
      this.places.add(name);
  }

  /** Takes the free spot that covers the least of the discs; of equal ones, the first. */
  private place(
    label: Omit<Label, "x" | "y" | "opacity">,
    spots: Spot[],
    width: number,
    [across, down]: Spot,
  ): boolean {
    const half = halfHeight(label.face);
    let best: { spot: number; box: Box; hidden: number } | undefined;
    for (const [spot, [x, y]] of spots.entries()) {
      const box = { left: x, top: y - half, right: x + width, bottom: y + half };
      if (x < margin || box.right > this.frame.width - margin + 0.01 || box.top < 0 || box.bottom > this.frame.height)
        continue;
      const padded = { left: x - across, top: box.top - down, right: box.right + across, bottom: box.bottom + down };
      if (this.texts.overlap(padded) > 0) continue;
      const hidden = Math.round(this.discs.overlap({ ...box, top: box.top + 2, bottom: box.bottom - 2 }) / 8);
      if (!best || hidden < best.hidden) best = { spot, box, hidden };
      if (hidden === 0) break;
    }
    if (!best) return false;
    const [x, y] = spots[best.spot];
    this.texts.add(best.box);
    this.labels.push({ ...label, key: `${label.key} ${label.face} ${best.spot} ${label.text}`, x, y, opacity: 1 });
    return true;
  }
}

type Spot = readonly [x: number, y: number];

const halfHeight = (face: Typeface): number => 0.63 * typefaces[face].size;

const rightToLeft =
  /[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * Shortens a phrase at its end, and a single word in its middle, since paths often differ only at their ends.
 * A right-to-left name is isolated, so that it does not reorder the text around it.
 */
export function displayText(name: string, longest: number): string {
  const letters = [...name];
  const tail = name.includes(" ") ? 0 : longest / 2;
  const cut = () =>
    `${letters
      .slice(0, longest - tail - 1)
      .join("")
      .trimEnd()}…${letters.slice(letters.length - tail).join("")}`;
  const text = letters.length <= longest ? name : cut();
  return rightToLeft.test(text) ? `\u2068${text}\u2069` : text;
}
