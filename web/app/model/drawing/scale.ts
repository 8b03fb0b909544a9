import { number } from "../../util/words";
import type { Frame } from "./frame";
import type { Label, MeasureText } from "./labels";
import type { Theme } from "./theme";

/** The pixels of a scale bar: a line with a tick at each end, as x, y pairs. */
export type Bar = number[];

const longestBar = 120;
/** The zoom buttons and the data's credit take the corner itself. */
const inset = { right: 64, bottom: 50 };

/** The greatest of 1, 2, 5, 10, 20 and so on that is at most x. */
function roundDown(x: number): number {
  const power = Math.floor(Math.log10(x));
  const steps = [5, 2, 1].map((step) => Number(`${step}e${power}`));
  return steps.find((step) => step <= x) ?? steps[2];
}

/** Lays out the scale bar at the bottom right. `metres` is the length of a layout unit, or 0 for no bar. */
export function placeScale(
  metres: number,
  theme: Theme,
  frame: Frame,
  measure: MeasureText,
): { label: Label; bar: Bar } | undefined {
  if (!(metres > 0)) return undefined;
  const length = roundDown((longestBar * metres) / frame.scale);
  const [right, y] = [frame.width - inset.right, frame.height - inset.bottom];
  const left = right - (length * frame.scale) / metres;
  const text = length < 1000 ? `${number(length)} m` : `${number(length / 1000)} km`;
  const x = left - 6 - measure(text, "note");
  return {
    label: { key: "scale", text, face: "note", color: theme.neutral, x, y, anchor: [x, y], opacity: 1 },
    bar: [left, y - 3, left, y + 3, right, y + 3, right, y - 3],
  };
}
