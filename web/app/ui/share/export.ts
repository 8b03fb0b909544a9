import { drawSVG, type Shot } from "../../render/paint/svg";
import type { Stage } from "../../render/stage/stage";
import type { Viewer } from "../viewer";
import { standalonePage } from "./html";

export type PictureFormat = "png" | "svg" | "html";

/** Makes a file of the view, once the picture for it has arrived and is painted. */
export async function exportPicture(viewer: Viewer, format: PictureFormat, standaloneScript: URL): Promise<Blob> {
  const { stage, boot } = viewer;
  if (!viewer.state.picture || viewer.state.picture.rough) throw new Error("There is no picture yet.");
  while ((viewer.drawing || viewer.progress) && !viewer.problem) await new Promise(requestAnimationFrame);
  const shot = stage.shot();
  if (!shot) throw new Error("There is no picture yet.");
  if (format === "svg") return new Blob([drawSVG(shot, boot.name)], { type: "image/svg+xml" });
  if (format === "html") return new Blob([await standalonePage(viewer, standaloneScript)], { type: "text/html" });
  return photograph(stage, shot);
}

/** Copies the pixels on screen. */
function photograph(stage: Stage, { width, height, panes, theme }: Shot): Promise<Blob> {
  const canvas = new OffscreenCanvas(Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio));
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = theme.background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const [i, { left, top }] of panes.entries()) {
    const [x, y] = [left, top].map((offset) => Math.round(offset * devicePixelRatio));
    context.drawImage(stage.panes[i].base, x, y);
    context.drawImage(stage.panes[i].top, x, y);
  }
  return canvas.convertToBlob({ type: "image/png" });
}
