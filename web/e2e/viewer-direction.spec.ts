import { expect, test } from "./support/viewer";

// A one-way ring of six, with a way in from "start" and a way out to "end".
const arcs = "source,target\na,b\nb,c\nc,d\nd,e\ne,f\nf,a\nstart,a\nd,end\n";
const file = { name: "ring.csv", mimeType: "text/csv", buffer: Buffer.from(arcs) };

test("the switch keeps direction, and a route then says which way exists", async ({ viewer, page, server }) => {
  await page.goto(server.url);
  await page.getByLabel("Choose a graph file").setInputFiles(file);
  await viewer.ready();
  await viewer.unfold("Route");
  await viewer.enter("From", "end");
  await viewer.enter("To", "start");
  await expect(viewer.route).toContainText("5 hops (the same)");

  await page.getByRole("switch", { name: "Keep direction" }).click();
  await expect(page.getByRole("switch", { name: "Keep direction" })).toBeChecked();
  await expect(viewer.route).toContainText(
    "No route leads this way, because edges are one-way. The other way is 5 hops.",
  );
  await viewer.press("Reverse");
  await expect(viewer.route.getByRole("listitem").getByRole("button")).toHaveText(["start", "a", "b", "c", "d", "end"]);
});

test("a vertex lists its neighbours out and in, and shows what it reaches", async ({ viewer, page, server }) => {
  await page.goto(server.url);
  await page.getByLabel("Keep direction").check();
  await page.getByLabel("Choose a graph file").setInputFiles(file);
  await viewer.ready();
  await page.goto(`${page.url().split("?")[0]}?view=original&select=d`);
  await expect(viewer.selection).toContainText(/Neighbours out \(2\)eendNeighbours in \(1\)c/);
  await viewer.press("What it reaches");
  await expect(viewer.legend).toContainText("a route leads from d");
  await viewer.expectCounts(7, 7);
  await page.goto(`${page.url().split("?")[0]}?view=original&select=start`);
  await viewer.press("What reaches it");
  await expect(viewer.remarks).toContainText("1 vertex matches");
});
