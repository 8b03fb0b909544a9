import { expect, test } from "vitest";
import { escapeMarkup } from "../../render/paint/svg";
import { type Capsule, openCapsule, sealCapsule } from "./capsule";

test("a capsule keeps its arrays, and cannot close the script that holds it", () => {
  const content = {
    points: Float32Array.of(9, Number.NaN, -1.5).subarray(1),
    pairs: Uint32Array.from({ length: 5000 }, (_, i) => i * 99_991),
    texts: ["</script><!--"],
  };
  const capsule = { content, view: "gates", camera: null } as unknown as Capsule;
  expect(sealCapsule(capsule)).not.toContain("<");
  expect(openCapsule(sealCapsule(capsule))).toEqual(capsule);
});

test("markup is escaped, and characters that XML forbids are replaced", () => {
  expect(escapeMarkup("<a b=\"'&>\u0001\ud800😀")).toBe("&#60;a b=&#34;&#39;&#38;&#62;\ufffd\ufffd😀");
});
