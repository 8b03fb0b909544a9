import type { Picture, Sides } from "../../client/picture";
import type { Ground } from "../drawing/drawing";

/** The regions and the dust, from the bottom up. `colors` is the palette in the page's scheme. */
export function groundOf(
  { regions, dust }: Picture,
  colors: string[],
  grounded: Sides<boolean>,
  tiled: boolean,
): Ground[] {
  const shown = ([original, gates]: Sides<number>): Sides<number> => [
    grounded[0] ? original : 0,
    grounded[1] ? gates : 0,
  ];
  // Tiles have their own coasts, so the countries are left out.
  const ground = regions
    .filter(({ id }) => id >= 0 || !tiled)
    .map(
      ({ rings, color, fill, border }): Ground => ({
        kind: "area",
        rings,
        color: colors[color],
        fill,
        border,
        opacity: shown([1, 1]),
      }),
    );
  if (!dust) return ground;
  const { box, columns, rows } = dust;
  const raster = { kind: "raster", box, columns, rows, palette: colors } as const;
  return [
    ...ground,
    { ...raster, alpha: dust.edges, opacity: shown(dust.edgeOpacity) },
    { ...raster, alpha: dust.vertices, colors: dust.colors, opacity: shown(dust.vertexOpacity) },
  ];
}
