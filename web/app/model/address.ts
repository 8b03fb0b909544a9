import { formatCamera, formatOptions, formatQuery, type Options, parseOptions } from "../client/options";
import type { Boot } from "../client/types";
import { HistoryWriter } from "./history";

/** Some mail and chat tools truncate links longer than this. */
const longestQuery = 1800;

/** Holds the options and keeps them in the address bar and the history. */
export class Address {
  options: Options;
  /** The parameters of the opening address that could not be read. */
  readonly ignored: string[];
  private readonly history = new HistoryWriter();
  private saved: { query: string; code: Promise<string> } | undefined;

  constructor(
    private readonly boot: Boot,
    private readonly save: (query: string) => Promise<string>,
    private readonly onChange: () => void,
  ) {
    // An entry's own state survives a reload, and is newer than its address if a long view could not be saved.
    const { options, ignored } = parseOptions(typeof history.state === "string" ? history.state : boot.query);
    this.options = options;
    this.ignored = ignored;
    this.history.write({ state: formatOptions(options), url: undefined, push: false });
    addEventListener("popstate", ({ state }) => {
      this.history.cancel();
      this.options = parseOptions(typeof state === "string" ? state : location.search).options;
      onChange();
    });
  }

  /** Makes a change that Back undoes. */
  push(change: Partial<Options>): void {
    // An embedded page leaves its host's Back button alone.
    this.update(change, !this.boot.embed);
  }

  /** Makes a change too small for an entry in the history, such as a move of the camera. */
  replace(change: Partial<Options>): void {
    this.update(change, false);
  }

  /** Returns the absolute link to this view, on the graph's page or one beneath it. */
  async link(page = ""): Promise<string> {
    const { origin, base, id } = this.boot;
    return `${origin}${base}/g/${id}${page}?${await this.shortQuery(this.options)}`;
  }

  private update(change: Partial<Options>, push: boolean): void {
    const options = { ...this.options, ...change };
    const query = formatOptions(options);
    if (query === formatOptions(this.options)) return;
    this.options = options;
    this.onChange();
    const fits = query.length <= longestQuery;
    this.history.write({ state: query, url: fits ? `?${query}` : undefined, push });
    if (fits) return;
    this.shortQuery(options).then(
      (short) => this.options === options && this.history.write({ state: query, url: `?${short}`, push: false }),
      () => {}, // Copy link tries again, and reports a failure.
    );
  }

  /** Saves a long view on the server. The camera stays in the address, so that moving it saves nothing more. */
  private async shortQuery(options: Options): Promise<string> {
    const whole = formatOptions(options);
    if (whole.length <= longestQuery) return whole;
    const query = formatOptions({ ...options, camera: null });
    if (this.saved?.query !== query) this.saved = { query, code: this.save(query) };
    try {
      return formatQuery({ saved: await this.saved.code, camera: options.camera && formatCamera(options.camera) });
    } catch (error) {
      this.saved = undefined;
      throw error;
    }
  }
}
