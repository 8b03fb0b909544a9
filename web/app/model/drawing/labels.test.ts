import { expect, test } from "vitest";
import { Role } from "../../client/picture";
import { frameOf } from "./frame";
import { displayText, type Label, placeLabels, typefaces } from "./labels";

const bounds = { x: 0.5, y: 0.5, width: 1, height: 1 };
const measure = (text: string) => 7 * text.length;

function layOut(seed: number, count: number, size = { width: 1000, height: 740 }, more = {}) {
  let state = seed;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const points = Float32Array.from({ length: 2 * count }, random);
  const radii = new Float32Array(count).fill(3);
  const label = Array.from({ length: count }, (_, i) => `${i} ${"x".repeat(40 * random() ** 3)}`);
  const role = new Uint8Array(count).fill(Role.gate);
  const marks = { count, id: label, label, role, radius: [radii, radii], vertex: Int32Array.from(label.keys()) };
  const places = Array.from({ length: 12 }, (_, id) => ({
    id,
    name: "Region",
    at: [random(), random()],
  }));
  const request = { lettering: { marks, places: [places, places], limit: 55 }, theme: {}, callouts: [], ...more };
  const sheet = { drawing: { radii: [radii, radii] }, positions: { points: [points, points], bounds } };
  return placeLabels(
    request as never,
    sheet as never,
    frameOf({ x: 0.5, y: 0.5, zoom: 1 }, bounds, size, 1, 1),
    measure,
  );
}

const boxOf = ({ x, y, text, face }: Label) => [
  x,
  y - typefaces[face].size / 2,
  x + measure(text),
  y + typefaces[face].size / 2,
];

test.each([1, 2, 3, 4, 5])("labels stay in the window and clear of each other (seed %i)", (seed) => {
  for (const size of [
    { width: 1000, height: 740 },
    { width: 340, height: 520 },
  ]) {
    const boxes = layOut(seed, 2000, size).map(boxOf);
    expect(boxes.length).toBeGreaterThan(10);
    for (const [i, a] of boxes.entries()) {
      expect(a[0] >= 0 && a[1] >= 0 && a[2] <= size.width && a[3] <= size.height).toBe(true);
      expect(boxes.slice(0, i).filter((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3])).toEqual([]);
    }
  }
});

test("the most important mark is labelled first, and regions are named among the marks", () => {
  const labels = layOut(1, 500);
  expect(labels.find(({ face }) => face === "major")?.text).toMatch(/^0 /);
  expect(labels.filter(({ text }) => text === "Region").length).toBeGreaterThan(5);
});

test("a spotlight labels its own marks only, and a callout carries its note", () => {
  const labels = layOut(1, 500, undefined, { spotlight: [300, 301], callouts: [{ mark: 400, note: " · 3 hops" }] });
  expect(labels.map(({ text }) => Number.parseInt(text, 10))).toEqual([400, 300, 301]);
  expect(labels[0].text).toMatch(/ · 3 hops$/);
});

test("a long name is shortened, and a right-to-left one is isolated", () => {
  expect(displayText("src/very/long/path/name.go", 12)).toBe("src/v…ame.go");
  expect(displayText("Food and Agriculture", 10)).toBe("Food and…");
  expect(displayText("חיפה", 12)).toBe("\u2068חיפה\u2069");
});
