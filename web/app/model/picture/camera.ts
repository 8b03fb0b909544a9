import type { Camera } from "../../client/options";
import { clamp, mix } from "../../util/numbers";

export type { Camera };

/** A box, by its centre. */
export interface Bounds {
  x: number;
  y: number;
  width: number;
  height: number;
}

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

/** Pixels per layout unit at zoom 1. */
export const fitScale = (bounds: Bounds, size: Size): number =>
  fill * Math.min(size.width / bounds.width, size.height / bounds.height);

export const fitted = (bounds: Bounds): Camera => ({ x: bounds.x, y: bounds.y, zoom: 1 });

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
