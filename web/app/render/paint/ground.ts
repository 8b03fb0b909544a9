import type { Area, Ground, Raster } from "../../model/drawing/drawing";
import type { Frame } from "../../model/drawing/frame";
import { channelsOf } from "../../model/drawing/theme";
import { memoEach } from "../../util/memo";
import { mix } from "../../util/numbers";

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export const borderWidth = 1;

export const groundOpacity = ({ opacity }: Ground, { blend }: Frame): number => mix(opacity[0], opacity[1], blend);

/** Paints regions and dust. */
export function paintGround(context: Context, ground: Ground[], frame: Frame): void {
  for (const part of ground) {
    const opacity = groundOpacity(part, frame);
    if (opacity === 0) continue;
    if (part.kind === "area") paintArea(context, part, opacity, frame);
    else if (part.alpha.length > 0) paintRaster(context, part, opacity, frame);
  }
}

function paintArea(context: Context, area: Area, opacity: number, { scale, x, y }: Frame): void {
  context.beginPath();
  for (const ring of area.rings) {
    context.moveTo(ring[0] * scale + x, ring[1] * scale + y);
    for (let i = 2; i < ring.length; i += 2) context.lineTo(ring[i] * scale + x, ring[i + 1] * scale + y);
    context.closePath();
  }
  context.fillStyle = context.strokeStyle = area.color;
  context.lineWidth = borderWidth;
  context.lineJoin = "round";
  context.globalAlpha = opacity * area.fill;
  if (area.fill > 0) context.fill("evenodd");
  context.globalAlpha = opacity * area.border;
  if (area.border > 0) context.stroke();
}

/** Returns a raster's left, top, width and height in pixels. */
export function rasterPlace({ box }: Raster, { scale, x, y }: Frame): [number, number, number, number] {
  return [
    (box.x - box.width / 2) * scale + x,
    (box.y - box.height / 2) * scale + y,
    box.width * scale,
    box.height * scale,
  ];
}

function paintRaster(context: Context, raster: Raster, opacity: number, frame: Frame): void {
  context.globalAlpha = opacity;
  context.drawImage(canvasOf(raster), ...rasterPlace(raster, frame));
}

const canvasOf = memoEach((raster: Raster) => {
  const canvas = new OffscreenCanvas(raster.columns, raster.rows);
  canvas.getContext("2d")?.putImageData(pixelsOf(raster), 0, 0);
  return canvas;
});

export function pixelsOf({ columns, rows, alpha, colors, palette }: Raster): ImageData {
  const image = new ImageData(columns, rows);
  const words = new Uint32Array(image.data.buffer);
  const inks = palette.map(channelsOf).map(([red, green, blue]) => red | (green << 8) | (blue << 16));
  for (let i = 0; i < alpha.length; i++) if (alpha[i] > 0) words[i] = inks[colors ? colors[i] : 0] | (alpha[i] << 24);
  return image;
}
