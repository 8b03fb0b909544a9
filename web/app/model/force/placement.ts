import type { Bounds, Picture, Sides } from "../../client/picture";
import { memoEach } from "../../util/memo";

/** Where a picture's marks are, once d3-force and the user have moved them. */
export interface Placement {
  at: Sides<Float32Array>;
  bounds: Bounds;
  fit: Sides<Bounds>;
  /** False on a side whose marks have left the server's layout, so that its regions, dust and bends do not apply. */
  grounded: Sides<boolean>;
}

/** The server's own positions. */
export const givenPlacement = memoEach(
  ({ marks, bounds, fit }: Picture): Placement => ({ at: marks.at, bounds, fit, grounded: [true, true] }),
);

const indexOf = memoEach(({ marks }: Picture) => new Map(marks.id.map((id, mark) => [id, mark])));

/** Returns the mark of the vertex with this id, or -1. */
export const markOf = (picture: Picture, id: string): number => (id === "" ? -1 : (indexOf(picture).get(id) ?? -1));
