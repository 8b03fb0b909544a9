/** Safari throws after 100 history calls in 10 s. This allows 20 at once and then 5 a second: at most 70. */
const burst = 20;
const refillTime = 200;

interface Entry {
  state: string;
  url: string | undefined;
  push: boolean;
}

/** Writes to the browser's history within its rate limit. Writes that must wait merge, and the newest wins. */
export class HistoryWriter {
  private tokens = burst;
  private counted = performance.now();
  private waiting: Entry | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** Without a `url` the address bar keeps its text. */
  write(entry: Entry): void {
    this.waiting = { ...entry, push: entry.push || (this.waiting?.push ?? false) };
    if (this.timer === undefined) this.flush();
  }

  /** Drops the write that is waiting, as when the user has gone Back. */
  cancel(): void {
    this.waiting = undefined;
  }

  private flush(): void {
    const now = performance.now();
    this.tokens = Math.min(this.tokens + (now - this.counted) / refillTime, burst);
    this.counted = now;
    this.timer = undefined;
    if (!this.waiting) return;
    if (this.tokens < 1) {
      this.timer = setTimeout(() => this.flush(), refillTime);
      return;
    }
    const { state, url, push } = this.waiting;
    this.tokens--;
    this.waiting = undefined;
    try {
      history[push ? "pushState" : "replaceState"](state, "", url);
    } catch {
      // Other frames of the page count toward the limit too. The view and Copy link work without the history.
    }
  }
}
