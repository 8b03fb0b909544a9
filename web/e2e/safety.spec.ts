import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { expect, test } from "./support/server";

// If either is ever taken for markup, it leaves an element with the id "planted".
const name = `"'><img id=planted src=x>.csv`;
const label = "</text></script></title>&amp;<a id=planted>";
const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;
const edges = `source,target\na,${quoted(label)}\n${quoted(label)},c\n`;
const vertices = `id,label,${quoted(label)}\n${quoted(label)},${quoted(label)},${quoted(label)}\n`;

async function expectText(page: Page, text: string): Promise<void> {
  await expect(page.getByText(text).first()).toBeAttached();
  await expect(page.locator("#planted")).toHaveCount(0);
}

test("markup in a file and its name stays text on every page", async ({ page, server }) => {
  const plainName = name.replace('"', ""); // a browser sends a quote as %22
  await page.goto(server.url);
  const table = `source,target,${quoted(label)}\n${quoted(label)},,x\n`;
  await page
    .getByLabel("Choose a graph file")
    .setInputFiles({ name: plainName, mimeType: "text/csv", buffer: Buffer.from(table) });
  await expect(page.getByRole("alert")).toContainText(plainName);
  await page.getByLabel("Target column").selectOption(label);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expectText(page, label);

  await page.getByRole("button", { name: "Open the map" }).click();
  await expect(page).toHaveTitle(`${plainName} · gatemap`);
  const viewer = page.url().split("?")[0];
  await page.goto(`${viewer}/settings`);
  await page.getByLabel("Name").fill(name);
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByLabel("Name")).toHaveValue(name);
  for (const url of [viewer, `${viewer}/embed`, `${viewer}/settings`, server.url]) {
    await page.goto(url);
    await expectText(page, name);
  }
  await page.goto(`${viewer}?method=${encodeURIComponent(label)}`);
  await expectText(page, label);
});

test("markup in a label stays text in the viewer and its downloads", async ({ page, server }, info) => {
  const { url } = await server.upload(name, edges, vertices);
  await page.goto(`${url}?epsilon=2&from=a&to=c`);
  await expect(page.locator("#graph")).toHaveAttribute("data-state", "ready");
  await page.locator("#search").fill("planted");
  await expect(page.getByRole("option").filter({ hasText: label }).filter({ visible: true })).toHaveCount(1);
  await page.keyboard.press("Enter");
  await expect(page.locator("#inspector")).toContainText(label);
  await expectText(page, label);

  // No content security policy guards a file on disk.
  const opened = await page.context().newPage();
  for (const [button, file] of [
    ["SVG drawing", "map.svg"],
    ["Interactive HTML file", "map.html"],
  ]) {
    await page.getByText("Download", { exact: true }).click();
    const downloading = page.waitForEvent("download");
    await page.getByRole("button", { name: button }).click();
    await (await downloading).saveAs(info.outputPath(file));
    await opened.goto(pathToFileURL(info.outputPath(file)).href);
    await expect(opened.locator(file.endsWith("svg") ? "circle" : "canvas").first()).toBeVisible();
    await expect(opened.locator("#planted, parsererror")).toHaveCount(0);
  }
});

test("markup in a label stays text in the server's picture", async ({ browser, server }) => {
  // A picture shortens a label of more than 30 characters.
  const short = "</text>&amp;<a id=planted>";
  const { url } = await server.upload(name, `source,target\na,${short}\n${short},c\n`, `id,label\n${short},${short}\n`);
  const page = await browser.newPage({ javaScriptEnabled: false });
  for (const address of [`${url}?epsilon=2`, `${url}/picture.svg?epsilon=2`]) {
    await page.goto(address);
    await expect(page.locator("text.labels")).toContainText([short]);
    await expect(page.locator("#planted, parsererror")).toHaveCount(0);
  }
  await page.close();
});

test("pages keep to their policy, their host and their secret", async ({ page, server }) => {
  const { id, url } = await server.generate("road", 100);
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => {
    if (!request.url().startsWith(server.url)) faults.push(`fetched ${request.url()}`);
    if (request.headers().referer?.includes(id)) faults.push(`told ${request.url()} the id`);
  });
  await page.goto(url);
  await expect(page.locator("#graph")).toHaveAttribute("data-state", "ready");
  await page.getByRole("link", { name: "gatemap" }).click();
  await page.waitForLoadState();
  expect(faults).toEqual([]);
});

test("another site can frame the embed page and do nothing else", async ({ page, server }) => {
  await page.goto(server.url);
  const buffer = Buffer.from("1 2\n2 3\n");
  await page.getByLabel("Choose a graph file").setInputFiles({ name: "mine.txt", mimeType: "text/plain", buffer });
  await page.waitForURL(/\/g\//);
  const viewer = page.url().split("?")[0];

  // Another port of one host gets the owner's cookies, so it is the hardest case.
  const other = createServer((_, response) => {
    response.setHeader("Content-Type", "text/html");
    response.end(`<iframe id="embed" src="${viewer}/embed" width="600" height="400"></iframe><iframe id="full" src="${viewer}"></iframe>
      <form method="post" action="${viewer}/delete"><button>Send</button></form>`);
  }).listen(0, "127.0.0.1");
  await once(other, "listening");
  try {
    await page.goto(`http://127.0.0.1:${(other.address() as AddressInfo).port}`);
    await expect(page.frameLocator("#embed").locator("#graph")).toHaveAttribute("data-state", "ready");
    await expect(page.frameLocator("#full").locator("#graph")).toHaveCount(0);
    await page.getByRole("button", { name: "Send" }).click();
    await expect(page.getByText("came from another site")).toBeVisible();
    expect((await fetch(viewer)).status).toBe(200);
  } finally {
    other.closeAllConnections();
    other.close();
  }
});
