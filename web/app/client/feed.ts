import { Recent } from "../util/memo";
import type { Message } from "./messages";
import { type Options, serverQuery } from "./options";
import type { Send, SocketListener } from "./socket";
import type { GateGraph, Layout, Progress } from "./types";

/** As much of one view's geometry as has arrived. A large graph has no edges and no original. */
export interface Geometry {
  edges?: Uint32Array;
  original?: Layout;
  gates?: { graph: GateGraph; layout: Layout };
}

interface Request {
  number: number;
  options: Options;
  geometry: Geometry;
  parts: Partial<GateGraph>;
  graph?: GateGraph;
}

const originalKey = ({ layout, length }: Options) => `${layout === "file"} ${length}`;

/**
 * Follows the options with geometry from the socket. The first picture streams in as it improves. After
 * that, a picture stays until the next is complete, and one that was seen before needs no server.
 */
export class Feed implements SocketListener {
  geometry: Geometry = {};
  /** Set until the geometry matches the options. */
  progress: Progress | undefined;
  error: string | undefined;

  private readonly send: Send;
  private readonly seen = new Recent<string, Geometry>(32);
  private readonly originals = new Recent<string, Layout>(4);
  private edges: Uint32Array | undefined;
  private wanted: string | undefined;
  private request: Request | undefined;
  private requests = 0;
  private streaming = true;

  /** `onSilence` is called when the socket closes repeatedly with a request pending. */
  constructor(
    connect: (listener: SocketListener) => Send,
    private readonly onChange: () => void,
    private readonly onSilence: () => void,
  ) {
    this.send = connect(this);
  }

  /** Asks for the geometry of these options, unless it is shown or on its way. */
  follow(options: Options): void {
    const query = serverQuery(options);
    if (query === this.wanted) return;
    this.wanted = query;
    if (this.geometry.gates) this.streaming = false;
    const seen = this.seen.get(query);
    if (seen) {
      if (this.request) this.send({ type: "idle" });
      this.geometry = seen;
      this.finish(undefined);
      return;
    }
    const geometry = { edges: this.edges, original: this.originals.get(originalKey(options)) };
    this.request = { number: 0, options, geometry, parts: {} };
    this.progress = { stage: "Loading" };
    this.error = undefined;
    this.ask();
  }

  /** Makes the next call of follow ask again after an error. */
  retry(): void {
    if (this.error) this.wanted = undefined;
  }

  fail(message: string): void {
    this.finish(message);
    this.onChange();
  }

  opened(): void {
    this.ask();
  }

  closed(failures: number): void {
    if (!this.request) return;
    this.progress = { stage: "Reconnecting" };
    this.onChange();
    if (failures > 1) this.onSilence();
  }

  received(message: Message): void {
    const { request } = this;
    if (message.request !== request?.number) return;
    this.absorb(request, message);
    const { original, gates } = request.geometry;
    if (this.streaming && (original ?? gates)) this.geometry = { ...request.geometry };
    this.onChange();
  }

  private ask(): void {
    const { request } = this;
    if (!request) return;
    request.number = ++this.requests;
    const { edges, original } = request.geometry;
    const have = [edges && "edges", original?.final && "original"].filter(Boolean);
    this.send({ type: "show", request: request.number, query: serverQuery(request.options), have });
  }

  private absorb(request: Request, message: Message): void {
    const { geometry, parts, options } = request;
    switch (message.type) {
      case "progress":
        this.progress = { stage: message.stage, fraction: message.fraction };
        break;
      case "edges":
        geometry.edges = this.edges = message.pairs;
        break;
      case "originalFrame":
        geometry.original = message.layout;
        if (message.layout.final) this.originals.set(originalKey(options), message.layout);
        break;
      case "gateList":
        parts.gates = message.gates;
        break;
      case "links":
        parts.links = message.links;
        break;
      case "territories":
        parts.territory = message.territory;
        break;
      case "gates": {
        const { gates, links, territory } = parts;
        const query = serverQuery(options);
        if (gates && links && territory) request.graph = { query, summary: message, gates, links, territory };
        break;
      }
      case "gateFrame":
        if (request.graph) geometry.gates = { graph: request.graph, layout: message.layout };
        break;
      case "done":
        this.complete(request);
        break;
      case "error":
        this.finish(message.message);
        break;
    }
  }

  private complete({ geometry, options, graph }: Request): void {
    this.seen.set(serverQuery(options), geometry);
    // Also cache it under the epsilon that "auto" resolved to.
    if (graph) this.seen.set(serverQuery({ ...options, epsilon: graph.summary.epsilon, maxGates: null }), geometry);
    this.geometry = geometry;
    this.streaming = false;
    this.finish(undefined);
  }

  private finish(error: string | undefined): void {
    this.request = this.progress = undefined;
    this.error = error;
  }
}
