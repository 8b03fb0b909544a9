import { Recent } from "../util/memo";
import { messageOf } from "../util/words";
import { backoff } from "./socket";
import type { Progress } from "./types";

/** The state of a request. Exactly one field is set. */
export interface Load<T> {
  value?: T;
  error?: string;
  progress?: Progress;
}

/** Statuses that a busy or restarting server, or the proxy before it, answers with. */
const transient = new Set([429, 502, 503, 504]);

/** Milliseconds after which an action gives up on the server. */
const patience = 120_000;

const pathOf = (name: string, queries: string[]) => [name, queries.filter(Boolean).join("&")].filter(Boolean).join("?");

/**
 * Fetches the graph's data on demand. Each update of the page asks for all it needs with `get`, and `sweep`
 * then cancels whatever was not asked for again, so no caller has to track its own requests.
 */
export class Loader {
  private readonly loaded = new Recent<string, Load<unknown>>(256);
  private readonly failed = new Map<string, Load<never>>();
  private readonly running = new Map<string, { load: Load<never>; controller: AbortController }>();
  private asked = new Map<string, Load<unknown>>();
  /** What the last update used, which is kept even if it is more than `loaded` holds. */
  private used = new Map<string, Load<unknown>>();

  constructor(
    private readonly prefix: string,
    private readonly onChange: () => void,
  ) {}

  get<T>(name: string, ...queries: string[]): Load<T> {
    const path = pathOf(name, queries);
    const kept = this.loaded.get(path) ?? this.used.get(path);
    const load =
      kept?.value === undefined ? (this.failed.get(path) ?? this.running.get(path)?.load ?? this.start(path)) : kept;
    this.asked.set(path, load);
    return load as Load<T>;
  }

  /** Fetches for an action rather than for an update: the answer is not kept, and `sweep` does not cancel it. */
  async once<T>(name: string, ...queries: string[]): Promise<T> {
    return (await this.fetch(name, ...queries)).json() as Promise<T>;
  }

  /** Like `once`, for an answer that is not JSON. */
  fetch(name: string, ...queries: string[]): Promise<Response> {
    return poll(this.prefix + pathOf(name, queries), AbortSignal.timeout(patience), () => {});
  }

  /** Whether the last update still waits for an answer. */
  get busy(): boolean {
    return this.running.size > 0;
  }

  sweep(): void {
    for (const [path, { controller }] of this.running) {
      if (this.asked.has(path)) continue;
      controller.abort();
      this.running.delete(path);
    }
    for (const path of this.failed.keys()) if (!this.asked.has(path)) this.failed.delete(path);
    this.used = this.asked;
    this.asked = new Map();
  }

  /** Makes the next `get` of whatever failed ask again. */
  retry(): void {
    this.failed.clear();
  }

  /** Stores a view that is too long for an address, and returns its code. */
  async save(query: string): Promise<string> {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`${this.prefix}saved`, { method: "POST", headers, body: JSON.stringify({ query }) });
    if (!response.ok) throw await failure(response);
    return ((await response.json()) as { code: string }).code;
  }

  /** Reports whether the server is up and no longer has the graph. */
  async graphIsGone(): Promise<boolean> {
    const response = await fetch(`${this.prefix}vertex?v=0`, { cache: "no-store" }).catch(() => undefined);
    return response?.status === 404;
  }

  private start(path: string): Load<never> {
    const entry = { load: { progress: { stage: "Loading" } as Progress }, controller: new AbortController() };
    const { signal } = entry.controller;
    const report = (progress: Progress) => {
      entry.load = { progress };
      this.onChange();
    };
    this.running.set(path, entry);
    poll(this.prefix + path, signal, report)
      .then((response) => response.json() as Promise<unknown>)
      .then((value) => {
        const load = { value };
        this.loaded.set(path, load);
        this.used.set(path, load);
      })
      .catch((error) => signal.aborted || this.failed.set(path, { error: messageOf(error) }))
      .finally(() => {
        if (signal.aborted) return;
        this.running.delete(path);
        this.onChange();
      });
    return entry.load;
  }
}

/** Polls until the job is done, and retries while the server is busy or unreachable. */
async function poll(url: string, signal: AbortSignal, report: (progress: Progress) => void): Promise<Response> {
  for (let tries = 0; ; tries++) {
    const response = await fetch(url, { signal }).catch(() => undefined);
    signal.throwIfAborted();
    let wait = backoff(tries);
    if (!response || transient.has(response.status)) {
      report({ stage: "Waiting for the server" });
    } else if (response.status === 202) {
      report((await response.json()) as Progress);
      wait = Math.min(wait, 1000 * Number(response.headers.get("Retry-After") ?? 1));
    } else if (response.ok) {
      return response;
    } else {
      throw await failure(response);
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}

async function failure(response: Response): Promise<Error> {
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  return new Error(body.error ?? `The server answered with status ${response.status}.`);
}
