import { mix } from "../../util/numbers";

export interface Theme {
  background: string;
  text: string;
  /** Vertices, and lines at their layer's opacity. */
  neutral: string;
  /** Vertices with no value for the colouring. */
  missing: string;
  gate: string;
  route: string;
  font: string;
  categories: string[];
  /** From low to high. */
  ramp: string[];
}

// The categories are Paul Tol's "muted" and "light" schemes, and the ramps are parts of viridis. All stay
// apart under the common kinds of colour blindness.
const light = {
  neutral: "#566170",
  missing: "#c3c6cb",
  categories: ["#332288", "#cc6677", "#44aa99", "#999933", "#aa4499", "#88ccee", "#117733", "#ddcc77"],
  ramp: ["#a5db36", "#54c568", "#22a884", "#24878e", "#33638d", "#433e85", "#440154"],
};

const dark = {
  neutral: "#a6abb2",
  missing: "#5d646f",
  categories: ["#77aadd", "#ee8866", "#44bb99", "#eedd88", "#ffaabb", "#99ddff", "#bbcc33", "#dddddd"],
  ramp: ["#414487", "#31688e", "#24878e", "#22a884", "#54c568", "#a5db36", "#fde725"],
};

export const darkScheme = (): MediaQueryList => matchMedia("(prefers-color-scheme: dark)");

/** Reads the page's colours, so that the picture and the style sheets cannot drift apart. */
export function readTheme(isDark: boolean): Theme {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string) => style.getPropertyValue(name).trim();
  return {
    ...(isDark ? dark : light),
    background: read("--bg"),
    text: read("--text"),
    gate: read("--gate"),
    route: read("--route"),
    font: read("--font"),
  };
}

/** Blends two #rrggbb colours. */
export function mixColors(from: string, to: string, t: number): string {
  const channel = (color: string, at: number) => Number.parseInt(color.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(mix(channel(from, at), channel(to, at), t))).join()})`;
}
