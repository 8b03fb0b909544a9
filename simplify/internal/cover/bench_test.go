package cover

import (
	"fmt"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

// BenchmarkFind is for profiling. Package bench measures against sweeps.
func BenchmarkFind(b *testing.B) {
	for _, c := range []struct {
		kind, lengths     string
		vertices, epsilon int
	}{
		{"road", "", 50_000, 16}, {"road", graph.StraightLine, 50_000, 8}, {"mesh", "", 20_000, 8},
		{"random", "", 50_000, 4}, {"scale-free", "", 10_000, 3}, {"scale-free", "", 10_000, 6},
	} {
		b.Run(fmt.Sprintf("%s%s/epsilon=%d", c.kind, c.lengths, c.epsilon), func(b *testing.B) {
			g, err := graphtest.Generate(c.kind, c.vertices, 1).WithLengths(c.lengths)
			if err != nil {
				b.Fatal(err)
			}
			var result Result
			for b.Loop() {
				result = mustFind(b, g, Options{Epsilon: c.epsilon, Effort: DefaultEffort}, defaultTuning)
			}
			b.ReportMetric(float64(len(result.Gates)), "gates")
			b.ReportMetric(float64(result.LowerBound), "bound")
		})
	}
}
