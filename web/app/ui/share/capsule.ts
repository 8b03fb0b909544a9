import type { Camera, Options, View } from "../../client/options";
import type { Placement } from "../../model/force/placement";

/** All that the self-contained page needs. Each such page carries its own reader, so the format needs no version. */
export interface Capsule {
  /** Packed, as the server sends them: one per level, or the only one. */
  pictures: Uint8Array<ArrayBuffer>[];
  /** The zoom from which each picture is shown. */
  zooms: number[];
  /** Where d3-force and the user put the marks of these vertices, if any left the server's positions. */
  moved?: Placement & { vertices: Int32Array };
  focus: Pick<Options, "select" | "pins" | "open">;
  view: View;
  camera: Camera | null;
}

const arrayTypes = { Float32Array, Int32Array, Uint8Array };

/** Writes JSON that is safe inside a script element, with typed arrays in base 64. */
export function sealCapsule(capsule: Capsule): string {
  const json = JSON.stringify(capsule, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    const chunks: string[] = [];
    for (let i = 0; i < bytes.length; i += 8192) chunks.push(String.fromCharCode(...bytes.subarray(i, i + 8192)));
    return { arrayType: value.constructor.name, base64: btoa(chunks.join("")) };
  });
  return json.replaceAll("<", "\\u003c");
}

export function openCapsule(json: string): Capsule {
  return JSON.parse(json, (_, value) => {
    if (!value?.arrayType) return value;
    const text = atob(value.base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new arrayTypes[value.arrayType as keyof typeof arrayTypes](bytes.buffer);
  });
}
