import * as town from "./support/town";
import { expect, test } from "./support/viewer";

test("a new graph opens as a map, and a fixed epsilon is one click away", async ({ viewer, page }) => {
  await viewer.open("");
  await expect(viewer.button("Map")).toHaveAttribute("aria-pressed", "true");
  await expect(viewer.graph).toHaveAttribute("data-level", /\d/);
  await expect(page.getByLabel("Simplification (epsilon)")).toHaveValue("");

  await viewer.press("Fixed ε");
  expect([viewer.param("level"), viewer.param("epsilon"), viewer.param("layout")]).toEqual([null, "auto", "auto"]);
  await viewer.enter("Simplification (epsilon)", "5");
  await expect(viewer.result).toContainText("Every distance of 5");
  await viewer.press("Map");
  expect([viewer.param("level"), viewer.param("epsilon")]).toEqual(["auto", null]);
  await viewer.press("Fixed ε");
  expect(viewer.param("epsilon")).toBe("5");
});

test("a level can be held, and downloads follow it", async ({ viewer, page, server }) => {
  const { id, url } = await server.generate("scale-free", 1500);
  await page.goto(url);
  await viewer.ready();
  const levels = await (await fetch(`${server.url}/api/v1/graphs/${id}/levels`)).json();
  const menu = page.getByLabel("Level", { exact: true });
  await expect(menu.locator("option")).toHaveCount(levels.length + 1);
  await menu.selectOption("1");
  await expect(viewer.graph).toHaveAttribute("data-level", "1");
  expect(JSON.parse((await viewer.download("Node-link JSON")).bytes.toString()).nodes).toHaveLength(levels[1].gates);
  await viewer.graph.press("]");
  await expect(menu).toHaveValue("0");
});

test("the page says what a gate is", async ({ viewer, page }) => {
  await viewer.open();
  await viewer.button("What is a gate?").click();
  const help = page.getByRole("dialog", { name: "What is a gate?" });
  await expect(help).toContainText("shortest routes pass through");
  await expect(help.getByRole("img")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(help).toBeHidden();
});

test("the legend stays off the picture while the panel is open", async ({ viewer, page }) => {
  await viewer.open();
  const rows = viewer.legend.getByRole("listitem");
  await expect(page.locator("#panel").locator(rows).first()).toBeInViewport();
  await viewer.press("Controls");
  await expect(rows.first()).toBeHidden();
  await viewer.legend.getByText("Legend").click();
  await expect(page.locator(".picture").locator(rows).first()).toBeInViewport();
});

test("regions have a legend line and a switch", async ({ viewer, page, server }) => {
  await page.goto((await server.generate("road", 3000)).url);
  await expect(viewer.legend).toContainText(/region/i);
  await viewer.unfold("Appearance");
  await page.getByLabel("Show regions").uncheck();
  await expect(viewer.legend).not.toContainText(/region/i);
  await expect(page).toHaveURL(/regions=off/);
});

test("several filters apply at once, and each can be removed", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original&layout=file&filter=attribute:ward&is=west");
  const second = page.getByRole("group", { name: "Filter 2" });
  await second.getByLabel("And by").selectOption("attribute:height");
  await viewer.enter("At least", "100");
  await viewer.expectCounts(8, 10);
  await expect(viewer.remarks).toContainText("8 vertices match");
  await expect(viewer.legend).toContainText("ward is west, and height is at least 100");
  await page.reload();
  await viewer.expectCounts(8, 10);
  await viewer.choose("Show only by", "Remove this filter");
  await viewer.expectCounts(24, 34);
  await expect(page.getByLabel("At least")).toHaveValue("100");
});

test("size follows betweenness and PageRank, which then show in the card", async ({ viewer }) => {
  await viewer.open("epsilon=4&view=original&layout=file&select=isle0");
  await viewer.unfold("Appearance");
  await viewer.choose("Size by", "Betweenness");
  await expect(viewer.legend.getByText("Size follows betweenness", { exact: true })).toBeVisible();
  const radii = (await viewer.drawing()).discs.map(({ r }) => r);
  expect(Math.max(...radii)).toBeGreaterThan(2 * Math.min(...radii));
  await expect(viewer.selection).toContainText("betweenness0");
  await viewer.choose("Size by", "PageRank");
  // A triangle on its own keeps the share that it starts with.
  await expect(viewer.selection).toContainText(`PageRank${Number((1 / town.vertices).toPrecision(3))}`);
});

test("the table pages, sorts and filters all vertices", async ({ viewer, page }) => {
  await viewer.open();
  await viewer.press("Table");
  const dialog = page.getByRole("dialog", { name: "Table of vertices" });
  const rows = dialog.locator("tbody tr");
  await expect(dialog.getByRole("status")).toHaveText(`1–50 of ${town.vertices}`);
  await dialog.getByRole("button", { name: "height" }).click();
  await expect(rows.first()).toContainText(/^A11 Stv0-11.*west110\.5/);
  await dialog.getByRole("button", { name: "height" }).click();
  await expect(dialog.getByRole("columnheader", { name: "height" })).toHaveAttribute("aria-sort", "ascending");
  await dialog.getByRole("button", { name: "Next" }).click();
  await expect(dialog.getByRole("status")).toContainText("51–100");
  await dialog.getByRole("button", { name: "Next" }).click();
  await expect(rows.last()).toContainText("Isle");

  await viewer.open("epsilon=4&layout=file&sheet=table&sort=-label&filter=attribute:ward&is=sea");
  await expect(rows.locator("th")).toHaveText(["Isle 2", "Isle 1", "Isle 0"]);
  await dialog.getByRole("button", { name: "Isle 1" }).click();
  await expect(viewer.selection).toContainText("isle1");
});

test("a vertex table added later makes a copy, and the first link stays as it was", async ({
  viewer,
  page,
  server,
}) => {
  const { url } = await server.upload("ring.txt", "1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n");
  await page.goto(`${url}?epsilon=2&view=original&select=2`);
  await viewer.ready();
  const before = await viewer.drawing();
  await viewer.unfold("About this graph");
  await page.getByRole("link", { name: "Add a vertex table" }).click();
  const send = async (text: string) => {
    await page
      .getByLabel("Vertex table")
      .setInputFiles({ name: "t.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await viewer.button("Add the table").click();
  };
  await send("id,name\n8,Nobody\n");
  await expect(page.getByRole("alert")).toContainText("t.csv");
  await send("id,name\n1,Ada\n2,Bo\n3,Cy\n4,Di\n5,Ed\n6,Flo\n8,Nobody\n");
  await expect(viewer.selection.getByRole("heading", { level: 2 })).toHaveText("Bo");
  expect(page.url()).not.toContain(url);
  expect((await viewer.drawing()).discs).toEqual(before.discs);

  await page.goto(`${url}?epsilon=2&view=original&select=2`);
  expect(await viewer.drawing()).toEqual(before);
});
