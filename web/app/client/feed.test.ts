import { expect, test, vi } from "vitest";
import { Feed } from "./feed";
import { decodeMessage, type Message } from "./messages";
import { parseOptions } from "./options";

function setUp() {
  const sent: object[] = [];
  const onSilence = vi.fn();
  const feed = new Feed(() => (message) => sent.push(message), vi.fn(), onSilence);
  const follow = (query: string) => feed.follow(parseOptions(query).options);
  const receive = (request: number, ...messages: object[]) => {
    for (const message of messages) feed.received({ ...message, request } as Message);
  };
  return { feed, sent, follow, receive, onSilence };
}

const frame = (type: string, final: boolean) => ({ type, layout: { positions: new Float32Array(4), final } });
const original = [{ type: "edges", pairs: Uint32Array.of(0, 1) }, frame("originalFrame", true)];
const gates = (epsilon: number) => [
  { type: "gateList", gates: Uint32Array.of(0) },
  { type: "links", links: {} },
  { type: "territories", territory: Int32Array.of(0, 0) },
  { type: "gates", epsilon },
  frame("gateFrame", true),
];
const done = { type: "done" };
const shownEpsilon = (feed: Feed) => feed.geometry.gates?.graph.summary.epsilon;

test("the first picture streams in, and later ones wait until they are whole", () => {
  const { feed, sent, follow, receive } = setUp();
  follow("epsilon=3");
  receive(1, ...original, ...gates(3));
  expect(shownEpsilon(feed)).toBe(3);
  receive(1, done);
  follow("epsilon=4");
  expect(sent[1]).toMatchObject({ request: 2, have: ["edges", "original"] });
  receive(2, ...gates(4));
  expect(shownEpsilon(feed)).toBe(3);
  receive(2, done);
  expect(shownEpsilon(feed)).toBe(4);
  expect(feed.progress).toBeUndefined();
});

test("a half-made first picture stays while another epsilon is asked for", () => {
  const { feed, follow, receive } = setUp();
  follow("epsilon=3");
  receive(1, ...original, ...gates(3));
  follow("epsilon=4");
  receive(2, { type: "progress", stage: "Choosing gates" });
  expect(shownEpsilon(feed)).toBe(3);
});

test("answers to a request that was replaced are dropped", () => {
  const { feed, follow, receive } = setUp();
  follow("epsilon=3");
  follow("epsilon=4");
  receive(1, ...original, ...gates(3), done);
  expect(feed.geometry).toEqual({});
});

test("an epsilon that gatemap chose counts as visited", () => {
  const { feed, sent, follow, receive } = setUp();
  follow("epsilon=auto");
  receive(1, ...original, ...gates(7), done);
  follow("epsilon=7&view=original&layout=force");
  expect(sent).toHaveLength(1);
  expect(feed.progress).toBeUndefined();
});

test("other lengths need another original, but no edges", () => {
  const { sent, follow, receive } = setUp();
  follow("epsilon=3");
  receive(1, ...original, ...gates(3), done);
  follow("epsilon=3&length=km");
  expect(sent[1]).toMatchObject({ have: ["edges"] });
});

test("a new connection asks again for what is missing", () => {
  const { feed, sent, follow, receive, onSilence } = setUp();
  follow("epsilon=3");
  receive(1, original[0], frame("originalFrame", false));
  feed.closed(1);
  expect(onSilence).not.toHaveBeenCalled();
  feed.closed(2);
  expect(onSilence).toHaveBeenCalled();
  feed.opened();
  expect(sent[1]).toMatchObject({ type: "show", request: 2, have: ["edges"] });
});

test("an error keeps the picture, and is asked about again only on a retry", () => {
  const { feed, sent, follow, receive } = setUp();
  follow("epsilon=3");
  receive(1, ...original, ...gates(3), done);
  follow("epsilon=4");
  receive(2, { type: "error", message: "the queue is full" });
  follow("epsilon=4");
  expect([feed.error, shownEpsilon(feed), sent.length]).toEqual(["the queue is full", 3, 2]);
  feed.retry();
  follow("epsilon=4");
  expect([feed.error, sent.length]).toEqual([undefined, 3]);
});

test("the three arrays of a message of links are told apart", () => {
  const buffer = new ArrayBuffer(16 + 2 * 13);
  new Uint32Array(buffer, 0, 8).set([4, 9, 2, 1, 0, 1, 1, 2]);
  new Float32Array(buffer, 32, 2).set([2.5, 3]);
  new Uint8Array(buffer, 40).set([0, 1]);
  const links = { pairs: Uint32Array.of(0, 1, 1, 2), weights: Float32Array.of(2.5, 3), backbone: Uint8Array.of(0, 1) };
  expect(decodeMessage(buffer)).toEqual({ type: "links", request: 9, links });
});
