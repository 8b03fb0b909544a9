import type { Options } from "../../client/options";
import { type Picture, Role, type Sides } from "../../client/picture";
import { memo, memoEach, memoFields, steady } from "../../util/memo";
import type { Steps } from "../../util/slices";
import type { Drawing, Positions, Sheet } from "../drawing/drawing";
import type { Lettering } from "../drawing/labels";
import type { Annotations, Content } from "../drawing/overlay";
import { mixColors, type Theme } from "../drawing/theme";
import { worldOf } from "../drawing/tiles";
import { givenPlacement, markOf, type Placement } from "../force/placement";
import { emphasize, type Focus } from "./emphasis";
import { groundOf } from "./ground";
import { discLayers, lineLayers, radiiOf } from "./layers";

/** The radius of a mark that only a highlight draws, such as a selected vertex that a filter hides. */
const hiddenRadius = 1;

const colorsOf = ({ palette }: Picture, { dark }: Theme) => palette.map((color) => color[Number(dark)]);

const edgeLayers = memoEach((picture: Picture, theme: Theme, bent: boolean) =>
  lineLayers(picture, picture.edges, colorsOf(picture, theme), bent),
);

const linkLayers = memoEach((picture: Picture, theme: Theme, bent: boolean) =>
  lineLayers(picture, picture.links, colorsOf(picture, theme), bent),
);

const drawingOf = memoEach((picture: Picture, theme: Theme, tileUrl: string, ...grounded: Sides<boolean>): Drawing => {
  const colors = colorsOf(picture, theme);
  const tiled = tileUrl !== "" && picture.tiles.length > 0 && grounded[1];
  return {
    background: theme.background,
    basemap: tiled ? { template: tileUrl, world: worldOf(picture.tiles[0]) } : undefined,
    covers: picture.whole ? undefined : picture.covers,
    ground: groundOf(picture, colors, grounded, tiled),
    radii: radiiOf(picture.marks, hiddenRadius),
    layers: [
      ...edgeLayers(picture, theme, grounded[0]),
      ...linkLayers(picture, theme, grounded[1]),
      ...discLayers(picture.marks, colors, theme),
    ],
  };
});

const letteringOf = memoEach((picture: Picture, theme: Theme, ...grounded: Sides<boolean>): Lettering => {
  const { marks, regions, labels, whole, level } = picture;
  const colors = colorsOf(picture, theme);
  const places = regions
    .filter(({ name }) => name !== "")
    .map(({ id, name, at, color }) => ({
      id,
      name,
      at,
      color: mixColors(colors[color], theme.text, 0.15),
    }));
  return {
    marks,
    places: [grounded[0] ? places : [], grounded[1] ? places : []],
    limit: labels,
    metres: grounded[1] ? picture.metres : 0,
    growing: whole && level < 0,
  };
});

/** Puts each folded mark at its gate, except the selected one. */
function positionsOf({ marks }: Picture, { at, bounds, fit }: Placement, selected: number): Positions {
  const folded = at[1].slice();
  for (let mark = 0; mark < marks.count; mark++) {
    const gate = marks.gate[mark];
    if (marks.role[mark] !== Role.folded || gate < 0 || mark === selected) continue;
    folded[2 * mark] = at[1][2 * gate];
    folded[2 * mark + 1] = at[1][2 * gate + 1];
  }
  return { points: [at[0], folded], bounds, fit: fit[0] };
}

const backdropOf = memo(
  (picture: Picture, theme: Theme, tileUrl: string): Sheet => ({
    drawing: drawingOf(picture, theme, tileUrl, true, true),
    positions: positionsOf(picture, givenPlacement(picture), -1),
  }),
);

/**
 * Turns a picture into what the stage draws. Each step remembers its last result, so a change costs only what
 * depends on it, and a run that is dropped halfway loses nothing.
 */
export class Composer {
  private readonly pinned = steady<number[]>();
  private readonly open = steady<number[]>();
  private readonly positionsOf = memo(positionsOf);
  private readonly annotate = memoFields(
    (focus: Focus & { lettering: Lettering }): Annotations => ({
      theme: focus.theme,
      lettering: focus.lettering,
      emphasis: [emphasize(focus, 0), emphasize(focus, 1)],
    }),
  );

  /** `tileUrl` is the template of the web map tiles to show beneath a Mercator layout, if any. */
  constructor(private readonly tileUrl = "") {}

  *compose(
    picture: Picture,
    placement: Placement,
    theme: Theme,
    options: Pick<Options, "select" | "pins" | "open">,
    overview?: Picture,
  ): Steps<Content> {
    const { grounded } = placement;
    edgeLayers(picture, theme, grounded[0]);
    yield;
    linkLayers(picture, theme, grounded[1]);
    yield;
    const drawing = drawingOf(picture, theme, this.tileUrl, ...grounded);
    yield;
    const selected = markOf(picture, options.select);
    const annotations = this.annotate({
      picture,
      drawing,
      theme,
      selected,
      grounded: grounded[1],
      pinned: this.pinned(options.pins.map(({ id }) => markOf(picture, id)).filter((mark) => mark >= 0)),
      open: this.open(options.open.flatMap((id) => picture.marks.gate[markOf(picture, id)] ?? [])),
      lettering: letteringOf(picture, theme, ...grounded),
    });
    const loose = picture.marks.role[selected] === Role.folded ? selected : -1;
    const backdrop = overview && grounded[1] && !picture.whole ? backdropOf(overview, theme, this.tileUrl) : undefined;
    return { drawing, positions: this.positionsOf(picture, placement, loose), backdrop, annotations };
  }
}
