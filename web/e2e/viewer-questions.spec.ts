import * as town from "./support/town";
import { colors, expect, test, unlikeness } from "./support/viewer";

test("search suggests by id and label, and a hit that is not a gate leads to its gate", async ({ viewer, page }) => {
  const gates = (await viewer.gates()).nodes.map(({ id }) => id);
  await viewer.open();
  const search = page.getByRole("combobox", { name: "Search" });
  const suggestions = page.getByRole("listbox").getByRole("option");
  await search.fill("cafe");
  await expect(suggestions).toHaveText([/^Cafév1-1/]);
  await search.fill("nowhere");
  await expect(suggestions).toHaveText(["No vertex matches."]);

  const plain = town.corners.map(([x, y]) => town.idAt(x, y)).find((id) => !gates.includes(id)) ?? "";
  await search.fill(plain);
  await suggestions.first().click();
  await expect(viewer.selection).toContainText("Not a gate.");
  expect(viewer.param("select")).toBe(plain);
  expect(viewer.param("camera")).not.toBeNull();
  expect((await viewer.drawing()).labels.map(({ text }) => text)).toContainEqual(expect.stringContaining("(its gate)"));
  await viewer.press(/^Go to its gate/);
  expect(gates).toContain(viewer.param("select"));
});

test("hover highlights the neighbours, and a click shows the attributes", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original&layout=file&labels=off");
  const [x, y] = await viewer.pixelOf("v5-5");
  const halfwayTo = async (id: string) => {
    const [otherX, otherY] = await viewer.pixelOf(id);
    return page.screenshot({ clip: { x: (x + otherX) / 2 - 4, y: (y + otherY) / 2 - 4, width: 8, height: 8 } });
  };
  const [edge, elsewhere] = [await halfwayTo("v5-4"), await halfwayTo("v5-2")];
  await page.mouse.move(x, y);
  await expect.poll(async () => edge.equals(await halfwayTo("v5-4"))).toBe(false);
  expect(elsewhere.equals(await halfwayTo("v5-2"))).toBe(true);

  await viewer.click("v5-5");
  await expect(viewer.selection.getByRole("heading", { level: 2 })).toHaveText("F5 St");
  await expect(viewer.selection.locator("dl")).toContainText(/idv5-5degree4.*wardeastheight50\.5/);
  await viewer.selection.getByRole("button", { name: "F6 St", exact: true }).click();
  expect(viewer.param("select")).toBe("v5-6");
  await viewer.click("v0.5-0.5");
  await expect(viewer.selection).toBeHidden();
});

test("two picked vertices give a route in both views, with its sum and the true distance", async ({ viewer, page }) => {
  await viewer.open("epsilon=4&view=original&layout=file");
  await viewer.click("v0-1");
  await viewer.press("Route from here");
  await expect(viewer.route).toContainText("Click the other end");
  await viewer.click("v9-4");
  await expect(viewer.route).toContainText("search of the original: 12 hops (the same)");
  const sum = (await viewer.route.textContent())?.match(
    /hops(\d+) to the first gate \+ (\d+) through gates \+ (\d+) = 12/,
  );
  expect(sum?.slice(1).reduce((total, part) => total + Number(part), 0)).toBe(12);
  const routeLines = async () =>
    (await viewer.drawing()).lines
      .filter(({ stroke }) => stroke === colors.route)
      .reduce((n, { count }) => n + count, 0);
  expect(await routeLines()).toBe(12);
  await viewer.press("Gates");
  expect(await routeLines()).toBeGreaterThanOrEqual(4);

  await viewer.press("Original");
  await viewer.click("v2-2");
  await page.keyboard.down("Shift");
  await viewer.click("v3-3");
  await expect(viewer.route).toContainText(/2 hops.*without gates/);
});

test("a route says when there is no path, or no such vertex", async ({ viewer, page }) => {
  await viewer.open();
  await viewer.unfold("Route");
  await viewer.enter("From", "Café");
  await viewer.enter("To", "isle 1");
  await expect(viewer.route).toContainText("No path joins these two");
  await page.getByLabel("To", { exact: true }).fill("atlantis");
  await page.keyboard.press("Tab");
  await expect(viewer.route.locator(".error")).toContainText("atlantis");
  await viewer.ready();
});

test("choosing a length measures routes in it", async ({ viewer }) => {
  await viewer.open("epsilon=4&from=v0-1&to=v9-4");
  await viewer.choose("Measure distance in", "km");
  await expect(viewer.route).toContainText(`search of the original: ${9 * town.blockLength + 3} km (the same)`);
  await expect(viewer.result).toContainText("Every distance in km across 4 or more hops is exact.");
});

