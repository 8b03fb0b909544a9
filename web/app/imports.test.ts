import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A layer may import itself and the layers after it. */
const layers = ["entries", "ui", "render", "model", "client", "util"];

/** Maps each module, named by its path under web/app, to the modules that it imports. Type imports count. */
function importsOf(sources: Record<string, string>) {
  return new Map(
    Object.entries(sources).map(([name, text]) => [
      name,
      [...text.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]*)"/g)].map(([, path]) => posix.join(name, "..", path)),
    ]),
  );
}

function upwardImports(imports: Map<string, string[]>) {
  const depth = (name: string) => layers.indexOf(name.split("/")[0]);
  return [...imports].flatMap(([name, targets]) => [
    ...(depth(name) < 0 ? [`${name} is in no layer`] : []),
    ...targets.filter((target) => depth(target) < depth(name)).map((target) => `${name} imports ${target}`),
  ]);
}

function cycles(imports: Map<string, string[]>) {
  const found: string[] = [];
  const finished = new Set<string>();
  const visit = (name: string, path: string[]) => {
    if (path.includes(name)) found.push([...path.slice(path.indexOf(name)), name].join(" > "));
    if (path.includes(name) || finished.has(name)) return;
    for (const target of imports.get(name) ?? []) visit(target, [...path, name]);
    finished.add(name);
  };
  for (const name of imports.keys()) visit(name, []);
  return found;
}

function byFolder(imports: Map<string, string[]>) {
  const folders = new Map<string, string[]>();
  for (const [name, targets] of imports) {
    const folder = posix.dirname(name);
    const others = targets.map(posix.dirname).filter((other) => other !== folder);
    folders.set(folder, [...(folders.get(folder) ?? []), ...others]);
  }
  return folders;
}

const root = new URL(".", import.meta.url);
const files = readdirSync(root, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/"));
const app = importsOf(
  Object.fromEntries(
    files
      .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
      .map((file) => [file.slice(0, -3), readFileSync(new URL(file, root), "utf8")]),
  ),
);

test("imports point down the layers", () => {
  expect(app.get("entries/viewer")).toContain("ui/viewer");
  expect(upwardImports(app)).toEqual([]);
});

test("no modules import each other in a circle", () => {
  expect(cycles(app)).toEqual([]);
});

test("no folders import each other in a circle", () => {
  expect(cycles(byFolder(app))).toEqual([]);
});

test("the checks catch an upward import, a stray module and a circle", () => {
  const faulty = importsOf({
    "model/a": 'import type { B } from "../ui/b";',
    "ui/b": 'const c = await import("./c");',
    "ui/c": 'export { a } from "../model/a";',
    stray: "",
  });
  expect(upwardImports(faulty)).toEqual(["model/a imports ui/b", "stray is in no layer"]);
  expect(cycles(faulty)).toEqual(["model/a > ui/b > ui/c > model/a"]);
  expect(cycles(byFolder(faulty))).toEqual(["model > ui > model"]);
});
