package route

import (
	"context"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

const far = dijkstra.Far

// A crossing finds shortest paths through the gate graph, for one goroutine.
type crossing interface {
	// shortest returns the least distance by way of an entry, the links and an
	// exit, or far if there is no such way.
	shortest(entries, exits []access) int64
	// way spells out what shortest last found.
	way() way
	// work returns what all calls of shortest have cost, as a number of arcs that
	// a breadth-first search would scan in the same time.
	work() int
}

// An access is a gate that an end of a route reaches without passing another.
type access struct {
	place    int32
	distance int64
}

// A way leads from an entry to an exit.
type way struct {
	entry access
	hops  []int32 // the places of the gates after the entry
	exit  access
}

// prepare returns a constructor of crossings. They use hub labels, which need no
// search, if building those fits the budget, and otherwise A* with landmarks.
func prepare(ctx context.Context, network *csr.Graph, labelBudget int) (func() crossing, error) {
	if l, err := buildLabels(ctx, network, labelBudget); l != nil || err != nil {
		return l.newCrossing, err
	}
	l, err := placeLandmarks(ctx, network)
	return l.newCrossing, err
}
