import { Adjacency } from "../../util/adjacency";
import { memo } from "../../util/memo";
import { type ForceGraph, type ForceJob, type ForceOrder, type ForceReport, worthAnchoring } from "./job";
import { type Hold, patchAround, scatterPoints } from "./patch";

export interface Placed {
  /** Where d3-force put the nodes, before any was moved by hand. */
  natural: Float32Array;
  naturalIsFinal: boolean;
  positions: Float32Array;
  /** False while better positions are still to come. */
  settled: boolean;
}

export interface PlaceOrder {
  /** The simulation to run on all nodes, if any. */
  kind: ForceJob["kind"] | undefined;
  /** False while the anchors are still changing. They are then shown as they are. */
  ready: boolean;
  /** Whether neighbours follow a held node. */
  yielding: boolean;
  holds: Hold[];
}

interface Patch {
  natural: Float32Array;
  holds: Hold[];
  nodes: number[];
  positions: Float32Array;
}

/** Places one graph's nodes with d3-force in a worker, and remembers what has settled. */
export class Placer {
  error: string | undefined;

  private readonly settled = {
    anchored: new WeakMap<Float32Array, Float32Array>(),
    classic: new WeakMap<Float32Array, Float32Array>(),
  };
  private running: { anchors: Float32Array; kind: ForceJob["kind"] | "patch"; glimpse?: Float32Array } | undefined;
  private patch: Patch | undefined;
  private worker: Worker | undefined;
  private orders = 0;
  private readonly adjacencyOf = memo((size: number, pairs: Uint32Array) => new Adjacency(size, pairs));
  private readonly withHolds = memo(withHolds);

  constructor(
    private readonly startWorker: () => Worker,
    private readonly onChange: () => void,
  ) {}

  /** Returns the best positions so far and starts work on better ones. */
  place(network: ForceGraph, order: PlaceOrder): Placed {
    const { kind, ready, holds } = order;
    const { natural, settled } = ready ? this.settle(network, kind) : { natural: network.anchors, settled: false };
    const yielding = settled && holds.length > 0 && order.yielding;
    const relaxed = !yielding || this.relax(network, natural, holds);
    const patch = yielding && this.patch?.natural === natural ? this.patch : undefined;
    const positions = this.withHolds(natural, patch, holds);
    return { natural, naturalIsFinal: settled, positions, settled: settled && relaxed };
  }

  /** Cancels the simulation that is running. */
  stop(): void {
    if (this.running) this.order(undefined);
  }

  private settle(network: ForceGraph, kind: PlaceOrder["kind"]): { natural: Float32Array; settled: boolean } {
    const { anchors } = network;
    const idle = !kind || anchors.length === 0 || (kind === "anchored" && !worthAnchoring(network));
    const known = idle ? anchors : this.settled[kind].get(anchors);
    if (known || !kind) {
      if (this.running && this.running.kind !== "patch") this.order(undefined);
      return { natural: known ?? anchors, settled: true };
    }
    if (this.running?.anchors !== anchors || this.running.kind !== kind) {
      this.order({ ...network, kind }, (positions) => this.settled[kind].set(anchors, positions));
      this.running = { anchors, kind };
    }
    return { natural: this.running.glimpse ?? anchors, settled: false };
  }

  /** Reports whether the patch is that of these holds. Runs are not cancelled during a drag, or none would finish. */
  private relax(network: ForceGraph, natural: Float32Array, holds: Hold[]): boolean {
    if (this.patch?.natural === natural && this.patch.holds === holds) return true;
    if (this.running) return false;
    const adjacency = this.adjacencyOf(network.radii.length, network.pairs);
    const { nodes, job } = patchAround({ ...network, anchors: natural }, adjacency, holds);
    this.order(job, (positions) => {
      this.patch = { natural, holds, nodes, positions };
    });
    this.running = { anchors: natural, kind: "patch" };
    return false;
  }

  private order(job: ForceJob | undefined, done?: (positions: Float32Array) => void): void {
    const number = ++this.orders;
    this.running = undefined;
    // The map needs no worker until something is dragged.
    this.worker ??= this.startWorker();
    this.worker.onerror = ({ message }) => {
      this.error = `The vertices could not be placed: ${message ?? "the script did not load"}.`;
      this.onChange();
    };
    this.worker.postMessage({ number, job } satisfies ForceOrder);
    this.worker.onmessage = ({ data }: MessageEvent<ForceReport>) => {
      if (data.number !== number || !this.running) return;
      if (data.final) {
        this.running = undefined;
        done?.(data.positions);
      } else {
        this.running.glimpse = data.positions;
      }
      this.onChange();
    };
  }
}

function withHolds(natural: Float32Array, patch: Patch | undefined, holds: Hold[]): Float32Array {
  if (holds.length === 0) return natural;
  const positions = natural.slice();
  if (patch) scatterPoints(positions, patch.nodes, patch.positions);
  for (const { node, x, y } of holds) positions.set([x, y], 2 * node);
  return positions;
}
