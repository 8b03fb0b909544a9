import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import { expect, gatemap, Server, test } from "./support/server";

async function newProfile(browser: Browser): Promise<Page> {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  return context.newPage();
}

async function expectDrawn(page: Page, view: string, nodes: number, links: number): Promise<void> {
  const expected = { state: "ready", view, nodes: String(nodes), links: String(links) };
  await expect.poll(() => page.locator("#graph").evaluate((graph) => ({ ...graph.dataset }))).toMatchObject(expected);
}

/** A digest of the canvases' pixels, which leaves out the controls that lie over them. */
async function picture(page: Page): Promise<string> {
  const style = "body * { visibility: hidden } #graph canvas { visibility: visible }";
  return createHash("sha256")
    .update(await page.locator("#graph").screenshot({ style }))
    .digest("hex");
}

test("a file becomes a map whose link outlives the server", async ({ browser }, info) => {
  const file = info.outputPath("road.txt");
  writeFileSync(file, gatemap("generate", "road", "--nodes", "600"));
  const original = JSON.parse(gatemap("info", file, "--format", "json"));
  const gates = JSON.parse(gatemap("simplify", file, "--epsilon", "5", "--format", "json"));
  const expectGates = (page: Page) => expectDrawn(page, "gates", gates.nodes.length, gates.links.length);
  const expectOriginal = (page: Page) => expectDrawn(page, "original", original.nodes, original.edges);

  const server = await Server.start();
  const [author, reader] = [await newProfile(browser), await newProfile(browser)];
  try {
    await test.step("upload, and set epsilon", async () => {
      await author.goto(server.url);
      await author.getByLabel("Choose a graph file").setInputFiles(file);
      await expect(author.locator("#graph")).toHaveAttribute("data-state", "ready");
      await author.getByRole("button", { name: "Fixed ε" }).click();
      await expect(author.locator("#graph")).toHaveAttribute("data-state", "ready");
      await author.locator("#epsilon").fill("5");
      await author.keyboard.press("Enter");
      await expectGates(author);
      await expect(author.locator("#result")).toContainText(`${gates.nodes.length} gates stand for 600 vertices`);
    });

    await test.step("toggle both ways, then go back and forward", async () => {
      const before = await picture(author);
      await author.getByRole("button", { name: "Original", exact: true }).click();
      await expectOriginal(author);
      expect(await picture(author)).not.toBe(before);
      await author.getByRole("button", { name: "Gates", exact: true }).click();
      await expectGates(author);
      await author.goBack();
      await expectOriginal(author);
      await author.goForward();
      await expectGates(author);
      expect(await picture(author)).toBe(before);
    });

    await test.step("zoom, copy the link, and open it elsewhere after a restart", async () => {
      await author.getByRole("button", { name: "Zoom in" }).click();
      await expect(author).toHaveURL(/camera=/);
      await author.getByRole("button", { name: "Copy link" }).click();
      const link = await author.evaluate(() => navigator.clipboard.readText());
      expect(link).toMatch(/epsilon=5/);

      await server.restart();
      await reader.goto(link);
      await expectGates(reader);
      await expect.poll(async () => (await picture(reader)) === (await picture(author))).toBe(true);
    });

    await test.step("the first page has reconnected by itself", async () => {
      await author.locator("#epsilon").fill("3");
      await author.keyboard.press("Enter");
      const finer = JSON.parse(gatemap("simplify", file, "--epsilon", "3", "--format", "json"));
      await expectDrawn(author, "gates", finer.nodes.length, finer.links.length);
    });
  } finally {
    await Promise.all([author.context().close(), reader.context().close()]);
    await server.stop();
  }
});
