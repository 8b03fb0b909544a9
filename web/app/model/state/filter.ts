import type { Filter } from "../../client/options";
import type { Column } from "../../client/types";

export interface Hiding {
  /** 1 for each vertex that the filter hides. */
  hidden: Uint8Array;
  count: number;
}

/** Returns nothing until the filter has a condition. A vertex with no value meets none. */
export function applyFilter({ by, is, min, max }: Filter, { values }: Column): Hiding | undefined {
  const ranged = min !== null || max !== null;
  // A distance without bounds still hides what cannot be reached.
  if (is === "" && !ranged && by !== "distance") return undefined;
  const wanted = is.trim().toLowerCase();
  const [low, high] = [min ?? -Infinity, max ?? Infinity];
  const hidden = new Uint8Array(values.length);
  let count = 0;
  values.forEach((value, v) => {
    const equal = is === "" || String(value).trim().toLowerCase() === wanted;
    const within = !ranged || (typeof value === "number" && value >= low && value <= high);
    if (value !== null && equal && within) return;
    hidden[v] = 1;
    count++;
  });
  return { hidden, count };
}
