import { expect, test } from "vitest";
import { noFilter } from "../../client/options";
import type { Column, GateGraph, Value } from "../../client/types";
import { boundsOf } from "../picture/camera";
import type { Theme } from "../picture/theme";
import { colorColumn, colorTerritories } from "./coloring";
import { applyFilter } from "./filter";
import { backboneOf } from "./links";
import { Names } from "./names";
import { foldPositions } from "./positions";
import { spacingOf } from "./spacing";
import { joinTerritories } from "./territories";

const theme = { missing: "grey", categories: ["a", "b", "c"], ramp: ["low", "middle", "high"] } as Theme;
const column = (kind: Column["kind"], ...values: Value[]): Column => ({ name: "c", kind, values });
const gateGraph = (gates: number[], territory: number[], links = {}) =>
  ({ gates: Uint32Array.from(gates), territory: Int32Array.from(territory), links }) as GateGraph;

test("search ranks an id, then whole names, starts, words and the rest", () => {
  const names = new Names({
    ids: ["0", "1", "2", "3", "ana", "5"],
    labels: ["Havana", "Doña Ana", "Anaheim", "ANA", "x", ""],
  });
  expect(names.search(" ana ", 9)).toEqual([4, 3, 2, 1, 0]);
  expect(names.search("dona", 9)).toEqual([1]);
  expect(names.texts[5]).toBe("5");
});

test("a filter hides what fails it or has no value", () => {
  const hidden = (filter: object) =>
    applyFilter({ ...noFilter, ...filter }, column("real", 0, 2.5, null, 7))?.hidden.join("");
  expect(hidden({})).toBeUndefined();
  expect(hidden({ min: 0, max: 2.5 })).toBe("0011");
  expect(hidden({ is: "null" })).toBe("1111");
  expect(hidden({ by: "distance" })).toBe("0010");
});

test("each kind of column gets its kind of scale", () => {
  const paint = (values: Column) => {
    const { classes, colors } = colorColumn("attribute:c", values, new Uint32Array(), theme);
    return Array.from(classes, (place) => colors[place]).join(" ");
  };
  expect(paint(column("real", 9, -1, null, 0.5))).toBe("high low grey middle");
  expect(paint(column("text", "x", "y", "y", null))).toBe("b a a grey");
  expect(paint(column("integer", 7, 3, 3))).toBe("b a a");
  expect(paint(column("text", "#ff0000", null))).toBe("#ff0000 grey");
});

test("territories that touch differ in colour", () => {
  const places = [0, 1, 2, 3, 4, 5, 6];
  const edges = Uint32Array.of(0, 3, 3, 6, 1, 4, 2, 5, 5, 6);
  const { classes } = colorTerritories(gateGraph(places, places), edges, theme);
  for (let i = 0; i < edges.length; i += 2) expect(classes[edges[i]]).not.toBe(classes[edges[i + 1]]);
});

test("a vertex folds into its gate, unless it is open, loose or has none", () => {
  const original = Float32Array.of(0, 0, 1, 0, 5, 0, 6, 0, 9, 9);
  const graph = gateGraph([0, 2], [0, 0, 1, 1, -1]);
  const across = (open: number[], loose: number[]) => {
    const { points } = foldPositions(
      original,
      boundsOf(original),
      graph,
      Float32Array.of(10, 0, 20, 0),
      open,
      loose,
      [],
    );
    return [...points[1].filter((_, i) => i % 2 === 0)];
  };
  expect(across([], [])).toEqual([10, 10, 20, 20, 9]);
  expect(across([1], [])).toEqual([10, 10, 20, 21, 9]);
  expect(across([], [1])).toEqual([10, 11, 20, 20, 9]);
});

test("the backbone always spans the gates, and grows with its budget", () => {
  const links = { pairs: Uint32Array.of(0, 1, 1, 2, 0, 2, 2, 3, 0, 3), backbone: Uint8Array.of(1, 1, 1, 1, 0) };
  const marks = (budget: number) =>
    backboneOf(gateGraph([0, 1, 2, 3], [], links), Float32Array.of(0, 0, 1, 0, 3, 0, 9, 0), budget).marks.join("");
  expect([marks(0), marks(11), marks(12), marks(Infinity)]).toEqual(["11010", "11010", "11110", "11110"]);
});

test("spacing is that of the crowd, whatever lies far from it", () => {
  const grid = Array.from({ length: 2500 }, (_, i) => [3 * (i % 50), 3 * Math.floor(i / 50)]).flat();
  for (const points of [grid, [...grid, 500, 500]]) {
    expect(spacingOf(Float32Array.from(points), 0.5)).toBeGreaterThan(5);
    expect(spacingOf(Float32Array.from(points), 0.5)).toBeLessThan(7.5);
  }
});

test("an edge between territories is drawn once, and only when both are there", () => {
  const graph = gateGraph([0, 2], [0, 0, 1]);
  const first = { vertices: [0, 1], positions: [0, 0, 1, 0], edges: [0, 1, 1, 2] };
  const second = { vertices: [2], positions: [2, 0], edges: [2, 1] };
  expect([...joinTerritories(graph, first).edges]).toEqual([0, 1]);
  expect([...joinTerritories(graph, second, first).edges]).toEqual([0, 1, 1, 2]);
});
