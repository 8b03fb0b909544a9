import type { Verdict } from "../../client/data";
import type { Load } from "../../client/loader";
import { find, setText } from "../../util/dom";
import { sentence } from "../../util/words";
import type { Panel } from "../viewer";
import { gatesQuery } from "./queries";

/** The button that has the server check what the gates on screen promise. */
export const verify: Panel = (viewer) => {
  const { address, loader } = viewer;
  const box = find("#verdict");
  /** The gates that were asked about. Zooming to another level must not start a check of its own. */
  let asked: string | undefined;
  find("#verify").addEventListener("click", () => {
    asked = undefined;
    address.replace({ verify: true });
    viewer.retry();
  });
  return (state) => {
    const query = state.summary && gatesQuery(state);
    asked = state.options.verify ? (asked ?? query) : undefined;
    box.hidden = !state.options.verify || (state.options.level === "auto" && asked !== query);
    if (box.hidden) return;
    const load: Load<Verdict> = query ? loader.get("verify", query) : {};
    const { value, error, progress } = load;
    const failure = value?.ok === false ? `The check failed: ${value.message}` : error;
    box.classList.toggle("error", failure !== undefined);
    box.ariaBusy = String(progress !== undefined);
    const done = progress?.fraction ? ` ${Math.floor(100 * progress.fraction)}%` : "";
    setText(box, failure ? sentence(failure) : value ? `✓ ${sentence(value.message)}` : `Checking…${done}`);
  };
};
