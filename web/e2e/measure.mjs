// Measures the viewer in headless Chromium, and prints lines of JSON. `go run ./cmd/bench browser opening` makes
// tables of them.
//
//   node web/e2e/measure.mjs use FILE              blocking, transfer and memory during each action
//   node web/e2e/measure.mjs open FILE [BINARY]    the time from an upload to the first and the final picture
//   node web/e2e/measure.mjs first FILE [BINARY]   the same, but it stops at the first picture
//
// It drives bin/gatemap, so run `npm run build` first.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "@playwright/test";
import { findChromium } from "../../scripts/chromium.mjs";
import { executable, root } from "../../scripts/tools.mjs";

const [mode, file, binary = join(root, "bin", executable)] = process.argv.slice(2);
const mark = "gatemap";
const tourSteps = 120;

const ready = async (page) => {
  await page.locator("#graph:is([data-state=ready], [data-state=error])").waitFor();
  if ((await page.locator("#graph").getAttribute("data-state")) === "error") {
    throw new Error(await page.locator("#problem").textContent());
  }
};

/** The renderer is named once a painting is on screen. */
async function painted(page) {
  const obstacle = page.locator("#columns, .notice.error").filter({ visible: true });
  await page.locator("#graph[data-renderer]").or(obstacle).first().waitFor();
  if (await obstacle.count()) throw new Error(`The file did not open: ${await obstacle.first().textContent()}`);
}

async function upload(page, home) {
  await page.goto(home);
  const start = performance.now();
  await page.getByLabel("Choose a graph file").setInputFiles(file);
  await painted(page);
  const first = performance.now() - start;
  if (mode === "first") return { first };
  await ready(page);
  return { first, final: performance.now() - start };
}

/** Each action calls `step` after every part of it that a transfer budget applies to. */
const actions = {
  async Opening(page, step, url) {
    await page.goto(url);
    await step();
  },
  async Toggling(page, step) {
    for (const name of ["Original", "Gates"]) {
      await page.getByRole("button", { name, exact: true }).click();
      await step();
    }
  },
  async Searching(page, step) {
    await page.locator("#search").pressSequentially("1234", { delay: 100 });
    await page.getByRole("option", { name: /1234/ }).first().click();
    await step();
  },
  async "Zooming from the whole map to single vertices"(page, step) {
    await page.keyboard.press("0");
    await step();
    for (let i = 0; i < 11; i++) {
      await page.keyboard.press("+");
      await step();
    }
    await page.keyboard.press("Escape");
  },
  async Colouring(page, step) {
    await page.keyboard.press("0");
    await step();
    await page.getByText("Appearance").click();
    await page.getByLabel("Colour by").selectOption("degree");
    await step();
  },
};

/** Visits windows that all differ, and returns the page's peak memory in each half of the way. */
async function tour(page, devtools) {
  await page.locator("#graph").focus();
  const peaks = [0, 0];
  const keys = [
    "+",
    "+",
    "+",
    "ArrowLeft",
    "ArrowUp",
    "-",
    "ArrowRight",
    "-",
    "ArrowDown",
    "ArrowRight",
    "-",
    "ArrowLeft",
  ];
  for (let i = 0; i < tourSteps; i++) {
    await page.keyboard.press(i === 0 ? "+" : keys[i % keys.length]);
    await ready(page);
    if (i % 10 < 9) continue;
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
    const half = Math.floor((2 * i) / tourSteps);
    peaks[half] = Math.max(peaks[half], usedSize + backingStorageSize);
  }
  return { steps: tourSteps, peaks };
}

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

/** Counts the bytes that a page receives, apart from its scripts. */
async function meter(page, devtools) {
  const received = { bytes: 0 };
  const scripts = new Set();
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => {
      received.bytes += Buffer.byteLength(payload);
    }),
  );
  devtools.on("Network.responseReceived", ({ requestId, type }) => type === "Script" && scripts.add(requestId));
  devtools.on("Network.loadingFinished", ({ requestId, encodedDataLength }) => {
    if (!scripts.has(requestId)) received.bytes += encodedDataLength;
  });
  await devtools.send("Network.enable");
  return received;
}

async function newPage(browser) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(3_600_000);
  return page;
}

async function use(browser, url) {
  const page = await newPage(browser);
  const devtools = await page.context().newCDPSession(page);
  const received = await meter(page, devtools);
  for (const [action, perform] of Object.entries(actions)) {
    let bytes = 0;
    const step = async () => {
      await ready(page);
      [bytes, received.bytes] = [Math.max(bytes, received.bytes), 0];
    };
    await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
    await perform(page, step, url);
    await step();
    await page.evaluate((name) => void performance.mark(name), mark);
    console.log(JSON.stringify({ action, bytes, ...longestTask(await browser.stopTracing()) }));
  }
  console.log(JSON.stringify(await tour(page, devtools)));
}

const data = mkdtempSync(join(tmpdir(), "gatemap-bench-"));
const server = spawn(binary, ["serve", "--no-open", "--addr", "127.0.0.1:0", "--data", data], {
  stdio: ["ignore", "pipe", "ignore"],
});
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  let home;
  for await (const line of createInterface(server.stdout)) {
    home = line.match(/http:\/\/[^/\s]+/)?.[0];
    if (home) break;
  }
  if (!home) throw new Error(`${binary} did not start.`);
  const page = await newPage(browser);
  const times = await upload(page, home);
  const url = page.url();
  await page.close();
  if (mode === "use") await use(browser, url);
  else console.log(JSON.stringify(times));
} finally {
  await browser.close();
  if (server.kill()) await once(server, "exit");
  rmSync(data, { recursive: true, force: true });
}
