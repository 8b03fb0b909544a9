import type { View } from "../../client/options";
import type { LegendEntry, Picture } from "../../client/picture";
import { find, h, svg } from "../../util/dom";
import { memo, steady } from "../../util/memo";
import type { Panel } from "../viewer";

type Legend = Picture["legend"];
type Palette = Picture["palette"];

const disc = (cx: number, cy: number, r: number, fill: string) => svg("circle", { cx, cy, r, fill });
const line = (stroke: string, width: number, opacity: number) =>
  svg("path", { d: "M2 7h20", stroke, "stroke-width": width, "stroke-linecap": "round", opacity });

/** Spreads n marks over the width of a swatch, and returns the centre of the i-th. */
const spread = (i: number, n: number) => (24 * (i + 0.5)) / n;

/** What each shape looks like in a swatch of 24 by 14 pixels. */
const swatches: Record<Exclude<LegendEntry["shape"], "heading">, (colors: string[]) => SVGElement[]> = {
  disc: (colors) => colors.map((fill, i) => disc(spread(i, colors.length), 7, colors.length > 2 ? 2.9 : 4.5, fill)),
  sizes: ([fill]) => [disc(4, 7, 2.5, fill), disc(16, 7, 6, fill)],
  line: ([stroke]) => [line(stroke, 1.5, 0.7)],
  route: () => [line("var(--route)", 3, 1)],
  area: (colors) =>
    colors.map((color, i) => {
      const width = 22 / colors.length;
      const paint = { fill: color, "fill-opacity": 0.25, stroke: color, "stroke-opacity": 0.5 };
      return svg("rect", { x: 1.5 + i * width, y: 2, width: width - 1, height: 10, rx: 3, ...paint });
    }),
  dust: ([fill]) => [3, 6, 9, 12, 15, 18, 21].map((x, i) => disc(x, 3 + ((5 * i) % 9), 0.9, fill)),
};

/** The lines of the legend that apply to a view. */
export function legendRows(legend: Legend, palette: Palette, dark: boolean, view: View): HTMLElement[] {
  const applies = ({ sides }: LegendEntry) => (view !== "gates" && sides[0]) || (view !== "original" && sides[1]);
  let underHeading = false;
  return legend.filter(applies).map(({ shape, colors, text }) => {
    underHeading ||= shape === "heading";
    if (shape === "heading") return h("li", { class: "legend-title" }, text);
    const fills = (colors.length > 0 ? colors : [0]).map((place) => palette[place][dark ? 1 : 0]);
    const isClass = underHeading && shape === "disc" && fills.length === 1;
    const box = isClass ? { width: 12, viewBox: "6 0 12 14" } : { width: 24, viewBox: "0 0 24 14" };
    const swatch = svg("svg", { ...box, height: 14, "aria-hidden": "true" }, ...swatches[shape](fills));
    return h("li", isClass ? { class: "class" } : {}, swatch, h("bdi", {}, text));
  });
}

/** Keeps the legend in the panel while that is open and has room, and otherwise folded over the picture. */
function dock(box: HTMLDetailsElement): void {
  const [foot, credit] = [find("#panel-foot"), find("#credit")];
  const roomy = matchMedia("(min-width: 701px) and (min-height: 600px)");
  const place = () => {
    const docked = roomy.matches && foot.clientWidth > 0;
    if (docked === foot.contains(box)) return;
    if (docked) foot.prepend(box);
    else credit.before(box);
    box.open = docked;
  };
  roomy.addEventListener("change", place);
  new ResizeObserver(place).observe(find("#panel"));
  place();
}

export const legend: Panel = ({ boot }) => {
  const box = find<HTMLDetailsElement>("#legend");
  if (!boot.embed) dock(box);
  const same = steady<[Legend, Palette]>();
  const show = memo(([legend, palette]: [Legend, Palette], dark: boolean, view: View) => {
    const rows = legendRows(legend, palette, dark, view);
    find("ul", box).replaceChildren(...rows);
    box.hidden = rows.length === 0;
  });
  return ({ picture, dark, view }) => show(same([picture?.legend ?? [], picture?.palette ?? []]), dark, view);
};
