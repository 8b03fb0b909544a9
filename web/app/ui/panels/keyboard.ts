import { find } from "../../util/dom";
import type { Panel, Viewer } from "../viewer";
import { zoomStep } from "./buttons";
import { setDrawer } from "./drawer";
import { shownLevel } from "./queries";

interface Shortcut {
  keys: string[];
  does: string;
  run(viewer: Viewer, event: KeyboardEvent, which: number): void;
  /** Set for those that need the panel, which an embedded page lacks. */
  fullPage?: boolean;
}

const directions = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];
const panShare = 0.15;

export const shortcuts: Shortcut[] = [
  { keys: ["t"], does: "Toggle between the original and the gates", run: ({ actions }) => actions.toggleView() },
  {
    keys: ["s"],
    does: "Show them side by side",
    run: ({ address }) => address.push({ view: address.options.view === "both" ? "gates" : "both" }),
  },
  {
    keys: ["[", "]"],
    does: "Show more gates or fewer, by level or by epsilon",
    run: (viewer, _, which) => nudgeDetail(viewer, which ? 1 : -1),
    fullPage: true,
  },
  { keys: ["/"], does: "Search", run: startSearch, fullPage: true },
  {
    keys: ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"],
    does: "Walk to a neighbour. With Shift, or nothing selected, move the camera",
    run: ({ actions }, { shiftKey }, which) => {
      const [dx, dy] = directions[which];
      if (shiftKey || !actions.selected) actions.pan(panShare * dx, panShare * dy);
      else actions.walk(dx, dy);
    },
  },
  {
    keys: ["g"],
    does: "Go to the selected vertex's gate, or to the largest",
    run: ({ actions }) => actions.goToGate(),
  },
  {
    keys: ["u"],
    does: "Unfold or fold its territory",
    run: ({ actions }) => actions.toggleOpen(actions.selected),
  },
  {
    keys: ["r"],
    does: "Start a route at the selected vertex, or end it there",
    run: ({ actions, address }) => {
      if (!actions.selected || actions.completeRoute(actions.selected)) return;
      address.push({ from: address.options.select, to: "" });
    },
  },
  {
    keys: ["+", "-"],
    does: "Zoom in or out",
    run: ({ actions }, _, which) => actions.zoom(which ? 1 / zoomStep : zoomStep),
  },
  { keys: ["0"], does: "Fit the map to the window", run: ({ actions }) => actions.look(null) },
  {
    keys: ["Escape"],
    does: "Clear the selection, then the route",
    run: ({ actions, address }) =>
      address.options.select ? actions.select("") : address.push({ from: "", to: "", route: false }),
  },
  { keys: ["?"], does: "Show this list", run: () => find("[data-sheet=keys]").click(), fullPage: true },
];

/** A positive step leaves fewer gates. */
function nudgeDetail({ address, state, actions, boot }: Viewer, step: number): void {
  const { options } = address;
  if (options.level === null) {
    const epsilon = (options.epsilon ?? state.summary?.epsilon ?? Number.NaN) + step;
    if (epsilon >= 2 && epsilon <= boot.maxEpsilon) actions.simplify({ epsilon, maxGates: null });
    return;
  }
  const level = (shownLevel({ ...state, options }) ?? 0) - step;
  if (state.summary?.levels[level]) actions.simplify({ level });
}

function startSearch(): void {
  setDrawer(true);
  find("#search").focus();
}

/** Whether an element handles a key itself. */
function claims(target: EventTarget | null, key: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest("dialog, .menu[open], select, textarea") || document.querySelector(":popover-open")) return true;
  if (target.matches("input[type=range], input[type=checkbox]")) return key.startsWith("Arrow");
  return target.matches("input");
}

export const keyboard: Panel = (viewer) => {
  const { host, boot } = viewer;
  host.tabIndex = 0;
  host.setAttribute("role", "application");
  addEventListener("keydown", (event) => {
    // AltGr, which some keyboards need for brackets, arrives as Ctrl with Alt.
    const modified = event.metaKey || (event.ctrlKey !== event.altKey && !event.getModifierState("AltGraph"));
    if (modified || event.defaultPrevented || claims(event.target, event.key)) return;
    const key = event.key === "=" ? "+" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcut = shortcuts.find(({ keys, fullPage }) => keys.includes(key) && !(fullPage && boot.embed));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.run(viewer, event, shortcut.keys.indexOf(key));
  });
  // d3-zoom stops a press from moving the focus, which would leave the keys with the last control.
  host.addEventListener("pointerdown", () => host.focus({ preventScroll: true }));
  return () => {};
};
