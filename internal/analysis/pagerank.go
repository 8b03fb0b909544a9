package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Scores holds a measure of each vertex's importance.
type Scores struct {
	Values []float32 `json:"values"`
	// Sampled is the number of sources that an estimate rests on, or 0 if the values are no estimate.
	Sampled int `json:"sampled"`
	// Error is an estimate's largest standard error, as a share of its largest value.
	Error float64 `json:"error"`
}

const (
	damping = 0.85
	// rankTolerance is the total change in a step at which PageRank has converged.
	// Each step shrinks the change by the damping factor, so 120 steps suffice.
	rankTolerance = 1e-8
)

// PageRank returns the share of its time that a random walk spends at each
// vertex, if it restarts anywhere with probability 0.15 and from any dead end. It
// follows direction and ignores lengths. Power iteration takes O(n + m) time per step.
func PageRank(ctx context.Context, g *graph.Graph) (Scores, error) {
	n := g.NumVertices()
	leaving, _, _ := g.Forward()
	arriving, tails, _ := g.Backward()
	rank, sent := slices.Repeat([]float64{1 / float64(n)}, n), make([]float64, n)
	for change := 1.0; change > rankTolerance; {
		if err := ctx.Err(); err != nil {
			return Scores{}, err
		}
		restarts := 1 - damping
		for v, r := range rank {
			if degree := leaving[v+1] - leaving[v]; degree > 0 {
				sent[v] = damping * r / float64(degree)
			} else {
				restarts += damping * r
			}
		}
		change = 0
		for v, old := range rank {
			r := restarts / float64(n)
			for _, u := range tails[arriving[v]:arriving[v+1]] {
				r += sent[u]
			}
			rank[v], change = r, change+math.Abs(r-old)
		}
	}
	values := make([]float32, n)
	for v, r := range rank {
		values[v] = float32(r)
	}
	return Scores{Values: values}, nil
}
