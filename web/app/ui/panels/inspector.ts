import type { Load } from "../../client/loader";
import type { GateGraph, VertexDetails } from "../../client/types";
import { gateSide, neighborsIn, type Picture } from "../../model/picture/picture";
import type { Names } from "../../model/state/names";
import { gateOf } from "../../model/state/roles";
import { territorySizes } from "../../model/state/sizing";
import { find, h } from "../../util/dom";
import { memoFields } from "../../util/memo";
import { number, sentence, vertices } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { actionRow, cardHeader, chip, fillCard, vertexChips } from "./card";

interface Subject {
  v: number;
  names: Names | undefined;
  graph: GateGraph | undefined;
  /** Set where the vertex's links, and not its edges, are on screen. */
  linked: Picture | undefined;
  details: Load<VertexDetails> | undefined;
  isOpen: boolean;
  isPinned: boolean;
  isHidden: boolean;
}

/** The card that describes the selected vertex. */
export const inspector: Panel = (viewer) => {
  const card = find("#inspector");
  const announcer = find("#announcer");
  const show = memoFields((subject: Subject) => {
    const { v, names, graph } = subject;
    fillCard(card, viewer.host, ...(names && v >= 0 ? describe(viewer, names, subject) : []));
    announcer.textContent = names && v >= 0 ? `${names.texts[v]}. ${roleText(graph, v)}` : "";
  });
  return ({ selected: v, names, graph, view, content, open, options, hiding }) =>
    show({
      v,
      names,
      graph,
      linked: view === "gates" && gateOf(graph, v) === v ? content?.picture : undefined,
      details: v >= 0 ? viewer.loader.get<VertexDetails>("vertex", `v=${v}`) : undefined,
      isOpen: graph !== undefined && open.includes(graph.territory[v]),
      isPinned: options.pins.some(({ id }) => id === options.select),
      isHidden: hiding?.hidden[v] === 1,
    });
};

function roleText(graph: GateGraph | undefined, v: number): string {
  if (!graph) return "";
  const gate = gateOf(graph, v);
  if (gate < 0) return "Its component is too small to need gates.";
  return gate === v ? `A gate for ${vertices(territorySizes(graph)[graph.territory[v]])}.` : "Not a gate.";
}

function describe(
  { actions }: Viewer,
  names: Names,
  { v, graph, linked, details, isOpen, isPinned, isHidden }: Subject,
) {
  const [id, gate] = [names.ids[v], gateOf(graph, v)];
  const facts = details?.value;
  const rows = [
    ...(names.texts[v] === id ? [] : [{ name: "id", value: id }]),
    ...(facts ? [{ name: "degree", value: number(facts.degree) }] : []),
    ...(facts?.attributes.filter(({ name, value }) => value !== null && name !== "label") ?? []),
  ];
  const neighbors = linked ? neighborsIn(linked, gateSide, v) : (facts?.neighbors ?? []);
  return [
    cardHeader(names.texts[v], "Clear the selection", () => actions.select(-1)),
    h("p", { class: "muted" }, roleText(graph, v), isHidden && " The filter hides it."),
    actionRow(
      gate >= 0 && gate !== v && chip(`Go to its gate, ${names.texts[gate]}`, () => actions.step(gate)),
      gate >= 0 && chip(isOpen ? "Fold territory" : "Unfold territory", () => actions.toggleOpen(v)),
      isPinned && chip("Unpin", () => actions.unpin(v)),
      chip("Route from here", () => actions.route({ from: id })),
      chip("Route to here", () => actions.route({ to: id })),
    ),
    details?.error !== undefined && h("p", { class: "notice error" }, sentence(details.error)),
    h("dl", {}, ...rows.flatMap(({ name, value }) => [h("dt", {}, name), h("dd", {}, String(value))])),
    neighbors.length > 0 && h("h3", {}, `${linked ? "Linked to" : "Neighbours"} (${number(neighbors.length)})`),
    neighbors.length > 0 && vertexChips(neighbors, names.texts, (u) => actions.step(u)),
  ];
}
