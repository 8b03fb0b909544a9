package graph

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Recipe describes a graph for [Generate].
type Recipe struct {
	// Kind is one of [RecipeKinds].
	Kind     string
	Vertices int
	// Density is edges per vertex, for the random, scale-free, small-world and
	// communities kinds. Zero means 2.
	Density int
	Seed    uint64
}

var generators = []struct {
	kind string
	make func(n, density int, r *rand.Rand) Parts
}{
	{"road", road}, {"mesh", mesh}, {"grid", grid},
	{"small-world", smallWorld}, {"scale-free", scaleFree}, {"random", random},
	{"communities", communities},
}

// RecipeKinds lists the kinds of graph that [Generate] makes.
func RecipeKinds() []string {
	var kinds []string
	for _, g := range generators {
		kinds = append(kinds, g.kind)
	}
	return kinds
}

// Generate makes a graph in linear time; a recipe always gives the same one.
// Road, mesh and grid graphs have x and y attributes. A communities graph has
// the planted community of each vertex, and the group that holds that community.
func Generate(recipe Recipe) (*Graph, error) {
	if recipe.Density == 0 {
		recipe.Density = 2
	}
	if recipe.Vertices < 1 || recipe.Density < 1 {
		return nil, fmt.Errorf("cannot generate %d vertices at density %d: both must be at least 1", recipe.Vertices, recipe.Density)
	}
	for _, generator := range generators {
		if generator.kind == recipe.Kind {
			parts := generator.make(recipe.Vertices, recipe.Density, rand.New(rand.NewPCG(recipe.Seed, 1)))
			parts.NumVertices = recipe.Vertices
			g, _, err := Build(parts)
			return g, err
		}
	}
	return nil, fmt.Errorf("there is no kind of graph called %q; choose from %s", recipe.Kind, strings.Join(RecipeKinds(), ", "))
}

// lattice returns the width and edges of a square lattice of n vertices, and
// their places, each moved by up to jitter/2.
func lattice(n int, jitter float64, r *rand.Rand) (int32, Parts) {
	width := int32(math.Ceil(math.Sqrt(float64(n))))
	x, y := &Column{Name: "x", Kind: Real}, &Column{Name: "y", Kind: Real}
	place := func(cell int32) float64 { return math.Round(100*(float64(cell)+jitter*(r.Float64()-0.5))) / 100 }
	p := Parts{VertexColumns: []*Column{x, y}}
	for v := range int32(n) {
		x.SetReal(int(v), place(v%width+1))
		y.SetReal(int(v), place(v/width+1))
		if v%width > 0 {
			p.Edges = append(p.Edges, [2]int32{v - 1, v})
		}
		if v >= width {
			p.Edges = append(p.Edges, [2]int32{v - width, v})
		}
	}
	return width, p
}

func grid(n, _ int, r *rand.Rand) Parts {
	_, p := lattice(n, 0, r)
	return p
}

// mesh splits each cell of a lattice along a random diagonal.
func mesh(n, _ int, r *rand.Rand) Parts {
	width, p := lattice(n, 0.5, r)
	for v := width; v < int32(n); v++ {
		switch {
		case v%width == 0:
		case r.IntN(2) == 0:
			p.Edges = append(p.Edges, [2]int32{v - width - 1, v})
		default:
			p.Edges = append(p.Edges, [2]int32{v - width, v - 1})
		}
	}
	return p
}

// road keeps a random spanning tree of a lattice and a quarter of its other
// edges, which gives the mean degree of real road maps, about 2.5.
func road(n, _ int, r *rand.Rand) Parts {
	_, p := lattice(n, 0.7, r)
	r.Shuffle(len(p.Edges), func(i, j int) { p.Edges[i], p.Edges[j] = p.Edges[j], p.Edges[i] })
	parent := make([]int32, n)
	for v := range parent {
		parent[v] = int32(v)
	}
	root := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	p.Edges = slices.DeleteFunc(p.Edges, func(e [2]int32) bool {
		a, b := root(e[0]), root(e[1])
		parent[a] = b
		return a == b && r.IntN(4) > 0
	})
	return p
}

// smallWorld is Watts and Strogatz's ring, with one edge in 50 rewired.
func smallWorld(n, density int, r *rand.Rand) (p Parts) {
	for v := range n {
		for step := 1; step <= density; step++ {
			w := (v + step) % n
			if r.IntN(50) == 0 {
				w = r.IntN(n)
			}
			p.Edges = append(p.Edges, [2]int32{int32(v), int32(w)})
		}
	}
	return p
}

// scaleFree is Barabási and Albert's preferential attachment: an end of a
// random edge is a vertex drawn in proportion to its degree.
func scaleFree(n, density int, r *rand.Rand) (p Parts) {
	var chosen []int32
	for v := int32(1); v < int32(n); v++ {
		chosen = chosen[:0]
		for len(chosen) < min(density, int(v)) {
			w := int32(len(chosen))
			if int(v) > density {
				w = p.Edges[r.IntN(len(p.Edges))][r.IntN(2)]
			}
			if !slices.Contains(chosen, w) {
				chosen = append(chosen, w)
			}
		}
		for _, w := range chosen {
			p.Edges = append(p.Edges, [2]int32{w, v})
		}
	}
	return p
}

// random is Erdős and Rényi's graph with density·n edges, or all there can be.
func random(n, density int, r *rand.Rand) (p Parts) {
	want := min(n*density, n*(n-1)/2)
	seen := make(map[[2]int32]bool, want)
	for len(p.Edges) < want {
		u, v := r.Int32N(int32(n)), r.Int32N(int32(n))
		if e := [2]int32{min(u, v), max(u, v)}; u != v && !seen[e] {
			seen[e] = true
			p.Edges = append(p.Edges, e)
		}
	}
	return p
}

// communities is a connected planted partition on two scales: scale-free communities
// of 20 to 400 vertices, in groups of about 10√n vertices. For each edge within a
// community, there is one chance in 8 of another within the group, and one in 25 of
// another to any vertex.
func communities(n, density int, r *rand.Rand) Parts {
	community, group := &Column{Name: "community", Kind: Integer}, &Column{Name: "group", Kind: Integer}
	p := Parts{VertexColumns: []*Column{community, group}}
	join := func(v int32, from, to int) { p.Edges = append(p.Edges, [2]int32{int32(from + r.IntN(to-from)), v}) }
	var numCommunities, numGroups int64
	for groupStart := 0; groupStart < n; numGroups++ {
		bounds, groupEnd := []int{groupStart}, groupStart
		for size := int(10 * math.Sqrt(float64(n)) * (0.4 + r.Float64())); groupEnd < min(n, groupStart+size); {
			groupEnd = min(n, groupEnd+int(20*math.Pow(20, r.Float64())))
			bounds = append(bounds, groupEnd)
		}
		for i, end := range bounds[1:] {
			first := bounds[i]
			for v := first; v < end; v++ {
				community.SetInteger(v, numCommunities)
				group.SetInteger(v, numGroups)
			}
			numCommunities++
			if first > 0 {
				join(int32(first), min(groupStart, first-1), first) // keeps the graph connected
			}
			for _, e := range scaleFree(end-first, density, r).Edges {
				u, v := int32(first)+e[0], int32(first)+e[1]
				p.Edges = append(p.Edges, [2]int32{u, v})
				if r.IntN(8) == 0 {
					join(u, groupStart, groupEnd)
				}
				if r.IntN(25) == 0 {
					join(u, 0, n)
				}
			}
		}
		groupStart = groupEnd
	}
	return p
}
