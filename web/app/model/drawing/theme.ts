import { mix } from "../../util/numbers";

/** The page's own colours. Those of the marks come with each picture. */
export interface Theme {
  dark: boolean;
  background: string;
  text: string;
  neutral: string;
  gate: string;
  route: string;
  font: string;
}

/** Reads the page's colours now and at each change of scheme, so that the picture matches the style sheets. */
export function watchTheme(onChange: (theme: Theme) => void): Theme {
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  const read = (): Theme => {
    const style = getComputedStyle(document.documentElement);
    const names = ["--bg", "--text", "--muted", "--gate", "--route", "--font"];
    const [background, text, neutral, gate, route, font] = names.map((name) => style.getPropertyValue(name).trim());
    return { dark: scheme.matches, background, text, neutral, gate, route, font };
  };
  scheme.addEventListener("change", () => onChange(read()));
  return read();
}

/** The red, green and blue of a #rrggbb colour, from 0 to 255. */
export const channelsOf = (color: string): number[] =>
  [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));

export function mixColors(from: string, to: string, t: number): string {
  const ends = channelsOf(to);
  return `rgb(${channelsOf(from)
    .map((start, i) => Math.round(mix(start, ends[i], t)))
    .join()})`;
}
