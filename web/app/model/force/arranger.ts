import type { LayoutKind, Pin } from "../../client/options";
import type { Picture } from "../../client/picture";
import { memo, memoEach, steady } from "../../util/memo";
import type { Steps } from "../../util/slices";
import { boundsOf, unionOf } from "../drawing/camera";
import { gateSide, originalSide, type Side } from "../drawing/drawing";
import { type Extract, extractors, needsSettling } from "./extract";
import type { ForceGraph } from "./job";
import { gatherPoints, type Hold, scatterPoints } from "./patch";
import { givenPlacement, markOf, type Placement } from "./placement";
import { type Placed, Placer } from "./placer";

/**
 * Runs d3-force on both sides of a picture. At a fixed epsilon it spaces the marks out. On the map nothing
 * moves by itself: it only makes neighbours follow a pinned mark.
 */
export class Arranger {
  /** False while better positions are still to come. */
  settled = true;

  private readonly placers: Placer[];
  private readonly holds = [0, 1, 2].map(() => steady<Hold[]>());
  private readonly combine = memo(combine);

  constructor(startWorker: () => Worker, onChange: () => void) {
    this.placers = [0, 1].map(() => new Placer(startWorker, onChange));
  }

  get error(): string | undefined {
    return this.placers[0].error ?? this.placers[1].error;
  }

  *arrange(picture: Picture, layout: LayoutKind, pins: Pin[]): Steps<Placement> {
    const held = this.holds[2](
      pins.map(({ id, x, y }) => ({ node: markOf(picture, id), x, y })).filter(({ node }) => node >= 0),
    );
    const original = this.place(picture, originalSide, layout, held);
    yield;
    const gates = this.place(picture, gateSide, layout, held, layout === "force" ? original : undefined);
    yield;
    this.settled = (original?.settled ?? true) && (gates?.settled ?? true);
    if (!original && !gates) return givenPlacement(picture);
    return this.combine(
      picture,
      layout === "force",
      held,
      original?.positions,
      gates?.positions,
      original?.natural,
      gates?.natural,
    );
  }

  private place(picture: Picture, side: Side, layout: LayoutKind, held: Hold[], leader?: Placed): Placed | undefined {
    const settling = needsSettling(picture, side);
    const classic = layout === "force" && (settling || side === gateSide);
    const kind = classic ? "classic" : settling && layout !== "file" ? "anchored" : undefined;
    if (!kind && held.length === 0) {
      this.placers[side].stop();
      return undefined;
    }
    const { graph, nodes } = extractors[side](picture);
    const holds = this.holds[side](
      held.map((hold) => ({ ...hold, node: nodes[hold.node] })).filter(({ node }) => node >= 0),
    );
    // A classic layout leaves the server's positions far behind, so the gates start from the original's.
    const led = leader && needsSettling(picture, originalSide);
    return this.placers[side].place(led ? anchoredTo(graph, leader.natural, picture) : graph, {
      kind,
      ready: !led || leader.naturalIsFinal,
      // With the file's coordinates, neighbours do not follow a drag.
      yielding: layout !== "file",
      holds,
    });
  }
}

const anchored = memoEach((_graph: ForceGraph, _original: Float32Array): { graph?: ForceGraph } => ({}));

/** The gates' graph with its anchors taken from the original. It is the same object for every picture of both. */
function anchoredTo(graph: ForceGraph, original: Float32Array, picture: Picture): ForceGraph {
  const entry = anchored(graph, original);
  const [{ nodes }, { marks }] = extractors.map((extract) => extract(picture));
  entry.graph ??= {
    ...graph,
    anchors: gatherPoints(
      original,
      marks.map((mark) => nodes[mark]),
    ),
  };
  return entry.graph;
}

type Points = Float32Array | undefined;

/** `original` and `gates` hold each side's nodes, and the `natural` ones their positions before any pin. */
function combine(
  picture: Picture,
  classic: boolean,
  held: Hold[],
  original: Points,
  gates: Points,
  ...natural: Points[]
): Placement {
  const { marks, bounds, fit } = picture;
  const at = [marks.at[0].slice(), marks.at[1].slice()] as const;
  if (original) scatterPoints(at[0], extractors[0](picture).marks, original);
  if (gates) scatterPoints(at[1], extractors[1](picture).marks, gates);
  followGates(picture, at, gates && extractors[1](picture));
  for (const { node, x, y } of held) for (const points of at) points.set([x, y], 2 * node);

  const boxes = natural.map((points) => (points?.length ? boundsOf(points) : undefined));
  if (classic && needsSettling(picture, originalSide)) {
    const all = unionOf(...boxes.filter((box) => box !== undefined));
    return { at, bounds: all, fit: [all, all], grounded: [false, false] };
  }
  // Spacing the gates out can take them beyond a box that the server fitted closely around them.
  const spread = boxes[1] && (classic || (needsSettling(picture, gateSide) && fit[1].width < fit[0].width));
  return { at, bounds, fit: spread ? [fit[0], unionOf(fit[1], boxes[1] ?? fit[1])] : fit, grounded: [true, !classic] };
}

/** On the gates' side, a mark that d3-force did not place keeps its offset from its gate. */
function followGates({ marks }: Picture, [original, folded]: Placement["at"], placed: Extract | undefined): void {
  for (let mark = 0; mark < marks.count; mark++) {
    const gate = marks.gate[mark];
    if (gate === mark || (placed && placed.nodes[mark] >= 0)) continue;
    for (let axis = 0; axis < 2; axis++) {
      const shift = gate < 0 ? 0 : folded[2 * gate + axis] - original[2 * gate + axis];
      folded[2 * mark + axis] = original[2 * mark + axis] + shift;
    }
  }
}
