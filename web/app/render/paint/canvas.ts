import { eachDisc, eachLine, type Frame, opacityOf, outlineWidthOf, widthOf } from "../../model/picture/frame";
import { labelSize, type MeasureText } from "../../model/picture/labels";
import type { Overlay } from "../../model/picture/overlay";
import type { Discs, Layer, Lines, Picture, Positions } from "../../model/picture/picture";
import type { Theme } from "../../model/picture/theme";

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export const dashes = [5, 5];
export const haloWidth = 3.5;
export const labelWeight = (strong: boolean): number => (strong ? 650 : 500);

/** Gives a canvas the frame's size in device pixels. */
export function fitCanvas(canvas: HTMLCanvasElement | OffscreenCanvas, { width, height, pixelRatio }: Frame): void {
  const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
}

export function drawPicture(context: Context, picture: Picture, positions: Positions, frame: Frame): void {
  clear(context, frame);
  cover(context, picture.background, 1, frame);
  drawLayers(context, picture.layers, picture, positions, frame);
}

export function drawOverlay(
  context: Context,
  overlay: Overlay,
  theme: Theme,
  picture: Picture,
  positions: Positions,
  frame: Frame,
): void {
  clear(context, frame);
  if (overlay.veil > 0) cover(context, theme.background, overlay.veil, frame);
  drawLayers(context, overlay.layers, picture, positions, frame);
  context.textBaseline = "middle";
  context.lineJoin = "round";
  context.lineWidth = haloWidth;
  context.strokeStyle = theme.background;
  context.fillStyle = theme.text;
  context.globalAlpha = 1;
  for (const { text, x, y, strong } of overlay.labels) {
    context.font = fontOf(theme, strong);
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}

export function textMeasurer(context: Context, theme: Theme): MeasureText {
  const widths = [new Map<string, number>(), new Map<string, number>()];
  return (text, strong) => {
    const known = widths[Number(strong)];
    let width = known.get(text);
    if (width === undefined) {
      context.font = fontOf(theme, strong);
      width = context.measureText(text).width;
      known.set(text, width);
    }
    return width;
  };
}

const fontOf = (theme: Theme, strong: boolean) => `${labelWeight(strong)} ${labelSize}px ${theme.font}`;

function clear(context: Context, frame: Frame): void {
  fitCanvas(context.canvas, frame);
  context.resetTransform();
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  context.scale(frame.pixelRatio, frame.pixelRatio);
}

function cover(context: Context, color: string, opacity: number, { width, height }: Frame): void {
  context.globalAlpha = opacity;
  context.fillStyle = color;
  context.fillRect(0, 0, width + 1, height + 1);
}

function drawLayers(context: Context, layers: Layer[], picture: Picture, positions: Positions, frame: Frame): void {
  for (const layer of layers) {
    const opacity = opacityOf(layer, frame);
    if (opacity === 0) continue;
    context.globalAlpha = opacity;
    if (layer.kind === "lines") drawLines(context, layer, positions, frame);
    else drawDiscs(context, layer, picture, positions, frame);
  }
}

function drawLines(context: Context, layer: Lines, positions: Positions, frame: Frame): void {
  const width = widthOf(layer, frame);
  context.strokeStyle = layer.color;
  context.lineWidth = width;
  context.lineCap = width > 2.5 ? "round" : "butt";
  context.setLineDash(layer.dashed ? dashes : []);
  // Browsers draw hairlines one by one, but fill a path of wider lines as one shape, which is very slow.
  const batch = width * frame.pixelRatio <= 1 ? 256 : 1;
  let waiting = 0;
  context.beginPath();
  eachLine(layer, positions, frame, (x1, y1, x2, y2) => {
    context.moveTo(x1, y1);
    context.lineTo(x2, y2);
    if (++waiting % batch > 0) return;
    context.stroke();
    context.beginPath();
  });
  context.stroke();
  context.setLineDash([]);
}

function drawDiscs(context: Context, layer: Discs, picture: Picture, positions: Positions, frame: Frame): void {
  const outline = outlineWidthOf(layer, frame);
  context.fillStyle = layer.color;
  context.strokeStyle = layer.outline?.color ?? layer.color;
  context.lineWidth = outline;
  eachDisc(layer, picture, positions, frame, (x, y, radius) => {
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
