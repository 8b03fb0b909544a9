import { Server } from "./support/server";
import * as town from "./support/town";
import { expect, test, ViewerPage } from "./support/viewer";

test("the old picture stays until the new one is ready, and a visited epsilon needs no server", async ({
  viewer,
  page,
}) => {
  const sent: string[] = [];
  let held: (() => void)[] | undefined;
  await page.routeWebSocket(/\/ws$/, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((message) => {
      sent.push(JSON.parse(String(message)).type);
      server.send(message);
    });
    server.onMessage((message) => (held ? held.push(() => socket.send(message)) : socket.send(message)));
  });
  const [four, five] = [await viewer.gates("epsilon=4"), await viewer.gates("epsilon=5")];
  await viewer.open();

  held = [];
  await page.keyboard.press("]");
  await expect(page.locator("#progress")).toBeVisible();
  await expect(viewer.graph).toHaveAttribute("data-state", "loading");
  await viewer.expectCounts(four.nodes.length, four.links.length);
  for (const release of held.splice(0)) release();
  held = undefined;
  await viewer.expectCounts(five.nodes.length, five.links.length);
  await viewer.ready();

  held = [];
  await page.keyboard.press("]");
  await page.keyboard.press("[");
  await page.keyboard.press("[");
  await viewer.ready();
  await viewer.expectCounts(four.nodes.length, four.links.length);
  await expect.poll(() => sent).toEqual(["show", "show", "show", "idle"]);
});

test("a small graph comes once, whatever is then selected, toggled or zoomed", async ({ viewer, page }) => {
  const sent: string[] = [];
  page.on("websocket", (socket) => socket.on("framesent", ({ payload }) => sent.push(String(payload))));
  await viewer.open("epsilon=4&layout=file&view=original");
  const opening = sent.length;
  await viewer.click("v5-5");
  await viewer.press("Side by side");
  await viewer.press("Zoom in");
  expect(sent).toHaveLength(opening);
});

test("a bad address gets a plain message, and the controls recover from it", async ({ viewer, page }) => {
  await page.goto(`${viewer.uploaded.url}?epsilon=1`);
  await expect(viewer.graph).toHaveAttribute("data-state", "error");
  await expect(page.getByRole("alert")).toContainText(/epsilon.*2/i);
  await viewer.enter("Simplification (epsilon)", "4");
  await expect(page.getByRole("alert")).toBeHidden();
  await viewer.open("epsilon=4&color=plaid");
  await expect(page.getByText("was not understood: color=plaid")).toBeVisible();
});

test.describe("on a server of its own", () => {
  let server: Server;
  test.beforeEach(async () => {
    server = await Server.start();
  });
  test.afterEach(() => server.stop());

  test("the page reconnects after a restart, and says when the graph is gone", async ({ page }) => {
    const viewer = new ViewerPage(page, await town.addTown(server));
    await viewer.open();
    await server.halt();
    await page.keyboard.press("]");
    await expect(page.locator("#progress")).toHaveText("Reconnecting…");
    await server.resume();
    await expect(viewer.result).toContainText("of 5 or more");
    await viewer.ready();

    const { id, owner_token } = viewer.uploaded;
    await fetch(`${server.url}/api/v1/graphs/${id}`, {
      method: "DELETE",
      headers: { Authorization: `Bearer ${owner_token}` },
    });
    await server.restart();
    await page.keyboard.press("]");
    await expect(page.getByRole("alert")).toContainText("deleted");
  });
});
