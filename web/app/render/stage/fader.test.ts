import { expect, test } from "vitest";
import type { Frame } from "../../model/drawing/frame";
import type { Label } from "../../model/drawing/labels";
import { LabelFader } from "./fader";

const frame = { scale: 1, x: 0, y: 0 } as Frame;
const label = (key: string) => ({ key, face: "plain", x: 15, y: 10, anchor: [10, 10], opacity: 1 }) as unknown as Label;

test("a new label fades in, a kept one stays solid, and a lost one fades out beside its anchor", () => {
  const fader = new LabelFader();
  fader.advance([label("kept"), label("lost")], frame, 0, false);
  const wanted = [label("kept"), label("new")];
  const zoomed = { ...frame, scale: 2 };
  const [kept, added, lost] = fader.advance(wanted, zoomed, 5000, true);
  expect([kept.opacity, added.opacity < 0.2, lost.opacity < 1, fader.moving]).toEqual([1, true, true, true]);
  expect([lost.x, lost.y]).toEqual([25, 20]);
  expect(fader.advance(wanted, zoomed, 6000, true)).toEqual(wanted);
  expect(fader.moving).toBe(false);
});
