import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/chromium.mjs";

// The tests drive bin/gatemap, so run `npm run build` first. `npm test` does.
export default defineConfig({
  testDir: "web/e2e",
  testMatch: "*.spec.ts",
  // One server and one browser drawing in software already fill two cores.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  // One baseline serves every platform.
  snapshotPathTemplate: "{testDir}/scenes/{arg}{ext}",
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 800 },
    launchOptions: { executablePath: findChromium() },
  },
});