test("a route on the county map shows its kilometres in both views", async ({ viewer, page, server }) => {
  await page.goto(`${server.url}/samples/counties`);
  await page.goto(`${page.url()}&view=both&from=06037&to=36061`);
  const length = viewer.route.locator(".route-length");
  // Los Angeles and New York are about 3,900 km apart as the crow flies.
  await expect(length).toHaveText(/^(3,9|4,[0-2])[\d.]+ km$/);
  const labels = (await viewer.drawing()).labels.map(({ text }) => text);
  const wanted = await length.textContent();
  expect(labels.filter((text) => text.endsWith(` · ${wanted}`))).toHaveLength(2);
});

test("filters hide by attribute, component and distance, and say so", async ({ viewer }) => {
  await viewer.open("epsilon=4&view=original&layout=file");
  const result = await viewer.result.textContent();
  await viewer.unfold("Filter");
  await viewer.choose("Show only by", "Attribute: ward");
  await viewer.enter("Value", "west");
  await viewer.expectCounts(48, 4 * 11 + 3 * 12);
  await expect(viewer.remarks).toContainText("A filter hides 99 of 147 vertices; gates and distances are unchanged.");
  await expect(viewer.result).toHaveText(result ?? "");
  await viewer.choose("Show only by", "Attribute: height");
  await viewer.enter("At least", "110");
  await viewer.expectCounts(12, 11);
  await viewer.choose("Show only by", "Component");
  await viewer.enter("Value", "2");
  await viewer.expectCounts(3, 3);
  await viewer.choose("Show only by", "Distance from a vertex");
  await viewer.enter("Around vertex", "v5-5");
  await viewer.enter("At most", "1");
  await viewer.expectCounts(5, 4);
  await viewer.press("Show all");
  await viewer.expectCounts(town.vertices, town.edges);
});

test("the plots show both graphs, and a click on the curve sets epsilon", async ({ viewer, page }) => {
  await viewer.open();
  const before = await viewer.photograph();
  await viewer.press("Plots");
  const dialog = page.getByRole("dialog", { name: "Plots" });
  await expect(dialog.locator("svg.plot-chart")).toHaveCount(3);
  await expect(dialog).toContainText(/diameter/i);
  await dialog.getByRole("button", { name: /^ε = 6:/ }).click();
  await expect(viewer.result).toContainText("Every distance of 6 or more");
  await page.reload();
  await expect(dialog.getByRole("button", { name: /^ε = 6:/ })).toHaveAttribute("aria-pressed", "true");
  await page.keyboard.press("Escape");
  await expect(dialog).toBeHidden();
  expect(await unlikeness(page, before, await viewer.photograph())).toBeGreaterThan(0.5);
});

test("Verify shows the outcome of the check, for these gates only", async ({ viewer, page }) => {
  await viewer.open();
  const verdict = page.locator("#verdict");
  await viewer.press("Verify");
  await expect(verdict).toContainText("✓");
  await viewer.enter("Simplification (epsilon)", "5");
  await expect(verdict).toBeHidden();
  await page.route("**/data/verify?*", (route) =>
    route.fulfill({ json: { ok: false, message: "a and b have no gate" } }),
  );
  await viewer.press("Verify");
  await expect(verdict).toHaveText("The check failed: a and b have no gate.");
});

test("a click beside any vertex ends a route at the nearest", async ({ viewer }) => {
  await viewer.open("epsilon=4&layout=file&from=v0-0");
  await viewer.click("v7.3-2.35");
  await expect(viewer.route).toContainText("A0 St → H2 St");
});

test("a route lists and labels every stop, and can be shown alone", async ({ viewer }) => {
  await viewer.open("epsilon=4&layout=file&from=v0-3&to=v9-3");
  const names = Array.from({ length: 10 }, (_, x) => town.labelAt(x, 3));
  await expect(viewer.route.getByRole("listitem").getByRole("button")).toHaveText(names);
  const gates = await viewer.route.locator("li.gate").count();
  expect(gates).toBeGreaterThan(0);
  expect(gates).toBeLessThan(names.length);
  await viewer.press("Show only the route");
  const labels = (await viewer.drawing()).labels.map(({ text }) => text.match(/\w+ St/)?.[0]);
  expect(labels.filter(Boolean).sort()).toEqual(names);
  await viewer.press("Original");
  await expect(viewer.graph).toHaveAttribute("data-nodes", "10");
});

test("a filter on the gates shows every match, and Fit frames them", async ({ viewer }) => {
  await viewer.open("epsilon=4&layout=file&camera=5,-5,1&filter=distance&near=v2-2&max=1");
  await viewer.press("Fit to window");
  const { labels } = await viewer.drawing();
  expect(labels.map(({ text }) => text)).toEqual(expect.arrayContaining(["C2 St", "B2 St", "D2 St", "C1 St", "C3 St"]));
  // With the whole town in the window, these two are about 110 pixels apart.
  const [west, east] = ["B2 St", "D2 St"].map((name) => labels.find(({ text }) => text === name)?.x ?? Number.NaN);
  expect(east - west).toBeGreaterThan(200);
});
