package ball

import (
	"math"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestBidirectionalAgreesWithTheOracle(t *testing.T) {
	for seed := range uint64(60) {
		g := graphtest.Random(seed, 40)
		if seed%3 > 0 {
			g = graphtest.RandomDirected(seed, 40)
		}
		if seed%2 == 1 {
			g = graphtest.WithLengths(g, seed, 0, 4)
		}
		b := NewBidirectional(g)
		b.base = math.MaxUint32 - 9 // so that the stamps wrap around
		for from, row := range graphtest.AllPairs(g).Distance {
			for to, want := range row {
				if got, ok := b.Distance(int32(from), int32(to)); ok != (want >= 0) || ok && got != want {
					t.Fatalf("seed %d: from %d to %d is %d (%v), want %d", seed, from, to, got, ok, want)
				}
				if got, done := b.Try(int32(from), int32(to), 6); want >= 0 && (got > want || done && got != want) {
					t.Fatalf("seed %d: from %d to %d on a budget is %d (%v), want %d", seed, from, to, got, done, want)
				}
			}
		}
	}
}
