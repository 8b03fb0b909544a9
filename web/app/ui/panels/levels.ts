import type { Options } from "../../client/options";
import type { Summary } from "../../client/types";
import type { ViewState } from "../../model/state";
import { find, h, setText } from "../../util/dom";
import { memo, steady } from "../../util/memo";
import { count } from "../../util/words";
import type { Panel } from "../viewer";
import { segments } from "./inputs";
import { shownLevel } from "./queries";

type Levels = Summary["levels"];
type Fixed = Pick<Options, "epsilon" | "maxGates" | "method" | "effort" | "stretch">;

const usualFixed: Fixed = { epsilon: null, maxGates: null, method: "cover", effort: null, stretch: 1 };

/** The switch between the map and a fixed epsilon, and the map's level. */
export const levels: Panel = ({ address, actions }) => {
  const [form, hint, select] = [find("#controls"), find("#level-hint"), find<HTMLSelectElement>("#level")];
  /** What the switch goes back to. */
  let fixed = usualFixed;
  const showMode = segments<"map" | "epsilon">(find("#mode"), (mode) => {
    if ((mode === "map") === (address.options.level !== null)) return;
    actions.simplify(mode === "map" ? { ...usualFixed, level: "auto" } : { ...fixed, level: null });
  });
  select.disabled = false;
  select.addEventListener("change", () => {
    actions.simplify({ level: select.value === "auto" ? "auto" : Number(select.value) });
  });
  const known = steady<Levels>();
  const showLevel = memo((levels: Levels, chosen: Options["level"]) => {
    const texts = new Map([["auto", "Follow the zoom"]]);
    if (typeof chosen === "number" && chosen >= levels.length) texts.set(String(chosen), `Level ${chosen}`);
    for (const { level, gates, epsilon } of levels) {
      texts.set(String(level), `Level ${level}: ${count(gates, "gate")}${epsilon === null ? "" : ", exact"}`);
    }
    select.replaceChildren(...[...texts].map(([value, text]) => h("option", { value }, text)));
    select.value = String(chosen ?? "auto");
  });

  return (state) => {
    const { level, epsilon, maxGates, method, effort, stretch } = state.options;
    if (level === null) fixed = { epsilon, maxGates, method, effort, stretch };
    form.dataset.mode = level === null ? "epsilon" : "map";
    showMode(level === null ? "epsilon" : "map");
    showLevel(known(state.summary?.levels ?? []), level);
    setText(hint, hintOn(state));
  };
};

function hintOn(state: ViewState): string {
  const { options, summary, picture } = state;
  if (options.level !== "auto") return "This level stays at every zoom.";
  if (!summary?.levels.length || !picture) return "Zoom in for more.";
  if (picture.level >= summary.levels.length) return "Now single vertices.";
  return `Now level ${shownLevel(state)}. Zoom in for more.`;
}
