import { type Marks, type Picture, type Lines as PictureLines, Role, type Sides } from "../../client/picture";
import type { Bends, Discs, Lines } from "../drawing/drawing";
import type { Theme } from "../drawing/theme";

/** The opacity of a component that needs no gates, in the Gates view. */
const dimmed = 0.35;

/** The index of the accent colour in every palette. */
const accent = 1;

/** Groups the indices below `count` by key, in order of first appearance. A negative key leaves an index out. */
function groupBy(count: number, keyOf: (index: number) => number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let i = 0; i < count; i++) {
    const key = keyOf(i);
    if (key < 0) continue;
    const group = groups.get(key);
    if (group) group.push(i);
    else groups.set(key, [i]);
  }
  return groups;
}

/** Batches lines of one look, the faintest at the bottom. */
export function lineLayers(picture: Picture, lines: PictureLines, colors: string[], bent: boolean): Lines[] {
  const { ends, width, opacity, color } = lines;
  const { role } = picture.marks;
  const aside = (i: number) => role[ends[2 * i]] === Role.ungated;
  const arrows = (i: number) => picture.directed && !lines.twoWay[i];
  const steps = 1024;
  const groups = groupBy(lines.count, (i) => {
    const ink = Math.ceil(opacity[0][i] * (steps - 1)) * steps + Math.ceil(opacity[1][i] * (steps - 1));
    return ink === 0
      ? -1
      : ((color[i] * steps + Math.round(width[i] * 20)) * steps * steps + ink) * 4 +
          2 * Number(arrows(i)) +
          Number(aside(i));
  });
  const layers = Array.from(groups.values(), (members): Lines => {
    const [first] = members;
    const pairs = new Uint32Array(2 * members.length);
    members.forEach((line, i) => {
      pairs[2 * i] = ends[2 * line];
      pairs[2 * i + 1] = ends[2 * line + 1];
    });
    return {
      kind: "lines",
      pairs,
      bends: bent && lines.via.length > 0 ? bendsOf(lines, members) : undefined,
      color: colors[color[first]],
      width: width[first],
      opacity: [opacity[0][first], opacity[1][first]],
      fixed: !(picture.whole && picture.level < 0),
      arrows: arrows(first),
      aside: aside(first),
    };
  });
  const weight = ({ width, opacity }: Lines) => width * Math.max(...opacity);
  return layers.sort((a, b) => weight(a) - weight(b));
}

function bendsOf({ viaStart, via }: PictureLines, members: number[]): Bends {
  const starts = new Uint32Array(members.length + 1);
  members.forEach((line, i) => {
    starts[i + 1] = starts[i] + viaStart[line + 1] - viaStart[line];
  });
  const points = new Float32Array(2 * starts[members.length]);
  members.forEach((line, i) => {
    points.set(via.subarray(2 * viaStart[line], 2 * viaStart[line + 1]), 2 * starts[i]);
  });
  return { starts, points };
}

/** Batches discs of one look. Gates lie above other vertices, and important marks above the rest. */
export function discLayers({ count, role, color, radius }: Marks, colors: string[], theme: Theme): Discs[] {
  const groups = groupBy(count, (mark) => {
    const sides = Number(radius[0][mark] > 0) + 2 * Number(radius[1][mark] > 0);
    return sides === 0 ? -1 : (role[mark] * 0x10000 + color[mark]) * 4 + sides;
  });
  return [...groups]
    .sort(([a], [b]) => a - b)
    .flatMap(([, members]): Discs[] => {
      const [first] = members;
      const aside = role[first] === Role.ungated;
      const opacity: Sides<number> = [Number(radius[0][first] > 0), radius[1][first] > 0 ? (aside ? dimmed : 1) : 0];
      const vertices = Uint32Array.from(members).reverse();
      const discs: Discs = { kind: "discs", vertices, color: colors[color[first]], opacity, aside };
      if (role[first] !== Role.gate) return [discs];
      // An outline would hide a tiny gate.
      const large = members.reduce((sum, mark) => sum + radius[1][mark], 0) >= 1.5 * members.length;
      const gates = { ...discs, outline: { color: theme.background, width: large ? 0.9 : 0 } };
      if (color[first] === accent) return [gates];
      // When colours show a variable, a dark outline marks the gates in the original.
      return [gates, { ...discs, opacity: [opacity[0], 0], outline: { color: theme.text, width: 0.7 }, inert: true }];
    });
}

/** A mark that is drawn on one side only keeps its size there while it fades. */
export function radiiOf({ radius: [original, gates] }: Marks, loose: number): Sides<Float32Array> {
  return [original.map((r, mark) => r || gates[mark] || loose), gates.map((r, mark) => r || original[mark] || loose)];
}
