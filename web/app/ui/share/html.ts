import { escapeMarkup } from "../../render/paint/svg";
import { find } from "../../util/dom";
import { legendRows, legendSubject } from "../panels/legend";
import type { Viewer } from "../viewer";
import { sealCapsule } from "./capsule";

const policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

/** Writes one page that shows this view, toggles, pans and zooms, and needs nothing else. */
export async function standalonePage({ boot, state, stage }: Viewer, scriptURL: URL): Promise<string> {
  const { content, view } = state;
  if (!content) throw new Error("There is no picture yet.");
  const response = await fetch(scriptURL);
  if (!response.ok) throw new Error(`The page's script could not be fetched (status ${response.status}).`);
  const script = (await response.text()).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const name = escapeMarkup(boot.name);
  const legend = legendRows({ ...legendSubject(state, boot.large), view: "both" }).map((row) => row.outerHTML);
  const credit = boot.credit ? `<p id="remarks" class="muted">${escapeMarkup(boot.credit)}</p>` : "";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${name} · gatemap</title>
<style>${frozenStyles()}</style>
<div class="viewer bundled embedded"><main class="stage">
<div class="toolbar"><div class="toolbar-start"><h1 class="embed-title">${name}</h1></div>${find(".toggle").outerHTML}</div>
<div class="picture">
<div id="graph" data-state="loading" role="img" aria-label="Map of ${name}"></div>
<details class="legend"><summary>Legend</summary><ul>${legend.join("")}</ul></details>
${find(".zoom").outerHTML}
</div>
<div class="status">${find("#result").outerHTML}${credit}</div>
</main></div>
<script id="capsule" type="application/json">${sealCapsule({ content, view, camera: stage.camera })}</script>
<script>${script}</script>
</html>
`;
}

/** The page's styles, held to the present colour scheme, since the picture's colours are fixed. */
function frozenStyles(): string {
  const sheets = [...document.styleSheets].filter(({ href }) => href?.startsWith(location.origin));
  const css = sheets.flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText)).join("\n");
  const style = getComputedStyle(document.documentElement);
  const variables = [...new Set(css.match(/--[\w-]+(?=:)/g))].map(
    (name) => `${name}: ${style.getPropertyValue(name)};`,
  );
  return `${css}\n:root { ${variables.join(" ")} }`;
}
