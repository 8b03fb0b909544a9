import * as town from "./support/town";
import { colors, type Drawing, expect, test, unlikeness, ViewerPage } from "./support/viewer";

const fills = ({ discs }: Drawing) => new Set(discs.map(({ fill }) => fill));

test("the toggle, its key and side by side draw what the API reports", async ({ viewer, page }) => {
  const { nodes, links } = await viewer.gates();
  await viewer.open();
  await viewer.expectCounts(nodes.length, links.length);
  await expect(viewer.result).toHaveText(
    `${nodes.length} gates stand for 147 vertices. Every distance of 4 or more is exact.`,
  );

  await viewer.press("Original");
  await expect(viewer.graph).toHaveAttribute("data-view", "original");
  await viewer.expectCounts(town.vertices, town.edges);
  const { discs } = await viewer.drawing();
  expect(discs).toHaveLength(town.vertices);
  expect(discs.filter(({ fill }) => fill === colors.gate)).toHaveLength(nodes.length);

  await page.keyboard.press("t");
  await expect(viewer.graph).toHaveAttribute("data-view", "gates");
  await expect(viewer.button("Gates")).toHaveAttribute("aria-pressed", "true");

  await viewer.press("Side by side");
  await viewer.expectCounts(town.vertices + nodes.length, town.edges + links.length);
  await viewer.drag(await viewer.pixelOf("v0.5-11.3"), 8, 40);
  const places = (await viewer.drawing()).discs.filter(({ fill }) => fill === colors.gate).map(({ x, y }) => [x, y]);
  expect(viewer.param("camera")).not.toBeNull();
  expect(places).toHaveLength(2 * nodes.length);
  // One camera: each gate has the same place in both panes, give or take the rule between them.
  places.slice(0, nodes.length).forEach(([x, y], i) => {
    expect(Math.hypot(x - places[nodes.length + i][0], y - places[nodes.length + i][1])).toBeLessThan(1.5);
  });
});

test("a toggle is animated unless motion is reduced, and a still picture is not redrawn", async ({ viewer, page }) => {
  await viewer.open();
  const paintings = await page.evaluateHandle(() => {
    const counter = { count: 0 };
    const transfer = ImageBitmapRenderingContext.prototype.transferFromImageBitmap;
    ImageBitmapRenderingContext.prototype.transferFromImageBitmap = function (bitmap) {
      counter.count++;
      transfer.call(this, bitmap);
    };
    return counter;
  });
  const painted = () => paintings.evaluate(({ count }) => count);
  await viewer.press("Original");
  await page.waitForTimeout(300);
  expect(await painted()).toBe(1);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await viewer.press("Gates");
  expect(await painted()).toBeGreaterThan(2);
});

test("gates are sized by territory, links by weight, and the legend says so", async ({ viewer }) => {
  await viewer.open();
  const { discs, lines } = await viewer.drawing();
  expect(new Set(discs.filter(({ fill }) => fill === colors.gate).map(({ r }) => r)).size).toBeGreaterThan(2);
  expect(new Set(lines.map(({ width }) => width)).size).toBeGreaterThan(2);
  await expect(viewer.legend).toContainText("Gate, sized by its territory");
  await expect(viewer.legend).toContainText(/Link, thinner when longer: 1 hop to \d hops/);
});

test("components without gates stay in sight, dimmed and explained", async ({ viewer }) => {
  await viewer.open();
  const dimmed = async () => (await viewer.drawing()).discs.filter(({ opacity }) => opacity < 0.5);
  expect(await dimmed()).toHaveLength(town.islandSize);
  await expect(viewer.legend).toContainText("1 component needs no gates");
  await viewer.enter("Simplification (epsilon)", "30");
  await expect(viewer.result).toHaveText("No gates are needed: no two connected vertices are 30 or more hops apart.");
  await viewer.expectCounts(0, 0);
  expect(await dimmed()).toHaveLength(town.vertices);
});

test("epsilon, method, gate limit and stretch each give the API's gate graph", async ({ viewer, page }) => {
  const expectGates = async (query: string) => {
    const { nodes, links } = await viewer.gates(query);
    await viewer.expectCounts(nodes.length, links.length);
    return links.length;
  };
  await viewer.open();
  await page.getByRole("slider", { name: "Simplification" }).press("ArrowRight");
  const exact = await expectGates("epsilon=5");
  await viewer.enter("Link detail (stretch)", "1.5");
  const kept = await expectGates("epsilon=5&stretch=1.5");
  expect(kept).toBeLessThan(exact);
  await expect(viewer.result).toContainText("at most 50% too long");
  await expect(page.locator("#stretch-hint")).toContainText(`${kept} of ${exact} links kept`);
  await page.getByRole("slider", { name: "Link detail" }).press("End");
  await viewer.unfold("Method");
  await viewer.choose("Choose gates by", "Sampling (more gates)");
  await expectGates("epsilon=5&method=sample");
  await viewer.enter("Gate limit", "20");
  await expectGates("max_gates=20&method=sample");
  await viewer.press("Auto");
  await expectGates("epsilon=auto&method=sample");
});

