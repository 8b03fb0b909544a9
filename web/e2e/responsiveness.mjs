// Measures how long the viewer blocks its main thread. It prints a line of JSON for each act.
//
//   node web/e2e/responsiveness.mjs FILE
//
// It drives bin/gatemap, so run `npm run build` first. `go run ./cmd/bench browser` makes a table of it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "@playwright/test";
import { findChromium } from "../../scripts/chromium.mjs";
import { executable, root } from "../../scripts/tools.mjs";

const mark = "gatemap";

const acts = {
  Loading: (page, url) => page.goto(url),
  async Toggling(page) {
    for (const name of ["Original", "Gates", "Original"]) {
      await page.getByRole("button", { name, exact: true }).click();
      await ready(page);
    }
  },
  async Clicking(page) {
    const { x, y, width, height } = await page.locator("#graph").boundingBox();
    // Some of these miss, as a user's do.
    for (let step = 0; !page.url().includes("select=") || step < 3; step++) {
      await page.mouse.click(x + width / 2 + 17 * step, y + height / 2, { delay: 50 });
      await ready(page);
    }
  },
  async Searching(page) {
    await page.locator("#search").pressSequentially("1234", { delay: 100 });
    await page.keyboard.press("Enter");
  },
  async "Colouring territories"(page) {
    await page.getByText("Appearance").click();
    await page.getByLabel("Colour by").selectOption("territory");
  },
};

const ready = (page) => page.locator("#graph[data-state=ready]").waitFor({ timeout: 600_000 });

/** The longest task of the page's main thread, in milliseconds on the clock and on the processor. */
function longestTask(trace) {
  const { traceEvents } = JSON.parse(trace);
  const thread = ({ pid, tid }) => `${pid} ${tid}`;
  // The trace also holds the main threads of the browser's own pages, so the viewer's is found by a mark.
  const main = new Set(traceEvents.filter(({ name }) => name === mark).map(thread));
  const tasks = traceEvents.filter((event) => event.name.endsWith("RunTask") && main.has(thread(event)));
  if (tasks.length === 0) throw new Error("The trace holds no task of the main thread.");
  const longest = (field) => tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000;
  return { wall: longest("dur"), processor: longest("tdur") };
}

const data = mkdtempSync(join(tmpdir(), "gatemap-bench-"));
const flags = ["--no-open", "--addr", "127.0.0.1:0", "--data", data];
const server = spawn(join(root, "bin", executable), ["serve", process.argv[2], ...flags], {
  stdio: ["ignore", "pipe", "ignore"],
});
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  let url;
  for await (const line of createInterface(server.stdout)) {
    url = line.match(/http\S+\/g\/\S+/)?.[0];
    if (url) break;
  }
  if (!url) throw new Error(`gatemap could not serve ${process.argv[2]}.`);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  for (const [act, perform] of Object.entries(acts)) {
    await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
    await perform(page, url);
    await ready(page);
    await page.evaluate((name) => void performance.mark(name), mark);
    console.log(JSON.stringify({ act, ...longestTask(await browser.stopTracing()) }));
  }
} finally {
  await browser.close();
  if (server.kill()) await once(server, "exit");
  rmSync(data, { recursive: true, force: true });
}
