package layout

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func TestChoose(t *testing.T) {
	bare := func(kind string) *graph.Graph { return union(graphtest.Generate(kind, 2000, 1)) }
	clique, r := graphtest.Where(60, func(_, _ int32) bool { return true }), rand.New(rand.NewPCG(1, 1))
	var xs, ys, crowFlies []float64
	for range 60 {
		xs, ys = append(xs, r.Float64()), append(ys, r.Float64())
	}
	for _, e := range clique.Edges() {
		crowFlies = append(crowFlies, math.Round(1000*math.Hypot(xs[e[0]]-xs[e[1]], ys[e[0]]-ys[e[1]])))
	}
	placed := func(xs, ys []float64) *graph.Graph {
		return clique.WithVertexColumns(column("x", xs...), column("y", ys...))
	}
	for name, test := range map[string]struct {
		g    *graph.Graph
		want Method
	}{
		"coordinates":           {placed(xs, ys), ByFile},
		"a few coordinates":     {placed(xs[:9], ys[:9]), ByClusters},
		"all at one place":      {placed(make([]float64, 60), make([]float64, 60)), ByClusters},
		"empty":                 {graphtest.FromEdges(0), ByDistances},
		"road":                  {bare("road"), ByDistances},
		"mesh":                  {bare("mesh"), ByDistances},
		"path":                  {graphtest.Path(100), ByDistances},
		"road beside a clique":  {union(clique, bare("road")), ByDistances},
		"lengths in a plane":    {withLengths(clique, crowFlies...), ByDistances},
		"arbitrary lengths":     {graphtest.WithLengths(bare("scale-free"), 1, 1, 9), ByClusters},
		"communities":           {bare("communities"), ByClusters},
		"ring with shortcuts":   {union(graphtest.Generate("small-world", 6000, 1)), ByClusters},
		"random":                {bare("random"), ByClusters},
		"small world with tail": {graphtest.Where(400, func(u, v int32) bool { return u == 0 && v < 300 || v == u+1 }), ByClusters},
	} {
		if got := must(Choose(t.Context(), test.g)); got != test.want {
			t.Errorf("%s: chose %s, want %s", name, got, test.want)
		}
	}
}
