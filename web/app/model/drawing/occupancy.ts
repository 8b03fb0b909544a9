/** A rectangle in pixels. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const cellSize = 48;

/** A uniform grid of boxes. A query costs time in the boxes near it, not in all of them. */
export class Occupancy {
  private readonly cells = new Map<number, Box[]>();

  add(box: Box): void {
    for (const key of cellsOf(box)) {
      const cell = this.cells.get(key);
      if (cell) cell.push(box);
      else this.cells.set(key, [box]);
    }
  }

  /** The total area that a box shares with those added. */
  overlap(box: Box): number {
    let area = 0;
    for (const other of new Set(cellsOf(box).flatMap((key) => this.cells.get(key) ?? []))) {
      const width = Math.min(box.right, other.right) - Math.max(box.left, other.left);
      const height = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
      if (width > 0 && height > 0) area += width * height;
    }
    return area;
  }
}

function cellsOf({ left, top, right, bottom }: Box): number[] {
  const keys: number[] = [];
  for (let row = Math.floor(top / cellSize); row * cellSize <= bottom; row++) {
    for (let column = Math.floor(left / cellSize); column * cellSize <= right; column++) keys.push(row * 1024 + column);
  }
  return keys;
}
