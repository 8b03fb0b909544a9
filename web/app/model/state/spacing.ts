import { memoEach } from "../../util/memo";
import { significant } from "../../util/numbers";
import { boundsOf } from "../picture/camera";

/** Points per grid cell if all were spread evenly. */
const evenCrowd = 6;

/**
 * Estimates the distance between neighbouring points where the median point lies, in pixels of length `unit`.
 * Marks are sized by it, so that a graph with a crowded core gets finer ones than a mesh of as many vertices.
 * It is rounded, so that it seldom changes while a layout streams in.
 */
export const spacingOf = memoEach((points: Float32Array, unit: number): number => {
  const count = points.length / 2;
  if (count < 10 * evenCrowd) return Infinity;
  const { x, y, width, height } = boundsOf(points);
  const side = Math.sqrt((width * height * evenCrowd) / count);
  const [columns, rows] = [width, height].map((extent) => Math.floor(extent / side) + 2);
  const crowds = new Uint32Array(columns * rows);
  for (let i = 0; i < count; i++) {
    const column = Math.floor((points[2 * i] - x) / side + columns / 2);
    const row = Math.floor((points[2 * i + 1] - y) / side + rows / 2);
    crowds[row * columns + column]++;
  }
  let passed = 0;
  const median = crowds.sort().find((crowd) => {
    passed += crowd;
    return passed >= count / 2;
  });
  return significant(side / Math.sqrt(median ?? 1) / unit, 2);
});

/** The side, in pixels, of the square that a crowd of gates may spread over. */
const room = 440;

/** Widens the spacing of gates packed in a small-world core, using the space of the folded periphery. */
export const roomierSpacing = (gates: number, spacing: number): number =>
  Math.max(spacing, Math.min(1.8 * spacing, room / Math.sqrt(gates)));
