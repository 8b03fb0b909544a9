import type { Ground, Layer, Sheet } from "../../model/drawing/drawing";
import {
  eachArrow,
  eachDisc,
  eachLine,
  type Frame,
  opacityOf,
  outlineWidthOf,
  widthOf,
} from "../../model/drawing/frame";
import { type Label, typefaces } from "../../model/drawing/labels";
import type { Overlay } from "../../model/drawing/overlay";
import type { Theme } from "../../model/drawing/theme";
import { barWidth, dashes, haloOpacity, haloWidth } from "./canvas";
import { borderWidth, groundOpacity, pixelsOf, rasterPlace } from "./ground";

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
  sheet: Sheet;
  theme: Theme;
  panes: PaneShot[];
}

/** A strip to go beneath the picture, as SVG elements. */
export interface Caption {
  markup: string;
  height: number;
}

/** Escapes text for XML or HTML, and replaces the characters that XML cannot hold at all. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const round = (value: number) => Math.round(value * 100) / 100;

export const svgTag = (width: number, height: number): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`;

/** Writes what is on the screen as an SVG document. */
export function drawSVG(shot: Shot, title: string, caption: Caption): string {
  const { width, height, theme, sheet } = shot;
  const cover = (opacity: number) =>
    `<rect width="100%" height="100%" fill="${escapeMarkup(theme.background)}" opacity="${opacity}"/>`;
  const barLook = `fill="none" stroke="${escapeMarkup(theme.neutral)}" stroke-width="${barWidth}"`;
  const panes = shot.panes.flatMap(({ left, top, frame, overlay }) => [
    `<svg x="${left}" y="${top}" width="${frame.width}" height="${frame.height}">`,
    ...sheet.drawing.ground.map((part) => drawGround(part, frame)),
    ...sheet.drawing.layers.map((layer) => drawLayer(layer, sheet, frame)),
    overlay.veil > 0 ? cover(overlay.veil) : "",
    ...overlay.layers.map((layer) => drawLayer(layer, sheet, frame)),
    overlay.bar ? `<polyline class="scale" ${barLook} points="${overlay.bar.map(round)}"/>` : "",
    drawLabels(overlay.labels, theme),
    "</svg>",
  ]);
  const parts = [
    svgTag(width, height + caption.height),
    `<title>${escapeMarkup(title)}</title>`,
    cover(1),
    ...panes,
    `<g class="caption" transform="translate(0 ${height})">${caption.markup}</g>`,
    "</svg>\n",
  ];
  return parts.filter(Boolean).join("\n");
}

function pathOf(pixels: ArrayLike<number>, length = pixels.length): string {
  let path = "";
  for (let i = 0; i < length; i += 2) path += `${i === 0 ? "M" : "L"}${round(pixels[i])} ${round(pixels[i + 1])}`;
  return path;
}

/** Regions are outlines, and dust is an embedded PNG. */
function drawGround(part: Ground, frame: Frame): string {
  const opacity = groundOpacity(part, frame);
  if (opacity === 0) return "";
  if (part.kind === "raster") {
    if (part.alpha.length === 0) return "";
    const canvas = Object.assign(document.createElement("canvas"), { width: part.columns, height: part.rows });
    canvas.getContext("2d")?.putImageData(pixelsOf(part), 0, 0);
    const [x, y, width, height] = rasterPlace(part, frame).map(round);
    const place = `x="${x}" y="${y}" width="${width}" height="${height}" preserveAspectRatio="none"`;
    return `<image class="dust" ${place} opacity="${round(opacity)}" href="${canvas.toDataURL()}"/>`;
  }
  const toPixels = (value: number, i: number) => value * frame.scale + (i % 2 ? frame.y : frame.x);
  const outline = part.rings.map((ring) => `${pathOf(Array.from(ring, toPixels))}Z`).join("");
  const color = escapeMarkup(part.color);
  const fill = `fill="${color}" fill-opacity="${round(opacity * part.fill)}" fill-rule="evenodd"`;
  const border = `stroke="${color}" stroke-opacity="${round(opacity * part.border)}" stroke-width="${borderWidth}"`;
  return `<path class="region" ${fill} ${border} d="${outline}"/>`;
}

function drawLayer(layer: Layer, sheet: Sheet, frame: Frame): string {
  const opacity = opacityOf(layer, frame).toPrecision(3);
  if (Number(opacity) === 0) return "";
  const color = escapeMarkup(layer.color);
  const marks: string[] = [];
  let look: string;
  if (layer.kind === "lines") {
    look = `stroke="${color}" stroke-width="${round(widthOf(layer, frame))}" stroke-linecap="round" stroke-linejoin="round" fill="none"`;
    if (layer.dashed) look += ` stroke-dasharray="${dashes.join(" ")}"`;
    // A path for each line lets faint lines add up where they cross, as they do on the screen.
    eachLine(layer, sheet.positions, frame, (pixels, length) => marks.push(`<path d="${pathOf(pixels, length)}"/>`));
    const head = `fill="${color}" fill-opacity="${opacity}" stroke="none"`;
    if (layer.arrows)
      eachArrow(layer, sheet, frame, (corners) => marks.push(`<polygon ${head} points="${corners.map(round)}"/>`));
  } else {
    look = `fill="${layer.hollow ? "none" : color}" fill-opacity="${opacity}"`;
    if (layer.outline) {
      look += ` stroke="${escapeMarkup(layer.outline.color)}" stroke-width="${round(outlineWidthOf(layer, frame))}"`;
    }
    eachDisc(layer, sheet, frame, (x, y, radius) => {
      marks.push(`<circle cx="${round(x)}" cy="${round(y)}" r="${round(radius)}"/>`);
    });
  }
  return `<g ${look} stroke-opacity="${opacity}">${marks.join("")}</g>`;
}

function drawLabels(labels: Label[], theme: Theme): string {
  const [font, halo] = [theme.font, theme.background].map(escapeMarkup);
  const texts = labels.map(({ text, x, y, face, color }) => {
    const { size, weight } = typefaces[face];
    const look = `font-size="${size}" font-weight="${weight}" fill="${escapeMarkup(color)}"`;
    return `<text x="${round(x)}" y="${round(y)}" dy=".3em" ${look}>${escapeMarkup(text)}</text>`;
  });
  const haloLook = `stroke="${halo}" stroke-width="${haloWidth}" stroke-opacity="${haloOpacity}" stroke-linejoin="round"`;
  return `<g font-family="${font}" ${haloLook} paint-order="stroke">${texts.join("")}</g>`;
}
