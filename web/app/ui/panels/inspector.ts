import type { Card } from "../../client/data";
import { formatQuery, noFilter, type Variable } from "../../client/options";
import { find, h } from "../../util/dom";
import { memoFields } from "../../util/memo";
import { number, sentence, vertices } from "../../util/words";
import type { Panel, Viewer } from "../viewer";
import { actionRow, cardHeader, chip, fillCard, isolated, vertexChips } from "./card";
import { lookupQuery, styleOf } from "./queries";

interface Subject {
  id: string;
  card: Card | undefined;
  error: string | undefined;
  /** The level shown, null at a fixed epsilon, or undefined until there are gates. */
  level: number | null | undefined;
  /** Whether a gate's links, and not its edges, are on screen. */
  showsLinks: boolean;
  isOpen: boolean;
  isPinned: boolean;
}

const listTitles = {
  undirected: { edges: ["Neighbours"], links: ["Linked to"] },
  directed: { edges: ["Neighbours out", "Neighbours in"], links: ["Links out", "Links in"] },
};

/** The card that describes the selected vertex. */
export const inspector: Panel = (viewer) => {
  const [element, announcer] = [find("#inspector"), find("#announcer")];
  const show = memoFields((subject: Subject) => {
    const { id, card, error } = subject;
    const header = cardHeader([isolated(card?.label ?? id)], "Clear the selection", () => viewer.actions.select(""));
    const body = card ? describe(viewer, card, subject) : [error && h("p", { class: "notice error" }, sentence(error))];
    fillCard(element, viewer.host, ...(card || error ? [header, ...body] : []));
    announcer.textContent = card ? `${card.label}. ${roleText(card, subject)}` : "";
  });
  let card: Card | undefined;
  let level: Subject["level"];

  return (state) => {
    const { options, summary, view } = state;
    const id = options.select;
    const load = id ? viewer.loader.get<Card>("card", lookupQuery(state, styleOf(options)), formatQuery({ id })) : {};
    // The last card stays until the next arrives, so that neither zooming nor walking makes it flicker.
    if (!load.progress) [card, level] = [load.value, summary?.level];
    show({
      id,
      card,
      error: load.error,
      level,
      showsLinks: view === "gates",
      isOpen: options.open.some((open) => open === id || open === card?.gate?.id),
      isPinned: options.pins.some((pin) => pin.id === id),
    });
  };
};

function roleText({ gate, territory }: Card, { level }: Subject): string {
  if (level === undefined) return "";
  const when = level === null ? "" : " at this level";
  if (!gate) return `Its component has no gates${when}.`;
  return territory > 0 ? `A gate for ${vertices(territory)}${when}.` : `Not a gate${when}.`;
}

function describe({ actions, address, boot }: Viewer, card: Card, subject: Subject) {
  const { id, gate } = card;
  const showsLinks = subject.showsLinks && card.territory > 0;
  const lists = showsLinks ? card.linked : card.neighbors;
  const titles = listTitles[boot.directed ? "directed" : "undirected"][showsLinks ? "links" : "edges"];
  const reach = (by: Variable) => () => address.push({ filters: [{ ...noFilter, by, near: id }] });
  return [
    h("p", { class: "muted" }, roleText(card, subject), card.hidden && " The filter hides it."),
    actionRow(
      gate && gate.id !== id && chip(["Go to its gate, ", isolated(gate.label)], () => actions.step(gate.id)),
      gate && chip(subject.isOpen ? "Fold territory" : "Unfold territory", () => actions.toggleOpen(id)),
      subject.isPinned && chip("Unpin", () => actions.unpin(id)),
      chip("Route from here", () => actions.route({ from: id })),
      chip("Route to here", () => actions.route({ to: id })),
      boot.directed && chip("What it reaches", reach("distance")),
      boot.directed && chip("What reaches it", reach("distance-to")),
    ),
    h("dl", {}, ...card.facts.flatMap(([name, text]) => [h("dt", {}, isolated(name)), h("dd", {}, isolated(text))])),
    ...lists.flatMap((list, i) =>
      list.count > 0
        ? [h("h3", {}, `${titles[i]} (${number(list.count)})`), vertexChips(list, (to) => actions.step(to))]
        : [],
    ),
  ];
}
