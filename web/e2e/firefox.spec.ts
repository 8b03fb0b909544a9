import { writeFileSync } from "node:fs";
import { launch, type Page } from "puppeteer-core";
import { findFirefox } from "../../scripts/chromium.mjs";
import { gatemap } from "./support/server";
import { expect, test, unlikeness } from "./support/viewer";

// Playwright drives only its own patched Firefox. Puppeteer drives the system's, over WebDriver BiDi.
const executablePath = findFirefox();
test.skip(!executablePath, "Firefox was not found. Install it, or set GATEMAP_FIREFOX to its path.");

/** The light colour scheme, whatever the desktop has. */
const preferences = { "layout.css.prefers-color-scheme.content-override": 1 };

async function expectDrawn(tab: Page, data: Record<string, unknown> = {}): Promise<void> {
  const read = () => tab.$eval("#graph", (graph) => ({ ...(graph as HTMLElement).dataset })).catch(() => ({}));
  await expect.poll(read).toMatchObject({ state: "ready", ...data });
}

/** The painted picture at a set size, as `resize` and `photograph` give it in Chromium. */
async function photograph(tab: Page, url: string): Promise<Buffer> {
  // Puppeteer's goto can miss the load of a page that writes to its history at once.
  await tab.$eval(
    "#graph",
    (graph, url) => {
      graph.remove();
      location.assign(url);
    },
    url,
  );
  await expectDrawn(tab);
  await tab.$eval("#graph", async (graph) => {
    Object.assign((graph as HTMLElement).style, { flex: "none", width: "640px", height: "448px" });
    for (const other of document.querySelectorAll<HTMLElement>(".picture > :not(#graph)")) other.style.display = "none";
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  });
  await expectDrawn(tab);
  return Buffer.from((await (await tab.$("#graph"))?.screenshot()) ?? []);
}

test("in Firefox a file opens as a map that zooms, toggles, searches and looks as in Chromium", async ({
  map,
  page,
  server,
}) => {
  test.slow();
  const browser = await launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox: preferences,
    timeout: 120_000,
  });
  try {
    const tab = await browser.newPage();
    tab.setDefaultTimeout(120_000);
    await tab.setViewport({ width: 1280, height: 800 });
    const errors: unknown[] = [];
    tab.on("pageerror", (error) => errors.push(error));

    const file = test.info().outputPath("road.txt");
    writeFileSync(file, gatemap("generate", "road", "--nodes", "2000"));
    await tab.goto(server.url);
    await (await tab.$("input[name=file]"))?.uploadFile(file);
    await expectDrawn(tab, { view: "gates", level: "0" });

    await tab.mouse.move(780, 400);
    for (let notch = 0; notch < 8; notch++) await tab.mouse.wheel({ deltaY: -120 });
    await expectDrawn(tab, { level: expect.not.stringMatching(/^0$/) });
    expect(await tab.evaluate(() => location.search)).toContain("camera=");
    await tab.click(".toggle [value=original]");
    await expectDrawn(tab, { view: "original" });
    await tab.type("#search", "1234");
    await tab.locator("#search-list [role=option]::-p-text(1234)").click();
    await expect.poll(() => tab.$eval("#inspector", (card) => card.textContent)).toContain("1234");

    for (const query of [`level=auto&zoom=3`, "epsilon=12"].map((view) => `${view}&layout=file&labels=off`)) {
      await map.open(query);
      await map.resize(640, 448);
      const inFirefox = await photograph(tab, `${map.uploaded.url}?${await map.aim(query)}`);
      expect(await unlikeness(page, await map.photograph(), inFirefox)).toBeLessThan(0.2);
    }
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
