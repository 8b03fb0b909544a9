// The queries that panels send to the data routes. Each holds only what bears on its answer, so answers are reused.
import type { Card, Choices } from "../../client/data";
import {
  formatOptions,
  formatQuery,
  type Options,
  parseOptions,
  serverQuery,
  type Variable,
} from "../../client/options";
import type { ViewState } from "../../model/state";
import type { Viewer } from "../viewer";

/** The level on screen, or null at a fixed epsilon. Past the last level it stays the last. */
export function shownLevel({ options, summary }: ViewState): number | null {
  if (options.level !== "auto") return options.level;
  return Math.max(0, Math.min(summary?.level ?? 0, (summary?.levels.length ?? 0) - 1));
}

/** Names the gates on screen. */
export const gatesQuery = (state: ViewState): string => serverQuery({ ...state.options, level: shownLevel(state) });

/** Names the gates on screen, if there are any yet, with the view's labels and any other options given. */
export function lookupQuery(state: ViewState, more: Partial<Options> = {}): string {
  const query = formatOptions({ ...parseOptions(gatesQuery(state)).options, label: state.options.label, ...more });
  return state.summary ? query : `${query}&gates=off`;
}

/** The options that decide which vertices are hidden and which measures are listed. */
export const styleOf = ({ color, size, filters }: Options): Partial<Options> => ({ color, size, filters });

/** Returns a vertex's label, or its id until that is known. */
export function labelOf({ loader }: Viewer, { label }: Options, id: string): string {
  return (id && loader.get<Card>("card", formatQuery({ id, label, gates: "off" })).value?.label) || id;
}

export function choicesOf({ loader }: Viewer, variable: Variable): Choices | undefined {
  return loader.get<Choices>("choices", formatQuery({ variable })).value;
}
