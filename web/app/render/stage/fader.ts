import type { Frame } from "../../model/drawing/frame";
import type { Label } from "../../model/drawing/labels";

const fadeTime = 220;

/** Fades labels in and out as the layout gains and loses them. */
export class LabelFader {
  /** Whether some label is still between clear and solid. */
  moving = false;
  private shown = new Map<string, Label>();
  private last: { frame: Frame; time: number } | undefined;

  /** Returns the labels to draw at a time in milliseconds. Without `animate` they are just those wanted. */
  advance(wanted: Label[], frame: Frame, time: number, animate: boolean): Label[] {
    const { last } = this;
    // After a pause, a fade starts afresh and does not jump to its end.
    const step = animate && last ? (this.moving ? time - last.time : 16) / fadeTime : 1;
    const next = new Map<string, Label>();
    for (const label of wanted) {
      const opacity =
        label.face === "callout" || label.face === "note"
          ? 1
          : Math.min((this.shown.get(label.key)?.opacity ?? 0) + step, 1);
      next.set(label.key, { ...label, opacity });
    }
    for (const [key, label] of this.shown) {
      const opacity = label.opacity - 2 * step;
      if (last && opacity > 0 && label.face !== "note" && !next.has(key))
        next.set(key, { ...carry(label, last.frame, frame), opacity });
    }
    this.shown = next;
    this.last = { frame, time };
    const labels = [...next.values()];
    this.moving = labels.length > wanted.length || labels.some(({ opacity }) => opacity < 1);
    return labels;
  }
}

/** Moves a label with its anchor from one frame to the next. */
function carry(label: Label, from: Frame, to: Frame): Label {
  const k = to.scale / from.scale;
  const [x, y] = [(label.anchor[0] - from.x) * k + to.x, (label.anchor[1] - from.y) * k + to.y];
  return { ...label, anchor: [x, y], x: label.x + x - label.anchor[0], y: label.y + y - label.anchor[1] };
}
