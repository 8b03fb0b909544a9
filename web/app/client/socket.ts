import { decodeMessage, type Message } from "./messages";

export interface SocketListener {
  opened(): void;
  received(message: Message): void;
  /** `failures` counts the closings since the last message. */
  closed(failures: number): void;
  /** The graph has been deleted or has expired, so the socket stays closed. */
  lost(): void;
}

/** Sends a message if the socket is open. Otherwise it is dropped, and the caller resends on reopening. */
export type Send = (message: object) => void;

/** The wait before another try, in milliseconds. Jitter keeps clients from reconnecting together. */
export const backoff = (failures: number): number => Math.min(200 * 2 ** failures, 4000) * (0.5 + Math.random() / 2);

const goneCode = 4404;

/** Keeps a socket open for as long as the page lives. */
export function openSocket(path: string, listener: SocketListener): Send {
  const url = new URL(path, location.href);
  url.protocol = url.protocol === "https:" ? "wss:" : "ws:";
  let failures = 0;
  // Pictures are inflated in the background, and must not be overtaken by the messages after them.
  let queue = Promise.resolve();
  let socket = connect();

  function connect(): WebSocket {
    const fresh = new WebSocket(url);
    fresh.binaryType = "arraybuffer";
    fresh.onopen = () => listener.opened();
    fresh.onmessage = ({ data }) => {
      failures = 0;
      queue = queue.then(async () => listener.received(await decodeMessage(data))).catch(reportError);
    };
    fresh.onclose = ({ code }) => {
      if (code === goneCode) return listener.lost();
      setTimeout(() => {
        socket = connect();
      }, backoff(failures));
      listener.closed(++failures);
    };
    return fresh;
  }

  return (message) => {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  };
}
