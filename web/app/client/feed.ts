import { Recent } from "../util/memo";
import type { Message } from "./messages";
import type { Picture } from "./picture";
import type { PictureRequest } from "./request";
import type { Send, SocketListener } from "./socket";
import type { Progress, Summary } from "./types";

export interface Answer {
  request: PictureRequest;
  picture: Picture;
  /** Absent until the gates are known. */
  summary?: Summary;
}

const cacheBytes = 32 << 20;

const keyOf = ({ query, width, height }: PictureRequest) => `${width} ${height} ${query}`;

/**
 * Fetches pictures over the socket. A new layout streams in as it improves. Otherwise a picture stays
 * until the next is complete, and a recent one comes from a cache.
 */
export class Feed implements SocketListener {
  answer: Answer | undefined;
  /** Set until the answer matches the last request. */
  progress: Progress | undefined;
  error: string | undefined;
  /** Set once the graph is known to be deleted or expired. */
  gone = false;

  private readonly send: Send;
  private readonly cache = new Recent<string, Answer>(cacheBytes, ({ picture }) => picture.bytes);
  private wide: Answer | undefined;
  private wanted: PictureRequest | undefined;
  private pending: { number: number; request: PictureRequest; summary?: Summary } | undefined;
  private requests = 0;

  /** `onSilence` is called when the socket closes repeatedly. */
  constructor(
    connect: (listener: SocketListener) => Send,
    private readonly onChange: () => void,
    private readonly onSilence: () => void,
  ) {
    this.send = connect(this);
  }

  /** The widest picture seen of these gates and positions, to show where the camera leaves the part that the answer covers. */
  get overview(): Picture | undefined {
    const { wide, answer } = this;
    return wide !== answer && wide?.request.geometry === answer?.request.geometry ? wide?.picture : undefined;
  }

  /** Asks for a picture, unless it is shown or on its way. */
  follow(request: PictureRequest): void {
    if (this.gone || (this.wanted && keyOf(request) === keyOf(this.wanted))) return;
    this.wanted = request;
    this.pursue(request);
  }

  /** Makes the next call of follow ask again after an error. */
  retry(): void {
    if (this.error) this.wanted = undefined;
  }

  opened(): void {
    if (this.pending && this.wanted) this.ask(this.wanted);
  }

  closed(failures: number): void {
    if (this.gone) return;
    if (failures > 1) this.onSilence();
    if (!this.pending) return;
    this.progress = { stage: "Reconnecting" };
    this.onChange();
  }

  lost(): void {
    this.gone = true;
    this.finish("This graph has been deleted, or has expired.");
    this.onChange();
  }

  received(message: Message): void {
    const { pending } = this;
    if (message.request !== pending?.number) return;
    const { request, summary } = pending;
    switch (message.type) {
      case "progress":
        this.progress = { stage: message.stage, fraction: message.fraction };
        break;
      case "gates":
        pending.summary = message;
        return;
      case "picture": {
        const answer = { request, picture: message.picture, summary };
        if (message.final) this.complete(answer);
        else if (!this.answer?.summary || this.answer.request.layout !== request.layout) this.answer = answer;
        break;
      }
      case "error":
        this.finish(message.message);
        break;
    }
    this.onChange();
  }

  private pursue(request: PictureRequest): void {
    const cached = this.cache.get(request.subject) ?? this.cache.get(keyOf(request));
    if (cached) {
      if (this.pending) this.send({ type: "idle" });
      this.show(cached);
    } else if (this.pending?.request.subject !== request.subject) {
      // Another window on the same subject waits its turn, so a moving camera asks no faster than the server answers.
      this.ask(request);
    }
  }

  private ask(request: PictureRequest): void {
    const { query, width, height } = request;
    this.pending = { number: ++this.requests, request };
    this.progress = { stage: "Loading" };
    this.error = undefined;
    this.send({ type: "show", request: this.pending.number, query, width, height });
  }

  private complete(answer: Answer): void {
    this.cache.set(answer.picture.whole ? answer.request.subject : keyOf(answer.request), answer);
    this.show(answer);
    if (this.wanted && keyOf(this.wanted) !== keyOf(answer.request)) this.pursue(this.wanted);
  }

  private show(answer: Answer): void {
    const { wide } = this;
    // A picture that is nearly as wide is newer, and so has the present colours.
    const narrower =
      wide?.request.geometry === answer.request.geometry &&
      answer.picture.covers.width < 0.8 * wide.picture.covers.width;
    if (!narrower) this.wide = answer;
    this.answer = answer;
    this.finish(undefined);
  }

  private finish(error: string | undefined): void {
    this.pending = this.progress = undefined;
    this.error = error;
  }
}
