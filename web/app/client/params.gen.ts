// Code generated from internal/view/params.go by go generate. DO NOT EDIT.

import * as codecs from "./codecs";

export const mostFilters = 8;

export const params = {
  view: { name: "view", codec: codecs.choice("gates", ["original","gates","both"]), stated: true },
  level: { name: "level", codec: codecs.level(), computed: true },
  epsilon: { name: "epsilon", codec: codecs.epsilon(), computed: true, stated: true },
  maxGates: { name: "max_gates", codec: codecs.number(), computed: true },
  method: { name: "method", codec: codecs.choice("cover", ["cover","sample","skip"]), computed: true },
  effort: { name: "effort", codec: codecs.number(), computed: true },
  stretch: { name: "stretch", codec: codecs.factor(), computed: true },
  length: { name: "length", codec: codecs.text(), computed: true },
  layout: { name: "layout", codec: codecs.choice("distances", ["distances","force","file","mercator","clusters","auto"]), computed: true },
  from: { name: "from", codec: codecs.text() },
  to: { name: "to", codec: codecs.text() },
  route: { name: "route", codec: codecs.word("only") },
  color: { name: "color", codec: codecs.variable(["territory","degree","community","component","distance","pagerank","betweenness","in-degree","out-degree","distance-to"]) },
  scale: { name: "scale", codec: codecs.choice("", ["","categories","numbers"]) },
  size: { name: "size", codec: codecs.variable(["territory","degree","community","component","distance","pagerank","betweenness","in-degree","out-degree","distance-to"]) },
  label: { name: "label", codec: codecs.variable(["id"]) },
  labels: { name: "labels", codec: codecs.toggle("on") },
  regions: { name: "regions", codec: codecs.toggle("on") },
  filter: { name: "filter", codec: codecs.variable(["territory","degree","community","component","distance","pagerank","betweenness","in-degree","out-degree","distance-to"]) },
  near: { name: "near", codec: codecs.text() },
  is: { name: "is", codec: codecs.text() },
  min: { name: "min", codec: codecs.number() },
  max: { name: "max", codec: codecs.number() },
  select: { name: "select", codec: codecs.text() },
  open: { name: "open", codec: codecs.texts() },
  pins: { name: "pin", codec: codecs.pins() },
  sheet: { name: "sheet", codec: codecs.choice("", ["","plots","table"]) },
  sort: { name: "sort", codec: codecs.text() },
  rows: { name: "rows", codec: codecs.choice("", ["","gates"]) },
  verify: { name: "verify", codec: codecs.toggle("off") },
  renderer: { name: "renderer", codec: codecs.choice("auto", ["auto","canvas","webgl"]) },
  camera: { name: "camera", codec: codecs.camera() },
};
