import type { Options, View } from "../client/options";
import type { Picture } from "../client/picture";
import type { Summary } from "../client/types";
import type { Content } from "./drawing/overlay";
import type { Theme } from "./drawing/theme";
import type { Placement } from "./force/placement";

/** Everything that the page shows at one moment, derived from the options and the latest picture. */
export interface ViewState {
  options: Options;
  view: View;
  dark: boolean;
  theme: Theme;
  picture?: Picture;
  summary?: Summary;
  placement?: Placement;
  content?: Content;
}
