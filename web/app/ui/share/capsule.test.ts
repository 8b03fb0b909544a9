import { expect, test } from "vitest";
import { escapeMarkup } from "../../render/paint/svg";
import { type Capsule, openCapsule, sealCapsule } from "./capsule";

test("a capsule keeps its arrays, and cannot close the script that holds it", () => {
  const capsule = {
    pictures: [Uint8Array.from({ length: 20_000 }, (_, i) => i * 7)],
    moved: { at: [Float32Array.of(9, Number.NaN, -1.5).subarray(1)], vertices: Int32Array.of(-1, 99_991) },
    focus: { select: "</script><!--" },
  } as unknown as Capsule;
  expect(sealCapsule(capsule)).not.toContain("<");
  expect(openCapsule(sealCapsule(capsule))).toEqual(capsule);
});

test("markup is escaped, and characters that XML forbids are replaced", () => {
  expect(escapeMarkup("<a b=\"'&>\u0001\ud800😀")).toBe("&#60;a b=&#34;&#39;&#38;&#62;\ufffd\ufffd😀");
});
