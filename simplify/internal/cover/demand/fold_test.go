package demand

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// withTwins replaces each vertex of g by up to 11 with the same arcs and lengths.
func withTwins(g *graph.Graph, random *rand.Rand) *graph.Graph {
	copies := make([][]int32, g.NumVertices())
	length := &graph.Column{Name: "length", Kind: graph.Integer}
	p := graph.Parts{Directed: g.Directed(), EdgeColumns: []*graph.Column{length}}
	for v := range copies {
		for range 1 + 10*random.IntN(2) {
			copies[v], p.NumVertices = append(copies[v], int32(p.NumVertices)), p.NumVertices+1
		}
	}
	for _, ends := range g.Arcs() {
		x := random.Int64N(3)
		for _, u := range copies[ends[0]] {
			for i, v := range copies[ends[1]] {
				length.SetInteger(len(p.Edges), x+int64(i/10)) // the last copy is no twin
				p.Edges = append(p.Edges, [2]int32{u, v})
			}
		}
	}
	h, _, _ := graph.Build(p)
	h, _ = h.WithLengths("length")
	return h
}

func TestSpareTwinsAddNoDemands(t *testing.T) {
	folded := 0
	for seed := range uint64(30) {
		base := graphtest.Random(seed, 12)
		if seed%2 == 1 {
			base = graphtest.RandomDirected(seed, 12)
		}
		g := withTwins(base, rand.New(rand.NewPCG(seed, 0)))
		n, oracle := int32(g.NumVertices()), graphtest.AllPairs(g)
		spare := make([]bool, n)
		if markSpareTwins(csr.From(g), spare, 1); slices.Contains(spare, true) {
			folded++
		}
		all, ofKept := map[string]bool{}, map[string]bool{}
		for pair := range n * n {
			u, v := pair/n, pair%n
			var members []int32
			for x := range n {
				if !spare[x] && oracle.Between(u, x, v) {
					members = append(members, x)
				}
			}
			if key := fmt.Sprint(oracle.Hops[u][v], members); oracle.Hops[u][v] >= 2 {
				if all[key] = true; !spare[u] && !spare[v] {
					ofKept[key] = true
				}
			}
		}
		if !maps.Equal(all, ofKept) {
			t.Fatalf("seed %d: the kept vertices make %d of %d demands", seed, len(ofKept), len(all))
		}
	}
	if folded < 10 {
		t.Errorf("only %d graphs were folded", folded)
	}
}

func TestListEdgesKeepsItsContract(t *testing.T) {
	for seed := range uint64(6) {
		g := graphtest.Generate([]string{"scale-free", "random"}[seed%2], 150, seed)
		if seed >= 3 {
			g = graphtest.Orient(g, seed, 0.6, 0.2)
		}
		net := NewGraph(g, true)
		open := openDemands(net, graphtest.AllPairs(g), 3, make([]bool, net.Len()))
		lister, _ := NewLister(net, Pairs(3), 1<<30)
		var listed [][]int32
		sources, err := lister.listEdges(t.Context(), func(demands *hitting.List) error {
			for i := range int32(demands.Len()) {
				set, pair := slices.Sorted(slices.Values(demands.At(i))), demands.Pair(i)
				listed = append(listed, set)
				if !slices.ContainsFunc(open, func(d demand) bool {
					return slices.Equal(d.members, set) && (pair == [2]int32{d.u, d.v} || !net.Directed && pair == [2]int32{d.v, d.u})
				}) {
					t.Fatalf("seed %d: %v is not the demand of %v", seed, set, pair)
				}
			}
			return nil
		})
		if err != nil || len(listed) < g.NumArcs()/4 {
			t.Fatalf("seed %d: listed %d of %d edges (%v)", seed, len(listed), g.NumArcs(), err)
		}
		for _, d := range open {
			left := slices.Contains(sources, d.u) || !net.Directed && slices.Contains(sources, d.v)
			if !left && !slices.ContainsFunc(listed, d.contains) {
				t.Fatalf("seed %d: nothing stands for %v", seed, d)
			}
		}
	}
}
