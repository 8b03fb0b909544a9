import { formatOptions, formatQuery } from "../../client/options";
import { splitPictures } from "../../client/picture";
import { givenPlacement } from "../../model/force/placement";
import { escapeMarkup } from "../../render/paint/svg";
import { find } from "../../util/dom";
import type { Viewer } from "../viewer";
import { type Capsule, sealCapsule } from "./capsule";

const policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

/** The file holds as many levels as fit in this many bytes, and always the first. */
export const mostFileBytes = 6_000_000;

/** Writes one page that shows this view, toggles, pans and zooms through its levels, and needs nothing else. */
export async function standalonePage(viewer: Viewer, scriptURL: URL): Promise<string> {
  const { boot } = viewer;
  const response = await fetch(scriptURL);
  if (!response.ok) throw new Error(`The page's script could not be fetched (status ${response.status}).`);
  const script = (await response.text()).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const name = escapeMarkup(boot.name);
  const credit = escapeMarkup(viewer.state.picture?.credit || boot.credit);
  const page = (capsule: string) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${name} · gatemap</title>
<style>${styles()}</style>
<div class="viewer bundled embedded"><main class="stage">
<div class="toolbar"><div class="toolbar-start"><h1 class="embed-title">${name}</h1></div>${find(".toggle").outerHTML}</div>
<div class="picture">
<div id="graph" data-state="loading" role="img" aria-label="Map of ${name}"></div>
<details id="legend" class="legend"><summary>Legend</summary><ul></ul></details>
${find(".zoom").outerHTML}
<div id="toast" class="toast" role="status"></div>
</div>
<div class="status"><p id="result" role="status"></p><p id="remarks" class="remarks muted"><span id="detail"></span> ${credit}</p></div>
</main></div>
<script id="capsule" type="application/json">${capsule}</script>
<script>${script}</script>
</html>
`;
  // Base 64 takes 4 bytes for 3. A twentieth is left for the positions and the rest of the capsule.
  const room = Math.floor(0.75 * (0.95 * mostFileBytes - page("").length));
  return page(sealCapsule(await capsuleOf(viewer, room)));
}

async function capsuleOf({ state, stage, loader }: Viewer, bytes: number): Promise<Capsule> {
  const { picture, placement, options, view } = state;
  if (!picture || !placement || picture.rough) throw new Error("There is no picture yet.");
  // A whole picture highlights its selection by itself, but any other has to be told to keep it.
  const kept = picture.level < 0 && picture.whole ? { ...options, select: "", pins: [] } : options;
  const response = await loader.fetch("pictures", formatOptions(kept), formatQuery({ ...stage.panes[0].size, bytes }));
  const byZoom = options.level === "auto" && placement.grounded[1];
  const pictures = splitPictures(await response.arrayBuffer()).slice(0, byZoom ? undefined : 1);
  return {
    pictures,
    zooms: byZoom ? picture.zooms.slice(0, pictures.length) : [0],
    moved: placement === givenPlacement(picture) ? undefined : { ...placement, vertices: picture.marks.vertex },
    focus: { select: options.select, pins: options.pins, open: options.open },
    view,
    camera: stage.camera,
  };
}

function styles(): string {
  const sheets = [...document.styleSheets].filter(({ href }) => href?.startsWith(location.origin));
  return sheets.flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText)).join("\n");
}
