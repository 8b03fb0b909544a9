package layout

import (
	"math"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func lay(t testing.TB, g *graph.Graph) Positions {
	return must(Distances(t.Context(), g, Options{}))
}

// union puts graphs side by side, without their lengths.
func union(graphs ...*graph.Graph) *graph.Graph {
	var edges [][2]int32
	var n int32
	for _, g := range graphs {
		for _, e := range g.Edges() {
			edges = append(edges, [2]int32{n + e[0], n + e[1]})
		}
		n += int32(g.NumVertices())
	}
	return graphtest.FromEdges(int(n), edges...)
}

func column(name string, values ...float64) *graph.Column {
	c := &graph.Column{Name: name, Kind: graph.Real}
	for row, x := range values {
		if !math.IsNaN(x) {
			c.SetReal(row, x)
		}
	}
	return c
}

// withLengths takes one length for each edge.
func withLengths(g *graph.Graph, lengths ...float64) *graph.Graph {
	return must(g.WithEdgeColumns(column("length", lengths...)).WithLengths("length"))
}

func (p Positions) point(v int32) point { return point{p[2*v], p[2*v+1]} }

func (p Positions) apart(u, v int32) float64 { return float64(p.point(u).minus(p.point(v)).norm()) }

// boxes returns the bounding box of each component.
func boxes(g *graph.Graph, p Positions) []box {
	var all []box
	component, _ := g.Components()
	for v, c := range component {
		at := p.point(int32(v))
		if int(c) == len(all) {
			all = append(all, box{at, at})
		}
		all[c] = all[c].with(at)
	}
	return all
}

// checkSound fails unless every vertex has a place and no components overlap.
func checkSound(t *testing.T, name any, g *graph.Graph, p Positions) {
	t.Helper()
	if len(p) != 2*g.NumVertices() {
		t.Fatalf("%v: %d coordinates for %d vertices", name, len(p), g.NumVertices())
	}
	for i, x := range p {
		if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
			t.Fatalf("%v: vertex %d is at %v", name, i/2, x)
		}
	}
	all := boxes(g, p)
	for i, a := range all {
		for j, b := range all[:i] {
			if a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y {
				t.Fatalf("%v: components %d and %d overlap: %v and %v", name, i, j, a, b)
			}
		}
	}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }
