import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Server } from "./support/server";
import { expect, test, ViewerPage } from "./support/viewer";

const tile =
  '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0z" fill="#cfc"/></svg>';

/** A ring of streets, about 2 km across, around 43.73° north and 7.42° east. */
function addRing(server: Server) {
  const stops = Array.from({ length: 40 }, (_, i) => i);
  const place = (i: number) =>
    `${7.42 + Math.cos((i * Math.PI) / 20) / 80},${43.73 + Math.sin((i * Math.PI) / 20) / 110}`;
  const edges = ["source,target", ...stops.map((i) => `s${i},s${(i + 1) % stops.length}`)];
  return server.upload(
    "ring.csv",
    edges.join("\n"),
    ["id,lon,lat", ...stops.map((i) => `s${i},${place(i)}`)].join("\n"),
  );
}

test("an operator's tiles lie behind a map, with their credit", async ({ page }) => {
  const asked: { path: string; referer: string }[] = [];
  const tiles = createServer((request, response) => {
    asked.push({ path: request.url ?? "", referer: request.headers.referer ?? "" });
    response.writeHead(200, { "Content-Type": "image/svg+xml" }).end(tile);
  }).listen(0, "127.0.0.1");
  await once(tiles, "listening");
  const template = `http://127.0.0.1:${(tiles.address() as AddressInfo).port}/{z}/{x}/{y}`;
  const server = await Server.start("--tile-url", template, "--tile-credit", "© Loopback Maps");
  try {
    const viewer = new ViewerPage(page, await addRing(server));
    await page.goto(viewer.uploaded.url);
    await viewer.ready();
    const loaded = (images: HTMLImageElement[]) => images.filter((image) => image.naturalWidth > 0).length;
    await expect.poll(() => page.locator(".pane img").evaluateAll(loaded)).toBeGreaterThan(3);
    await expect(page.getByText("© Loopback Maps")).toBeVisible();

    const zoom = Number(asked[0].path.split("/")[1]);
    const x = ((7.42 + 180) / 360) * 2 ** zoom;
    const y = ((1 - Math.asinh(Math.tan((43.73 * Math.PI) / 180)) / Math.PI) / 2) * 2 ** zoom;
    await expect.poll(() => asked.map(({ path }) => path)).toContain(`/${zoom}/${Math.floor(x)}/${Math.floor(y)}`);
    expect(asked.filter(({ referer }) => referer.includes(viewer.uploaded.id))).toEqual([]);
  } finally {
    await server.stop();
    tiles.closeAllConnections();
    tiles.close();
  }
});

test("without tiles, a map loads nothing from another host", async ({ page, server }) => {
  const origins = new Set<string>();
  page.on("request", (request) => request.url().startsWith("http") && origins.add(new URL(request.url()).origin));
  const viewer = new ViewerPage(page, await addRing(server));
  await viewer.open("level=auto&layout=mercator");
  expect([...origins]).toEqual([server.url]);
});
