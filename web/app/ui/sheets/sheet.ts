import type { ViewState } from "../../model/state";
import type { Viewer } from "../viewer";

/** The content of the dialog. `fill` runs each time it opens, and returns its update function. */
export interface Sheet {
  title: string;
  fill(body: HTMLElement, viewer: Viewer): ((state: ViewState) => void) | undefined;
}
