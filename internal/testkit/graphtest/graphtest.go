// Package graphtest holds the graphs and the brute-force oracle that tests share.
package graphtest

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/gatemap/gatemap/simplify/graph"
)

// FromEdges builds a graph on the vertices 0 to n-1.
func FromEdges(n int, edges ...[2]int32) *graph.Graph {
	return must(build(graph.Parts{NumVertices: n, Edges: edges}))
}

// Where joins each pair u < v for which joined is true.
func Where(n int, joined func(u, v int32) bool) *graph.Graph {
	var edges [][2]int32
	for v := range int32(n) {
		for u := range v {
			if joined(u, v) {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	return FromEdges(n, edges...)
}

// Path returns n vertices in a row.
func Path(n int) *graph.Graph { return Where(n, func(u, v int32) bool { return v == u+1 }) }

// Generate is [graph.Generate] at the default density.
func Generate(kind string, n int, seed uint64) *graph.Graph {
	return must(graph.Generate(graph.Recipe{Kind: kind, Vertices: n, Seed: seed}))
}

// Named returns small graphs whose shapes tend to break algorithms.
func Named() map[string]*graph.Graph {
	return map[string]*graph.Graph{
		"single":      FromEdges(1),
		"no edges":    FromEdges(5),
		"one edge":    Path(2),
		"path":        Path(23),
		"cycle":       Where(18, func(u, v int32) bool { return v == u+1 || v == u+17 }),
		"star":        Where(12, func(u, _ int32) bool { return u == 0 }),
		"clique":      Where(8, func(_, _ int32) bool { return true }),
		"bipartite":   Where(11, func(u, v int32) bool { return u < 4 && v >= 4 }),
		"binary tree": Where(63, func(u, v int32) bool { return u == (v-1)/2 }),
		"barbell":     Where(18, func(u, v int32) bool { return v < 5 || u > 12 || v == u+1 }),
		"islands":     Where(30, func(u, v int32) bool { return v == u+1 && v != 14 && v != 17 && v < 28 }),
		"grid":        Generate("grid", 49, 1),
		"mesh":        Generate("mesh", 70, 1),
		"road":        Generate("road", 140, 1),
		"scale-free":  Generate("scale-free", 90, 1),
	}
}

// Random returns a seeded graph of 1 to most vertices. Low densities, which
// give long paths and many components, are the commonest.
func Random(seed uint64, most int) *graph.Graph {
	r := rand.New(rand.NewPCG(seed, 2))
	n := 1 + r.IntN(most)
	kinds := graph.RecipeKinds()
	if r.IntN(3) == 0 {
		return Generate(kinds[r.IntN(len(kinds))], n, seed)
	}
	degree := 1 + 6*r.Float64()*r.Float64()
	return Where(n, func(_, _ int32) bool { return r.Float64() < degree/float64(n) })
}

// FromArcs builds a directed graph on the vertices 0 to n-1.
func FromArcs(n int, arcs ...[2]int32) *graph.Graph {
	return must(build(graph.Parts{NumVertices: n, Edges: arcs, Directed: true}))
}

// Orient gives g's edges direction: a share of them both ways, a share from the
// higher vertex to the lower, and the rest from the lower to the higher. Shares
// of 0 and 0 give an acyclic graph.
func Orient(g *graph.Graph, seed uint64, twoWay, downward float64) *graph.Graph {
	r := rand.New(rand.NewPCG(seed, 4))
	p := graph.Parts{NumVertices: g.NumVertices(), Directed: true}
	for _, ends := range g.Edges() {
		draw := r.Float64()
		if draw >= 1-downward {
			ends[0], ends[1] = ends[1], ends[0]
		}
		p.Edges, p.TwoWay = append(p.Edges, ends), append(p.TwoWay, draw < twoWay)
	}
	return must(build(p))
}

// NamedDirected is [Named] for directed graphs.
func NamedDirected() map[string]*graph.Graph {
	var ring, chords [][2]int32
	for v := range int32(17) {
		ring, chords = append(ring, [2]int32{v, (v + 1) % 17}), append(chords, [2]int32{v, v / 3})
	}
	named := Named()
	return map[string]*graph.Graph{
		"no arcs":           FromArcs(3),
		"one-way path":      Orient(Path(23), 1, 0, 0),
		"one-way cycle":     FromArcs(17, ring...),
		"cycle with chords": FromArcs(17, append(chords, ring...)...),
		"sources and sinks": Orient(named["star"], 1, 0.2, 0.4),
		"out-tree":          Orient(named["binary tree"], 1, 0, 0),
		"in-tree":           Orient(named["binary tree"], 1, 0, 1),
		"acyclic grid":      Orient(named["grid"], 1, 0, 0),
		"tournament":        Orient(named["clique"], 1, 0, 0.5),
		"one-way streets":   Orient(named["grid"], 1, 0.4, 0.3),
		"two-way barbell":   Orient(named["barbell"], 1, 1, 0),
	}
}

// RandomDirected is [Random] with direction. One graph in five is acyclic.
func RandomDirected(seed uint64, most int) *graph.Graph {
	shares := [][2]float64{{0, 0}, {0, 0.5}, {0.3, 0.35}, {0.6, 0.2}, {0.9, 0.05}}[seed%5]
	return Orient(Random(seed, most), seed, shares[0], shares[1])
}

// WithLengths gives each edge, or each arc of a directed graph, a whole length from low to high. A narrow range
// makes many ties.
func WithLengths(g *graph.Graph, seed uint64, low, high int64) *graph.Graph {
	r := rand.New(rand.NewPCG(seed, 3))
	length := &graph.Column{Name: "length", Kind: graph.Integer}
	for e := range g.Arcs() {
		length.SetInteger(e, low+r.Int64N(high-low+1))
	}
	return must(g.WithEdgeColumns(length).WithLengths("length"))
}

// SharedFile returns the path of a file in the public data sets, which sit in
// shared/ beside the checkout, and skips the test if they are absent.
func SharedFile(t testing.TB, name string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("needs ../shared/%s", name)
	}
	return path
}

func build(p graph.Parts) (*graph.Graph, error) {
	g, _, err := graph.Build(p)
	return g, err
}

func must(g *graph.Graph, err error) *graph.Graph {
	if err != nil {
		panic(err)
	}
	return g
}
