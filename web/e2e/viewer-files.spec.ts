// What the viewer makes of the names, colours and classes in a user's own file.
import type { Locator } from "@playwright/test";
import { expect, test } from "./support/viewer";

const ring = (n: number) => Array.from({ length: n }, (_, v) => [v, (v + 1) % n]);
const edgeList = (n: number) => ring(n).join("\n");
const table = (heading: string, n: number, row: (v: number) => string) =>
  [heading, ...Array.from({ length: n }, (_, v) => `${v},${row(v)}`)].join("\n");
const leftOf = async (locator: Locator) => (await locator.boundingBox())?.x ?? Number.NaN;

test("labels come from the column of names, which can be changed", async ({ viewer, page, server }) => {
  const nodes = table(
    "id,site_id,page_name,page_type",
    30,
    (v) => `${900 + v},Page ${v >> 1},${v % 2 ? "club" : "shop"}`,
  );
  await page.goto(`${(await server.upload("pages.csv", edgeList(30), nodes)).url}?view=original`);
  const labels = async () => (await viewer.drawing()).labels.map(({ text }) => text);
  expect(await labels()).toContain("Page 3");
  await page.getByRole("combobox", { name: "Search" }).fill("page 7");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText([/^Page 714 · shop/, /^Page 715 · club/]);

  await viewer.unfold("Appearance");
  await viewer.choose("Label with", "Attribute: site_id");
  expect((await labels()).filter((text) => !/^9\d\d$/.test(text))).not.toContain("Page 3");
  expect(await labels()).toContainEqual(expect.stringMatching(/^9\d\d$/));
});

test("a file from Gephi opens with its colours, sizes and positions", async ({ viewer, page, server }) => {
  const node = (
    v: number,
  ) => `<node id="${v}" label="N${v}"><attvalues><attvalue for="m" value="${v % 12}"/></attvalues>
    <viz:size value="${v === 0 ? 40 : 10}"/><viz:position x="${v}" y="${v % 2}"/><viz:color r="200" g="${v % 2 ? 60 : 120}" b="20"/></node>`;
  const gexf = `<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3"><graph>
    <attributes class="node"><attribute id="m" title="Modularity Class" type="integer"/></attributes>
    <nodes>${Array.from({ length: 24 }, (_, v) => node(v)).join("")}</nodes>
    <edges>${ring(24).map(([a, b]) => `<edge source="${a}" target="${b}"/>`)}</edges></graph></gexf>`;
  await page.goto((await server.upload("drawn.gexf", gexf)).url);
  const discs = (await viewer.drawing()).discs.filter(({ fill }) => fill.startsWith("#c8")).sort((a, b) => a.x - b.x);
  expect(discs.map(({ fill }) => fill)).toEqual(Array.from({ length: 24 }, (_, v) => (v % 2 ? "#c83c14" : "#c87814")));
  expect(discs[0].r).toBeGreaterThan(1.5 * discs[1].r);

  const shades = async () => new Set((await viewer.drawing()).discs.map(({ fill }) => fill)).size;
  const others = (await shades()) - 2;
  await viewer.unfold("Appearance");
  await viewer.choose("Colour by", "Attribute: Modularity Class");
  await expect(viewer.button("Categories")).toHaveAttribute("aria-pressed", "true");
  expect(await shades()).toBe(others + 12);
  await viewer.press("Amounts");
  expect(await shades()).toBe(others + 7);
});

test("right-to-left names leave a route's arrow pointing from its start", async ({ viewer, page, server }) => {
  const nodes = table("id,name", 20, (v) => ["ירושלים", "عمّان", "חיפה (3)"][v] ?? `עיר ${v}`);
  await page.goto(`${(await server.upload("cities.csv", edgeList(20), nodes)).url}?epsilon=3&from=0&to=2`);
  await viewer.ready();
  const [from, to] = ["ירושלים", "חיפה (3)"].map((name) => viewer.route.locator("h2").getByText(name));
  await expect(to).toBeVisible();
  expect(await leftOf(from)).toBeLessThan(await leftOf(to));
});

test("a long label leaves the table readable", async ({ viewer, page, server }) => {
  const nodes = table("id,label,kind", 8, (v) => `${v === 0 ? "very long ".repeat(80) : `Name ${v}`},some kind`);
  await page.goto(`${(await server.upload("long.csv", edgeList(8), nodes)).url}?sheet=table`);
  await viewer.ready();
  const rows = page.getByRole("dialog").locator("tbody tr");
  await expect(rows).toHaveCount(8);
  const heights = await rows.evaluateAll((all) => all.map((row) => row.getBoundingClientRect().height));
  expect(Math.max(...heights)).toBeLessThan(45);
  await expect(rows.first().getByText("some kind")).toBeInViewport({ ratio: 1 });
});
