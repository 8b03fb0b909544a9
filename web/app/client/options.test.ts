import { expect, test } from "vitest";
import { formatOptions, type Options, parseOptions, roundCamera, serverQuery } from "./options";

const defaults = parseOptions("").options;

const everything: Options = {
  view: "both",
  epsilon: 5,
  maxGates: 40,
  method: "skip",
  effort: 0,
  stretch: 1.5,
  length: "1/weight",
  layout: "force",
  camera: { x: -1.5e-7, y: 0, zoom: 12 },
  from: "a&b=c",
  to: "100%2C",
  color: "attribute:a:b",
  size: "degree",
  labels: false,
  filters: [
    { by: "distance", near: "Doña Ana", is: "x y", min: 0, max: -2.5 },
    { by: "pagerank", near: "", is: "", min: 0.5, max: null },
  ],
  level: null,
  route: true,
  scale: "numbers",
  label: "id",
  regions: false,
  sort: "-degree",
  rows: "gates",
  select: "0",
  open: ["7", "007"],
  pins: [{ id: "Smith, J.", x: 1e21, y: -2 }],
  sheet: "plots",
  verify: true,
  renderer: "webgl",
};

test("every option survives the address, together and alone", () => {
  const alone = Object.entries(everything).map(([name, value]) => ({ ...defaults, [name]: value }));
  for (const options of [everything, ...alone]) {
    expect(parseOptions(formatOptions(options))).toEqual({ options, ignored: [] });
  }
});

test("an address states the view, epsilon and method, and no other default", () => {
  expect(formatOptions(defaults)).toBe("view=gates&epsilon=auto&method=cover");
});

test("an address on the map states its layout, and no epsilon", () => {
  expect(formatOptions({ ...defaults, level: 0 })).toBe("view=gates&level=0&layout=distances");
  expect(parseOptions("level=auto&layout=auto").options).toEqual({ ...defaults, level: "auto", layout: "auto" });
});

test("the blank fields of a form mean the defaults", () => {
  expect(parseOptions("epsilon=&stretch=&effort=&from=&camera=")).toEqual({ options: defaults, ignored: [] });
});

test.each(["view=map", "epsilon=3x", "camera=1,2", "camera=1,2,0", "camera=1,,2", "pin=1,2", "size=big", "min=NaN"])(
  "%s is reported, not guessed at",
  (param) => expect(parseOptions(param)).toEqual({ options: defaults, ignored: [param] }),
);

test("the server is asked only about what it computes", () => {
  expect(serverQuery(everything)).toBe("epsilon=5&max_gates=40&method=skip&effort=0&stretch=1.5&length=1%2Fweight");
  expect(serverQuery({ ...defaults, layout: "file" })).toContain("layout=file");
});

test("a camera is rounded to a few digits", () => {
  expect(roundCamera({ x: 1234.56789, y: 1 / 3, zoom: 5 / 3 })).toEqual({ x: 1234.568, y: 0.3333333, zoom: 1.667 });
});
