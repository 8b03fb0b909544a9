import { expect, test } from "vitest";
import { binWidth, degreePoints, distancePoints, formatNumber, formatShare, meanDegree, type Summary } from "./data";

function summary(parts: Partial<Summary>): Summary {
  return { distances: [], degrees: [], diameter: 0, meanDistance: 0, sampled: false, ...parts };
}

test("a count of hops is plotted at that count", () => {
  expect(distancePoints(summary({ distances: [{ from: 3, to: 4, share: 1 }] }), 1)).toEqual([{ x: 3, y: 1 }]);
});

test("the same spread of distances has the same height in narrow and wide bins", () => {
  const wide = summary({ distances: [{ from: 0, to: 10, share: 1 }] });
  const narrow = summary({ distances: [0, 5].map((from) => ({ from, to: from + 5, share: 0.5 })) });
  expect(distancePoints(wide, 10)).toEqual([{ x: 5, y: 1 }]);
  expect(distancePoints(narrow, 10)).toEqual([
    { x: 2.5, y: 1 },
    { x: 7.5, y: 1 },
  ]);
});

test("a bin's width has no floating-point residue", () => {
  expect(binWidth(summary({ distances: [{ from: 0.2, to: 0.3, share: 1 }] }))).toBe(0.1);
  expect(binWidth(summary({}))).toBe(0);
});

test("degrees are shares of the vertices", () => {
  const star = summary({
    degrees: [
      { degree: 1, count: 3 },
      { degree: 3, count: 1 },
    ],
  });
  expect(degreePoints(star).map(({ y }) => y)).toEqual([0.75, 0.25]);
  expect(meanDegree(star)).toBe(1.5);
});

test("numbers are short, and small ones do not round to zero", () => {
  expect([5242, 1234.56, 6.0489, 0.000123456].map(formatNumber)).toEqual(["5,242", "1,235", "6.05", "0.000123"]);
  expect([0.25, 0.00001].map(formatShare)).toEqual(["25%", "0.001%"]);
});
