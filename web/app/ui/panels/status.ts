import type { ViewState } from "../../model/state/state";
import { resultText, sizesText, ungatedText } from "../../model/state/wording";
import { button, find, setChildren, setText } from "../../util/dom";
import { memo, steady } from "../../util/memo";
import { count, number, sentence, vertices } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { toast } from "./toast";

const undoings = { "Show all": { filters: [] }, "Fold all": { open: [] }, "Unpin all": { pins: [] } };

/** A sentence and its undo button. */
type Remark = [text: string, undo?: keyof typeof undoings];

/** The result in plain words, what qualifies it, the progress of the work, and any problem. */
export const status: Panel = (viewer) => {
  const { boot, address, host } = viewer;
  const [result, progress, stage] = ["#result", "#progress", "#progress-stage"].map((id) => find(id));
  const bar = find<HTMLProgressElement>("progress", progress);
  const remarks = steady<Remark[]>();
  const showRemarks = memo((list: Remark[]) => {
    const parts = list.flatMap(([text, undo]) => [
      ` ${text} `,
      undo && button(undo, () => address.push(undoings[undo])),
    ]);
    setChildren(find("#remarks"), ...parts);
  });
  const showProblem = memo((problem: string | undefined) => {
    const box = find("#problem");
    box.hidden = !problem;
    setChildren(
      box,
      problem && sentence(problem),
      button("Try again", () => viewer.retry(), { class: "chip" }),
    );
  });
  const warnOfUnknown = memo((id: string) => id && toast(`No vertex has the id “${id}”.`));
  if (address.ignored.length > 0) toast(`This part of the address was not understood: ${address.ignored.join(", ")}`);

  return (state) => {
    const { graph, names, options, selected } = state;
    const work = viewer.problem ? undefined : viewer.progress;
    progress.hidden = !work;
    setText(stage, work ? `${work.stage}…` : "");
    if (work?.fraction) bar.value = work.fraction;
    else bar.removeAttribute("value");
    setText(
      result,
      graph ? resultText(graph.summary, boot) : `${vertices(boot.vertices)} and ${count(boot.edges, "edge")}.`,
    );
    host.ariaLabel = `Map of ${boot.name}. ${result.textContent}`;
    showRemarks(remarks(remarksOn(state, viewer)));
    showProblem(viewer.problem);
    warnOfUnknown(names && selected < 0 ? options.select : "");
  };
};

function remarksOn({ graph, hiding, open, options, view }: ViewState, { boot }: Viewer): Remark[] {
  const remarks: Remark[] = [];
  if (graph) remarks.push([sizesText(graph.summary, boot)]);
  if (graph && view !== "original") remarks.push([ungatedText(graph.summary, boot)]);
  if (boot.large && view !== "gates")
    remarks.push(["This graph is large, so only the territories around the centre are shown in full."]);
  if (hiding) {
    const text = `A filter hides ${number(hiding.count)} of ${vertices(boot.vertices)}; gates and distances are unchanged.`;
    remarks.push([text, "Show all"]);
  }
  if (open.length > 0 && view !== "original")
    remarks.push([`${count(open.length, "territory", "territories")} unfolded.`, "Fold all"]);
  if (options.pins.length > 0) remarks.push([`${vertices(options.pins.length)} pinned.`, "Unpin all"]);
  return remarks;
}
