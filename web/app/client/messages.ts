import { decodePicture, type Picture } from "./picture";
import type { Progress, Summary } from "./types";

export type Message = { request: number } & (
  | ({ type: "progress" } & Progress)
  | ({ type: "gates" } & Summary)
  | { type: "picture"; picture: Picture; final: boolean }
  | { type: "done" }
  | { type: "error"; message: string }
);

const headerBytes = 16;
const pictureKind = 7;

export async function decodeMessage(data: string | ArrayBuffer): Promise<Message> {
  if (typeof data === "string") return JSON.parse(data) as Message;
  const [kind, request, , final] = new Uint32Array(data, 0, 4);
  const picture =
    kind === pictureKind ? await decodePicture(new Uint8Array(data, headerBytes)).catch(() => undefined) : undefined;
  return picture
    ? { request, type: "picture", picture, final: final !== 0 }
    : { request, type: "error", message: "This page cannot read the server's answer. Reload it." };
}
