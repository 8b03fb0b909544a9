import { once } from "node:events";
import { copyFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { pathToFileURL } from "node:url";
import * as town from "./support/town";
import { expect, test, unlikeness, ViewerPage } from "./support/viewer";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function copyLink(viewer: ViewerPage): Promise<string> {
  await viewer.press("Copy link");
  await expect(viewer.page.getByText("Link copied")).toBeVisible();
  return viewer.page.evaluate(() => navigator.clipboard.readText());
}

test("a copied link restores the picture, with its pins, in another browser", async ({ viewer, page, browser }) => {
  const gate = (await viewer.gates()).nodes[9].id;
  await viewer.open(`epsilon=4&color=community&size=degree&open=${gate}&from=v0-0&to=v7-9&filter=component&is=1`);
  const box = await viewer.graph.boundingBox();
  const [disc] = (await viewer.drawing()).discs.filter(({ x }) => x < 500).sort((a, b) => b.r - a.r);
  await viewer.drag([(box?.x ?? 0) + disc.x, (box?.y ?? 0) + disc.y], -60, 45);
  await expect(viewer.remarks).toContainText("1 vertex pinned");
  const moved = (await viewer.drawing()).discs.filter(({ x, y }) => Math.hypot(x - disc.x + 60, y - disc.y - 45) < 12);
  expect(moved).not.toEqual([]);
  await page.mouse.move(600, 300);
  await page.mouse.wheel(0, -200);
  await expect(page).toHaveURL(/camera=/);

  const link = await copyLink(viewer);
  expect(link).toBe(page.url());
  const other = new ViewerPage(await browser.newPage(), viewer.uploaded);
  await other.page.goto(link);
  expect(await other.drawing()).toEqual(await viewer.drawing());
  await other.press("Unpin all");
  expect((await other.drawing()).discs).not.toEqual((await viewer.drawing()).discs);
  await other.page.close();
});

test("Back and Forward step through the views, but not through moves of the camera", async ({ viewer, page }) => {
  await viewer.open();
  await viewer.press("Original");
  await viewer.enter("Simplification (epsilon)", "6");
  await viewer.press("Zoom in");
  await page.goBack();
  await expect(page.getByLabel("Simplification (epsilon)")).toHaveValue("4");
  await expect(viewer.result).toContainText("of 4 or more");
  await page.goBack();
  await expect(viewer.graph).toHaveAttribute("data-view", "gates");
  await page.goForward();
  await page.goForward();
  await expect(viewer.result).toContainText("of 6 or more");
  expect(viewer.param("camera")).toMatch(/,1\.6$/);
});

test("a view too long for an address gets a short link", async ({ viewer, page }) => {
  const pins = town.corners.map(([x, y]) => `pin=${x + 0.123456},${-y},${town.idAt(x, y)}`);
  await viewer.open(`epsilon=4&layout=file&${pins.join("&")}`);
  await viewer.press("Original");
  await viewer.press("Zoom in");
  const link = await copyLink(viewer);
  expect(link).toMatch(/\?saved=[\w-]+&camera=[^&]+$/);
  await expect(page).toHaveURL(link);
  const drawing = await viewer.drawing();
  await page.goto("about:blank");
  await page.goto(link);
  await expect(viewer.remarks).toContainText("144 vertices pinned");
  expect(await viewer.drawing()).toEqual(drawing);
});

test("the PNG and SVG exports match the screen, and add a caption with the legend", async ({
  viewer,
  page,
  context,
}) => {
  await viewer.open("epsilon=4&view=both&from=v0-0&to=v7-9&camera=1,1,1.2");
  const screen = await viewer.photograph();
  const png = await viewer.download("PNG image");
  expect(png.name).toBe("town-csv-both.png");
  const [width, height] = [screen.readUInt32BE(16), screen.readUInt32BE(20)];
  expect(png.bytes.readUInt32BE(16)).toBe(width);
  expect(png.bytes.readUInt32BE(20)).toBeGreaterThan(height + 40);
  expect(await unlikeness(page, screen, png.bytes, height)).toBeLessThan(0.08);
  expect((await viewer.drawing()).caption).toMatch(/Every distance of 4 or more is exact.*Gate, sized by/);
  const blank = await context.newPage();
  await blank.setContent((await viewer.download("SVG drawing")).bytes.toString());
  expect(await unlikeness(page, screen, await blank.locator("body > svg").screenshot(), height)).toBeLessThan(0.25);
});

test("the HTML file shows both views with no server", async ({ viewer, page, context }) => {
  const { nodes, links } = await viewer.gates();
  await viewer.open();
  await viewer.press("Controls");
  const screen = await viewer.photograph();
  const file = test.info().outputPath("town.html");
  await copyFile((await viewer.download("Interactive HTML file")).path, file);
  await context.setOffline(true);
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await viewer.expectCounts(nodes.length, links.length);
  const gates = await viewer.photograph();
  expect(await unlikeness(page, screen, gates)).toBeLessThan(0.15);
  await viewer.press("Original");
  await viewer.expectCounts(town.vertices, town.edges);
  expect(await unlikeness(page, gates, await viewer.photograph())).toBeGreaterThan(0.5);
  expect(requests).toHaveLength(1);
});

test("the download menu gives the graph of the view, in each format", async ({ viewer }) => {
  await viewer.open();
  await viewer.enter("Simplification (epsilon)", "5");
  const json = async () => JSON.parse((await viewer.download("Node-link JSON")).bytes.toString());
  expect((await json()).nodes).toHaveLength((await viewer.gates("epsilon=5")).nodes.length);
  await viewer.press("Original");
  const { nodes } = await json();
  expect(nodes).toHaveLength(town.vertices);
  expect(Object.keys(nodes[0])).toEqual(expect.arrayContaining(["gate", "territory", "ward", "x", "y"]));
  const marks = { GraphML: "<graphml", GEXF: "<gexf", DOT: " -- ", CSV: "source,", "Cytoscape JSON": '"elements"' };
  for (const [format, mark] of Object.entries(marks)) {
    expect((await viewer.download(format)).bytes.toString().toLowerCase()).toContain(mark);
  }
});

test("the iframe snippet shows the view in another site's page", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original");
  await page.locator("#downloads summary").click();
  await viewer.press("Embed in a page…");
  const snippet = page.getByLabel("HTML to embed");
  await expect(snippet).toHaveValue(/^<iframe /);
  const html = await snippet.inputValue();
  const site = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(html));
  await once(site.listen(0, "127.0.0.1"), "listening");
  try {
    await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/`);
    const frame = page.frameLocator("iframe");
    await expect(frame.locator("#graph[data-state=ready]")).toHaveAttribute("data-nodes", String(town.vertices));
    await frame.getByRole("button", { name: "Gates" }).click();
    await expect(frame.locator("#graph[data-state=ready]")).toHaveAttribute("data-view", "gates");
    await expect(frame.getByRole("link", { name: "Explore" })).toHaveAttribute("href", /\?view=gates&epsilon=4/);
  } finally {
    site.close().closeAllConnections();
  }
});

test("markup in a graph stays text in the page and in its exports", async ({ server, page }) => {
  const label = "</script><b id=x>&amp;<!--";
  const path = ["a", "b", "c", "d", "e"];
  const graph = {
    nodes: path.map((id) => ({ id, label: label + id, "<i>note</i>": label })),
    links: path.slice(1).map((target, i) => ({ source: path[i], target })),
  };
  const viewer = new ViewerPage(page, await server.upload("<b id=x>.json", JSON.stringify(graph)));
  await viewer.open("epsilon=2&select=c&from=a&to=e&color=attribute:<i>note</i>");
  await expect(viewer.selection).toContainText(`<i>note</i>${label}`);
  await page.getByRole("combobox", { name: "Search" }).fill("script");
  await expect(page.getByRole("listbox")).toContainText(label);
  expect((await viewer.drawing()).labels.map(({ text }) => text)).toContain(`${label}a`);
  await expect(page.locator("b, i")).toHaveCount(0);

  const file = test.info().outputPath("markup.html");
  await copyFile((await viewer.download("Interactive HTML file")).path, file);
  await page.goto(pathToFileURL(file).href);
  await viewer.ready();
  await expect(page.getByRole("heading")).toHaveText("<b id=x>.json");
  await expect(viewer.legend).toContainText(label);
  await expect(page.locator("b, i")).toHaveCount(0);
});
