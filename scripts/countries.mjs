import { createRequire } from "node:module";
import { geoEquirectangular, geoPath } from "d3-geo";
import { feature } from "topojson-client";

/**
 * Returns Natural Earth's countries at 1:50m. Each is a list of rings, cut at the antimeridian, and a ring is
 * longitudes and latitudes in turn, in hundredths of a degree.
 */
export function countryOutlines() {
  const atlas = createRequire(import.meta.url)("world-atlas/countries-50m.json");
  const degrees = geoEquirectangular()
    .scale(180 / Math.PI)
    .translate([0, 0]);
  return feature(atlas, atlas.objects.countries).features.map((country) => {
    const rings = [];
    const lineTo = (x, y) => rings.at(-1).push(Math.round(100 * x), Math.round(-100 * y));
    const moveTo = (x, y) => rings.push([]) && lineTo(x, y);
    geoPath(degrees, { moveTo, lineTo, closePath() {} })(country);
    return rings;
  });
}
