import { expect, test } from "./support/viewer";

// The baselines hold the painted picture alone, at a set size and with no text, so they do not depend on a machine's
// fonts. After a change of look that is meant, run `npx playwright test scenes --update-snapshots` and look at them.

const scenes = {
  opening: "level=auto",
  "opening-dark": "level=auto",
  "next-level": `level=auto&zoom=3`,
  vertices: `level=auto&zoom=12`,
  "original-from-afar": "level=auto&view=original",
  "coloured-and-filtered": "level=auto&color=attribute:city&filter=attribute:x&max=85",
  "fixed-epsilon": "epsilon=12&view=both",
};

for (const [name, query] of Object.entries(scenes)) {
  test(`the scene "${name}" matches its baseline`, async ({ map, page }) => {
    await page.emulateMedia({ colorScheme: name.endsWith("dark") ? "dark" : "light" });
    await map.open(`${query}&layout=file&labels=off`);
    await map.resize(640, 448);
    expect(await map.photograph()).toMatchSnapshot(`${name}.png`, { threshold: 0.08, maxDiffPixelRatio: 0.002 });
  });
}
