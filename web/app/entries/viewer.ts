import type { Boot } from "../client/types";
import { appearance } from "../ui/panels/appearance";
import { controls } from "../ui/panels/controls";
import { drawer } from "../ui/panels/drawer";
import { filters } from "../ui/panels/filter";
import { inspector } from "../ui/panels/inspector";
import { keyboard } from "../ui/panels/keyboard";
import { legend } from "../ui/panels/legend";
import { levels } from "../ui/panels/levels";
import { routeCard, routeFields } from "../ui/panels/route";
import { status } from "../ui/panels/status";
import { search } from "../ui/panels/suggest";
import { toolbar } from "../ui/panels/toolbar";
import { verify } from "../ui/panels/verify";
import { share } from "../ui/share/share";
import { sheets } from "../ui/sheets/sheets";
import { Viewer } from "../ui/viewer";
import { find } from "../util/dom";

const beside = (name: string) => new URL(`./${name}.js`, import.meta.url);

const boot = JSON.parse(find("#boot").textContent ?? "") as Boot;
const onEveryPage = [toolbar, status, legend, inspector, routeCard, keyboard];
const onFullPage = [
  drawer,
  search,
  levels,
  controls,
  routeFields,
  appearance,
  filters,
  verify,
  sheets,
  share(beside("standalone")),
];

new Viewer(boot, find("#graph"), boot.embed ? onEveryPage : [...onEveryPage, ...onFullPage], (name) => {
  return new Worker(beside(`${name}-worker`));
});
