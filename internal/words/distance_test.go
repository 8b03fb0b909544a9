package words

import (
	"testing"

	"github.com/gatemap/gatemap/simplify/graph"
)

func TestDistance(t *testing.T) {
	in := func(unit string) graph.Measure { return graph.Measure{Source: "length", Unit: unit, Decimals: 1} }
	for _, c := range []struct {
		measure graph.Measure
		scaled  int64
		want    string
	}{
		{graph.Measure{}, 1, "1 hop"}, {graph.Measure{}, 1700, "1,700 hops"}, {in(""), 12345, "1,234.5"}, {in("ms"), 25, "2.5 ms"},
		{in("m"), 42, "4.2 m"}, {in("m"), 8504, "850 m"}, {in("m"), 9996, "1 km"}, {in("m"), 32140, "3.2 km"}, {in("m"), 12_044_000, "1,204 km"},
		{in("s"), 450, "45 s"}, {in("s"), 8450, "14 min"}, {in("s"), 35_990, "1 h"}, {in("s"), 75_000, "2 h 5 min"},
	} {
		if got := Distance(c.measure, c.scaled); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
