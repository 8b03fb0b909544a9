package graph_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"pgregory.net/rapid"
)

func TestBuildAgreesWithASetOfPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int32Range(1, 12).Draw(t, "n")
		end := rapid.Int32Range(0, n-1)
		var edges [][2]int32
		var want graph.Dropped
		firstRow := map[[2]int32]int64{}
		rows := &graph.Column{Name: "row", Kind: graph.Integer}
		for row := range rapid.IntRange(0, 40).Draw(t, "rows") {
			u, v := end.Draw(t, "u"), end.Draw(t, "v")
			edges = append(edges, [2]int32{u, v})
			rows.SetInteger(row, int64(row))
			pair := [2]int32{min(u, v), max(u, v)}
			if _, seen := firstRow[pair]; seen {
				want.Repeats++
			} else if u == v {
				want.Loops++
			} else {
				firstRow[pair] = int64(row)
			}
		}

		g, dropped, err := graph.Build(graph.Parts{NumVertices: int(n), Edges: edges, EdgeColumns: []*graph.Column{rows}})
		if err != nil || dropped != want || g.NumEdges() != len(firstRow) {
			t.Fatalf("got %d edges, %+v, %v; want %d, %+v", g.NumEdges(), dropped, err, len(firstRow), want)
		}
		for u := range n {
			var neighbors []int32
			for v := range n {
				if _, joined := firstRow[[2]int32{min(u, v), max(u, v)}]; joined {
					neighbors = append(neighbors, v)
				}
			}
			if !slices.Equal(g.Neighbors(u), neighbors) {
				t.Fatalf("neighbours of %d: got %v, want %v", u, g.Neighbors(u), neighbors)
			}
		}
		for e, ends := range g.Edges() {
			if found, ok := g.Edge(ends[1], ends[0]); !ok || found != e || g.EdgeColumn("row").Value(e) != firstRow[ends] {
				t.Fatalf("edge %d %v: found as %d, with the attribute %v", e, ends, found, g.EdgeColumn("row").Value(e))
			}
		}
	})
}

func TestBuildRefusesAnEdgeToNowhere(t *testing.T) {
	if _, _, err := graph.Build(graph.Parts{NumVertices: 2, Edges: [][2]int32{{0, 2}}}); err == nil {
		t.Error("built a graph with an edge to vertex 2 of 2")
	}
}

func TestIDsAreText(t *testing.T) {
	g, _, _ := graph.Build(graph.Parts{IDs: []string{"7", "07"}})
	if v, err := g.Vertex("07"); v != 1 || err != nil {
		t.Errorf(`Vertex("07") = %d, %v`, v, err)
	}
	var unknown *graph.UnknownVertexError
	if _, err := g.Vertex("007"); !errors.As(err, &unknown) {
		t.Errorf(`Vertex("007") gave %v`, err)
	}
}

func TestDistancesAndComponentsAgreeWithTheOracle(t *testing.T) {
	for seed := range uint64(60) {
		g := graphtest.Random(seed, 40)
		if seed%2 == 1 {
			g = graphtest.WithLengths(g, seed, 0, 3)
		}
		oracle := graphtest.AllPairs(g)
		component, _ := g.Components()
		for u, want := range oracle.Distance {
			if got := g.Distances(int32(u)); !slices.Equal(got, want) {
				t.Fatalf("seed %d, from %d: got %v, want %v", seed, u, got, want)
			}
			for v, d := range want {
				if (component[u] == component[v]) != (d != graph.Unreachable) {
					t.Fatalf("seed %d: components of %d and %d are wrong", seed, u, v)
				}
			}
		}
	}
}
