import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { addCountry, middle } from "./country";
import { test as base, expect, type Uploaded } from "./server";
import { addTown, placeOf, side } from "./town";

export interface Disc {
  x: number;
  y: number;
  r: number;
  fill: string;
  opacity: number;
}

/** What is on screen, as read from the SVG export. A test of its own holds that export to the pixels. */
export interface Drawing {
  discs: Disc[];
  lines: { stroke: string; width: number; opacity: number; count: number }[];
  labels: { text: string; x: number; y: number; width: number; height: number; size: number }[];
  regions: number;
  dust: number;
  caption: string;
}

export interface GateGraph {
  nodes: { id: string }[];
  links: { source: string; target: string; weight: number }[];
}

export const colors = { gate: "#d9480f", route: "#1c7ed6" };

/** The viewer of one graph, as a user works it. */
export class ViewerPage {
  readonly graph: Locator;
  readonly result: Locator;
  readonly remarks: Locator;
  readonly legend: Locator;
  readonly selection: Locator;
  readonly route: Locator;

  constructor(
    readonly page: Page,
    readonly uploaded: Uploaded,
  ) {
    this.graph = page.locator("#graph");
    this.result = page.locator("#result");
    this.remarks = page.locator("#remarks");
    this.legend = page.locator(".legend");
    this.selection = page.getByRole("region", { name: "Selection" });
    this.route = page.getByRole("region", { name: "Route" });
  }

  async open(query = "epsilon=4&layout=file"): Promise<void> {
    await this.page.goto(`${this.uploaded.url}?${await this.aim(query)}`);
    await this.ready();
  }

  /** Turns `zoom=N` in a query into a camera on the middle of the country. */
  async aim(query: string): Promise<string> {
    if (!query.includes("zoom=")) return query;
    const place = await this.fetch(`/g/${this.uploaded.id}/data/place?level=auto&layout=file&id=${middle}`);
    const { x, y } = await place.json();
    return query.replace("zoom=", `camera=${x},${y},`);
  }

  /** Waits for the panels too, since each late answer rebuilds its card. */
  async ready(): Promise<void> {
    await expect(this.graph).toHaveAttribute("data-state", "ready");
    await expect(this.page.locator("#graph[data-state=ready]:not([data-panels=loading])")).toBeAttached();
  }

