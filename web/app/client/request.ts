import { formatOptions, type Options, parseOptions, serverQuery } from "./options";

/** Up to these sizes, a picture at a fixed epsilon holds the whole graph. Go's internal/atlas has the same limits. */
const mostInWhole = { vertices: 20_000, edges: 600_000 };
const mostInClassic = { vertices: 200_000, edges: 2_000_000 };

/** The server rounds a window up to this many pixels, so that viewers share pictures. */
const sizeStep = 64;

/** A request for one picture. */
export interface PictureRequest {
  query: string;
  width: number;
  height: number;
  /** The same for requests that differ only in their window. */
  subject: string;
  /** The same for requests with the same gates and positions. */
  geometry: string;
  /** The same for requests with the same positions of the original. */
  layout: string;
  /** Set if the browser is to lay the picture out with the classic forces. */
  classic: boolean;
}

const defaults = parseOptions("").options;

/** Reduces a view to what changes its picture, so that other changes need no request. */
export function pictureRequest(
  options: Options,
  graph: typeof mostInWhole,
  pane: { width: number; height: number },
): PictureRequest {
  const { sheet, verify, renderer, sort, rows, view } = defaults;
  const classic = options.layout === "force";
  const most = classic ? mostInClassic : mostInWhole;
  const whole = options.level === null && graph.vertices <= most.vertices && graph.edges <= most.edges;
  const subject: Options = {
    ...options,
    ...{ sheet, verify, renderer, sort, rows, view },
    camera: null,
    select: whole ? "" : options.select,
    // The server only keeps a pinned vertex in the picture. The browser moves it.
    pins: whole ? [] : options.pins.map(({ id }) => ({ id, x: 0, y: 0 })),
  };
  // A force layout takes the gates away from the server's positions, so a window there would hold the wrong ones.
  const camera = classic && options.view !== "original" ? null : options.camera;
  const [width, height] = [pane.width, pane.height].map((side) => Math.ceil(side / sizeStep) * sizeStep);
  return {
    query: formatOptions(whole ? subject : { ...subject, camera }),
    width,
    height,
    subject: formatOptions(subject),
    geometry: serverQuery(options),
    layout: `${classic ? "distances" : options.layout} ${options.length}`,
    classic,
  };
}
