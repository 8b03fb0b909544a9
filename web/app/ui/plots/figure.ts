import { type PlotOptions, plot } from "@observablehq/plot";

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** Draws a chart that a content security policy allows and a screen reader takes as one image. */
export function chart(description: string, options: PlotOptions & { width: number }): Element {
  const svg = plot({
    className: "plot-chart",
    height: Math.round(Math.min(260, Math.max(190, 0.45 * options.width))),
    marginLeft: 46,
    marginRight: 14,
    marginTop: 26,
    marginBottom: 36,
    ariaLabel: description,
    ...options,
  });
  svg.querySelector("style")?.remove();
  svg.setAttribute("role", "img");
  for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  return svg;
}

/** Names the series of a chart; each class gives its swatch a look. */
export function key(entries: [className: string, name: string][]): HTMLElement {
  return element("ul", "plot-key", ...entries.map(([className, name]) => element("li", className, name)));
}

export function figure(title: string, ...content: Node[]): HTMLElement {
  return element("figure", "plot", element("figcaption", "", title), ...content);
}

/** Makes a table whose first column names its rows. */
export function table(headings: string[], rows: string[][]): HTMLElement {
  const heading = (scope: string, text: string) => Object.assign(element("th", "", text), { scope });
  const row = ([name = "", ...cells]: string[]) =>
    element("tr", "", heading("row", name), ...cells.map((cell) => element("td", "", cell)));
  return element(
    "table",
    "plot-table",
    element("thead", "", element("tr", "", ...headings.map((text) => heading("col", text)))),
    element("tbody", "", ...rows.map(row)),
  );
}

/** Puts a chart's data table in a collapsed section. */
export function numbers(name: string, ...content: Node[]): HTMLElement {
  return element("details", "plot-numbers", element("summary", "", name), ...content);
}

const observers = new WeakMap<HTMLElement, ResizeObserver>();
const widthWhileHidden = 480;
const focusable = "button, summary";

/** Fills the host now, and again whenever its width changes. Focus and open folds survive. */
export function fill(host: HTMLElement, draw: (width: number) => Node[]): void {
  const box = host.querySelector<HTMLElement>(":scope > .plots") ?? element("div", "plots");
  if (box.parentNode !== host) host.replaceChildren(box);
  let drawnWidth = 0;
  const redraw = () => {
    const width = box.clientWidth || drawnWidth || widthWhileHidden;
    if (width === drawnWidth) return;
    drawnWidth = width;
    const focused = [...box.querySelectorAll(focusable)].indexOf(document.activeElement ?? box);
    const open = [...box.querySelectorAll("details")].map((fold) => fold.open);
    box.replaceChildren(...draw(width));
    for (const [i, fold] of box.querySelectorAll("details").entries()) fold.open = open[i] ?? false;
    box.querySelectorAll<HTMLElement>(focusable)[focused]?.focus({ preventScroll: true });
  };
  observers.get(host)?.disconnect();
  // Redrawing changes the height, which an observer may not do in its own callback.
  const observer = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      if (observers.get(host) === observer) redraw();
    }),
  );
  observers.set(host, observer);
  observer.observe(box);
  redraw();
}