  param(name: string): string | null {
    return new URL(this.page.url()).searchParams.get(name);
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(name: string | RegExp): Promise<void> {
    await this.button(name).click();
    await this.ready();
  }

  /** Opens a folded section of the panel. */
  async unfold(title: string): Promise<void> {
    await this.page.locator(".fold:not([open]) > summary", { hasText: title }).click();
  }

  async choose(label: string, option: string): Promise<void> {
    await this.page.getByLabel(label, { exact: true }).selectOption({ label: option });
    await this.ready();
  }

  async enter(label: string, text: string): Promise<void> {
    const field = this.page.getByLabel(label, { exact: true });
    await field.fill(text);
    await field.press("Enter");
    await this.ready();
  }

  async expectCounts(nodes: number, links: number): Promise<void> {
    await expect(this.graph).toHaveAttribute("data-nodes", String(nodes));
    await expect(this.graph).toHaveAttribute("data-links", String(links));
  }

  /** Asks the API, which shares no code with the page. */
  async gates(query = "epsilon=4"): Promise<GateGraph> {
    return (await this.fetch(`/api/v1/graphs/${this.uploaded.id}/gates?${query}`)).json();
  }

  async levels(): Promise<{ gates: number; links: number }[]> {
    return (await this.fetch(`/api/v1/graphs/${this.uploaded.id}/levels`)).json();
  }

  /** The server's SVG of a view. It has the size given, and one row of legend beneath that. */
  async serverPicture(query: string, width: number, height: number): Promise<string> {
    const size = `width=${width}&height=${height + 38}`;
    return (
      await this.fetch(`/api/v1/graphs/${this.uploaded.id}/export?format=svg&${await this.aim(query)}&${size}`)
    ).text();
  }

  private async fetch(path: string): Promise<Response> {
    const url = new URL(path, this.uploaded.url);
    await expect.poll(async () => (await fetch(url)).status).toBe(200);
    return fetch(url);
  }

  async size(): Promise<{ x: number; y: number; width: number; height: number }> {
    const box = await this.graph.boundingBox();
    if (!box) throw new Error("The picture is not on screen.");
    return box;
  }

  /** Gives the picture a size and place that do not depend on the fonts around it. */
  async resize(width: number, height: number): Promise<void> {
    await this.graph.evaluate(
      async (graph, size) => {
        Object.assign(graph.style, { position: "fixed", left: "310px", top: "70px", margin: "0", ...size });
        // The page hears of the new size after the first frame.
        for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
      },
      { width: `${width}px`, height: `${height}px` },
    );
    await this.ready();
  }

  /** Where a corner of the town lies in the window, under layout=file and the fitted camera. */
  async pixelOf(id: string): Promise<[x: number, y: number]> {
    const box = await this.size();
    const step = (0.92 * Math.min(box.width, box.height)) / (side - 1);
    const [x, y] = placeOf(id).map((place) => (place - (side - 1) / 2) * step);
    return [box.x + box.width / 2 + x, box.y + box.height / 2 - y];
  }

  async click(id: string): Promise<void> {
    await this.page.mouse.click(...(await this.pixelOf(id)));
    await this.ready();
  }

  async drag([x, y]: [number, number], dx: number, dy: number): Promise<void> {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 3 });
    await this.page.mouse.up();
    await this.ready();
  }

  async download(item: string | RegExp): Promise<{ name: string; path: string; bytes: Buffer }> {
    await this.ready();
    await this.page.locator("#downloads summary").click();
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.locator("#downloads").getByText(item, { exact: true }).click(),
    ]);
    const path = await download.path();
    return { name: download.suggestedFilename(), path, bytes: await readFile(path) };
  }

  async drawing(): Promise<Drawing> {
    const { bytes } = await this.download("SVG drawing");
    return this.page.evaluate((markup) => {
      const root = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
      // The page's content security policy would refuse the embedded images.
      const dust = [...root.querySelectorAll("image")].map((image) => image.remove()).length;
      const caption = root.querySelector(".caption");
      caption?.remove();
      document.body.append(root);
      const text = (element: Element | null, name: string) => element?.getAttribute(name) ?? "";
      const figure = (element: Element | null, name: string) => Number(text(element, name));
      const drawing = {
        dust,
        caption: caption?.textContent ?? "",
        regions: root.querySelectorAll(".region").length,
        discs: [...root.querySelectorAll("circle")].map((disc) => ({
          x: figure(disc, "cx"),
          y: figure(disc, "cy"),
          r: figure(disc, "r"),
          fill: text(disc.parentElement, "fill"),
          opacity: figure(disc.parentElement, "fill-opacity"),
        })),
        lines: [...root.querySelectorAll("g:has(path)")].map((group) => ({
          stroke: text(group, "stroke"),
          width: figure(group, "stroke-width"),
          opacity: figure(group, "stroke-opacity"),
          count: group.childElementCount,
        })),
        labels: [...root.querySelectorAll("text")].map((label) => {
          const { x, y, width, height } = label.getBBox();
          return { text: label.textContent ?? "", x, y, width, height, size: figure(label, "font-size") };
        }),
      };
      root.remove();
      return drawing;
    }, bytes.toString());
  }

  /** Photographs the picture without what floats over it. */
  async photograph(whenReady = true): Promise<Buffer> {
    if (whenReady) await this.ready();
    const veil = (visibility: string) =>
      this.page.locator(".picture > :not(#graph), #progress, .pane-title").evaluateAll((elements, visibility) => {
        for (const element of elements as HTMLElement[]) element.style.visibility = visibility;
      }, visibility);
    await this.page.mouse.move(0, 0);
    await this.graph.blur();
    await veil("hidden");
    const png = await this.graph.screenshot();
    await veil("");
    return png;
  }
}

/**
 * How unlike two pictures are, as a share of the first one's ink. Shrinking them first forgives anti-aliasing.
 * Both are cut to `height`, if that is given.
 */
export function unlikeness(page: Page, first: Buffer, second: Buffer, height?: number): Promise<number> {
  return page.evaluate(
    async ({ files, height }) => {
      const [a, b] = await Promise.all(
        files.map(async (file) => {
          const bytes = Uint8Array.from(atob(file), (character) => character.charCodeAt(0));
          const size = { resizeWidth: 240, resizeHeight: 160, resizeQuality: "high" } as const;
          const context = new OffscreenCanvas(240, 160).getContext("2d") as OffscreenCanvasRenderingContext2D;
          const whole = await createImageBitmap(new Blob([bytes]));
          const part = new OffscreenCanvas(whole.width, height ?? whole.height);
          part.getContext("2d")?.drawImage(whole, 0, 0);
          context.drawImage(await createImageBitmap(part, size), 0, 0);
          return context.getImageData(0, 0, 240, 160).data;
        }),
      );
      const ink = a.reduce((sum, value, i) => sum + Math.abs(value - a[i % 4]), 0);
      return a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / ink;
    },
    { files: [first, second].map((png) => png.toString("base64")), height },
  );
}

/** Turns animations off, and fails the test on any error in the page. */
async function watch(page: Page, uploaded: Uploaded, use: (viewer: ViewerPage) => Promise<void>): Promise<void> {
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
  await page.emulateMedia({ reducedMotion: "reduce" });
  await use(new ViewerPage(page, uploaded));
  expect(errors).toEqual([]);
}

/** Playwright's `test`, with a `viewer` of the town and a `map` of the country. */
export const test = base.extend<{ viewer: ViewerPage; map: ViewerPage }, { town: Uploaded; country: Uploaded }>({
  town: [async ({ server }, use) => use(await addTown(server)), { scope: "worker" }],
  country: [async ({ server }, use) => use(await addCountry(server)), { scope: "worker" }],
  viewer: ({ page, town }, use) => watch(page, town, use),
  map: ({ page, country }, use) => watch(page, country, use),
});

export { expect };
