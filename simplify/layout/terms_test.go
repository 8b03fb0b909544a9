package layout

import (
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

// The sample must hold true distances, each pair at most once, and weigh about
// as much as all pairs do.
func TestSampleStandsForAllPairs(t *testing.T) {
	const n, count = 700, 20
	for name, g := range map[string]*graph.Graph{
		"grid":       graphtest.Generate("grid", n, 1),
		"scale-free": graphtest.Generate("scale-free", n, 1),
		"lengths":    graphtest.WithLengths(graphtest.Generate("road", n, 1), 1, 10, 40),
	} {
		d := newDrawing(g)
		c := &d.components[0]
		order := c.ranking(count, c.random())
		l := must(c.measureFrom(t.Context(), order[:count]))
		blocks := must(c.sampleTerms(t.Context(), l, order))

		truth := make([][]int64, n)
		var all, sampled float64
		for v := range truth {
			truth[v] = g.Distances(c.vertices[v])
			for _, distance := range truth[v] {
				if distance > 0 {
					all += 1 / float64(distance*distance)
				}
			}
		}
		seen := map[[2]int]bool{}
		take := func(v int, anchor int32, distance float32, pairs float64) {
			want := float64(truth[v][c.vertices[anchor]])
			if !near(float64(distance)*d.unit, want, 1e-4) || seen[[2]int{v, int(anchor)}] {
				t.Fatalf("%s: %d to %d is repeated, or %v and not %v", name, v, anchor, float64(distance)*d.unit, want)
			}
			seen[[2]int{v, int(anchor)}] = true
			sampled += pairs / (want * want)
		}
		for b, terms := range blocks {
			for _, term := range terms {
				take(b*blockSize+int(term.vertex), term.anchor, term.distance, float64(term.count))
			}
		}
		for v, distances := range l.sample(n + 1) {
			for i, distance := range distances {
				if distance < unreached {
					take(v, l.vertices[i], distance, n/count)
				}
			}
		}
		if !near(sampled, all, 0.15) {
			t.Errorf("%s: the sample weighs %.0f, and all pairs %.0f", name, sampled, all)
		}
	}
}
