package analysis

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func BenchmarkCommunities(b *testing.B) {
	g := graphtest.Generate("road", 20_000, 1)
	b.Run("gatemap", func(b *testing.B) {
		for b.Loop() {
			must(Communities(b.Context(), g))
		}
	})
	b.Run("gonum", func(b *testing.B) {
		theirs := simple.NewUndirectedGraph()
		for _, e := range g.Edges() {
			theirs.SetEdge(simple.Edge{F: simple.Node(e[0]), T: simple.Node(e[1])})
		}
		for b.Loop() {
			community.Modularize(theirs, 1, rand.NewPCG(1, 1))
		}
	})
}
