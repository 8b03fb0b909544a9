import { clamp, mix } from "../../util/numbers";
import { type Bounds, type Camera, fitScale, referenceSize, type Size } from "./camera";
import { type Discs, type Layer, type Lines, type Picture, type Positions, pointAt } from "./picture";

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
  return layer.kind === "lines" ? 1 - (1 - opacity) ** clamp(markScale, 0.6, 3) : opacity;
}

export const widthOf = (layer: Lines, frame: Frame): number => layer.width * clamp(frame.markScale, 0.6, 1.5) ** 0.5;

export function radiusOf({ radii }: Picture, v: number, { blend, markScale }: Frame): number {
  const radius = mix(radii[0][v], radii[1][v], blend);
  return markScale < 1 ? radius * markScale : radius + Math.min(radius, growingRadius) * (markScale - 1);
}

/** Calls `visit` with the pixels of each line that may cross the frame. */
export function eachLine(
  { pairs }: Lines,
  { points: [a, b] }: Positions,
  { width, height, scale, x, y, blend }: Frame,
  visit: (x1: number, y1: number, x2: number, y2: number) => void,
): void {
  for (let i = 0; i < pairs.length; i += 2) {
    const u = 2 * pairs[i];
    const v = 2 * pairs[i + 1];
    const x1 = mix(a[u], b[u], blend) * scale + x;
    const x2 = mix(a[v], b[v], blend) * scale + x;
    if (!(Math.max(x1, x2) >= 0 && Math.min(x1, x2) <= width)) continue;
    const y1 = mix(a[u + 1], b[u + 1], blend) * scale + y;
    const y2 = mix(a[v + 1], b[v + 1], blend) * scale + y;
    if (Math.max(y1, y2) >= 0 && Math.min(y1, y2) <= height) visit(x1, y1, x2, y2);
  }
}

/** Calls `visit` with the pixels of each disc that touches the frame. */
export function eachDisc(
  { vertices, grow = 0 }: Discs,
  picture: Picture,
  { points: [a, b] }: Positions,
  frame: Frame,
  visit: (x: number, y: number, radius: number, v: number) => void,
): void {
  const { width, height, scale, blend } = frame;
  for (let i = 0; i < vertices.length; i++) {
    const v = vertices[i];
    const x = mix(a[2 * v], b[2 * v], blend) * scale + frame.x;
    const y = mix(a[2 * v + 1], b[2 * v + 1], blend) * scale + frame.y;
    const radius = radiusOf(picture, v, frame) + grow;
    if (x >= -radius && y >= -radius && x <= width + radius && y <= height + radius) visit(x, y, radius, v);
  }
}

/** An outline thins with the marks, so that it never swallows a small disc. */
export const outlineWidthOf = (layer: Discs, frame: Frame): number =>
  (layer.outline?.width ?? 0) * Math.min(frame.markScale, 1);
