import type { Discs, Layer, Lines, Sheet } from "../../model/drawing/drawing";
import {
  eachArrow,
  eachDisc,
  eachLine,
  type Frame,
  opacityOf,
  outlineWidthOf,
  widthOf,
} from "../../model/drawing/frame";
import { type MeasureText, type Typeface, typefaces } from "../../model/drawing/labels";
import type { Overlay } from "../../model/drawing/overlay";
import type { Theme } from "../../model/drawing/theme";
import { Recent } from "../../util/memo";
import type { Context } from "./ground";

export const dashes = [5, 5];
export const barWidth = 1.2;
export const haloWidth = 3;
/** A halo lets a little of the map through, so that it does not cut white shapes out of a region. */
export const haloOpacity = 0.85;

/** Gives a canvas the frame's size in device pixels. */
export function fitCanvas(canvas: HTMLCanvasElement | OffscreenCanvas, { width, height, pixelRatio }: Frame): void {
  const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
}

export function clear(context: Context, frame: Frame): void {
  fitCanvas(context.canvas, frame);
  context.resetTransform();
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  context.scale(frame.pixelRatio, frame.pixelRatio);
}

export function cover(context: Context, color: string, opacity: number, { width, height }: Frame): void {
  context.globalAlpha = opacity;
  context.fillStyle = color;
  context.fillRect(0, 0, width + 1, height + 1);
}

export function paintOverlay(context: Context, overlay: Overlay, theme: Theme, sheet: Sheet, frame: Frame): void {
  clear(context, frame);
  if (overlay.veil > 0) cover(context, theme.background, overlay.veil, frame);
  paintLayers(context, overlay.layers, sheet, frame);
  if (overlay.bar) paintBar(context, overlay.bar, theme);
  context.textBaseline = "middle";
  context.lineJoin = "round";
  context.lineWidth = haloWidth;
  context.strokeStyle = theme.background;
  for (const { text, x, y, face, color, opacity } of overlay.labels) {
    setFace(context, theme, face);
    context.globalAlpha = opacity * haloOpacity;
    context.strokeText(text, x, y);
    context.globalAlpha = opacity;
    context.fillStyle = color;
    context.fillText(text, x, y);
  }
}

function paintBar(context: Context, bar: number[], theme: Theme): void {
  context.globalAlpha = 1;
  context.strokeStyle = theme.neutral;
  context.lineWidth = barWidth;
  context.beginPath();
  for (let i = 0; i < bar.length; i += 2) context.lineTo(bar[i], bar[i + 1]);
  context.stroke();
}

export function textMeasurer(context: Context, theme: Theme): MeasureText {
  const widths = new Recent<string, number>(4000);
  return (text, face) => {
    const key = `${face} ${text}`;
    let width = widths.get(key);
    if (width === undefined) {
      setFace(context, theme, face);
      width = context.measureText(text).width;
      widths.set(key, width);
    }
    return width;
  };
}

function setFace(context: Context, theme: Theme, face: Typeface): void {
  const { size, weight } = typefaces[face];
  context.font = `${weight} ${size}px ${theme.font}`;
}

export function paintLayers(context: Context, layers: Layer[], sheet: Sheet, frame: Frame): void {
  for (const layer of layers) {
    const opacity = opacityOf(layer, frame);
    if (opacity === 0) continue;
    context.globalAlpha = opacity;
    if (layer.kind === "discs") {
      paintDiscs(context, layer, sheet, frame);
    } else {
      paintLines(context, layer, sheet, frame);
      if (layer.arrows) paintArrows(context, layer, sheet, frame);
    }
  }
}

function paintLines(context: Context, layer: Lines, { positions }: Sheet, frame: Frame): void {
  const width = widthOf(layer, frame);
  context.strokeStyle = layer.color;
  context.lineWidth = width;
  context.lineCap = width > 2.5 ? "round" : "butt";
  context.lineJoin = "round";
  context.setLineDash(layer.dashed ? dashes : []);
  // Browsers draw hairlines one by one, but fill a path of wider lines as one shape, which is very slow.
  const batch = width * frame.pixelRatio <= 1 ? 256 : 1;
  let waiting = 0;
  context.beginPath();
  eachLine(layer, positions, frame, (pixels, length) => {
    context.moveTo(pixels[0], pixels[1]);
    for (let i = 2; i < length; i += 2) context.lineTo(pixels[i], pixels[i + 1]);
    if (++waiting % batch > 0) return;
    context.stroke();
    context.beginPath();
  });
  context.stroke();
  context.setLineDash([]);
}

function paintArrows(context: Context, layer: Lines, sheet: Sheet, frame: Frame): void {
  context.fillStyle = layer.color;
  eachArrow(layer, sheet, frame, (corners) => {
    context.beginPath();
    for (let i = 0; i < corners.length; i += 2) context.lineTo(corners[i], corners[i + 1]);
    context.fill();
  });
}

function paintDiscs(context: Context, layer: Discs, sheet: Sheet, frame: Frame): void {
  const outline = outlineWidthOf(layer, frame);
  context.fillStyle = layer.color;
  context.strokeStyle = layer.outline?.color ?? layer.color;
  context.lineWidth = outline;
  eachDisc(layer, sheet, frame, (x, y, radius) => {
    if (outline === 0 && radius * frame.pixelRatio < 1.2) {
      // A square of the same area looks the same at this size, and is much quicker.
      const half = (radius * Math.sqrt(Math.PI)) / 2;
      context.fillRect(x - half, y - half, 2 * half, 2 * half);
      return;
    }
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    if (!layer.hollow) context.fill();
    if (outline > 0) context.stroke();
  });
}
