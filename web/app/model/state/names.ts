import type { VertexNames } from "../../client/types";

/** Drops case and accents, so that "dona ana" finds "Doña Ana". */
function fold(text: string): string {
  const lower = text.toLowerCase();
  return /[^ -~]/.test(lower) ? lower.normalize("NFD").replace(/[\u0300-\u036f]/g, "") : lower;
}

/** From best to worst: the whole text, its start, the start of a word, anywhere. */
const grades = 4;

function grade(text: string, wanted: string): number {
  const at = text.indexOf(wanted);
  if (at < 0) return grades;
  if (at === 0) return text.length === wanted.length ? 0 : 1;
  return /[\s._/-]/.test(text[at - 1]) ? 2 : 3;
}

/** The ids and labels of the vertices. */
export class Names {
  readonly ids: string[];
  /** What each vertex is called on screen: its label, or else its id. */
  readonly texts: string[];
  readonly hasLabels: boolean;
  private readonly found = new Map<string, number>();
  private folded: string[][] | undefined;

  constructor({ ids, labels }: VertexNames) {
    this.ids = ids;
    this.texts = labels ? labels.map((label, v) => label || ids[v]) : ids;
    this.hasLabels = labels !== null;
  }

  /** Returns the vertex with this id, or -1. A view names few vertices, so no index is built of them all. */
  vertexOf(id: string): number {
    if (id === "") return -1;
    const v = this.found.get(id) ?? this.ids.indexOf(id);
    this.found.set(id, v);
    return v;
  }

  /** Returns the vertices whose id or label holds the text, the best matches first. */
  search(text: string, limit: number): number[] {
    const wanted = fold(text.trim());
    if (wanted === "") return [];
    this.folded ??= (this.hasLabels ? [this.ids, this.texts] : [this.ids]).map((texts) => texts.map(fold));
    const [ids, labels] = this.folded;
    const hits = Array.from({ length: grades }, (): number[] => []);
    for (let v = 0; v < ids.length; v++) {
      const best = Math.min(grade(ids[v], wanted), labels ? grade(labels[v], wanted) : grades);
      if (best < grades && hits[best].length < limit) hits[best].push(v);
    }
    const exact = this.vertexOf(text.trim());
    return [...new Set([exact, ...hits.flat()])].filter((v) => v >= 0).slice(0, limit);
  }
}
