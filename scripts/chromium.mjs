import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const usualPlaces = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** Returns the path of a Chromium: GATEMAP_CHROMIUM, the system's, or Playwright's own. */
export function findChromium() {
  if (process.env.GATEMAP_CHROMIUM) return process.env.GATEMAP_CHROMIUM;
  return [...onPath(names), ...usualPlaces, chromium.executablePath()].find(runnable);
}

/** Returns the path of a Firefox, GATEMAP_FIREFOX or the system's, if there is one. */
export function findFirefox() {
  return process.env.GATEMAP_FIREFOX || onPath(["firefox-esr", "firefox"]).find(runnable);
}

function onPath(programs) {
  return (process.env.PATH ?? "").split(delimiter).flatMap((folder) => programs.map((name) => join(folder, name)));
}

function runnable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
