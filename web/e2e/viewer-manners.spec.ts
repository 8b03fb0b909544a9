// How the viewer behaves towards the browser, a page that embeds it, and someone who shares it.
import { expect, test } from "./support/viewer";

test("a held key stays within Safari's limit on history calls", async ({ viewer, page }) => {
  await page.addInitScript(() => {
    const calls: number[] = [];
    for (const name of ["pushState", "replaceState"] as const) {
      const original = history[name].bind(history);
      history[name] = (...args) => {
        calls.push(performance.now());
        if (calls.filter((time) => time > performance.now() - 10_000).length > 100) {
          document.body.dataset.refused = "true";
          throw new DOMException("Too many calls", "SecurityError");
        }
        original(...args);
      };
    }
  });
  await viewer.open();
  await viewer.graph.evaluate(async (graph) => {
    for (let i = 0; i < 160; i++) {
      graph.dispatchEvent(new KeyboardEvent("keydown", { key: i % 2 ? "ArrowLeft" : "ArrowRight", bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, 15));
    }
  });
  await viewer.graph.press("t");
  await expect(page).toHaveURL(/view=original.*camera=/);
  await expect(page.locator("body")).not.toHaveAttribute("data-refused");
});

test("an embed lets the page around it scroll, and zooms with Ctrl", async ({ viewer, page }) => {
  await page.setContent(
    `<iframe src="${viewer.uploaded.url}/embed?epsilon=4" width="800" height="600"></iframe><p style="height: 3000px">`,
  );
  const embed = page.frameLocator("iframe");
  await expect(embed.locator("#graph")).toHaveAttribute("data-state", "ready");
  await page.mouse.move(400, 300);
  await page.mouse.wheel(0, 100);
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(100);
  await expect(embed.locator("#open-full")).not.toHaveAttribute("href", /camera/);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await expect(embed.locator("#open-full")).toHaveAttribute("href", /camera/);
});

test("Copy link says that a loopback address works only here, and offers the file", async ({ viewer, page }) => {
  await viewer.open();
  await viewer.button("Copy link").click();
  await expect(page.locator("#toast")).toContainText("only on this computer");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    viewer.button("Download the HTML file").click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/\.html$/);
});

test("an open tab learns that its graph was deleted", async ({ viewer, page, server }) => {
  const { id, url, owner_token } = await server.generate("road", 100);
  await page.goto(url);
  await viewer.ready();
  const headers = { Authorization: `Bearer ${owner_token}` };
  await fetch(`${server.url}/api/v1/graphs/${id}`, { method: "DELETE", headers });
  await expect(page.getByRole("alert")).toContainText("deleted");
  await expect(viewer.graph).toHaveAttribute("data-state", "error");
  await expect(page.locator("[inert] #copy-link")).toHaveCount(1);
});
