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
	distance [][hubCount]int64
	filledAt int // the value of kept.work when distance was filled
}

func (h *hubs) within(x, y int32, limit int64) bool {
	if h.distance == nil {
		return false
	}
	from, to := &h.distance[x], &h.distance[y]
	for i := range hubCount {
		if from[i]+to[i] <= limit {
			return true
		}
	}
	return false
}

// refresh measures the distances again once searches have cost several times
// what that will. So where hubs are no help, as on roads, they cost little.
func (h *hubs) refresh(n *kept) {
	const patience = 4
	if n.work-h.filledAt < patience*hubCount*(len(n.targets)+2*n.links) {
		return
	}
	h.filledAt = n.work
	if h.distance == nil {
		h.distance = make([][hubCount]int64, len(n.targets))
	}
	byDegree := make([]int32, len(n.targets))
	for x := range byDegree {
		byDegree[x] = int32(x)
	}
	slices.SortFunc(byDegree, func(x, y int32) int { return cmp.Compare(len(n.targets[y]), len(n.targets[x])) })
	search := &n.backward
	for i := range hubCount {
		for search.Start(byDegree[i%len(byDegree)]); search.Radius() < dijkstra.Far; {
			n.step(search, nil)
		}
		for x, distance := range search.Distance {
			h.distance[x][i] = distance
		}
	}
}
