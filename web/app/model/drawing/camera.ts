import type { Camera } from "../../client/options";
import type { Bounds } from "../../client/picture";
import { clamp, mix } from "../../util/numbers";

export type { Bounds, Camera };

export interface Size {
  width: number;
  height: number;
}

export const zoomRange: [number, number] = [0.2, 2000];

/** The window for which sizes in a picture are given. */
export const referenceSize: Size = { width: 1000, height: 740 };

/** The share of the window that fitted bounds take. */
const fill = 0.92;

/** Returns the box around x, y pairs, skipping those that are NaN. */
export function boundsOf(positions: ArrayLike<number>): Bounds {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i += 2) {
    const x = positions[i];
    const y = positions[i + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  }
  if (left > right) return { x: 0, y: 0, width: 1, height: 1 };
  const side = Math.max(right - left, bottom - top) || 1;
  // A line or a point has no area to fit.
  const [width, height] = [Math.max(right - left, side / 100), Math.max(bottom - top, side / 100)];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width, height };
}

export const unionOf = (...boxes: Bounds[]): Bounds =>
  boundsOf(boxes.flatMap(({ x, y, width, height }) => [x - width / 2, y - height / 2, x + width / 2, y + height / 2]));

/** Pixels per layout unit at zoom 1. */
export const fitScale = (bounds: Bounds, size: Size): number =>
  fill * Math.min(size.width / bounds.width, size.height / bounds.height);

/** The camera at which a box fills the window. */
export function framing(bounds: Bounds, box: Bounds, size: Size): Camera {
  return { x: box.x, y: box.y, zoom: clamp(fitScale(box, size) / fitScale(bounds, size), ...zoomRange) };
}

/** Zooms, and keeps a point of the layout where it is on screen. */
export function zoomed(camera: Camera, factor: number, about: { x: number; y: number } = camera): Camera {
  const zoom = clamp(camera.zoom * factor, ...zoomRange);
  return { x: mix(about.x, camera.x, camera.zoom / zoom), y: mix(about.y, camera.y, camera.zoom / zoom), zoom };
}

/** Blends two cameras so that the window's edges, and so all points, move in straight lines. */
export const mixCameras = (a: Camera, b: Camera, t: number): Camera => ({
  x: mix(a.x, b.x, t),
  y: mix(a.y, b.y, t),
  zoom: 1 / mix(1 / a.zoom, 1 / b.zoom, t),
});

/** Whether a camera has moved far enough from another for its window to need a new picture. */
export function hasStrayed(camera: Camera, from: Camera, { width, height, scale }: Size & { scale: number }): boolean {
  const shift = scale * Math.max(Math.abs(camera.x - from.x) / width, Math.abs(camera.y - from.y) / height);
  return shift > 0.2 || Math.abs(Math.log2(camera.zoom / from.zoom)) > 0.6;
}
