import { eachDisc, eachLine, type Frame, opacityOf, outlineWidthOf, widthOf } from "../../model/picture/frame";
import { type Label, labelSize } from "../../model/picture/labels";
import type { Overlay } from "../../model/picture/overlay";
import type { Layer, Picture, Positions } from "../../model/picture/picture";
import type { Theme } from "../../model/picture/theme";
import { dashes, haloWidth, labelWeight } from "./canvas";

/** What one pane shows, and where it lies in the whole. */
export interface PaneShot {
  left: number;
  top: number;
  frame: Frame;
  overlay: Overlay;
}

export interface Shot {
  width: number;
  height: number;
  picture: Picture;
  positions: Positions;
  theme: Theme;
  panes: PaneShot[];
}

/** Escapes text for XML or HTML, and replaces the characters that XML cannot hold at all. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const round = (value: number) => Math.round(value * 100) / 100;

/** Writes what is on the screen as an SVG document. */
export function drawSVG(shot: Shot, title: string): string {
  const { width, height, theme } = shot;
  const cover = (opacity: number) =>
    `<rect width="100%" height="100%" fill="${escapeMarkup(theme.background)}" opacity="${opacity}"/>`;
  const panes = shot.panes.flatMap(({ left, top, frame, overlay }) => [
    `<svg x="${left}" y="${top}" width="${frame.width}" height="${frame.height}">`,
    ...shot.picture.layers.map((layer) => drawLayer(layer, shot, frame)),
    overlay.veil > 0 ? cover(overlay.veil) : "",
    ...overlay.layers.map((layer) => drawLayer(layer, shot, frame)),
    drawLabels(overlay.labels, theme),
    "</svg>",
  ]);
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${escapeMarkup(title)}</title>`,
    cover(1),
    ...panes,
    "</svg>\n",
  ];
  return parts.filter(Boolean).join("\n");
}

function drawLayer(layer: Layer, { picture, positions }: Shot, frame: Frame): string {
  const opacity = opacityOf(layer, frame).toPrecision(3);
  if (Number(opacity) === 0) return "";
  const color = escapeMarkup(layer.color);
  const marks: string[] = [];
  let look: string;
  if (layer.kind === "lines") {
    look = `stroke="${color}" stroke-width="${round(widthOf(layer, frame))}" stroke-linecap="round"`;
    if (layer.dashed) look += ` stroke-dasharray="${dashes.join(" ")}"`;
    // A path for each line lets faint lines add up where they cross, as they do on the screen.
    eachLine(layer, positions, frame, (x1, y1, x2, y2) => {
      marks.push(`<path d="M${round(x1)} ${round(y1)}L${round(x2)} ${round(y2)}"/>`);
    });
  } else {
    look = `fill="${layer.hollow ? "none" : color}" fill-opacity="${opacity}"`;
    if (layer.outline) {
      look += ` stroke="${escapeMarkup(layer.outline.color)}" stroke-width="${round(outlineWidthOf(layer, frame))}"`;
    }
    eachDisc(layer, picture, positions, frame, (x, y, radius) => {
      marks.push(`<circle cx="${round(x)}" cy="${round(y)}" r="${round(radius)}"/>`);
    });
  }
  return `<g ${look} stroke-opacity="${opacity}">${marks.join("")}</g>`;
}

function drawLabels(labels: Label[], theme: Theme): string {
  const [font, fill, halo] = [theme.font, theme.text, theme.background].map(escapeMarkup);
  const texts = labels.map(
    ({ text, x, y, strong }) =>
      `<text x="${round(x)}" y="${round(y)}" dy=".3em" font-weight="${labelWeight(strong)}">${escapeMarkup(text)}</text>`,
  );
  const look = `font-family="${font}" font-size="${labelSize}" fill="${fill}"`;
  const haloLook = `stroke="${halo}" stroke-width="${haloWidth}" stroke-linejoin="round" paint-order="stroke"`;
  return `<g ${look} ${haloLook}>${texts.join("")}</g>`;
}