test("a dense gate graph opens with a strong backbone and the other links faint", async ({ server, page }) => {
  const viewer = new ViewerPage(page, await server.generate("scale-free", 600));
  await viewer.open("epsilon=3");
  const { nodes, links } = await viewer.gates("epsilon=3");
  const { lines } = await viewer.drawing();
  const [faint, strong] = [lines.filter(({ width }) => width < 0.6), lines.filter(({ width }) => width >= 0.6)];
  const total = (groups: typeof lines) => groups.reduce((sum, { count }) => sum + count, 0);
  const ink = (groups: typeof lines) =>
    groups.reduce((sum, { count, opacity }) => sum + count * opacity, 0) / total(groups);
  expect(total(lines)).toBe(links.length);
  expect(total(strong)).toBeLessThan(Math.min(3 * nodes.length, total(faint)));
  expect(ink(strong)).toBeGreaterThan(3 * ink(faint));
  await expect(viewer.legend).toContainText("outside the backbone");
});

test("opening a gate unfolds its territory in place", async ({ viewer, page }) => {
  const { nodes, links } = await viewer.gates();
  await viewer.open();
  const gate = nodes.find(({ id }) => town.placeOf(id).every((place) => place > 2 && place < 9))?.id ?? "";
  await page.mouse.dblclick(...(await viewer.pixelOf(gate)));
  await expect(viewer.remarks).toContainText("1 territory unfolded");
  await viewer.ready();
  const size = Number((await viewer.selection.textContent())?.match(/A gate for (\d+)/)?.[1]);
  expect(size).toBeGreaterThan(1);
  await expect(viewer.graph).toHaveAttribute("data-nodes", String(nodes.length + size - 1));
  await viewer.press("Fold all");
  await viewer.expectCounts(nodes.length, links.length);
});

test("labels never overlap, more appear on zooming in, and they can be turned off", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original&camera=5.5,-5.5,0.4&layout=file");
  await viewer.press("Fit to window");
  const fitted = (await viewer.drawing()).labels;
  await viewer.press("Zoom in");
  await viewer.press("Zoom in");
  const close = (await viewer.drawing()).labels;
  expect(fitted.length).toBeGreaterThan(10);
  expect(close.filter(({ text }) => !fitted.some((label) => label.text === text)).length).toBeGreaterThan(5);
  await viewer.press("Fit to window");
  await viewer.press("Zoom out");
  await viewer.press("Zoom out");
  for (const labels of [fitted, close, (await viewer.drawing()).labels]) {
    const overlapping = labels.filter((a) =>
      labels.some((b) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < a.height),
    );
    expect(overlapping).toEqual([]);
  }
  await viewer.unfold("Appearance");
  await page.getByLabel("Show labels").uncheck();
  expect((await viewer.drawing()).labels).toEqual([]);
});

test("colour and size follow territory, attributes, degree and community", async ({ viewer }) => {
  await viewer.open("epsilon=4&view=original&layout=file");
  await viewer.unfold("Appearance");
  await viewer.choose("Colour by", "Territory");
  expect(fills(await viewer.drawing()).size).toBeGreaterThan(6);
  await viewer.choose("Colour by", "Attribute: ward");
  await expect(viewer.legend).toContainText(/east \(96\).*west \(48\).*sea \(3\)/);
  expect(fills(await viewer.drawing()).size).toBe(3);
  await viewer.choose("Colour by", "Detected community");
  await expect(viewer.legend).toContainText("Colour by community");
  await viewer.choose("Colour by", "Degree");
  expect(fills(await viewer.drawing()).size).toBe(3);

  await viewer.choose("Size by", "Attribute: height");
  await expect(viewer.legend).toContainText("Size follows height");
  const northward = (await viewer.drawing()).discs.sort((a, b) => b.y - a.y);
  expect(northward.at(-1)?.r).toBeGreaterThan(2 * northward[0].r);
});

test("the three layouts differ, and each gives the same picture again", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original");
  await viewer.unfold("Appearance");
  const pictures = [await viewer.photograph()];
  for (const layout of ["The file's coordinates", "Classic force"]) {
    await viewer.choose("Layout", layout);
    const picture = await viewer.photograph();
    for (const other of pictures) expect(await unlikeness(page, picture, other)).toBeGreaterThan(0.5);
    pictures.push(picture);
  }
  const { discs } = await viewer.drawing();
  await page.reload();
  expect((await viewer.drawing()).discs).toEqual(discs);
});

test("WebGL draws the same picture as Canvas 2D", async ({ viewer, page }) => {
  const query = "epsilon=4&view=both&color=territory&labels=off";
  await viewer.open(query);
  await expect(viewer.graph).toHaveAttribute("data-renderer", "canvas");
  const canvas = await viewer.photograph();
  await viewer.open(`${query}&renderer=webgl`);
  await expect(viewer.graph).toHaveAttribute("data-renderer", "webgl");
  expect(await unlikeness(page, canvas, await viewer.photograph())).toBeLessThan(0.15);
});
