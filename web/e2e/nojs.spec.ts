import { readFileSync } from "node:fs";
import { expect, gatemap, test } from "./support/server";

test.use({ javaScriptEnabled: false });

test("the whole job works with no script", async ({ page, server }) => {
  const buffer = Buffer.from(gatemap("generate", "road", "--nodes", "300"));
  await page.goto(server.url);
  await page.getByLabel("Choose a graph file").setInputFiles({ name: "road.txt", mimeType: "text/plain", buffer });
  await page.getByRole("button", { name: "Open the map" }).click();
  const picture = page.locator("#graph svg");
  await expect(picture).toBeVisible();
  await expect(page.locator("#graph")).toHaveAttribute("data-state", "ready");
  await expect(page.locator("#graph")).toHaveAttribute("data-level", "0");

  await page.locator("#epsilon").fill("4");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.locator("#result")).toContainText("Every distance of 4 or more is exact");
  const id = new URL(page.url()).pathname.split("/")[2];
  const gates = await (await fetch(`${server.url}/api/v1/graphs/${id}/gates?epsilon=4`)).json();
  await expect(picture.locator(".gates").first().locator("circle")).toHaveCount(gates.nodes.length);

  await page.getByRole("button", { name: "Original", exact: true }).click();
  await expect(page).toHaveURL(/epsilon=4/);
  await expect(page.locator("#graph")).toHaveAttribute("data-nodes", "300");
  await expect(picture.locator(".edges").first()).toBeVisible();

  await page.getByText("Download", { exact: true }).click();
  const downloading = page.waitForEvent("download");
  await page.getByRole("link", { name: "GraphML" }).click();
  const download = await downloading;
  expect(download.suggestedFilename()).toBe("road-original.graphml");
  expect(readFileSync(await download.path(), "utf8")).toContain("territory");
});

test("colours are chosen in the form, and a dark page gets a dark picture", async ({ page, server }) => {
  await page.goto(`${(await server.generate("road", 300)).url}?epsilon=3`);
  await page.getByRole("link", { name: "Show the map's levels instead" }).click();
  await page.getByText("Appearance").click();
  await page.getByLabel("Colour by").selectOption("degree");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.locator("#graph svg")).toContainText("Colour by degree");
  await expect(page).toHaveURL(/level=auto/);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("#graph svg")).toBeHidden();
  await expect(page.locator("#graph picture img")).toHaveJSProperty("naturalWidth", 1200);
});

test("a picture too large for the page comes as an image", async ({ page, server }) => {
  const { url } = await server.generate("grid", 10_000);
  await page.goto(`${url}?view=original&epsilon=3&method=sample`);
  await expect(page.locator("#graph picture img")).toHaveJSProperty("naturalWidth", 1200, { timeout: 90_000 });
});

test("a wrong epsilon can be put right in the form", async ({ page, server }) => {
  const { url } = await server.generate("road", 100);
  await page.goto(`${url}?epsilon=1`);
  await expect(page.getByRole("alert")).toContainText("at least 2");
  await page.locator("#epsilon").fill("3");
  await page.keyboard.press("Enter");
  await expect(page.locator("#graph svg")).toBeVisible();
});

test("columns can be picked", async ({ page, server }) => {
  await page.goto(server.url);
  await page.getByText("Type the edges").click();
  await page.getByLabel("Edges, one a line").fill("source,target,via\na,b,x\nb,,y\n");
  await page.getByRole("button", { name: "Open the map" }).click();
  await page.getByLabel("Target column").selectOption("via");
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByRole("status")).toContainText("4 vertices · 2 edges");
  await page.getByRole("button", { name: "Open the map" }).click();
  await expect(page.locator("#graph svg")).toBeVisible();
});
