// The script of the self-contained HTML file.
import { decodePicture, type Picture } from "../client/picture";
import { Composer } from "../model/compose/composer";
import { type Camera, zoomed } from "../model/drawing/camera";
import { watchTheme } from "../model/drawing/theme";
import { givenPlacement, type Placement } from "../model/force/placement";
import { canvasPainter } from "../render/paint/painter";
import { describe } from "../render/stage/describe";
import { Stage } from "../render/stage/stage";
import { viewToggle, zoomButtons } from "../ui/panels/buttons";
import { legendRows } from "../ui/panels/legend";
import { openCapsule } from "../ui/share/capsule";
import { toast } from "../ui/toast";
import { find, setText } from "../util/dom";
import { memo, memoEach } from "../util/memo";
import { finish } from "../util/slices";
import { messageOf } from "../util/words";

const host = find("#graph");
const capsule = openCapsule(find("#capsule").textContent ?? "");
const { pictures, zooms, moved } = capsule;
const decode = memoEach(decodePicture);
const composer = new Composer();
let { view, focus } = capsule;
let shown: Picture | undefined;
let updates = 0;
let pending = false;

/** Gives the marks of any level the positions that their vertices had when the file was made. */
const placementOf = memoEach((picture: Picture): Placement => {
  if (!moved) return givenPlacement(picture);
  const { at, vertex } = picture.marks;
  const known = new Map(Array.from(moved.vertices, (v, mark) => [v, mark]));
  const side = (index: 0 | 1) =>
    at[index].map((own, i) => {
      const mark = known.get(vertex[i >> 1]);
      return mark === undefined ? own : moved.at[index][2 * mark + (i & 1)];
    });
  return { ...moved, at: [side(0), side(1)] };
});

const showLegend = memo((...subject: Parameters<typeof legendRows>) => {
  find("#legend ul").replaceChildren(...legendRows(...subject));
});

async function update(): Promise<void> {
  const number = ++updates;
  pending = true;
  host.dataset.state = "loading";
  stage.setView(view);
  const zoom = stage.camera?.zoom ?? 0;
  const place = Math.max(
    zooms.findLastIndex((from) => from <= zoom),
    0,
  );
  const picture = await decode(pictures[place]);
  if (number !== updates) return;
  pending = false;
  shown = picture;
  stage.show(finish(composer.compose(picture, placementOf(picture), theme, focus)), false);
  markView(view);
  showLegend(picture.legend, picture.palette, theme.dark, view);
  const exhausted = zooms.length > 0 && picture.level === place && zoom >= (picture.zooms[zooms.length] ?? Infinity);
  setText(find("#result"), picture.summary);
  setText(find("#detail"), `${picture.detail}${exhausted ? " This file holds no finer level." : ""}`);
}

function fail(error: unknown): void {
  host.dataset.state = "error";
  setText(find("#result"), messageOf(error));
}

const refresh = () => void update().catch(fail);

function look(camera: Camera | null): void {
  stage.look(camera, true);
  refresh();
}

function setView(next: typeof view): void {
  view = next;
  refresh();
}

const stage = new Stage(
  host,
  canvasPainter(),
  {
    moved: refresh,
    declined: toast,
    clicked: (select) => {
      focus = { ...focus, select };
      refresh();
    },
    doubleClicked: (_, point) => look(zoomed(stage.resolve(stage.camera), 2, point)),
    rested: () => {
      if (!pending) Object.assign(host.dataset, describe(stage, shown, view, zooms.length > 1), { state: "ready" });
    },
    failed: fail,
  },
  self !== top,
);
let theme = watchTheme((next) => {
  theme = next;
  refresh();
});
const markView = viewToggle(setView);

zoomButtons(
  (factor) => look(zoomed(stage.resolve(stage.camera), factor)),
  () => look(shown ? stage.fitting(placementOf(shown).fit[Number(view === "gates")]) : null),
);
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (key === "t" && !ctrlKey && !metaKey && !altKey) setView(view === "gates" ? "original" : "gates");
});
look(capsule.camera);
