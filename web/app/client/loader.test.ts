import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Loader } from "./loader";

const fetch = vi.fn<typeof globalThis.fetch>();

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("fetch", fetch.mockReset());
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("it waits out a lost connection, a busy server and unfinished work", async () => {
  fetch
    .mockRejectedValueOnce(new TypeError("offline"))
    .mockResolvedValueOnce(new Response("", { status: 503 }))
    .mockResolvedValueOnce(Response.json({ stage: "Counting", fraction: 0.5 }, { status: 202 }))
    .mockResolvedValueOnce(Response.json({ count: 3 }));
  const stages: (string | undefined)[] = [];
  const loader: Loader = new Loader("/data/", () => stages.push(loader.get("curve", "a=1", "b=2").progress?.stage));
  loader.get("curve", "a=1", "b=2");
  await vi.runAllTimersAsync();
  expect(stages).toEqual(["Waiting for the server", "Waiting for the server", "Counting", undefined]);
  expect(loader.get("curve", "a=1", "b=2")).toEqual({ value: { count: 3 } });
  expect(fetch.mock.calls.map(([url]) => url)).toEqual(Array(4).fill("/data/curve?a=1&b=2"));
});

test("a request that is no longer asked for stops", async () => {
  fetch.mockImplementation(async () => Response.json({ stage: "Counting" }, { status: 202 }));
  const loader = new Loader("/data/", vi.fn());
  loader.get("curve");
  loader.sweep();
  expect(fetch.mock.calls[0][1]?.signal?.aborted).toBe(false);
  loader.sweep();
  await vi.runAllTimersAsync();
  expect(fetch).toHaveBeenCalledOnce();
});

test("a failure has the server's words, and stands until a retry", async () => {
  fetch.mockImplementation(async () => Response.json({ error: "no such vertex" }, { status: 404 }));
  const loader = new Loader("/data/", vi.fn());
  loader.get("route");
  await vi.runAllTimersAsync();
  expect(loader.get("route")).toEqual({ error: "no such vertex" });
  loader.retry();
  expect(loader.get("route").progress).toBeDefined();
});

test("all that is in use stays loaded, however much it is", async () => {
  fetch.mockImplementation(async () => Response.json({}));
  const update = () => {
    for (let gate = 0; gate < 300; gate++) loader.get("territory", `gate=${gate}`);
    loader.sweep();
  };
  const loader = new Loader("/data/", update);
  update();
  await vi.runAllTimersAsync();
  update();
  expect(fetch).toHaveBeenCalledTimes(300);
});
