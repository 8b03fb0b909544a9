import type { View } from "../../client/options";
import type { Count, Picture } from "../../client/picture";
import { gateSide, liveLayers, sidesOf } from "../../model/drawing/drawing";
import { countInWindow } from "../../model/drawing/frame";
import { type Sight, sideOf } from "./pane";
import type { Stage } from "./stage";

/**
 * Returns the data attributes of #graph that say what is drawn. Where the level follows the zoom (`byZoom`) they
 * count the marks in the window, and otherwise all of them.
 */
export function describe(
  stage: Stage,
  picture: Picture | undefined,
  view: View,
  byZoom: boolean,
): Record<string, string> {
  const counts = byZoom
    ? stage.visible.flatMap(({ sight }) => (sight ? countSight(sight) : []))
    : sidesOf(view).flatMap((side) => picture?.counts[side] ?? []);
  const sum = (field: keyof Count) => String(counts.reduce((total, count) => total + count[field], 0));
  const level = picture && !picture.rough && picture.level >= 0 ? String(picture.level) : "";
  return { view, level, nodes: sum("nodes"), links: sum("links") };
}

function countSight(sight: Sight): Count {
  const side = sideOf(sight.frame);
  const layers = liveLayers(sight.drawing, side).filter((layer) => !(side === gateSide && layer.aside));
  return countInWindow(layers, sight, sight.frame);
}
