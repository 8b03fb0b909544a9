import { copyFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { vertices } from "./support/country";
import { colors, type Disc, expect, test, unlikeness, type ViewerPage } from "./support/viewer";

const opening = "level=auto&layout=file";

const figure = async (map: ViewerPage, name: string) => Number(await map.graph.getAttribute(`data-${name}`));

const near = (a: Pick<Disc, "x" | "y">, b: Pick<Disc, "x" | "y">, reach = 0.5) =>
  Math.hypot(a.x - b.x, a.y - b.y) <= reach;

test("a new graph opens on level 0, over named regions and dust", async ({ map, page }) => {
  await page.goto(map.uploaded.url);
  await map.ready();
  const [top] = await map.levels();
  await expect(map.graph).toHaveAttribute("data-level", "0");
  expect(await figure(map, "nodes")).toBe(top.gates);
  expect(top.gates).toBeLessThanOrEqual(200);
  expect(await figure(map, "links")).toBeLessThanOrEqual(600);
  await expect(map.result).toContainText(/% of pairs|is exact/);
  const { discs, regions, dust, labels } = await map.drawing();
  expect(discs.filter(({ fill }) => fill === colors.gate)).toHaveLength(top.gates);
  expect([regions > 3, dust > 0]).toEqual([true, true]);
  expect(labels.filter(({ size }) => size > 13).length).toBeGreaterThan(2);
});

test("zooming in adds levels down to the vertices, and nothing shown moves or vanishes", async ({ map }) => {
  await map.open(`${opening}&zoom=1`);
  const { width, height } = await map.size();
  const levels = [0];
  let before = (await map.drawing()).discs;
  for (let step = 0; step < 6; step++) {
    await map.press("Zoom in");
    const { discs } = await map.drawing();
    const staying = before
      .map(({ x, y }) => ({ x: width / 2 + 1.6 * (x - width / 2), y: height / 2 + 1.6 * (y - height / 2) }))
      .filter(({ x, y }) => x > 0 && y > 0 && x < width && y < height);
    expect(staying.length).toBeGreaterThan(10);
    expect(staying.filter((old) => !discs.some((disc) => near(disc, old)))).toEqual([]);
    expect(discs.length).toBe(await figure(map, "nodes"));
    expect(discs.length).toBeLessThanOrEqual(3000);
    levels.push(await figure(map, "level"));
    before = discs;
  }
  expect(levels).toEqual(levels.toSorted());
  expect(levels.at(-1)).toBe((await map.levels()).length);
});

test("the original is dust from afar and marks from near, and a click picks from either", async ({ map, page }) => {
  await map.open(`${opening}&view=original&zoom=1`);
  expect(await figure(map, "nodes")).toBeLessThan(vertices / 10);
  const { discs } = await map.drawing();
  const box = await map.size();
  const spots = [0, 12, 24, 36, 48].map((dx) => ({ x: box.width / 2 + dx, y: box.height / 2 }));
  const spot = spots.find((spot) => !discs.some((disc) => near(disc, spot, disc.r + 7))) ?? spots[0];
  await page.mouse.click(box.x + spot.x, box.y + spot.y);
  await expect(map.selection).toContainText("Damson");

  await map.open(`${opening}&view=original&zoom=10`);
  expect(await figure(map, "links")).toBeGreaterThan(await figure(map, "nodes"));
});

test("a search goes to a vertex that no level holds, and a route is framed with its stops named", async ({
  map,
  page,
}) => {
  await map.open(opening);
  await page.getByRole("combobox", { name: "Search" }).fill("Elm 7");
  await page.getByRole("listbox").getByRole("option").first().click();
  await expect(page).toHaveURL(/camera=/);
  const { width, height } = await map.size();
  const { discs, labels } = await map.drawing();
  expect(labels.map(({ text }) => text)).toContain("Elm 7");
  expect(discs.some((disc) => near(disc, { x: width / 2, y: height / 2 }))).toBe(true);

  await map.press("Route from here");
  await page.getByRole("combobox", { name: "Search" }).fill("Fir 300");
  const camera = map.param("camera");
  await page.getByRole("listbox").getByRole("option").first().click();
  await expect.poll(() => map.param("camera")).not.toBe(camera);
  const texts = (await map.drawing()).labels.map(({ text }) => text);
  expect(texts).toEqual(expect.arrayContaining(["Elm 7", expect.stringMatching(/^Fir 300 · \d+ hops$/)]));
  expect(texts.length).toBeGreaterThan(10);
});

test("a dragged gate is pinned, and stays where it was put on the next level", async ({ map }) => {
  await map.open(`${opening}&zoom=1`);
  const box = await map.size();
  const away = ({ x, y }: Disc) => Math.hypot(x - box.width / 2, y - box.height / 2);
  const [gate] = (await map.drawing()).discs.filter(({ r }) => r > 4).sort((a, b) => away(a) - away(b));
  await map.drag([box.x + gate.x, box.y + gate.y], box.width / 2 - gate.x + 20, box.height / 2 - gate.y + 20);
  await expect(map.remarks).toContainText("1 vertex pinned");
  await map.press("Zoom in");
  await map.press("Zoom in");
  const put = { x: box.width / 2 + 20 * 1.6 ** 2, y: box.height / 2 + 20 * 1.6 ** 2 };
  expect((await map.drawing()).discs.some((disc) => disc.fill === colors.gate && near(disc, put, 4))).toBe(true);
});

test("a new level fades in, and the old picture fills in while the server is slow", async ({ map, page }) => {
  let held: (() => void)[] | undefined;
  await page.routeWebSocket(/\/ws$/, (socket) => {
    socket
      .connectToServer()
      .onMessage((message) => (held ? held.push(() => socket.send(message)) : socket.send(message)));
  });
  await map.open(`${opening}&zoom=1`);
  for (let i = 0; i < 4; i++) await map.press("Zoom in");
  held = [];
  for (let i = 0; i < 4; i++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("-");
  await page.keyboard.press("-");
  await expect(map.graph).toHaveAttribute("data-state", "loading");
  // The left edge is far outside the last picture, and within Alder and Elm.
  const colorsAtEdge = () =>
    page
      .locator(".pane canvas")
      .first()
      .evaluate((canvas: HTMLCanvasElement) => {
        const context = new OffscreenCanvas(100, canvas.height).getContext("2d") as OffscreenCanvasRenderingContext2D;
        context.drawImage(canvas, 0, 0);
        const scale = new DOMMatrix(canvas.style.transform).a;
        return scale === 1
          ? new Set(new Uint32Array(context.getImageData(0, 0, 100, canvas.height).data.buffer)).size
          : 0;
      });
  await expect.poll(colorsAtEdge).toBeGreaterThan(20);

  await page.emulateMedia({ reducedMotion: "no-preference" });
  const opacities = await page.evaluateHandle(() => {
    const seen: number[] = [];
    const note = (records: MutationRecord[]) =>
      seen.push(...records.map(({ target }) => Number((target as HTMLElement).style.opacity || 1)));
    new MutationObserver(note).observe(document.querySelector(".pane") as Node, {
      subtree: true,
      attributeFilter: ["style"],
    });
    return seen;
  });
  for (const release of held.splice(0)) release();
  held = undefined;
  await map.ready();
  expect((await opacities.jsonValue()).some((opacity) => opacity < 1)).toBe(true);
  await expect(page.locator(".pane canvas")).toHaveCount(2);
});

test("no picture takes more than 1 MB, and the toggle takes none", async ({ map, page }) => {
  const sizes: number[] = [];
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => Buffer.isBuffer(payload) && sizes.push(payload.length)),
  );
  await map.open(`${opening}&zoom=3`);
  const count = sizes.length;
  await map.press("Original");
  await map.press("Gates");
  expect(sizes).toHaveLength(count);
  await map.press("Zoom in");
  expect(sizes).toHaveLength(count + 1);
  expect(Math.max(...sizes)).toBeLessThan(1_000_000);
});

