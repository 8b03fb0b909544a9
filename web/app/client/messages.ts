import type { Layout, Links, Progress, Summary } from "./types";

export type Message = { request: number } & (
  | ({ type: "progress" } & Progress)
  | ({ type: "gates" } & Summary)
  | { type: "done" }
  | { type: "error"; message: string }
  | { type: "edges"; pairs: Uint32Array }
  | { type: "originalFrame" | "gateFrame"; layout: Layout }
  | { type: "gateList"; gates: Uint32Array }
  | { type: "links"; links: Links }
  | { type: "territories"; territory: Int32Array }
);

const headerBytes = 16;

/** Decodes a message of the socket. Its arrays are views of the buffer, not copies. */
export function decodeMessage(data: string | ArrayBuffer): Message {
  if (typeof data === "string") return JSON.parse(data) as Message;
  const [kind, request, count, final] = new Uint32Array(data, 0, 4);
  const pairs = () => new Uint32Array(data, headerBytes, 2 * count);
  const layout = () => ({ positions: new Float32Array(data, headerBytes, 2 * count), final: final !== 0 });
  switch (kind) {
    case 1:
      return { request, type: "edges", pairs: pairs() };
    case 2:
      return { request, type: "originalFrame", layout: layout() };
    case 3:
      return { request, type: "gateList", gates: new Uint32Array(data, headerBytes, count) };
    case 4: {
      const weights = new Float32Array(data, headerBytes + 8 * count, count);
      const backbone = new Uint8Array(data, headerBytes + 12 * count, count);
      return { request, type: "links", links: { pairs: pairs(), weights, backbone } };
    }
    case 5:
      return { request, type: "territories", territory: new Int32Array(data, headerBytes, count) };
    case 6:
      return { request, type: "gateFrame", layout: layout() };
    default:
      return { request, type: "error", message: "The server is newer than this page. Reload it." };
  }
}
