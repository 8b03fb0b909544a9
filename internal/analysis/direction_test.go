package analysis

import (
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestASampledDiameterSurvivesADeadEnd(t *testing.T) {
	const n = 20_000
	var path [][2]int32
	for v := range int32(n - 1) {
		path = append(path, [2]int32{v, v + 1})
	}
	got, err := Distributions(t.Context(), graphtest.FromArcs(n, path...))
	if err != nil || !got.Sampled || got.Diameter < n/2 {
		t.Errorf("a one-way path has the diameter %v (sampled %v, error %v)", got.Diameter, got.Sampled, err)
	}
}
