import type { World } from "../../model/drawing/drawing";
import type { Frame } from "../../model/drawing/frame";
import { type PlacedTile, placeTile, tileAddress, tilesIn } from "../../model/drawing/tiles";
import { h } from "../../util/dom";

/** Milliseconds for which the camera must rest before tiles are fetched, so that a zoom skips those on its way. */
const restTime = 120;

/**
 * Web map tiles beneath a pane's picture. They are image elements and never touch a canvas, so the tile server
 * needs no CORS headers, and exports leave them out.
 */
export class Basemap {
  readonly element = h("div", { "aria-hidden": "true" });
  private readonly shown = new Map<string, { tile: PlacedTile; image: HTMLImageElement }>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private wanted = new Set<string>();

  constructor() {
    Object.assign(this.element.style, { position: "absolute", inset: "0", pointerEvents: "none" });
  }

  show(source: { template: string; world: World } | undefined, frame: Frame, dark: boolean): void {
    clearTimeout(this.timer);
    if (!source) {
      this.element.replaceChildren();
      this.shown.clear();
      return;
    }
    // Tiles are toned down, so that the gates stand out.
    this.element.style.filter = `${dark ? "invert(1) hue-rotate(180deg) " : ""}saturate(0.55) opacity(0.6)`;
    for (const { tile, image } of this.shown.values()) position(image, placeTile(source.world, tile, frame));
    this.timer = setTimeout(() => this.fetch(source.template, tilesIn(source.world, frame)), restTime);
  }

  private fetch(template: string, tiles: PlacedTile[]): void {
    const keyOf = ({ z, x, y }: PlacedTile) => `${z}/${x}/${y}`;
    this.wanted = new Set(tiles.map(keyOf));
    for (const tile of tiles.filter((tile) => !this.shown.has(keyOf(tile)))) {
      // A graph's address is its secret, so only the origin is sent.
      const image = h("img", { alt: "", referrerpolicy: "origin", src: tileAddress(template, tile) });
      image.addEventListener("load", () => this.prune());
      image.addEventListener("error", () => {
        image.hidden = true;
        this.prune();
      });
      position(image, tile);
      this.shown.set(keyOf(tile), { tile, image });
      this.element.append(image);
    }
    this.prune();
  }

  /** Old tiles stay until all that replace them have loaded, unless they never loaded themselves. */
  private prune(): void {
    const loaded = [...this.wanted].every((key) => this.shown.get(key)?.image.complete);
    for (const [key, { image }] of this.shown) {
      if (this.wanted.has(key) || (image.complete && !loaded)) continue;
      image.remove();
      this.shown.delete(key);
    }
  }
}

/** Edges are rounded to whole pixels, so that no seam shows between neighbours. */
function position(image: HTMLImageElement, { left, top, side }: PlacedTile): void {
  const [x, y, right, bottom] = [left, top, left + side, top + side].map(Math.round);
  Object.assign(image.style, {
    position: "absolute",
    left: `${x}px`,
    top: `${y}px`,
    width: `${right - x}px`,
    height: `${bottom - y}px`,
  });
}
