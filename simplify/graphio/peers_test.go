package graphio

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// These tests have other tools read what Write writes. Each skips if its tool
// is not installed.

const peerGraph = `{"graph": {"epsilon": 3}, "nodes": [
{"id": "a \"1\" <&>", "label": "Zoë\\ L", "x": 1.5, "y": -2, "color": "#ff8000", "size": 3, "gate": true, "attr:id": 7},
{"id": "node", "x": 0, "y": 1, "gate": false}, {"id": "007", "x": 2, "y": 2, "gate": false}],
"links": [{"source": "a \"1\" <&>", "target": "node", "weight": 2.5, "key": "k", "attr:source": "survey"}]}`

func peerFile(t *testing.T, text string, format Format, options Options) string {
	in := mustRead(t, text, options)
	path := filepath.Join(t.TempDir(), "graph"+format.Extension())
	if err := os.WriteFile(path, []byte(written(t, in.Graph, format, in.Attributes)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func output(t *testing.T, command string, args ...string) []byte {
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), command, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s", command, err, complaints.String())
	}
	return out
}

func pythonWithNetworkX(t *testing.T) string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import networkx").Run() == nil {
			return python
		}
	}
	t.Skip("needs Python with NetworkX")
	return ""
}

func TestNetworkXReads(t *testing.T) {
	t.Parallel()
	const script = `
import json, sys, networkx as nx
def load(path):
    return json.load(open(path, encoding="utf-8"))
# The calls are those of the manual. NetworkX names the list "edges" since 3.6, and its keyword "link" before 3.4.
version = tuple(map(int, nx.__version__.split(".")[:2]))
def node_link(key):
    usual = "edges" if version >= (3, 6) else "links"
    named = {} if key == usual else {"edges" if version >= (3, 4) else "link": key}
    return lambda path: nx.node_link_graph(load(path), **named)
readers = [nx.read_graphml, nx.read_gexf, node_link("links"), node_link("edges"), lambda path: nx.cytoscape_graph(load(path))] * 2
seen = []
for read, path in zip(readers, sys.argv[1:]):
    g = read(path)
    first = next(iter(g))
    seen.append([type(g).__name__, list(g), g.nodes[first]["label"], g.nodes[first]["gate"], g.edges[first, "node"]["weight"], g.number_of_edges()])
print(json.dumps(seen))`
	formats := slices.Repeat([]Format{GraphML, GEXF, JSON, NetworkX, Cytoscape}, 2)
	args := []string{"-W", "ignore", "-c", script}
	for i, format := range formats {
		args = append(args, peerFile(t, peerGraph, format, Options{Directed: i >= len(formats)/2}))
	}
	var seen []any
	if err := json.Unmarshal(output(t, pythonWithNetworkX(t), args...), &seen); err != nil {
		t.Fatal(err)
	}
	want := []any{"Graph", []any{`a "1" <&>`, "node", "007"}, `Zoë\ L`, true, 2.5, 1.0}
	for i, format := range formats {
		if i == len(formats)/2 {
			want[0] = "DiGraph"
		}
		if !reflect.DeepEqual(seen[i], want) {
			t.Errorf("in %s NetworkX sees %v, want %v", format, seen[i], want)
		}
	}
}

func TestReadsWhatNetworkXWrites(t *testing.T) {
	t.Parallel()
	const script = `
import json, os, sys, networkx as nx
os.chdir(sys.argv[1])
g = nx.les_miserables_graph()
for write in "graphml gexf gml pajek edgelist weighted_edgelist adjlist multiline_adjlist".split():
    getattr(nx, "write_" + write)(g, write)
for data in "node_link adjacency cytoscape".split():
    json.dump(getattr(nx, data + "_data")(g), open(data, "w"))`
	folder := t.TempDir()
	output(t, pythonWithNetworkX(t), "-W", "ignore", "-c", script, folder)
	files, _ := os.ReadDir(folder)
	if len(files) != 11 {
		t.Fatalf("NetworkX wrote %d files", len(files))
	}
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(folder, file.Name()))
		if err != nil {
			t.Fatal(err)
		}
		g := mustRead(t, string(text), Options{}).Graph
		if g.NumVertices() != 77 || g.NumEdges() != 254 || g.Label(0) != "Napoleon" || (g.EdgeColumn("weight") == nil) != (file.Name() == "adjlist") {
			t.Errorf("%s: %d vertices from %s, %d edges, %d edge attributes", file.Name(), g.NumVertices(), g.Label(0), g.NumEdges(), len(g.EdgeColumns()))
		}
	}
}

func TestGraphvizReads(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("neato"); err != nil {
		t.Skip("needs Graphviz")
	}
	path := peerFile(t, peerGraph, DOT, Options{})
	if svg := string(output(t, "neato", "-Tsvg", path)); !strings.Contains(svg, `>Zoë\ L</text>`) || strings.Count(svg, `class="node"`) != 3 || strings.Count(svg, `class="edge"`) != 1 {
		t.Errorf("Graphviz draws:\n%s", svg)
	}
	want := mustRead(t, peerGraph, Options{})
	got := mustRead(t, string(output(t, "neato", "-Tcanon", path)), Options{})
	if !reflect.DeepEqual(facts(got.Graph, true, true), facts(want.Graph, true, true)) || got.Attributes["epsilon"] != int64(3) {
		t.Errorf("through Graphviz: %s %v\nwant %s", describe(got.Graph), got.Attributes, describe(want.Graph))
	}
}

func TestColumnsDoNotActOnGraphviz(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("neato"); err != nil {
		t.Skip("needs Graphviz")
	}
	const trees = `{"nodes": [{"id": "ash", "x": 690000, "y": 5330000.5, "height": 900, "style": "invis", "image": "ash.png", "color": "dappled"},
{"id": "elm", "x": 745000, "y": 5360000}], "links": [{"source": "ash", "target": "elm", "style": "invis", "len": "long", "weight": -2}]}`
	path := peerFile(t, trees, DOT, Options{})
	svg := string(output(t, "neato", "-Tsvg", path)) // which fails on any warning
	size := regexp.MustCompile(`<svg width="(\d+)pt" height="(\d+)pt"`).FindStringSubmatch(svg)
	width, _ := strconv.Atoi(size[1])
	height, _ := strconv.Atoi(size[2])
	if width < 200 || width > 1000 || height > width || strings.Count(svg, "<ellipse") != 2 || strings.Count(svg, "<path") != 1 {
		t.Errorf("Graphviz draws:\n%s", svg)
	}
	text, _ := os.ReadFile(path)
	if got, want := mustRead(t, string(text), Options{}).Graph, mustRead(t, trees, Options{}).Graph; !reflect.DeepEqual(facts(got, true, true), facts(want, true, true)) {
		t.Errorf("read back %s\nwant %s", describe(got), describe(want))
	}
}
