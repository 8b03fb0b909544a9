import { formatQuery, serverQuery } from "../../client/options";
import { button, find, findAll, h, setText } from "../../util/dom";
import { messageOf, sentence } from "../../util/words";
import { gatesQuery } from "../panels/queries";
import { toast } from "../toast";
import type { Panel, Viewer } from "../viewer";
import { copyText } from "./clipboard";
import { exportPicture } from "./export";
import { mostFileBytes } from "./html";
import { reachOf, whoCanSee } from "./reach";

type Format = Parameters<typeof exportPicture>[1];

/** Copy link, and the download menu. */
export function share(standaloneScript: URL): Panel {
  return (viewer) => {
    const menu = find<HTMLDetailsElement>("#downloads");
    const save = (format: Format) => attempt(download(viewer, format, standaloneScript));
    closeWhenDone(menu);
    find("#copy-link").addEventListener("click", () => attempt(copyLink(viewer, () => save("html"))));
    for (const item of findAll("[data-picture]")) {
      item.addEventListener("click", () => save(item.dataset.picture as Format));
    }
    find("[data-picture=html]").append(h("small", { class: "muted" }, `≤ ${mostFileBytes / 1e6} MB`));
    const links = findAll<HTMLAnchorElement>("a[data-format]:not(#export-route)");
    const routeLink = document.querySelector<HTMLAnchorElement>("#export-route");
    const heading = find("#export-heading");
    return (state) => {
      const view = state.options.view === "original" ? "original" : "gates";
      const gates = state.options.level === null ? "The gate graph" : "The gate graph of this level";
      setText(heading, view === "original" ? "The original, with its gates marked" : gates);
      for (const link of links) {
        link.search = `${formatQuery({ format: link.dataset.format ?? "", view })}&${gatesQuery(state)}`;
      }
      if (!routeLink) return;
      const { from, to } = state.options;
      routeLink.hidden = !from || !to;
      routeLink.search = `${formatQuery({ format: "geojson", from, to })}&${serverQuery(state.options)}`;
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

async function copyLink({ address, boot }: Viewer, saveFile: () => void): Promise<void> {
  const copied = await copyText(await address.link());
  const reach = reachOf(boot.origin);
  const text = `${copied ? "Link copied." : "Copy the link from the address bar."} ${whoCanSee[reach]}`;
  if (reach === "anyone") toast(text);
  else toast(`${text} A file can go to anyone.`, button("Download the HTML file", saveFile, { class: "chip" }));
}

async function download(viewer: Viewer, format: Format, standaloneScript: URL): Promise<void> {
  const href = URL.createObjectURL(await exportPicture(viewer, format, standaloneScript));
  const stem = viewer.boot.name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "graph";
  h("a", { href, download: `${stem}-${viewer.state.view}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
