// What the data routes answer. docs/protocol.md describes each field.

export interface Name {
  id: string;
  label: string;
}

export interface Hit extends Name {
  gate: Name | null;
  details: string[];
}

export interface NameList {
  count: number;
  first: Name[];
}

export interface Card extends Name {
  gate: Name | null;
  territory: number;
  hidden: boolean;
  facts: [name: string, text: string][];
  /** One list each, or in a directed graph two: out, and then in. */
  neighbors: NameList[];
  linked: NameList[];
}

export interface Stop extends Name {
  gate: boolean;
}

export interface Route {
  distance: number | null;
  trueDistance: number | null;
  toFirstGate: number;
  throughGates: number;
  fromLastGate: number;
  stops: Stop[];
  note: string;
  /** The distances in words. `otherWay` is set if only the opposite direction has a route. */
  texts: { distance: string; trueDistance: string; otherWay: string; parts: string[] };
}

export interface Heading {
  key: string;
  title: string;
  numeric: boolean;
}

export interface TablePage {
  columns: Heading[];
  sort: string;
  first: number;
  size: number;
  total: number;
  rows: { id: string; cells: string[] }[];
}

export interface Choices {
  classes: boolean;
  whole: boolean;
  range: [least: number, greatest: number] | null;
  commonest: { value: string; count: number }[];
}

export interface Verdict {
  ok: boolean;
  message: string;
}
