export type Ease = (t: number) => number;

export const easeInOut: Ease = (t) => t * t * (3 - 2 * t);

/** Starts at full speed, so a tween that is often given a new target does not stutter. */
export const easeOut: Ease = (t) => 1 - (1 - t) ** 3;

/** A value on its way to a target. */
export class Tween<T> {
  value: T;
  target: T;
  private start: { value: T; time?: number } | undefined;

  constructor(
    value: T,
    private readonly mix: (from: T, to: T, t: number) => T,
    private readonly duration: number,
    private readonly ease: Ease,
  ) {
    this.value = this.target = value;
  }

  get moving(): boolean {
    return this.start !== undefined;
  }

  moveTo(target: T, animate: boolean): void {
    if (target === this.target) return;
    this.target = target;
    this.start = animate ? { value: this.value } : undefined;
    if (!animate) this.value = target;
  }

  /** Brings the value up to a time in milliseconds. A move starts with the first call after it was asked for. */
  advance(now: number): T {
    if (!this.start) return this.value;
    this.start.time ??= now - 16;
    const t = (now - this.start.time) / this.duration;
    this.value = t < 1 ? this.mix(this.start.value, this.target, this.ease(t)) : this.target;
    if (t >= 1) this.start = undefined;
    return this.value;
  }
}
