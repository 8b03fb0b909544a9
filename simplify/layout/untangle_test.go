package layout

import (
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestUntangleUndoesSamplingNoise(t *testing.T) {
	const n, count = 3000, 30 // few enough landmarks to be noisy
	g := graphtest.Generate("random", n, 1)
	for name, landmarks := range map[string]int{"more landmarks": count, "fan": n} {
		d := newDrawing(g)
		c := &d.components[0]
		c.landmarks = landmarks // decides whether twice as many are affordable
		r := c.random()
		order := c.ranking(count, r)
		l := must(c.measureFrom(t.Context(), order[:count]))
		must(0, c.place(t.Context(), l, l.arrange(1, r), placePasses, r))
		before := Stress(g, must(d.packed()), 50)
		must(0, c.untangle(t.Context(), l, must(c.sampleTerms(t.Context(), l, order)), r))
		if after := Stress(g, must(d.packed()), 50); after > 0.95*before {
			t.Errorf("%s: the stress went from %.4f to %.4f", name, before, after)
		}
	}
}