test("the HTML file zooms through the levels with no server, in either colour scheme", async ({
  map,
  page,
  context,
}) => {
  await map.open(`${opening}&zoom=1`);
  const gates = await figure(map, "nodes");
  const summary = await map.result.textContent();
  const file = test.info().outputPath("country.html");
  const { path, bytes } = await map.download(/^Interactive HTML file/);
  expect(bytes.length).toBeLessThan(6_000_000);
  await copyFile(path, file);
  await context.setOffline(true);
  await page.goto(pathToFileURL(file).href);
  await map.ready();
  expect([await figure(map, "level"), await figure(map, "nodes")]).toEqual([0, gates]);
  await expect(map.result).toHaveText(summary ?? "");
  for (let i = 0; i < 6; i++) await map.press("Zoom in");
  expect(await figure(map, "level")).toBeGreaterThan(1);
  await expect(map.result).not.toHaveText(summary ?? "");
  const light = await map.photograph();
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(async () => unlikeness(page, light, await map.photograph())).toBeGreaterThan(2);
});

for (const query of [
  opening,
  `${opening}&color=attribute:city&zoom=3`,
  `${opening}&view=original&filter=attribute:city&is=Damson&zoom=7`,
]) {
  test(`the server draws the same picture as the browser: ${query}`, async ({ map, page, context }) => {
    // The size is a multiple of the 64 pixels that the browser rounds to, and its width decides the scale.
    await page.setViewportSize({ width: 1500, height: 1000 });
    await map.open(`${query}&labels=off`);
    await map.resize(1152, 896);
    const own = await map.drawing();
    const screen = await map.photograph();
    const theirs = await context.newPage();
    await theirs.setViewportSize({ width: 1200, height: 1000 });
    await theirs.setContent(await map.serverPicture(`${query}&labels=off`, 1152, 896));
    const discs = await theirs.locator(":is(.gates, .vertices) circle").evaluateAll((all) =>
      all.map((disc) => ({
        x: Number(disc.getAttribute("cx")),
        y: Number(disc.getAttribute("cy")),
        r: Number(disc.getAttribute("r")),
        fill: disc.closest("[color]")?.getAttribute("color"),
      })),
    );
    expect(discs.length).toBeGreaterThan(Math.max(0.9 * own.discs.length, 50));
    // Each further row of the server's legend lifts its picture by half a row.
    const unmatched = [0, 11, 22].map((lift) =>
      discs.filter(
        ({ x, y, r, fill }) =>
          !own.discs.some(
            (other) => near({ x, y: y + lift }, other) && Math.abs(r - other.r) < 0.2 && fill === other.fill,
          ),
      ),
    );
    expect(Math.min(...unmatched.map(({ length }) => length))).toBe(0);
    if (query !== opening) return;
    const pixels = await theirs.screenshot({ clip: { x: 8, y: 8, width: 1152, height: 896 } });
    expect(await unlikeness(page, screen, pixels)).toBeLessThan(0.3);
  });
}
