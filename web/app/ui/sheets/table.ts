import type { Heading, TablePage } from "../../client/data";
import type { Load } from "../../client/loader";
import { button, find, h, setText } from "../../util/dom";
import { memo } from "../../util/memo";
import { number, sentence } from "../../util/words";
import { checkbox } from "../panels/inputs";
import { lookupQuery, styleOf } from "../panels/queries";
import type { Viewer } from "../viewer";
import type { Sheet } from "./sheet";

/** The vertices that pass the filters, with their attributes. The server sorts them and sends a page at a time. */
export const tableSheet: Sheet = {
  title: "Table of vertices",
  fill(body, viewer) {
    const { address, loader } = viewer;
    let page: TablePage | undefined;
    let [query, first] = ["", 0];

    const turn = (pages: number) => {
      const start = page && page.first + pages * page.size;
      if (!page || start === undefined || start < 0 || start >= page.total) return;
      first = start;
      viewer.update();
    };
    const pager = (glyph: string, name: string, pages: number) =>
      button(glyph, () => turn(pages), { class: "icon", "aria-label": name, title: name });
    const [previous, next] = [pager("‹", "Previous", -1), pager("›", "Next", 1)];
    const onlyGates = h("input", { type: "checkbox" });
    const showOnlyGates = checkbox(onlyGates, (on) => address.replace({ rows: on ? "gates" : "", sort: "" }));
    const range = h("span", { class: "muted", role: "status" });
    const frame = h("div", { class: "table-frame", tabindex: 0, role: "group", "aria-label": "Rows" });
    const more = h("a", { href: find<HTMLAnchorElement>("#add-table").href }, "Add a vertex table");
    body.append(
      h(
        "div",
        { class: "sheet-actions" },
        h("label", { class: "check" }, onlyGates, "Gates only"),
        range,
        previous,
        next,
      ),
      frame,
      h(
        "p",
        { class: "hint" },
        "Click a heading to sort. PageRank and betweenness appear when the map uses them. ",
        more,
      ),
    );

    const show = memo(({ value, error, progress }: Load<TablePage>) => {
      frame.ariaBusy = String(progress !== undefined);
      if (error) frame.replaceChildren(h("p", { class: "notice error" }, sentence(error)));
      if (!value) return setText(range, progress ? `${progress.stage}…` : "");
      page = value;
      const focused =
        frame.contains(document.activeElement) && document.activeElement?.closest("thead th")?.textContent;
      frame.replaceChildren(tableOf(page, viewer));
      frame.scrollTop = 0;
      [...frame.querySelectorAll<HTMLElement>("thead button")]
        .find(({ textContent }) => textContent === focused)
        ?.focus();
      const last = page.first + page.rows.length;
      const filtered = address.options.filters.length > 0 ? " that match" : "";
      setText(
        range,
        last > 0 ? `${number(page.first + 1)}–${number(last)} of ${number(page.total)}${filtered}` : "No rows",
      );
      // Unlike disabled, this leaves the focus where it is.
      previous.ariaDisabled = String(page.first === 0);
      next.ariaDisabled = String(last >= page.total);
    });

    return (state) => {
      const { options, summary } = state;
      const wanted = lookupQuery(state, { ...styleOf(options), sort: options.sort, rows: options.rows });
      if (wanted !== query) [query, first] = [wanted, 0];
      showOnlyGates(options.rows === "gates");
      const waiting = options.rows === "gates" && !summary;
      show(waiting ? { progress: { stage: "Waiting for the gates" } } : loader.get("table", query, `first=${first}`));
    };
  },
};

function tableOf({ columns, rows, sort }: TablePage, { address, actions }: Viewer): HTMLElement {
  const kind = ({ numeric }: Heading) => ({ class: numeric ? "number" : "" });
  const heading = (column: Heading) => {
    const [rising, falling] = [column.key, `-${column.key}`];
    const order = { [rising]: "ascending", [falling]: "descending" }[sort];
    // Amounts start with the largest, and text with A.
    const other = sort === falling || (sort !== rising && !column.numeric) ? rising : falling;
    const control = button(column.title, () => address.replace({ sort: other }), { title: column.title });
    return h("th", { scope: "col", ...kind(column), ...(order && { "aria-sort": order }) }, control);
  };
  const row = ({ id, cells: [name, ...cells] }: TablePage["rows"][number]) => {
    const go = () => {
      address.replace({ sheet: "" });
      actions.find(id);
    };
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, button(name, go, { title: name, dir: "auto" })),
      ...cells.map((text, i) => h("td", kind(columns[i + 1]), h("bdi", { title: text }, text))),
    );
  };
  const head = h("thead", {}, h("tr", {}, ...columns.map(heading)));
  return h("table", { class: "sheet-table vertex-table" }, head, h("tbody", {}, ...rows.map(row)));
}
