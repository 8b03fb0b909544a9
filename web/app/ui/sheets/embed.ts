import { escapeMarkup } from "../../render/paint/svg";
import { button, h } from "../../util/dom";
import { messageOf, sentence } from "../../util/words";
import { copyText } from "../share/clipboard";
import { reachOf, whoCanSee } from "../share/reach";
import type { Sheet } from "./sheet";

export const embedSheet: Sheet = {
  title: "Embed in a page",
  fill(body, { boot, address }) {
    const snippet = h("textarea", { readonly: "", rows: 5, "aria-label": "HTML to embed" });
    const outcome = h("span", { class: "muted", role: "status" });
    const copy = async () => {
      snippet.select();
      outcome.textContent = (await copyText(snippet.value)) ? "Copied." : "Press Ctrl+C or ⌘C to copy.";
    };
    body.append(
      h("p", {}, "Paste this into your page. Its readers see this view, and can toggle, pan and zoom."),
      snippet,
      h("p", { class: "hint" }, whoCanSee[reachOf(boot.origin)]),
      h("div", { class: "sheet-actions" }, outcome, button("Copy", copy, { class: "primary" })),
    );
    address.link("/embed").then(
      (link) => {
        const [source, title] = [link, boot.name].map(escapeMarkup);
        snippet.value = `<iframe src="${source}" title="${title}" width="800" height="600" loading="lazy"></iframe>`;
      },
      (error) => {
        outcome.textContent = sentence(messageOf(error));
      },
    );
    return undefined;
  },
};
