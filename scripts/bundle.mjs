// Builds static/dist/: a bundle for each file in web/app/entries/, the county sample and the coasts.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { countyGraph } from "./counties.mjs";
import { countryOutlines } from "./countries.mjs";
import { root } from "./tools.mjs";

const outdir = join(root, "static", "dist");
const folder = join(root, "web", "app", "entries");
const entries = readdirSync(folder, { withFileTypes: true }).map((entry) => join(folder, entry.name));
const selfContained = (path) => /(worker|standalone)\.ts$/.test(path);

rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });

const common = { outdir, bundle: true, minify: true, target: "es2022", metafile: true, logLevel: "warning" };
const builds = await Promise.all([
  build({ ...common, entryPoints: entries.filter((path) => !selfContained(path)), format: "esm", splitting: true }),
  build({ ...common, entryPoints: entries.filter(selfContained), format: "iife" }),
]);
writeFileSync(join(outdir, "counties.json"), JSON.stringify(countyGraph()));
writeFileSync(join(outdir, "countries.json"), JSON.stringify(countryOutlines()));

// A release's third-party notices list what really went in.
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = inputs.flatMap((path) => path.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? []);
writeFileSync(
  join(outdir, "packages.json"),
  JSON.stringify([...new Set([...packages, "us-atlas", "world-atlas"])].sort()),
);
