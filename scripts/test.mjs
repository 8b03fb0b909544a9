// Installs what is missing and runs every test.
import { attempt, fail, output, run } from "./tools.mjs";

await import("./build.mjs");
const { findChromium } = await import("./chromium.mjs");
const show = { stdio: "inherit" };
const quietly = { stdio: "ignore" };

function installChromium() {
  console.error("Chromium was not found; installing it.");
  if (attempt("npx", ["playwright", "install", "chromium"], { timeout: 300_000 })) return;
  if (process.getuid?.() === 0 && attempt("apt-get", ["update", "-qq"])) {
    attempt("apt-get", ["install", "-y", "-qq", "chromium"], { env: { DEBIAN_FRONTEND: "noninteractive" } });
  }
}

const race =
  output("go", ["env", "CGO_ENABLED"]) === "1" && attempt(output("go", ["env", "CC"]), ["--version"], quietly);
if (!race) console.log("No C compiler: the Go tests run without the race detector.");
if (!process.env.GATEMAP_TEST_POSTGRES)
  console.log("GATEMAP_TEST_POSTGRES is not set: the PostgreSQL tests are skipped.");
run("go", ["test", "./..."], show);
// The detector slows the number-crunching tests over tenfold, so it gets those where goroutines share state.
if (race) {
  run("go", ["test", "-race", "./server/internal/...", "./simplify/internal/parallel"], show);
  run("go", ["test", "-race", "-run=Socket|Viewer|Pending", "./server"], show);
  run("go", ["test", "-race", "-run=^TestSame.*Cores$", "./simplify/internal/cover", "./simplify/layout"], show);
}
run("npx", ["vitest", "run", "--dir", "web/app"], show);

if (!findChromium()) installChromium();
if (!findChromium()) {
  fail(
    "the browser tests need Chromium, and it could not be installed. Install it (`sudo apt-get install chromium`, " +
      "`brew install --cask chromium`), or set GATEMAP_CHROMIUM to the path of Chromium or Chrome.",
  );
}
run("npx", ["playwright", "test"], show);
