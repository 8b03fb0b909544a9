/** Remembers the last call of a pure function, comparing arguments by identity. */
export function memo<Args extends unknown[], Result>(compute: (...args: Args) => Result): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last || args.length !== last.args.length || args.some((arg, i) => !Object.is(arg, last?.args[i]))) {
      last = { args, result: compute(...args) };
    }
    return last.result;
  };
}

/** Like memo, for a function of one record, whose fields are compared in the order they are written. */
export function memoFields<Fields extends object, Result>(compute: (fields: Fields) => Result) {
  let latest: Fields;
  const remembered = memo((..._values: unknown[]) => compute(latest));
  return (fields: Fields): Result => {
    latest = fields;
    return remembered(...Object.values(fields));
  };
}

/** Like memo, but with one entry per first argument, held weakly. */
export function memoEach<Key extends object, Rest extends unknown[], Result>(
  compute: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const memos = new WeakMap<Key, typeof compute>();
  return (key, ...rest) => {
    const remembered = memos.get(key) ?? memo(compute);
    memos.set(key, remembered);
    return remembered(key, ...rest);
  };
}

/** Returns a function that keeps the identity of a small JSON value for as long as its content stays the same. */
export function steady<T>(): (value: T) => T {
  let last: { text: string; value: T } | undefined;
  return (value) => {
    const text = JSON.stringify(value);
    if (!last || last.text !== text) last = { text, value };
    return last.value;
  };
}

/** A map that forgets its least recently used entries once their weight passes its capacity. The newest always stays. */
export class Recent<Key, Value> {
  private readonly entries = new Map<Key, Value>();

  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: Key, value: Value): void {
    this.delete(key);
    this.entries.set(key, value);
    this.weight += this.weigh(value);
    if (this.weight <= this.capacity) return;
    for (const oldest of this.entries.keys()) {
      if (this.weight <= this.capacity || oldest === key) break;
      this.delete(oldest);
    }
  }

  private delete(key: Key): void {
    const value = this.entries.get(key);
    if (value !== undefined) this.weight -= this.weigh(value);
    this.entries.delete(key);
  }
}
