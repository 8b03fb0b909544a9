import type { Tile } from "../../client/picture";
import type { World } from "./drawing";
import type { Frame } from "./frame";

/** A tile in the window, in pixels. */
export interface PlacedTile extends World {
  z: number;
  x: number;
  y: number;
}

const tileSide = 256;
/** The deepest zoom that the common tile servers have. */
const deepest = 19;

/** Any one tile fixes the whole grid, so tiles can follow the camera without waiting for a picture. */
export function worldOf({ z, x, y, box }: Tile): World {
  return { left: box.x - (x + 0.5) * box.width, top: box.y - (y + 0.5) * box.height, side: box.width * 2 ** z };
}

export function placeTile(world: World, { z, x, y }: Pick<Tile, "z" | "x" | "y">, frame: Frame): PlacedTile {
  const side = (world.side * frame.scale) / 2 ** z;
  return {
    z,
    x,
    y,
    side,
    left: world.left * frame.scale + frame.x + x * side,
    top: world.top * frame.scale + frame.y + y * side,
  };
}

/** The tiles that cover a frame at about their own size. `x` runs on past the antimeridian. */
export function tilesIn(world: World, frame: Frame): PlacedTile[] {
  const z = Math.max(0, Math.min(Math.round(Math.log2((world.side * frame.scale) / tileSide)), deepest));
  const { left, top, side } = placeTile(world, { z, x: 0, y: 0 }, frame);
  const tiles: PlacedTile[] = [];
  // Far out, the window would hold many copies of the world.
  const [first, last] = [
    Math.max(Math.floor(-left / side), -(2 ** z)),
    Math.min((frame.width - left) / side, 2 ** (z + 1)),
  ];
  for (let y = Math.max(Math.floor(-top / side), 0); y < Math.min((frame.height - top) / side, 2 ** z); y++) {
    for (let x = first; x < last; x++) tiles.push(placeTile(world, { z, x, y }, frame));
  }
  return tiles;
}

/** Fills in an address such as https://host/{z}/{x}/{y}.png. */
export function tileAddress(template: string, { z, x, y }: PlacedTile): string {
  const parts = { z, x: (x + 2 ** z) % 2 ** z, y };
  return template.replace(/\{([zxy])\}/g, (_, name: keyof typeof parts) => String(parts[name]));
}
