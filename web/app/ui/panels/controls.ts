import type { Options } from "../../client/options";
import type { Boot, Summary } from "../../client/types";
import { find, h, setText } from "../../util/dom";
import { memo } from "../../util/memo";
import { sentence } from "../../util/words";
import type { Panel } from "../viewer";
import { menu, numberField, slider } from "./inputs";
import { stretchText } from "./wording";

const epsilonStops = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 24, 28, 32, 40, 48, 64, 96, 128, 192, 256];
/** From the least detail to all of it. */
const stretchStops = [5, 3, 2, 1.5, 1.35, 1.2, 1.1, 1.05, 1];

/** Even on a road map, an epsilon above the square root of the vertex count leaves almost no gates. */
function epsilonsFor({ vertices, maxEpsilon }: Boot): number[] {
  return epsilonStops.filter((stop) => stop <= Math.min(Math.max(12, Math.sqrt(vertices)), maxEpsilon));
}

function epsilonHint({ maxGates }: Options, summary: Summary | undefined): string {
  if (maxGates !== null) return "Chosen to fit the gate limit.";
  const kept = summary ? ` Distances under ${summary.epsilon} hops are left to a short search.` : "";
  return `Higher leaves fewer gates.${kept}`;
}

/** The controls that decide the gates and links at a fixed epsilon, and what distances count. */
export const controls: Panel = ({ boot, actions, address }) => {
  const setEpsilon = (epsilon: number | null, amend = false) =>
    actions.simplify({ epsilon, maxGates: null, level: null }, amend);
  const setStretch = (stretch: number | null, amend = false) => actions.simplify({ stretch: stretch ?? 1 }, amend);
  const auto = find("#epsilon-auto");
  let resolved: number | null = null;
  auto.addEventListener("click", () => {
    const { epsilon, maxGates } = address.options;
    setEpsilon(epsilon === null && maxGates === null ? resolved : null);
  });
  const field = find<HTMLInputElement>("#epsilon");

  const show = {
    epsilon: numberField(field, setEpsilon),
    epsilonSlider: slider(find("#epsilon-slider"), epsilonsFor(boot), setEpsilon),
    stretch: numberField(find("#stretch"), setStretch),
    stretchSlider: slider(find("#stretch-slider"), stretchStops, setStretch),
    method: menu<Options["method"]>(find("#method"), (method) => actions.simplify({ method })),
    effort: numberField(find("#effort"), (effort) => actions.simplify({ effort })),
    maxGates: numberField(find("#max_gates"), (maxGates) => {
      if (maxGates !== address.options.maxGates) actions.simplify({ maxGates, epsilon: null });
    }),
    // A graph with no lengths has no such menu.
    length: document.querySelector("#length") && menu(find("#length"), (length) => actions.relayOut({ length })),
  };
  const hints = { epsilon: find("#epsilon-hint"), stretch: find("#stretch-hint") };
  const showNotices = memo((notices: string[] | null | undefined) => {
    // The status line already reports components without gates.
    const others = notices?.filter((text) => !text.startsWith("No gates are needed")) ?? [];
    find("#notices").replaceChildren(...others.map((text) => h("p", { class: "hint" }, sentence(text))));
  });

  return (state) => {
    const { options } = state;
    const summary = options.level === null && state.summary?.level === null ? state.summary : undefined;
    resolved = options.epsilon ?? summary?.epsilon ?? null;
    field.placeholder = options.level === null ? "auto" : "e.g. 4";
    show.epsilon(resolved);
    show.epsilonSlider(resolved ?? 2);
    show.stretch(options.stretch);
    show.stretchSlider(options.stretch);
    show.method(options.method);
    show.effort(options.effort);
    show.maxGates(options.maxGates);
    show.length?.(options.length);
    auto.ariaPressed = String(options.epsilon === null && options.maxGates === null);
    showNotices(summary?.notices);
    setText(hints.epsilon, epsilonHint(options, summary));
    setText(hints.stretch, stretchText(options.stretch, summary));
  };
};
