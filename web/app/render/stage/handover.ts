import type { Positions } from "../../model/drawing/drawing";
import type { Content } from "../../model/drawing/overlay";

/** Whether two layouts share their coordinates. */
export const sameBounds = (a: Positions, b: Positions): boolean =>
  JSON.stringify(a.bounds) === JSON.stringify(b.bounds);

/**
 * Returns the positions from which the marks of a new picture glide to their own: where each vertex was in the
 * old one. It returns nothing if no vertex moves, as when the map gains a level.
 */
export function handOver(old: Content, next: Content): Positions | undefined {
  if (!sameBounds(old.positions, next.positions)) return undefined;
  const [before, after] = [old, next].map(({ annotations }) => annotations.lettering.marks);
  const known = new Map<number, number>();
  for (let mark = 0; mark < before.count; mark++) known.set(before.vertex[mark], mark);
  let moved = JSON.stringify(old.positions.fit) !== JSON.stringify(next.positions.fit);
  const side = (index: 0 | 1) => {
    const [from, points] = [old.positions.points[index], next.positions.points[index].slice()];
    for (let mark = 0; mark < after.count; mark++) {
      const was = known.get(after.vertex[mark]);
      // Between windows of a map, a vertex that was folded away appears in place.
      if (was === undefined || (next.drawing.covers && !(before.radius[index][was] && after.radius[index][mark])))
        continue;
      moved ||= points[2 * mark] !== from[2 * was] || points[2 * mark + 1] !== from[2 * was + 1];
      points[2 * mark] = from[2 * was];
      points[2 * mark + 1] = from[2 * was + 1];
    }
    return points;
  };
  const points = [side(0), side(1)] as const;
  return moved ? { ...old.positions, points } : undefined;
}
