import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { expect, Server, test } from "./support/server";

const roads = "source,target\na,b\nb,c\nc,d\n";
const towns = "id,label\na,Alta\nb,Bodø\nc,Cork\nd,Derry\ne,Ely\n";
const flights = "carrier,home,away\nSK,Oslo,Bergen\nDY,Oslo,Bodø\nSK,Bergen,Bodø\nDY,Bodø,Alta\n";

const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const choose = (page: Page, name: string, text: string) =>
  page.getByLabel("Choose a graph file").setInputFiles(file(name, text));

async function expectViewer(page: Page, sizes: string): Promise<void> {
  await expect(page.locator("#graph")).toHaveAttribute("data-state", "ready");
  await expect(page.getByText(sizes).first()).toBeVisible();
}

test.beforeEach(({ page, server }) => page.goto(server.url));

test("the pictures load, and the large one switches", async ({ page }) => {
  const widths = await page
    .locator("main img")
    .evaluateAll((all: HTMLImageElement[]) => all.map((i) => i.naturalWidth));
  expect(widths).toHaveLength(8);
  expect(widths).not.toContain(0);
  await expect(page.locator(".after")).toHaveCSS("opacity", "1");
  await page.getByRole("radio", { name: /vertices/ }).check();
  await expect(page.locator(".after")).toHaveCSS("opacity", "0");
});

test("a sample opens in one click", async ({ page }) => {
  await page.getByRole("link", { name: /US counties/ }).click();
  await expectViewer(page, "3,108 vertices");
});

test("a chosen file opens at once, and again after Back", async ({ page }) => {
  await choose(page, "roads.csv", roads);
  await expectViewer(page, "4 vertices · 3 edges");
  await page.goBack();
  await choose(page, "roads.csv", roads);
  await expectViewer(page, "4 vertices · 3 edges");
});

test("two dropped files are a graph and its vertex table", async ({ page }) => {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
      return transfer;
    },
    { "nodes.csv": towns, "edges.csv": roads },
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await expectViewer(page, "5 vertices · 3 edges");
});

test("a vertex table can be chosen beside the file", async ({ page }) => {
  await page.getByText("add a vertex table").click();
  await choose(page, "roads.csv", roads);
  await page.getByLabel("Vertex table").setInputFiles(file("towns.csv", towns));
  await page.getByRole("button", { name: "Open the map" }).click();
  await expectViewer(page, "5 vertices · 3 edges");
});

test("pasted text is shown, then opens", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((text) => navigator.clipboard.writeText(text), roads);
  await page.keyboard.press("ControlOrMeta+v");
  await expect(page.getByLabel("Edges, one a line")).toHaveValue(roads);
  await page.keyboard.press("Enter");
  await expectViewer(page, "4 vertices · 3 edges");
});

test("a bad file gets its line, and the next one opens", async ({ page }) => {
  await choose(page, "cut.json", '{"nodes": [\n{"id": ');
  await expect(page.getByRole("alert")).toContainText("cut.json, line 2");
  await choose(page, "roads.csv", roads);
  await expectViewer(page, "4 vertices · 3 edges");
});

test("a file past the limit is refused before it is sent", async ({ page }) => {
  const strict = await Server.start("--max-upload", "1KiB");
  try {
    await page.goto(strict.url);
    await strict.halt();
    await choose(page, "long.txt", "1 2\n".repeat(300));
    await expect(page.getByRole("alert")).toContainText("larger than 1.0 KiB, the limit set by --max-upload");
  } finally {
    await strict.stop();
  }
});

test("an ambiguous table lets the user pick its columns", async ({ page }) => {
  await choose(page, "flights.csv", flights);
  await expect(page.getByRole("cell", { name: "Alta" })).toBeVisible();
  await page.getByLabel("The first row", { exact: true }).selectOption("Is a header");
  await expect(page.getByRole("status")).toContainText("4 vertices · 4 edges");
  await page.getByLabel("Source column").focus();
  await page.getByLabel("Source column").selectOption("carrier");
  await expect(page.getByRole("status")).toContainText("5 vertices · 4 edges");
  await expect(page.getByLabel("Source column")).toBeFocused();
  await page.getByRole("button", { name: "Open the map" }).click();
  await expectViewer(page, "5 vertices · 4 edges");

  await page.getByRole("link", { name: "gatemap" }).click();
  // The first reading had an address too, so it stays.
  await expect(page.getByRole("link", { name: "flights.csv", exact: true })).toHaveCount(2);
});

test("a table that fails is put right without another upload", async ({ page }) => {
  await choose(page, "gap.csv", "source,target,via\na,b,x\nb,,y\n");
  await expect(page.getByRole("alert")).toContainText("line 3");
  await page.getByLabel("Target column").selectOption("via");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.getByRole("button", { name: "Open the map" }).click();
  await expectViewer(page, "4 vertices · 2 edges");
});

test("a doubtful table gets a question, with what each answer gives", async ({ page }) => {
  await choose(page, "lists.csv", "from,to\na,b|c\nb,c\nc,d|a\n");
  await expect(page.getByRole("alert")).toContainText("may be a list");
  await page.getByRole("link", { name: /each name in a list.*4 vertices · 4 edges/ }).click();
  await expect(page.getByRole("status")).toContainText("4 vertices · 4 edges");
  await page.getByRole("button", { name: "Open the map" }).click();
  await expectViewer(page, "4 vertices · 4 edges");
});

test("bad rows are skipped with a button, and listed", async ({ page }) => {
  await choose(page, "gap.csv", "source,target\na,b\n,c\nb,c\n");
  await page.getByRole("button", { name: "Skip bad rows" }).click();
  await expect(page.getByRole("status")).toContainText("Skipped line 3");
  await page.getByRole("button", { name: "Open the map" }).click();
  await expectViewer(page, "3 vertices · 2 edges");
});

test("the owner renames a graph, sets it to expire and deletes it", async ({ page, server }) => {
  await choose(page, "roads.csv", roads);
  await page.waitForURL(/\/g\//);
  const link = page.url();
  await page.goto(server.url);
  await page.getByRole("link", { name: "Settings of roads.csv" }).click();
  await page.getByLabel("Name").fill("Coast road");
  await page.getByLabel("Expires").selectOption("In a week");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("status")).toHaveText("Saved.");

  await page.goto(server.url);
  await expect(page.getByRole("listitem").filter({ hasText: "Coast road" })).toContainText("expires");
  await page.getByRole("link", { name: "Settings of Coast road" }).click();
  await page.getByText("Delete this graph").click();
  await page.getByRole("button", { name: "Delete for good" }).click();
  await expect(page.getByRole("status")).toHaveText("The graph is deleted.");
  await page.goto(link);
  await expect(page.getByRole("heading")).toHaveText("No graph at this link");
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 340],
] as const) {
  test(`every page passes axe and fits ${width} pixels in ${colorScheme}`, async ({ page, server }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    async function check(): Promise<void> {
      for (const fold of await page.locator("summary").all()) await fold.click();
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }

    await choose(page, `${"long".repeat(30)}.csv`, flights);
    await page.waitForURL(/import/);
    await check();
    const theirs = await server.upload("theirs.csv", roads);
    for (const url of [page.url().replace(/import.*/, "settings"), `${theirs.url}/settings`, `${theirs.url}x`]) {
      await page.goto(url);
      await check();
    }
    await page.goto(server.url);
    await choose(page, "empty.txt", "");
    await expect(page.getByRole("alert")).toBeVisible();
    await check();
  });
}
