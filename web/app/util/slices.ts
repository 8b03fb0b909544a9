/** Work that may be paused wherever it yields. */
export type Steps<Result> = Generator<void, Result, void>;

/** Milliseconds of work before yielding to the event loop. */
const slice = 20;

/** Does work in slices, so that it never holds the thread for much longer than its longest step. */
export class Slicer {
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** Whether some work is waiting for its next slice. */
  get paused(): boolean {
    return this.timer !== undefined;
  }

  /** Runs the first slice at once, and drops any work that is paused. */
  run<Result>(steps: Steps<Result>, done: (result: Result) => void): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const deadline = performance.now() + slice; performance.now() < deadline; ) {
      const step = steps.next();
      if (step.done) {
        done(step.value);
        return;
      }
    }
    this.timer = setTimeout(() => this.run(steps, done));
  }
}

/** Runs work to its end without a pause. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
