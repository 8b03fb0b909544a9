import { expect, test } from "vitest";
import type { Lines, Sheet } from "./drawing";
import { eachArrow, eachLine, type Frame } from "./frame";
import { placeScale } from "./scale";
import type { Theme } from "./theme";
import { tileAddress, tilesIn, worldOf } from "./tiles";

const frame = { width: 400, height: 300, scale: 1, x: 0, y: 0, blend: 1, markScale: 1 } as Frame;
const points = Float32Array.of(10, 10, 390, 10);
const radii = Float32Array.of(4, 4);
const sheet = { drawing: { radii: [radii, radii] }, positions: { points: [points, points] } } as unknown as Sheet;
const line = (...via: number[]) =>
  ({
    pairs: Uint32Array.of(0, 1),
    width: 1,
    bends: { starts: Uint32Array.of(0, via.length / 2), points: Float32Array.from(via) },
  }) as Lines;

test("a gap among the bends lifts the pen", () => {
  const runs: number[][] = [];
  eachLine(line(0, 20, Number.NaN, Number.NaN, 400, 20), sheet.positions, frame, (pixels, length) =>
    runs.push(pixels.slice(0, length)),
  );
  expect(runs).toEqual([
    [10, 10, 0, 20],
    [400, 20, 390, 10],
  ]);
});

test("an arrowhead touches the end's disc and follows the last bend", () => {
  const tips: number[][] = [];
  eachArrow(line(390, 200), sheet, frame, (corners) => tips.push(corners.slice(0, 2)));
  expect(tips).toEqual([[390, 15]]);
});

test.each([
  [30, "2 km", 2000 / 30],
  [1, "100 m", 100],
  [0.005, "0.5 m", 100],
])("at %f m per pixel the scale bar says %s", (metres, text, pixels) => {
  const { label, bar = [] } = placeScale(metres, {} as Theme, frame, () => 30) ?? {};
  expect(label?.text).toBe(text);
  expect(bar[4] - bar[0]).toBeCloseTo(pixels);
});

test("tiles follow the camera from any one of them, and wrap at the antimeridian", () => {
  const world = worldOf({ z: 2, x: 3, y: 1, box: { x: 128, y: 128, width: 256, height: 256 } });
  const addresses = (scale: number) =>
    tilesIn(world, { ...frame, scale }).map((tile) => tileAddress("{z}/{x}/{y}", tile));
  expect(addresses(1)).toEqual(["2/3/1", "2/0/1", "2/3/2", "2/0/2"]);
  expect(addresses(4)).toEqual(["4/12/4", "4/13/4", "4/12/5", "4/13/5"]);
});
