import type { ViewState } from "../../model/state";
import { type Caption, escapeMarkup } from "../../render/paint/svg";
import { legendRows } from "../panels/legend";

const margin = 16;
const rowHeight = 21;
const swatchWidth = 30;

/** The strip beneath an exported picture: the sentence that says what it keeps, the legend and the data's credit. */
export function captionOf({ picture, theme, view }: ViewState, credit: string, width: number): Caption {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  if (!picture || !context) return { markup: "", height: 0 };
  const parts: string[] = [];
  let [x, y] = [margin, rowHeight];

  /** Writes at the pen, on a new row if this one has no room. */
  const write = (text: string, size: number, weight: number, gap: number, swatch = "") => {
    context.font = `${weight} ${size}px ${theme.font}`;
    const indent = swatch ? swatchWidth : 0;
    const length = indent + context.measureText(text).width;
    if (x > margin && x + length > width - margin) [x, y] = [margin, y + rowHeight];
    if (swatch) parts.push(`<g transform="translate(${x} ${y - 11})">${swatch}</g>`);
    parts.push(
      `<text x="${x + indent}" y="${y}" font-size="${size}" font-weight="${weight}">${escapeMarkup(text)}</text>`,
    );
    x = Math.round(x + length + gap);
  };

  /** Writes a paragraph, word by word if it is wider than the picture. */
  const wrap = (text: string, size: number, weight: number) => {
    context.font = `${weight} ${size}px ${theme.font}`;
    const fits = context.measureText(text).width <= width - 2 * margin;
    for (const phrase of fits ? [text] : text.split(" ")) write(phrase, size, weight, size / 3);
  };

  wrap(picture.summary, 14, 600);
  [x, y] = [margin, y + rowHeight + 2];
  for (const row of legendRows(picture.legend, picture.palette, theme.dark, view)) {
    const swatch = row.querySelector("svg")?.innerHTML.replaceAll("var(--route)", theme.route);
    write(row.textContent, 12, swatch ? 400 : 600, swatch ? 18 : 6, swatch);
  }
  if (credit) {
    [x, y] = [margin, y + rowHeight];
    wrap(credit, 11, 400);
  }

  const [font, ink, paper] = [theme.font, theme.text, theme.background].map(escapeMarkup);
  const height = y + 14;
  const sheet = `<rect width="${width}" height="${height}" fill="${paper}"/>`;
  return { markup: `${sheet}<g font-family="${font}" fill="${ink}">${parts.join("")}</g>`, height };
}
