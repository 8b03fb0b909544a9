import type { Geometry } from "../../client/feed";
import type { LayoutKind } from "../../client/options";
import type { GateGraph } from "../../client/types";
import { memo, memoEach, steady } from "../../util/memo";
import type { Steps } from "../../util/slices";
import type { ForceGraph } from "../force/job";
import { gatherPoints, type Hold } from "../force/patch";
import { type Placed, Placer } from "../force/placer";
import { type Bounds, boundsOf, fitScale, referenceSize } from "../picture/camera";
import { markedWeights, pairsMarked } from "./links";
import { gateRadii, type UsualRadii, usualGateRadius, usualVertexRadius } from "./sizing";
import { roomierSpacing, spacingOf } from "./spacing";

/** Where d3-force has put both graphs. At least one of them is there. */
export interface Placement {
  original?: Placed;
  gates?: Placed;
  bounds: Bounds;
  usual: UsualRadii;
  /** The typical distance between neighbouring marks, in pixels. */
  spacing: { vertex: number; gate: number };
  settled: boolean;
}

/** The clear space around a disc, as a share of the usual radius. */
const gateClearance = 0.7;
const vertexClearance = 0.2;

const boundsOfPoints = memoEach((points: Float32Array) => boundsOf(points));

function cornersOf(points: Float32Array): number[] {
  const { x, y, width, height } = boundsOfPoints(points);
  return [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
}

/** Runs the two simulations, and keeps the gates' aligned with the original's. */
export class Arranger {
  private readonly placers: { original: Placer; gates: Placer };
  private readonly originalNetwork = memo(originalNetwork);
  private readonly gateNetwork = memoEach(gateNetwork);
  private readonly gatesIn = memoEach(({ gates }: GateGraph, points: Float32Array) => gatherPoints(points, gates));
  private readonly bounds = steady<Bounds>();
  private readonly usual = steady<UsualRadii>();
  private readonly gateHolds = steady<Hold[]>();

  constructor(startWorker: () => Worker, onChange: () => void) {
    this.placers = { original: new Placer(startWorker(), onChange), gates: new Placer(startWorker(), onChange) };
  }

  get error(): string | undefined {
    return this.placers.original.error ?? this.placers.gates.error;
  }

  /** The nodes of `holds` are vertices of the original. */
  *arrange(vertices: number, geometry: Geometry, layout: LayoutKind, holds: Hold[]): Steps<Placement | undefined> {
    const streamed = geometry.original ?? geometry.gates?.layout;
    if (!streamed) return undefined;
    const unit = 1 / fitScale(boundsOfPoints(streamed.positions), referenceSize);

    const spacing = { vertex: geometry.original ? spacingOf(streamed.positions, unit) : Infinity, gate: Infinity };
    const usual = { vertex: usualVertexRadius(vertices, spacing.vertex), gate: 0 };

    let original: Placed | undefined;
    if (geometry.original && geometry.edges) {
      const network = this.originalNetwork(streamed.positions, geometry.edges, usual.vertex, unit);
      original = this.placers.original.place(network, streamed.final, layout, holds);
    }

    yield;

    let gates: Placed | undefined;
    if (geometry.gates) {
      const { graph, layout: own } = geometry.gates;
      // A classic layout leaves the streamed positions far behind, so the gates start from the original's.
      const leader = layout === "force" ? original : undefined;
      const anchors = leader ? this.gatesIn(graph, leader.natural) : own.positions;
      const final = leader ? leader.naturalIsFinal : own.final && streamed.final;
      const found = spacingOf(anchors, unit);
      spacing.gate = layout === "file" ? found : roomierSpacing(graph.gates.length, found);
      usual.gate = usualGateRadius(graph.gates.length, spacing.gate);
      const held = holds.flatMap((hold) => {
        const place = graph.territory[hold.node];
        return graph.gates[place] === hold.node ? { ...hold, node: place } : [];
      });
      gates = this.placers.gates.place(
        this.gateNetwork(graph, anchors, usual.gate, unit),
        final,
        layout,
        this.gateHolds(held),
      );
    }

    yield;

    const framed = layout === "force" ? [original?.natural, gates?.natural] : [streamed.positions];
    const settled = (original?.settled ?? true) && (gates?.settled ?? true);
    return {
      original,
      gates,
      bounds: this.bounds(boundsOf(framed.flatMap((points) => (points?.length ? cornersOf(points) : [])))),
      usual: this.usual(usual),
      spacing,
      settled,
    };
  }
}

function originalNetwork(anchors: Float32Array, pairs: Uint32Array, radius: number, unit: number): ForceGraph {
  return { anchors, pairs, unit, radii: new Float32Array(anchors.length / 2).fill(radius + vertexClearance * radius) };
}

/** Only backbone links exert force, since all links would collapse a dense gate graph. */
function gateNetwork(graph: GateGraph, anchors: Float32Array, usual: number, unit: number): ForceGraph {
  const { pairs, weights, backbone } = graph.links;
  return {
    anchors,
    pairs: pairsMarked(pairs, backbone, 1),
    lengths: markedWeights(weights, backbone),
    radii: gateRadii(graph, usual).map((radius) => radius + gateClearance * usual),
    unit,
  };
}
