import type { Options } from "../../client/options";
import type { Boot } from "../../client/types";
import type { ViewState } from "../../model/state";
import { button, find, findAll, h, setChildren, setText } from "../../util/dom";
import { memo, steady } from "../../util/memo";
import { count, number, sentence, vertices } from "../../util/words";
import { toast } from "../toast";
import type { Panel } from "../viewer";

const undoings = {
  "Show all": { filters: [] },
  "Show the rest": { route: false },
  "Fold all": { open: [] },
  "Unpin all": { pins: [] },
} satisfies Record<string, Partial<Options>>;

/** A sentence, and the button that undoes what it reports. */
type Remark = [text: string, undo?: keyof typeof undoings];

/** The result in plain words, what qualifies it, the progress of the work, and any problem. */
export const status: Panel = (viewer) => {
  const { boot, address, host } = viewer;
  const [result, progress, stage, credit] = ["#result", "#progress", "#progress-stage", "#credit"].map((id) =>
    find(id),
  );
  const bar = find<HTMLProgressElement>("progress", progress);
  const remarks = steady<Remark[]>();
  const showRemarks = memo((list: Remark[]) => {
    const parts = list.flatMap(([text, undo]) => [
      ` ${text} `,
      undo && button(undo, () => address.push(undoings[undo]), { class: "link" }),
    ]);
    setChildren(find("#remarks"), ...parts);
  });
  const showProblem = memo((problem: string | undefined, gone: boolean) => {
    const box = find("#problem");
    const home = h("a", { class: "button chip", href: `${boot.base}/` }, "Open another graph");
    const wayOn = gone ? !boot.embed && home : button("Try again", () => viewer.retry(), { class: "chip" });
    box.hidden = !problem;
    setChildren(box, problem && sentence(problem), wayOn);
    // What is left on screen can still be looked at, but nothing can be asked or shared.
    for (const part of findAll(".panel > :not(header), .toolbar-end")) part.inert = gone;
  });
  const warn = memo((problems: string) => problems && toast(problems));
  if (address.ignored.length > 0) toast(`This part of the address was not understood: ${address.ignored.join(", ")}`);

  return (state) => {
    const work = viewer.problem ? undefined : viewer.progress;
    progress.hidden = !work;
    setText(stage, work ? `${work.stage}…` : "");
    if (work?.fraction) bar.value = work.fraction;
    else bar.removeAttribute("value");
    setText(result, state.picture?.summary || `${vertices(boot.vertices)} and ${count(boot.edges, "edge")}.`);
    const credits = new Set([boot.credit, state.options.layout === "mercator" ? boot.tileCredit : ""]);
    setText(credit, [...credits].filter(Boolean).join(" · "));
    host.ariaLabel = `Map of ${boot.name}. ${result.textContent}`;
    showRemarks(remarks(remarksOn(state, boot)));
    showProblem(viewer.problem, viewer.gone);
    warn(state.summary?.problems.map(sentence).join(" ") ?? "");
  };
};

function remarksOn({ picture, summary, options, view }: ViewState, boot: Boot): Remark[] {
  const remarks: Remark[] = [[picture?.detail ?? ""]];
  const matches = summary?.matches ?? null;
  if (matches !== null && options.filters.length > 0) {
    const hidden = `${number(boot.vertices - matches)} of ${vertices(boot.vertices)}`;
    const found = count(matches, "vertex matches", "vertices match");
    remarks.push([`${found}. A filter hides ${hidden}; gates and distances are unchanged.`, "Show all"]);
  }
  if (options.route && options.from && options.to) remarks.push(["Only the route is shown.", "Show the rest"]);
  if (options.open.length > 0 && view !== "original")
    remarks.push([`${count(options.open.length, "territory", "territories")} unfolded.`, "Fold all"]);
  if (options.pins.length > 0) remarks.push([`${vertices(options.pins.length)} pinned.`, "Unpin all"]);
  return remarks;
}
