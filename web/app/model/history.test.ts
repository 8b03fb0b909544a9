import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { HistoryWriter } from "./history";

let calls: { kind: string; state: string; time: number }[];

beforeEach(() => {
  vi.useFakeTimers();
  calls = [];
  const record = (kind: string) => (state: string) => calls.push({ kind, state, time: performance.now() });
  vi.stubGlobal("history", { pushState: record("push"), replaceState: record("replace") });
});
afterEach(() => vi.useRealTimers());

test("a held key stays under Safari's 100 calls in 10 s, and its last state is written", () => {
  const writer = new HistoryWriter();
  for (let i = 0; i < 1000; i++) {
    writer.write({ state: `${i}`, url: "", push: false });
    vi.advanceTimersByTime(30);
  }
  vi.runAllTimers();
  const busiest = Math.max(
    ...calls.map((a) => calls.filter((b) => b.time >= a.time && b.time <= a.time + 10_000).length),
  );
  expect(busiest).toBeLessThan(80);
  expect(calls.at(-1)?.state).toBe("999");
});

test("a push that has to wait is not lost to a later replacement", () => {
  const writer = new HistoryWriter();
  for (let i = 0; i < 40; i++) writer.write({ state: `${i}`, url: "", push: i === 30 });
  vi.runAllTimers();
  expect(calls.at(-1)).toMatchObject({ kind: "push", state: "39" });
});

test("a refusal by the browser is not an error", () => {
  vi.stubGlobal("history", {
    pushState() {
      throw new DOMException("Too many calls", "SecurityError");
    },
  });
  expect(() => new HistoryWriter().write({ state: "", url: "", push: true })).not.toThrow();
});
