package main

import (
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

// oneWays is a one-way ring, with a dead end and a longer way back along one side.
const oneWays = "from,to,km\na,b,1\nb,c,1\nc,d,1\nd,e,1\ne,f,1\nf,a,1\nb,a,3\nf,end,2\n"

func TestDirectedDistances(t *testing.T) {
	inFolder(t, map[string]string{"ring.csv": oneWays})
	for line, want := range map[string]string{
		"distance ring.csv c b --directed --epsilon 2":             "c to b: 5, through",
		"distance ring.csv c b --epsilon 2":                        "c to b: 1,",
		"distance ring.csv b a --directed --length km":             "b to a: 3 km",
		"distance ring.csv a b --directed --length km":             "a to b: 1 km",
		"distance ring.csv end a --directed --format json":         `"distance":null`,
		"distance ring.csv a end --directed --level 0":             "a to end: 6",
		"info ring.csv --directed --format json":                   `"arcs":8,"strong_components":2`,
		"simplify ring.csv --directed":                             `"directed": true`,
		"simplify ring.csv --directed --view original --length km": `"source": "b", "target": "a", "km": 3, "weight": 3`,
		"curve ring.csv --directed --epsilon 5 --format json":      `"gates":2`,
	} {
		if got := succeed(t, line).stdout; !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}

func TestDirectedResultsVerify(t *testing.T) {
	inFolder(t, map[string]string{"ring.csv": oneWays})
	for _, c := range [][3]string{
		{"ring.csv", "--epsilon 2 --length km -o r.json", "r.json"},
		{"ring.csv", "--epsilon 50 -o r.json", "r.json"},
		{"ring.csv", "--epsilon 5 -o r.graphml", "r.graphml"},
		{"ring.csv", "--epsilon 2 -o r.gexf", "r.gexf"},
		{"ring.csv", "--epsilon 2 --method skip --stretch 2 -o r.dot", "r.dot"},
		{"ring.csv", "--epsilon 2 -o r.cyjs", "r.cyjs"},
		{"ring.csv", "--epsilon 2 -o r.csv", "r.csv --epsilon 2"},
		{"road.txt", "--level 0 -o r.json", "r.json"},
		{"road.txt", "--epsilon 3 -o r.json --certificate proof.json", "r.json --certificate proof.json"},
	} {
		succeed(t, "simplify --directed "+c[0]+" "+c[1])
		succeed(t, "verify "+c[0]+" "+c[2])
		succeed(t, "verify --directed "+c[0]+" "+c[2])
	}
	undirected := succeed(t, "simplify ring.csv --epsilon 2").stdout
	if got := gatemap(t, undirected, "verify --directed ring.csv -"); got.code != 1 {
		t.Errorf("an undirected result passed as a directed one: %+v", got)
	}
}

// networkXDistances reads a file by itself, writes seeded pairs, and prints their distances.
const networkXDistances = `
import gzip, json, random, sys, networkx as nx
path, length = sys.argv[1:]
g = nx.MultiDiGraph()
if "graphml" in path:
    g.add_weighted_edges_from((u, v, round(1000 * float(d["length"]))) for u, v, d in nx.read_graphml(path).edges(data=True))
elif ".gr" in path:
    g.add_weighted_edges_from((r[1], r[2], 1000 * int(r[3])) for r in map(str.split, gzip.open(path, "rt")) if r[0] == "a")
else:
    g.add_edges_from(r for r in map(str.split, open(path)) if r and not r[0].startswith("#"))
random.seed(1)
vertices, distances = list(g), []
with open("pairs.txt", "w") as pairs:
    for u in random.sample([v for v in vertices if g.out_degree(v)], 5):
        found = nx.shortest_path_length(g, u, weight="weight" if length else None)
        for v in random.sample(vertices, 30) + random.choices(list(found), k=30):
            print(u, v, file=pairs)
            distances.append(None if v not in found else found[v] / 1000 if length else found[v])
print(json.dumps(distances))
`

func TestDirectedDistancesAgreeWithNetworkX(t *testing.T) {
	if exec.CommandContext(t.Context(), "python3", "-c", "import networkx").Run() != nil {
		t.Skip("needs Python with NetworkX")
	}
	t.Chdir(t.TempDir())
	for file, length := range map[string]string{
		"labelled/wikispeedia-links.tsv": "", "labelled/cora.cites": "", "paper/Wiki-Vote.txt": "",
		"directed/bremen_dist.gr.gz": "3", "osmnx/manhattan.graphml.gz": "length",
	} {
		path := graphtest.SharedFile(t, "data/"+file)
		python := exec.CommandContext(t.Context(), "python3", "-c", networkXDistances, path, length)
		python.Stderr = os.Stderr
		printed, err := python.Output()
		if err != nil {
			t.Fatal(err)
		}
		var got []*float64
		for line := range strings.Lines(succeed(t, "distance --directed --pairs pairs.txt --format json --effort 0 --length="+length+" "+path).stdout) {
			got = append(got, decode[pipeline.Answer](t, line).Distance)
		}
		if want := decode[[]*float64](t, string(printed)); len(want) != 300 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the distances differ from NetworkX's %s", file, printed)
		}
	}
}
