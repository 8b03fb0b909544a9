package graph_test

import (
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

// mixedParts returns edges with loops, repeats, opposites and two-way rows, and
// the least length of each arc.
func mixedParts(seed uint64) (graph.Parts, map[[2]int32]int64) {
	random := rand.New(rand.NewPCG(seed, 0))
	length := &graph.Column{Name: "length", Kind: graph.Integer}
	p := graph.Parts{NumVertices: 9, Directed: true, EdgeColumns: []*graph.Column{length}}
	least := map[[2]int32]int64{}
	for row := range random.IntN(40) {
		u, v, x, twoWay := random.Int32N(9), random.Int32N(9), random.Int64N(9), random.IntN(4) == 0
		p.Edges, p.TwoWay = append(p.Edges, [2]int32{u, v}), append(p.TwoWay, twoWay)
		length.SetInteger(row, x)
		for i, arc := range [][2]int32{{u, v}, {v, u}} {
			if old, ok := least[arc]; u != v && (i == 0 || twoWay) && (!ok || x < old) {
				least[arc] = x
			}
		}
	}
	return p, least
}

func arcsIn(offsets, targets []int32, lengths []int64, reversed bool) map[[2]int32]int64 {
	arcs := map[[2]int32]int64{}
	for u := range int32(len(offsets) - 1) {
		for i := offsets[u]; i < offsets[u+1]; i++ {
			if reversed {
				arcs[[2]int32{targets[i], u}] = lengths[i]
			} else {
				arcs[[2]int32{u, targets[i]}] = lengths[i]
			}
		}
	}
	return arcs
}

func TestArcsKeepTheirDirectionAndLeastLength(t *testing.T) {
	for seed := range uint64(100) {
		p, want := mixedParts(seed)
		given, _, _ := graph.Build(p)
		built, err := given.WithLengths("length")
		if err != nil {
			t.Fatal(err)
		}
		data, _ := built.MarshalBinary()
		g, err := graph.Unmarshal(data)
		if err != nil || !g.Directed() || g.NumArcs() != len(want) {
			t.Fatalf("seed %d: %v, or not %d arcs", seed, err, len(want))
		}
		for i, arrays := range []func() ([]int32, []int32, []int64){g.Forward, g.Backward} {
			offsets, targets, lengths := arrays()
			if got := arcsIn(offsets, targets, lengths, i == 1); !maps.Equal(got, want) {
				t.Fatalf("seed %d: arcs %v, want %v", seed, got, want)
			}
		}
		for row, arc := range g.Arcs() {
			first := 0
			for p.Edges[first] != arc && (!p.TwoWay[first] || p.Edges[first] != [2]int32{arc[1], arc[0]}) {
				first++
			}
			if got, want := given.EdgeColumn("length").Value(row), p.EdgeColumns[0].Value(first); got != want {
				t.Fatalf("seed %d: the arc %v has the attribute %v, want %v", seed, arc, got, want)
			}
		}
		p.Directed = false
		plain, _, _ := graph.Build(p)
		plain, _ = plain.WithLengths("length")
		for v := range int32(9) {
			if !slices.Equal(g.Undirected().Distances(v), plain.Distances(v)) {
				t.Fatalf("seed %d: dropping direction differs from never having it", seed)
			}
		}
	}
}

func TestDirectedGraphsWithoutAttributes(t *testing.T) {
	g, dropped, _ := graph.Build(graph.Parts{NumVertices: 3, Directed: true, Edges: [][2]int32{{1, 0}, {0, 1}, {1, 0}, {2, 2}, {2, 1}}})
	if g.NumEdges() != 2 || g.NumArcs() != 3 || dropped != (graph.Dropped{Loops: 1, Repeats: 1}) {
		t.Errorf("%d edges and %d arcs, after dropping %+v", g.NumEdges(), g.NumArcs(), dropped)
	}
	if _, ok := g.ArcLength(1, 2); ok {
		t.Error("the arc from 2 to 1 can be taken backward")
	}
	length := &graph.Column{Name: "km", Kind: graph.Integer}
	for row, arc := range g.Arcs() {
		length.SetInteger(row, int64(1-arc[0]))
	}
	if _, err := g.WithEdgeColumns(length).WithLengths("km"); err == nil || !strings.Contains(err.Error(), `from "2" to "1"`) {
		t.Errorf("got %v, want the negative arc named", err)
	}
}

func TestDirectedDistancesAndStrongComponents(t *testing.T) {
	for seed := range uint64(60) {
		g := graphtest.RandomDirected(seed, 40)
		if seed%2 == 1 {
			g = graphtest.WithLengths(g, seed, 0, 3)
		}
		truth := graphtest.AllPairs(g).Distance
		component, sizes := g.StrongComponents()
		var counted []int
		for u, row := range truth {
			if !slices.Equal(g.Distances(int32(u)), row) {
				t.Fatalf("seed %d: wrong distances from %d", seed, u)
			}
			for v := range row {
				if mutual := row[v] >= 0 && truth[v][u] >= 0; mutual != (component[u] == component[v]) {
					t.Fatalf("seed %d: %d and %d are in the components %d and %d", seed, u, v, component[u], component[v])
				}
			}
			if int(component[u]) == len(counted) {
				counted = append(counted, 0)
			}
			counted[component[u]]++
		}
		if !reflect.DeepEqual(counted, sizes) {
			t.Fatalf("seed %d: sizes %v, want %v", seed, sizes, counted)
		}
	}
}

func TestAttributesComeFromTheShortestRepeat(t *testing.T) {
	for seed := range uint64(60) {
		p, _ := mixedParts(seed)
		p.Directed = seed%2 == 0
		given, _, _ := graph.Build(p)
		before, _ := given.MarshalBinary()
		g, _ := given.WithLengths("length")
		for row, arc := range g.Arcs() {
			if want, _ := g.ArcLength(arc[0], arc[1]); g.EdgeColumn("length").Value(row) != want {
				t.Fatalf("seed %d: the row of %v holds %v, want %d", seed, arc, g.EdgeColumn("length").Value(row), want)
			}
		}
		if after, _ := given.MarshalBinary(); !slices.Equal(before, after) {
			t.Fatalf("seed %d: choosing lengths changed the graph that was given", seed)
		}
	}
}
