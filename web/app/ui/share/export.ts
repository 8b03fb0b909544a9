import { type Caption, drawSVG, type Shot, svgTag } from "../../render/paint/svg";
import type { Stage } from "../../render/stage/stage";
import type { Viewer } from "../viewer";
import { captionOf } from "./caption";
import { standalonePage } from "./html";

export type PictureFormat = "png" | "svg" | "html";

/** Makes a file of the view, once the picture for it has arrived and is painted. */
export async function exportPicture(viewer: Viewer, format: PictureFormat, standaloneScript: URL): Promise<Blob> {
  const { stage, boot } = viewer;
  if (!viewer.state.picture || viewer.state.picture.rough) throw new Error("There is no picture yet.");
  while ((viewer.drawing || viewer.progress) && !viewer.problem) await new Promise(requestAnimationFrame);
  const shot = stage.shot();
  if (!shot) throw new Error("There is no picture yet.");
  if (format === "html") return new Blob([await standalonePage(viewer, standaloneScript)], { type: "text/html" });
  const caption = captionOf(viewer.state, viewer.state.picture?.credit || boot.credit, shot.width);
  if (format === "svg") return new Blob([drawSVG(shot, boot.name, caption)], { type: "image/svg+xml" });
  return photograph(stage, shot, caption);
}

/** Copies the pixels on screen, above the caption. */
async function photograph(stage: Stage, { width, height, panes, theme }: Shot, caption: Caption): Promise<Blob> {
  const [across, down, strip] = [width, height, caption.height].map((side) => Math.round(side * devicePixelRatio));
  const canvas = new OffscreenCanvas(across, down + strip);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = theme.background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const [i, { left, top }] of panes.entries()) {
    const [x, y] = [left, top].map((offset) => Math.round(offset * devicePixelRatio));
    context.drawImage(stage.panes[i].base, x, y);
    context.drawImage(stage.panes[i].top, x, y);
  }
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(`${svgTag(width, caption.height)}${caption.markup}</svg>`)}`;
  await image.decode();
  context.drawImage(image, 0, down, across, strip);
  return canvas.convertToBlob({ type: "image/png" });
}
