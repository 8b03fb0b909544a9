package spanner

import (
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

const hubCount = 16

// hubs remembers the distances to the best-connected gates. In a small world
// most links have a short detour through one of them. Adding links only
// shortens distances, so old ones stay valid as upper bounds.
type hubs struct {
	to, from [][hubCount]int64 // each gate's distances to and from the hubs
	filledAt int               // the value of kept.work when they were measured
}

func (h *hubs) within(x, y int32, limit int64) bool {
	if h.to == nil {
		return false
	}
	there, onward := &h.to[x], &h.from[y]
	for i := range hubCount {
		if there[i]+onward[i] <= limit {
			return true
		}
	}
	return false
}

// refresh measures the distances again once searches have cost several times
// what that will. So where hubs are no help, as on roads, they cost little.
func (h *hubs) refresh(n *kept) {
	const patience = 4
	gates := len(n.component)
	if n.work-h.filledAt < patience*hubCount*(gates+2*n.links) {
		return
	}
	h.filledAt = n.work
	byDegree := make([]int32, gates)
	for x := range byDegree {
		byDegree[x] = int32(x)
	}
	slices.SortFunc(byDegree, func(x, y int32) int { return cmp.Compare(n.degree(y), n.degree(x)) })
	h.to = measure(&n.backward, byDegree, h.to)
	if n.directed {
		h.from = measure(&n.forward, byDegree, h.from)
	} else {
		h.from = h.to
	}
}

// measure fills in the distances from the first of the gates, and returns them.
func measure(s *side, gates []int32, distances [][hubCount]int64) [][hubCount]int64 {
	if distances == nil {
		distances = make([][hubCount]int64, len(gates))
	}
	for i := range hubCount {
		for s.Start(gates[i%len(gates)]); s.Radius() < dijkstra.Far; {
			s.step(nil)
		}
		for x, distance := range s.Distance {
			distances[x][i] = distance
		}
	}
	return distances
}
