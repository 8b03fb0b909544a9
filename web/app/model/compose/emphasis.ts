import { type Picture, Role, type Route } from "../../client/picture";
import { type Drawing, gateSide, type Layer, type Lines, type Side } from "../drawing/drawing";
import { discsOf, type Emphasis, neighborhood, opaque, ring } from "../drawing/overlay";
import type { Theme } from "../drawing/theme";

export interface Focus {
  picture: Picture;
  drawing: Drawing;
  theme: Theme;
  /** A mark, or -1. */
  selected: number;
  /** False if a force layout has taken the marks away from the edges' shapes. */
  grounded: boolean;
  pinned: number[];
  /** The gates whose territories are unfolded. */
  open: number[];
}

/** Highlights the pins, the selection and the route on one side. */
export function emphasize(focus: Focus, side: Side): Emphasis {
  const { pinned, selected, picture } = focus;
  const parts = [
    pinned.length > 0 && pins(focus, side),
    selected >= 0 && selection(focus, side),
    picture.route?.path.length && journey(focus, picture.route, side),
  ].filter((part) => typeof part === "object");
  const lit = parts.filter((part) => part.spotlight).reverse();
  return {
    layers: parts.flatMap((part) => part.layers),
    callouts: parts.toReversed().flatMap((part) => part.callouts),
    spotlight: lit.length > 0 ? lit.flatMap((part) => part.spotlight ?? []) : undefined,
  };
}

function chain(stops: number[], color: string, width: number, dashed = false): Lines {
  const pairs = Uint32Array.from(stops.slice(1).flatMap((stop, i) => [stops[i], stop]));
  return { kind: "lines", pairs, color, width, opacity: opaque, dashed };
}

function dots(marks: number[], color: string, { background }: Theme, grow: number): Layer {
  const outline = { color: background, width: 1 };
  return { kind: "discs", vertices: Uint32Array.from(marks), color, opacity: opaque, outline, grow };
}

function pins({ picture, pinned, theme }: Focus, side: Side): Emphasis {
  const drawn = pinned.filter((mark) => picture.marks.radius[side][mark] > 0);
  return { layers: [{ ...ring(drawn, theme.text), grow: 2, outline: { color: theme.text, width: 1 } }], callouts: [] };
}

function selection({ picture: { marks }, drawing, open, theme, selected }: Focus, side: Side): Emphasis {
  const callouts = [{ mark: selected }];
  const gate = marks.gate[selected];
  const { neighbors, layers } = neighborhood(drawing, side, selected, theme.text);
  if (side === gateSide && neighbors.length === 0 && gate >= 0 && marks.role[selected] !== Role.gate) {
    const tether = [
      chain([selected, gate], theme.text, 1.5, true),
      ...discsOf(drawing, side, [gate]),
      dots([selected], theme.neutral, theme, 2),
      ring([selected], theme.text),
    ];
    return { layers: tether, callouts: [...callouts, { mark: gate, note: " (its gate)" }], spotlight: [] };
  }
  // Fading the background would hide the unfolded territory.
  if (side === gateSide && open.includes(gate)) return { layers, callouts };
  return { layers, callouts, spotlight: neighbors.sort((a, b) => a - b) };
}

/** Beyond this many stops, a dot for each would hide the route's line. */
const mostDottedStops = 60;

function journey({ theme, picture, grounded }: Focus, { path, gates, course, text }: Route, side: Side): Emphasis {
  const [from, to] = [path[0], path[path.length - 1]];
  const few = path.length <= mostDottedStops;
  const bends = { starts: Uint32Array.of(0, course.length / 2), points: course };
  const line = (color: string, width: number) =>
    grounded && course.length > 0 ? { ...chain([from, to], color, width), bends } : chain(path, color, width);
  const layers = [
    line(theme.background, 6),
    line(theme.route, 3),
    dots(few ? path : [], theme.route, theme, 1),
    dots(
      few ? gates : gates.filter((mark) => picture.marks.role[mark] === Role.gate),
      theme.gate,
      theme,
      side === gateSide ? 0.5 : 2,
    ),
    dots([from, to], theme.route, theme, 2.5),
    ring([from, to], theme.route),
  ];
  const callouts = [{ mark: to, note: text && ` · ${text}` }, { mark: from }];
  return { layers, callouts, spotlight: [...gates.toSorted((a, b) => a - b), ...path] };
}
