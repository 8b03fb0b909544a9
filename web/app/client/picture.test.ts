import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeMessage } from "./messages";
import { splitPictures } from "./picture";

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const bufferOf = (...parts: Uint8Array[]) => Uint8Array.from(Buffer.concat(parts)).buffer;

test("a picture's arrays are read from behind its head, at any depth", async () => {
  const json = JSON.stringify({
    dust: null,
    marks: { label: ["$", "b"], at: [{ $: "f32", at: 0, length: 2 }], role: { $: "u8", at: 8, length: 2 } },
  });
  const head = Buffer.from(json.padEnd(4 * Math.ceil(json.length / 4)));
  const body = Buffer.concat([words(head.length), head, Buffer.from(Float32Array.of(2.5, -1).buffer), Buffer.of(3, 1)]);
  const marks = { label: ["$", "b"], at: [Float32Array.of(2.5, -1)], role: Uint8Array.of(3, 1) };
  expect(await decodeMessage(bufferOf(words(7, 9, body.length, 1), deflateSync(body)))).toEqual({
    type: "picture",
    request: 9,
    final: true,
    picture: { dust: null, marks, bytes: body.length },
  });
});

test("a damaged picture, or a kind of message from a newer server, is an error of its request", async () => {
  for (const kind of [7, 99]) {
    expect(await decodeMessage(bufferOf(words(kind, 9, 4, 1, 0)))).toMatchObject({ type: "error", request: 9 });
  }
});

test("a run of pictures is split at their lengths", () => {
  const parts = splitPictures(bufferOf(words(1), Buffer.of(5), words(2), Buffer.of(6, 7)));
  expect(parts.map((part) => [...part])).toEqual([[5], [6, 7]]);
});
