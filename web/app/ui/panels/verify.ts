import type { Load } from "../../client/loader";
import type { Verdict } from "../../client/types";
import { find, setText } from "../../util/dom";
import { sentence } from "../../util/words";
import type { Panel } from "../viewer";

/** The button that has the server check the guarantee for every pair. */
export const verify: Panel = (viewer) => {
  const { address, loader } = viewer;
  const box = find("#verdict");
  find("#verify").addEventListener("click", () => {
    address.replace({ verify: true });
    viewer.retry();
  });
  return ({ options, graph }) => {
    box.hidden = !options.verify;
    if (!options.verify) return;
    const load: Load<Verdict> = graph ? loader.get("verify", graph.query) : {};
    const { value, error, progress } = load;
    const failure = value?.ok === false ? `The check failed: ${value.message}` : error;
    box.classList.toggle("error", failure !== undefined);
    box.ariaBusy = String(progress !== undefined);
    const done = progress?.fraction ? ` ${Math.floor(100 * progress.fraction)}%` : "";
    setText(box, failure ? sentence(failure) : value ? `✓ ${sentence(value.message)}` : `Checking every pair…${done}`);
  };
};
