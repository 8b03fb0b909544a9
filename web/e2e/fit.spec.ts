import type { Page } from "@playwright/test";
import { expect, test } from "./support/viewer";

const width = 320;
test.use({ viewport: { width, height: 700 } });

// Every machine has a monospace font. With added spacing it is wider than any system's text font.
const fonts = {
  "the system's font": {},
  "a very wide font": { "--font": "monospace", "letter-spacing": "0.06em", "word-spacing": "0.1em" },
};

/** Lists the elements that stick out of the window or overlap a neighbour in the toolbar. */
function misfits(page: Page, style: Record<string, string>): Promise<string[]> {
  return page.evaluate((style) => {
    const root = document.documentElement;
    for (const [name, value] of Object.entries(style)) root.style.setProperty(name, value);
    const clipped = (element: Element) =>
      element.parentElement?.closest(".rows, .table-frame, .toolbar-end > *, .pane, svg");
    const outside = [...document.body.querySelectorAll("*")].filter((element) => {
      const { left, right } = element.getBoundingClientRect();
      return element.checkVisibility() && !clipped(element) && (left < -0.5 || right > root.clientWidth + 0.5);
    });
    const tools = [...document.querySelectorAll(".toolbar :is(h1, .toggle, .button, .icon, .primary)")];
    const overlapping = tools.filter(
      (tool, i) => i > 0 && tool.getBoundingClientRect().left < tools[i - 1].getBoundingClientRect().right - 0.5,
    );
    const found = [...outside, ...overlapping].map((element) => element.outerHTML.slice(0, 100));
    return root.scrollWidth > root.clientWidth ? [...found, `the page is ${root.scrollWidth} wide`] : found;
  }, style);
}

for (const [name, style] of Object.entries(fonts)) {
  test(`every page fits ${width} pixels in ${name}`, async ({ page, server, viewer }) => {
    const check = async () => expect.soft(await misfits(page, style), page.url()).toEqual([]);
    const unfoldAndCheck = async () => {
      await page.locator("details").evaluateAll((all) => all.map((fold) => fold.setAttribute("open", "")));
      await check();
    };
    const choose = (name: string, text: string) =>
      page.getByLabel("Choose a graph file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

    await page.goto(server.url);
    await choose(`${"long".repeat(30)}.csv`, "carrier,home,away\nSK,Oslo,Bergen\nDY,Oslo,Bodø\nSK,Bergen,Bodø\n");
    await page.waitForURL(/import/);
    await unfoldAndCheck();
    await page.goto(page.url().replace(/import.*/, "settings"));
    await page.getByLabel("Expires").selectOption("In a week");
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByRole("status")).toHaveText("Saved.");
    await unfoldAndCheck();
    for (const url of [`${viewer.uploaded.url}/settings`, `${viewer.uploaded.url}x`]) {
      await page.goto(url);
      await unfoldAndCheck();
    }

    await page.goto(server.url);
    await choose("empty.txt", "");
    await expect(page.getByRole("alert")).toBeVisible();
    // The longest line that the list of graphs can hold, whatever today's date is.
    await page.locator(".graphs .muted").evaluate((line) => {
      line.textContent = "50,000,000 vertices · 500,000,000 edges · 28 September 2088 · expires 28 September 2088";
    });
    await unfoldAndCheck();

    await page.goto(`${viewer.uploaded.url}/embed?epsilon=4`);
    await viewer.ready();
    await check();
    await viewer.open("epsilon=4&view=both&select=v3-3&from=v0-0&to=v7-9");
    await viewer.button("Controls").click();
    await unfoldAndCheck();
    await viewer.open("epsilon=4&sheet=table");
    await check();
  });
}
