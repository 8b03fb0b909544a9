// The script of the self-contained HTML file.
import type { View } from "../client/options";
import { zoomed } from "../model/picture/camera";
import { countView } from "../model/picture/picture";
import { canvasPainter } from "../render/paint/painter";
import { Stage } from "../render/stage/stage";
import { viewToggle, zoomButtons } from "../ui/panels/buttons";
import { openCapsule } from "../ui/share/capsule";
import { find } from "../util/dom";
import { messageOf } from "../util/words";

const host = find("#graph");
const { content, view, camera } = openCapsule(find("#capsule").textContent ?? "");

const stage = new Stage(host, canvasPainter(), {
  rested: () => {
    host.dataset.state = "ready";
  },
  failed: (error) => {
    host.dataset.state = "error";
    find("#result").textContent = messageOf(error);
  },
});
const mark = viewToggle(show);

function show(view: View): void {
  Object.assign(host.dataset, { ...countView(content.picture, view), view, state: "loading" });
  mark(view);
  stage.show(content, view, false);
}

zoomButtons(
  (factor) => stage.look(zoomed(stage.resolve(stage.camera), factor), true),
  () => stage.look(null, true),
);
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (key === "t" && !ctrlKey && !metaKey && !altKey) show(host.dataset.view === "gates" ? "original" : "gates");
});
stage.look(camera, false);
show(view);
