import type { Count } from "../../client/picture";
import { clamp, mix } from "../../util/numbers";
import { type Bounds, type Camera, fitScale, referenceSize, type Size } from "./camera";
import { type Discs, type Drawing, type Layer, type Lines, type Positions, pointAt, type Sheet } from "./drawing";

/** The viewport transform: a layout point p lands on the pixel p × scale + (x, y). */
export interface Frame extends Size {
  pixelRatio: number;
  scale: number;
  x: number;
  y: number;
  /** 0 shows the original and 1 the gates. */
  blend: number;
  /** How much marks grow. They grow more slowly than the layout, so that zooming in opens gaps. */
  markScale: number;
}

/** Only this much of a radius grows with the zoom, so that a large gate does not fill the window. */
export const growingRadius = 2.5;

export function frameOf(camera: Camera, bounds: Bounds, size: Size, blend: number, pixelRatio: number): Frame {
  const { width, height } = size;
  const scale = fitScale(bounds, size) * camera.zoom;
  const magnified = scale / fitScale(bounds, referenceSize);
  const markScale = clamp(magnified ** (magnified < 1 ? 0.75 : 0.42), 0.25, 5);
  const [x, y] = [width / 2 - camera.x * scale, height / 2 - camera.y * scale];
  return { width, height, pixelRatio, scale, x, y, blend, markScale };
}

export function pixelOf(positions: Positions, v: number, frame: Frame): [x: number, y: number] {
  const [x, y] = pointAt(positions, v, frame.blend);
  return [x * frame.scale + frame.x, y * frame.scale + frame.y];
}

export function opacityOf(layer: Layer, { blend, markScale }: Frame): number {
  // Squaring keeps vertices in sight for most of their way to their gate.
  const opacity = mix(layer.opacity[0], layer.opacity[1], blend * blend);
  // Lines overlap less when zoomed in, so they can be more opaque.
  return layer.kind === "lines" && !layer.fixed ? 1 - (1 - opacity) ** clamp(markScale, 0.6, 3) : opacity;
}

export const widthOf = (layer: Lines, frame: Frame): number =>
  layer.width * (layer.fixed ? 1 : clamp(frame.markScale, 0.6, 1.5) ** 0.5);

export function radiusOf({ radii }: Drawing, v: number, { blend, markScale }: Frame): number {
  const radius = mix(radii[0][v], radii[1][v], blend);
  return markScale < 1 ? radius * markScale : radius + Math.min(radius, growingRadius) * (markScale - 1);
}

/**
 * Calls `visit` for each line whose box meets the frame. The first `length` entries of `pixels` are the x, y pairs
 * of its ends and bends; the array is reused from call to call. `end` is the mark that it ends at, or -1 at a gap.
 */
export function eachLine(
  { pairs, bends }: Lines,
  { points: [a, b] }: Positions,
  { width, height, scale, x, y, blend }: Frame,
  visit: (pixels: number[], length: number, end: number) => void,
): void {
  const pixels: number[] = [];
  for (let line = 0; 2 * line < pairs.length; line++) {
    const u = 2 * pairs[2 * line];
    const v = 2 * pairs[2 * line + 1];
    let length = 0;
    pixels[length++] = mix(a[u], b[u], blend) * scale + x;
    pixels[length++] = mix(a[u + 1], b[u + 1], blend) * scale + y;
    for (let i = bends?.starts[line] ?? 0; bends && i < bends.starts[line + 1]; i++) {
      if (Number.isNaN(bends.points[2 * i])) {
        if (spans(pixels, length, 0, width) && spans(pixels, length, 1, height)) visit(pixels, length, -1);
        length = 0;
        continue;
      }
      pixels[length++] = bends.points[2 * i] * scale + x;
      pixels[length++] = bends.points[2 * i + 1] * scale + y;
    }
    pixels[length++] = mix(a[v], b[v], blend) * scale + x;
    pixels[length++] = mix(a[v + 1], b[v + 1], blend) * scale + y;
    if (spans(pixels, length, 0, width) && spans(pixels, length, 1, height)) visit(pixels, length, v / 2);
  }
}

/** Whether the points' range on an axis meets the range from 0 to `side`. */
function spans(pixels: number[], length: number, axis: number, side: number): boolean {
  let [low, high] = [false, false];
  for (let i = axis; i < length; i += 2) {
    low ||= pixels[i] <= side;
    high ||= pixels[i] >= 0;
  }
  return low && high;
}

/** Calls `visit` with the three corners of each arrowhead. A short line, or one that ends at a tiny disc, gets none. */
export function eachArrow(layer: Lines, sheet: Sheet, frame: Frame, visit: (corners: number[]) => void): void {
  const size = 4 + 1.5 * widthOf(layer, frame);
  eachLine(layer, sheet.positions, frame, (pixels, length, end) => {
    if (end < 0) return;
    const [x, y] = [pixels[length - 2], pixels[length - 1]];
    const gap = radiusOf(sheet.drawing, end, frame) + 1;
    if (gap < 3 || Math.hypot(x - pixels[0], y - pixels[1]) < gap + 6 * size) return;
    // The head points along the last stretch that is longer than itself.
    let from = length - 4;
    while (from > 0 && Math.hypot(x - pixels[from], y - pixels[from + 1]) < gap + size) from -= 2;
    const reach = Math.hypot(x - pixels[from], y - pixels[from + 1]);
    const [dx, dy] = [(x - pixels[from]) / reach, (y - pixels[from + 1]) / reach];
    const corner = (back: number, aside: number) => [x - back * dx - aside * dy, y - back * dy + aside * dx];
    visit([...corner(gap, 0), ...corner(gap + size, 0.4 * size), ...corner(gap + size, -0.4 * size)]);
  });
}

/** Calls `visit` with the pixels of each disc that touches the frame. */
export function eachDisc(
  { vertices, grow = 0 }: Discs,
  {
    drawing,
    positions: {
      points: [a, b],
    },
  }: Sheet,
  frame: Frame,
  visit: (x: number, y: number, radius: number, v: number) => void,
): void {
  const { width, height, scale, blend } = frame;
  for (let i = 0; i < vertices.length; i++) {
    const v = vertices[i];
    const x = mix(a[2 * v], b[2 * v], blend) * scale + frame.x;
    const y = mix(a[2 * v + 1], b[2 * v + 1], blend) * scale + frame.y;
    const radius = radiusOf(drawing, v, frame) + grow;
    if (x >= -radius && y >= -radius && x <= width + radius && y <= height + radius) visit(x, y, radius, v);
  }
}

/** An outline thins with the marks, so that it never swallows a small disc. */
export const outlineWidthOf = (layer: Discs, frame: Frame): number =>
  (layer.outline?.width ?? 0) * Math.min(frame.markScale, 1);

/** Counts the discs that touch the window, and the lines with an end at one of them. */
export function countInWindow(layers: Layer[], sheet: Sheet, frame: Frame): Count {
  const inside = new Set<number>();
  for (const layer of layers)
    if (layer.kind === "discs") eachDisc(layer, sheet, frame, (_x, _y, _radius, v) => inside.add(v));
  let links = 0;
  for (const layer of layers) {
    if (layer.kind !== "lines") continue;
    for (let i = 0; i < layer.pairs.length; i += 2)
      if (inside.has(layer.pairs[i]) || inside.has(layer.pairs[i + 1])) links++;
  }
  return { nodes: inside.size, links };
}
