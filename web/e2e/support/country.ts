import type { Server, Uploaded } from "./server";

// The map's test graph: cities of streets, joined by highways. It is large enough to have several levels, and its
// coordinates keep its pictures independent of the layout algorithms.

const cities: [name: string, x: number, y: number, radius: number][] = [
  ["Alder", 24, 26, 22],
  ["Birch", 72, 18, 16],
  ["Cedar", 112, 34, 20],
  ["Damson", 62, 62, 21],
  ["Elm", 16, 74, 13],
  ["Fir", 108, 78, 15],
];
const highways = [
  [0, 1],
  [1, 2],
  [0, 3],
  [1, 3],
  [0, 4],
  [3, 4],
  [3, 5],
  [2, 5],
];

/** Park and Miller's generator, so that every machine builds the same graph. */
function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

function build() {
  const random = seeded(12_345);
  const corners = cities.map(([city, cx, cy, radius]) => {
    const found: { id: string; label: string; city: string; x: number; y: number }[] = [];
    for (let x = cx - radius; x <= cx + radius; x++) {
      for (let y = cy - radius; y <= cy + radius; y++) {
        if ((x - cx) ** 2 + (y - cy) ** 2 > radius ** 2) continue;
        found.push({ id: `${x}-${y}`, label: `${city} ${found.length + 1}`, city, x, y });
      }
    }
    return found;
  });
  const all = corners.flat();
  const ids = new Set(all.map(({ id }) => id));
  const streets = all.flatMap(({ id, x, y }) =>
    [`${x + 1}-${y}`, `${x}-${y + 1}`].filter((to) => ids.has(to) && random() < 0.85).map((to) => `${id},${to}`),
  );
  const nearest = (from: number, to: number) => {
    const away = ({ x, y }: { x: number; y: number }) => (x - cities[to][1]) ** 2 + (y - cities[to][2]) ** 2;
    return corners[from].reduce((best, corner) => (away(corner) < away(best) ? corner : best)).id;
  };
  const jitter = (value: number) => (value + 0.6 * (random() - 0.5)).toFixed(2);
  return {
    edges: ["source,target", ...streets, ...highways.map(([a, b]) => `${nearest(a, b)},${nearest(b, a)}`)],
    table: [
      "id,label,city,x,y",
      ...all.map(({ id, label, city, x, y }) => [id, label, city, jitter(x), jitter(y)].join()),
    ],
  };
}

const { edges, table } = build();

export const vertices = table.length - 1;

/** The vertex in the middle of Damson. */
export const middle = "62-62";

export const addCountry = (server: Server): Promise<Uploaded> =>
  server.upload("country.csv", edges.join("\n"), table.join("\n"));
