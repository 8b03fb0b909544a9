import { formatQuery, serverQuery } from "../../client/options";
import { drawSVG, type Shot } from "../../render/paint/svg";
import type { Stage } from "../../render/stage/stage";
import { find, findAll, h, setText } from "../../util/dom";
import { messageOf, sentence } from "../../util/words";
import { toast } from "../panels/toast";
import type { Panel, Viewer } from "../viewer";
import { copyText } from "./clipboard";
import { standalonePage } from "./html";

/** Copy link, and the download menu. */
export function share(standaloneScript: URL): Panel {
  return (viewer) => {
    const menu = find<HTMLDetailsElement>("#downloads");
    closeWhenDone(menu);
    find("#copy-link").addEventListener("click", () => attempt(copyLink(viewer)));
    for (const button of findAll("[data-picture]")) {
      button.addEventListener("click", () => attempt(download(viewer, button.dataset.picture ?? "", standaloneScript)));
    }
    const links = findAll<HTMLAnchorElement>("a[data-format]");
    const heading = find("#export-heading");
    return ({ options }) => {
      const view = options.view === "original" ? "original" : "gates";
      setText(heading, view === "original" ? "The original, with its gates marked" : "The gate graph");
      for (const link of links) {
        link.search = `${formatQuery({ format: link.dataset.format ?? "", view })}&${serverQuery(options)}`;
      }
    };
  };
}

const attempt = (work: Promise<void>) => work.catch((error) => toast(sentence(messageOf(error))));

function closeWhenDone(menu: HTMLDetailsElement): void {
  const summary = find("summary", menu);
  const close = (refocus: boolean) => {
    if (menu.open && refocus) summary.focus();
    menu.open = false;
  };
  addEventListener("pointerdown", ({ target }) => menu.contains(target as Node) || close(false), { capture: true });
  menu.addEventListener("click", ({ target }) => (target as Element).closest("a, button") && close(true));
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !menu.open) return;
    event.preventDefault();
    close(true);
  });
}

async function copyLink({ address }: Viewer): Promise<void> {
  const copied = await copyText(await address.link());
  toast(copied ? "Link copied. Anyone who has it can see this graph." : "Copy the link from the address bar.");
}

async function download(viewer: Viewer, format: string, standaloneScript: URL): Promise<void> {
  const { stage, boot } = viewer;
  while (viewer.drawing && !viewer.problem) await new Promise(requestAnimationFrame);
  const shot = stage.shot();
  if (!shot) throw new Error("There is no picture yet.");
  let file: Blob;
  if (format === "svg") file = new Blob([drawSVG(shot, boot.name)], { type: "image/svg+xml" });
  else if (format === "html") file = new Blob([await standalonePage(viewer, standaloneScript)], { type: "text/html" });
  else file = await photograph(stage, shot);

  const href = URL.createObjectURL(file);
  const stem = boot.name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "graph";
  h("a", { href, download: `${stem}-${viewer.state.view}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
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
