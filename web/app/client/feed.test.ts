import { expect, test, vi } from "vitest";
import { Feed } from "./feed";
import type { Message } from "./messages";
import { parseOptions } from "./options";
import { pictureRequest } from "./request";

const large = { vertices: 100_000, edges: 200_000 };
const bounds = { x: 0, y: 0, width: 10, height: 10 };
const request = (query: string, graph = large, width = 1000) =>
  pictureRequest(parseOptions(query).options, graph, { width, height: 700 });

test("the classic layout of a large graph is asked for once, whatever the camera", () => {
  const asked = (query: string) => request(`epsilon=4&view=original&camera=1,2,3&${query}`).query;
  expect(asked("layout=force")).not.toContain("camera");
  expect(asked("layout=distances")).toContain("camera");
});

function setUp() {
  const sent: { type: string; request: number; query: string }[] = [];
  const onSilence = vi.fn();
  const feed = new Feed(() => (message) => sent.push(message as never), vi.fn(), onSilence);
  const receive = (message: object, number = sent.at(-1)?.request) =>
    feed.received({ ...message, request: number } as Message);
  const picture = (summary: string, final: boolean, more = {}) => ({
    type: "picture",
    final,
    picture: { summary, bounds, covers: { ...bounds, width: 2 }, bytes: 1000, ...more },
  });
  return {
    feed,
    sent,
    receive,
    onSilence,
    follow: (query: string) => feed.follow(request(query)),
    rough: (name: string) => receive(picture(name, false)),
    answer(name: string, more = {}, number = sent.at(-1)?.request) {
      receive({ type: "gates" }, number);
      receive(picture(name, true, more), number);
    },
    shown: () => feed.answer?.picture.summary,
  };
}

test("a new layout streams in, but other changes keep the old picture until the new one is final", () => {
  const { feed, follow, rough, answer, shown } = setUp();
  follow("epsilon=3");
  rough("rough");
  expect([shown(), feed.progress]).toEqual(["rough", { stage: "Loading" }]);
  answer("three");
  follow("epsilon=4");
  rough("rough");
  expect(shown()).toBe("three");
  answer("four");
  expect([shown(), feed.progress]).toEqual(["four", undefined]);
  follow("epsilon=4&layout=clusters");
  rough("moving");
  expect(shown()).toBe("moving");
});

test("answers to a request that was replaced are dropped", () => {
  const { follow, answer, shown } = setUp();
  follow("epsilon=3");
  follow("epsilon=4");
  answer("three", {}, 1);
  expect(shown()).toBeUndefined();
});

test("a moving camera waits for each answer, and then asks for its newest window only", () => {
  const { feed, sent, follow, answer, shown } = setUp();
  for (const zoom of [1, 2, 3, 4]) follow(`level=auto&camera=0,0,${zoom}`);
  expect(sent).toHaveLength(1);
  answer("far");
  expect([shown(), sent.length, feed.progress]).toEqual(["far", 2, { stage: "Loading" }]);
  expect(sent[1].query).toContain("camera=0,0,4");
});

test("a visited window, and any window on a whole picture, needs no server", () => {
  const { feed, sent, follow, answer, shown } = setUp();
  follow("level=auto");
  answer("first");
  follow("level=auto&camera=0,0,2");
  follow("level=auto&view=both&sheet=table");
  expect([shown(), feed.progress, sent.map(({ type }) => type)]).toEqual([
    "first",
    undefined,
    ["show", "show", "idle"],
  ]);
  follow("level=1");
  answer("whole", { whole: true });
  follow("level=1&camera=5,5,9");
  expect(sent).toHaveLength(4);
});

test("the cache forgets old pictures on a long tour", () => {
  const { sent, follow, answer } = setUp();
  for (let x = 0; x < 20; x++) {
    follow(`level=auto&camera=${x},0,2`);
    answer("tour", { bytes: 3 << 20 });
  }
  follow("level=auto&camera=18,0,2");
  expect(sent).toHaveLength(20);
  follow("level=auto&camera=0,0,2");
  expect(sent).toHaveLength(21);
});

test("the widest picture stays as an overview for as long as the gates and layout are the same", () => {
  const { feed, follow, answer } = setUp();
  follow("level=auto");
  answer("opening", { covers: bounds });
  expect(feed.overview).toBeUndefined();
  follow("level=auto&camera=0,0,8");
  answer("close");
  expect(feed.overview?.summary).toBe("opening");
  follow("level=auto&camera=0,0,8&layout=file");
  answer("elsewhere");
  expect(feed.overview).toBeUndefined();
});

test("a new connection asks for the newest window", () => {
  const { feed, sent, follow, onSilence } = setUp();
  follow("level=auto");
  follow("level=auto&camera=0,0,2");
  feed.closed(1);
  expect(onSilence).not.toHaveBeenCalled();
  feed.closed(2);
  expect(onSilence).toHaveBeenCalled();
  feed.opened();
  expect(sent[1]).toMatchObject({ type: "show", request: 2, query: expect.stringContaining("camera=0,0,2") });
});

test("an error keeps the picture, and is asked about again only on a retry", () => {
  const { feed, sent, follow, receive, answer, shown } = setUp();
  follow("epsilon=3");
  answer("three");
  follow("epsilon=4");
  receive({ type: "error", message: "the queue is full" });
  follow("epsilon=4");
  expect([feed.error, shown(), sent.length]).toEqual(["the queue is full", "three", 2]);
  feed.retry();
  follow("epsilon=4");
  expect([feed.error, sent.length]).toEqual([undefined, 3]);
});

test("nothing is asked about a graph that is gone", () => {
  const { feed, sent, follow } = setUp();
  feed.lost();
  follow("epsilon=3");
  expect([feed.gone, sent]).toEqual([true, []]);
});

test("a request leaves out what the browser handles by itself", () => {
  const small = { vertices: 100, edges: 200 };
  expect(request("epsilon=4&select=a&pin=1,2,b&camera=1,1,2", small)).toEqual(request("epsilon=4", small));
  expect(request("level=auto&pin=1,2,b")).toEqual(request("level=auto&pin=3,4,b"));
  expect(request("level=auto", large, 1000)).toEqual(request("level=auto", large, 1010));
  expect(request("level=auto&select=a", small).query).toContain("select=a");
});
