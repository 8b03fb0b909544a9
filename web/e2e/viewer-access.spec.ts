import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { colors, expect, test } from "./support/viewer";

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
}

test("search, selection, walking and routes work from the keyboard", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original&layout=file");
  const { keyboard } = page;
  const type = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
    await viewer.ready();
  };
  await type("/", "I", "s", "l", "e", "ArrowDown", "Enter");
  await expect(page).toHaveURL(/select=isle1/);
  await type("/", "C", "a", "f", "Enter");
  await expect(page).toHaveURL(/select=v1-1/);
  await type("ArrowRight", "ArrowRight", "ArrowUp");
  await expect(page).toHaveURL(/select=v3-2/);
  await expect(page.locator("#announcer")).toContainText("D2 St");
  await type("r", "/", "K", "9", "Enter");
  await expect(viewer.route).toContainText("14 hops");
  await type("Escape");
  await expect(viewer.route).toBeHidden();

  await type("0", "+", "ArrowRight");
  const [x, , zoom] = viewer.param("camera")?.split(",").map(Number) ?? [];
  expect(zoom).toBe(1.6);
  await type("ArrowRight");
  expect(Number(viewer.param("camera")?.split(",")[0])).toBeGreaterThan(x);
  await type("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText("Walk to a neighbour");
});

test("the table lists every gate, a page at a time, and leads to each", async ({ viewer, page }) => {
  const gates = (await viewer.gates("epsilon=2")).nodes.map(({ id }) => id);
  await viewer.open("epsilon=2");
  await viewer.press("Table");
  await page.getByLabel("Gates only").check();
  const range = page.getByRole("dialog").getByRole("status");
  await expect(range).toContainText(`of ${gates.length}`);
  const column = (place: number) => page.locator(`dialog tbody tr > :nth-child(${place})`).allTextContents();
  const [ids, territories] = [await column(2), await column(3)];
  while (ids.length < gates.length) {
    await viewer.press("Next");
    await expect(range).toContainText(`${ids.length + 1}–`);
    ids.push(...(await column(2)));
    territories.push(...(await column(3)));
  }
  expect(ids.toSorted()).toEqual(gates.toSorted());
  expect(territories.reduce((sum, size) => sum + Number(size), 0)).toBe(144);
  await page.locator("dialog tbody button").last().click();
  await expect(viewer.selection).toContainText("A gate for");
  expect(viewer.param("select")).toBe(ids.at(-1));
});

test("the picture follows the colour scheme, and axe finds nothing serious in either", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&select=v3-3&from=v0-0&to=v7-9&verify=on&filter=attribute:ward&is=west");
  for (const title of ["Appearance", "Method", "About"]) await viewer.unfold(title);
  await page.getByRole("combobox", { name: "Search" }).fill("St");
  await expectAccessible(page);
  const accented = async () => (await viewer.drawing()).discs.some(({ fill }) => fill === colors.gate);
  expect(await accented()).toBe(true);

  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(accented).toBe(false);
  await page.locator("#downloads summary").click();
  await expectAccessible(page);
  await viewer.press("Table");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await viewer.press("Keyboard shortcuts");
  await expectAccessible(page);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });

  test("the picture fills the window, and takes taps and pinches", async ({ viewer, page, context }) => {
    await viewer.open("epsilon=4&view=original&layout=file");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await viewer.graph.boundingBox())?.height).toBeGreaterThan(480);
    await page.touchscreen.tap(...(await viewer.pixelOf("v4-6")));
    await expect(viewer.selection).toContainText("E6 St");
    await expectAccessible(page);
    await viewer.button("Clear the selection").tap();

    const devtools = await context.newCDPSession(page);
    const fingers = (reach: number) => [-1, 1].map((way, id) => ({ id, x: 180 + way * reach, y: 300 }));
    await devtools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
    await devtools.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(120) });
    await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect(page).toHaveURL(/camera=[^&]+,3$/);

    await expect(page.getByLabel("Simplification (epsilon)")).toBeHidden();
    await viewer.button("Controls").tap();
    await viewer.enter("Simplification (epsilon)", "5");
    await expect(viewer.result).toContainText("of 5 or more");
  });
});
