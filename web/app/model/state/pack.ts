import type { GateGraph } from "../../client/types";
import { mix, rank } from "../../util/numbers";
import type { Layer, Picture, Sides } from "../picture/picture";
import { mixColors, type Theme } from "../picture/theme";
import type { Coloring } from "./coloring";
import type { Ink } from "./ink";
import { type Backbone, boldnessOf, linkClassesOf, linkEnds } from "./links";
import { Role } from "./roles";

export interface Packing {
  theme: Theme;
  graph: GateGraph | undefined;
  backbone: Backbone | undefined;
  edges: Uint32Array;
  roles: Uint8Array;
  radii: Sides<Float32Array>;
  /** Indices into the gate list. */
  open: number[];
  coloring: Coloring | undefined;
  ink: Ink;
  /** Set if only some edges are loaded; links are then drawn in place of the rest. */
  partial: boolean;
}

export const dimmed = 0.35;

/** Sorts vertices, edges and links into layers of one look each, from the bottom up. */
export function packPicture(packing: Packing): Picture {
  const layers = [...linkLayers(packing), ...edgeLayers(packing), ...discLayers(packing)];
  return { background: packing.theme.background, radii: packing.radii, layers };
}

/**
 * Groups items by key with a counting sort, and leaves out those whose key is negative. An item is a pair of
 * `source`, or its own index without one.
 */
function groupBy(keys: Int32Array, source?: Uint32Array): [key: number, items: Uint32Array][] {
  const width = source ? 2 : 1;
  let top = -1;
  for (let i = 0; i < keys.length; i++) if (keys[i] > top) top = keys[i];
  const filled = new Uint32Array(top + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) filled[keys[i]] += width;
  const groups = Array.from(filled, (size) => new Uint32Array(size));
  filled.fill(0);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (key < 0) continue;
    for (let k = 0; k < width; k++) groups[key][filled[key]++] = source ? source[2 * i + k] : i;
  }
  return [...groups.entries()].filter(([, items]) => items.length > 0);
}

function linkLayers({ graph, backbone, roles, theme, ink, partial }: Packing): Layer[] {
  if (!graph || !backbone) return [];
  const { weights } = graph.links;
  const ends = linkEnds(graph);
  const classes = linkClassesOf(graph);
  // Key 0 is for faint links, and the others run from the heaviest class to the lightest.
  const keys = new Int32Array(weights.length);
  for (let i = 0; i < keys.length; i++) {
    if (roles[ends[2 * i]] === Role.hidden || roles[ends[2 * i + 1]] === Role.hidden) keys[i] = -1;
    else if (backbone.marks[i]) for (let c = 0; c < classes.length; c++) if (weights[i] <= classes[c][1]) keys[i]++;
  }
  return groupBy(keys, ends).flatMap(([key, pairs]): Layer[] => {
    const lines = { kind: "lines", pairs, color: theme.neutral } as const;
    if (key === 0) return [{ ...lines, width: 0.6, opacity: [0, ink.faint] }];
    const width = mix(0.7, ink.boldest, boldnessOf(classes.length - key, classes.length));
    const strong: Layer = { ...lines, width, opacity: [0, ink.strong] };
    return partial ? [{ ...lines, width: 0.6, opacity: [dimmed * ink.strong, 0], inert: true }, strong] : [strong];
  });
}

function edgeLayers({ graph, edges, roles, open, coloring, theme, ink }: Packing): Layer[] {
  const colors = coloring?.colors.length ?? 1;
  const classes = coloring?.classes;
  const isOpen = new Uint8Array(graph?.gates.length ?? 0);
  for (const place of open) isOpen[place] = 1;
  const keys = new Int32Array(edges.length / 2);
  for (let i = 0; i < keys.length; i++) {
    const u = edges[2 * i];
    const v = edges[2 * i + 1];
    if (roles[u] === Role.hidden || roles[v] === Role.hidden) {
      keys[i] = -1;
      continue;
    }
    let role: number = Role.ungated;
    if (graph && roles[u] !== Role.ungated) {
      role = isOpen[graph.territory[u]] && isOpen[graph.territory[v]] ? Role.unfolded : Role.folded;
    }
    keys[i] = role * colors + (classes && classes[u] === classes[v] ? classes[u] : 0);
  }
  const width = keys.length > 500 ? 0.8 : 1.2;
  const washes: Layer[] = [];
  const lines = groupBy(keys, edges).map(([key, pairs]): Layer => {
    const [role, color] = [Math.floor(key / colors), key % colors];
    const own = coloring && color > 0 ? coloring.colors[color] : undefined;
    const unfolded = role === Role.unfolded;
    if (own && ink.wash > 0) {
      const pale = mixColors(theme.background, own, 0.32);
      washes.push({ kind: "lines", pairs, width: ink.wash, color: pale, opacity: [1, Number(unfolded)], inert: true });
    }
    // Edges within one colour are stronger than edges between colours.
    const opacity = own ? Math.min(1.5 * ink.edges, 0.8) : coloring ? 0.6 * ink.edges : ink.edges;
    const aside = role === Role.ungated;
    const amongGates = aside ? dimmed * Math.max(opacity, 0.4) : unfolded ? 0.6 : 0;
    return { kind: "lines", pairs, width, color: own ?? theme.neutral, opacity: [opacity, amongGates], aside };
  });
  return [...washes, ...lines];
}

function discLayers({ roles, radii, coloring, theme, ink }: Packing): Layer[] {
  const colors = coloring?.colors.length ?? 1;
  const keys = new Int32Array(roles.length);
  for (let v = 0; v < keys.length; v++) {
    keys[v] = roles[v] === Role.hidden ? -1 : roles[v] * colors + (coloring ? coloring.classes[v] : 0);
  }
  return groupBy(keys).flatMap(([key, vertices]): Layer[] => {
    const role = Math.floor(key / colors);
    const color = coloring?.colors[key % colors] ?? (role === Role.gate ? theme.gate : theme.neutral);
    const discs = { kind: "discs", vertices, color, aside: role === Role.ungated } as const;
    if (role !== Role.gate) {
      const opacity = coloring ? 1 : 0.85;
      return [{ ...discs, opacity: [opacity, role === Role.ungated ? dimmed : role === Role.unfolded ? opacity : 0] }];
    }
    // Small gates lie above large ones.
    const sizes = new Float32Array(vertices.length).map((_, i) => radii[1][vertices[i]]);
    vertices.set(rank(sizes).map((i) => vertices[i]));
    const gates: Layer = { ...discs, opacity: [1, 1], outline: { color: theme.background, width: ink.rim } };
    if (!coloring) return [gates];
    // When colours show a variable, a dark outline marks the gates in the original.
    return [gates, { ...discs, opacity: [1, 0], outline: { color: theme.text, width: 0.7 }, inert: true }];
  });
}
