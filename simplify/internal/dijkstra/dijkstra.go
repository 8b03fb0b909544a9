// Package dijkstra is Dijkstra's algorithm on plain integer lengths. Searches
// that break ties by hops and track gates are in package ball.
package dijkstra

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// Far is greater than any distance, and small enough to add to itself.
const Far = math.MaxInt64 / 4

// A Search advances one vertex at a time, so a caller can prune it, pause it or
// run two toward each other. It is reusable: a search that scans m arcs takes
// O(m log m) time, whatever the size of the graph.
type Search struct {
	// Distance holds the shortest distance found so far to each vertex, or Far.
	Distance []int64
	// Reached lists the vertices whose Distance is not Far.
	Reached []int32

	queue heap.Min[int32]
}

// New returns a search over n vertices.
func New(n int) *Search { return &Search{Distance: slices.Repeat([]int64{Far}, n)} }

// Start forgets the last search and queues the sources at distance 0.
func (s *Search) Start(sources ...int32) {
	for _, v := range s.Reached {
		s.Distance[v] = Far
	}
	s.Reached = s.Reached[:0]
	s.queue.Reset()
	for _, v := range sources {
		s.Offer(v, 0)
	}
}

// Offer queues v if the distance is shorter than its own, and reports whether it was.
func (s *Search) Offer(v int32, distance int64) bool {
	if distance >= s.Distance[v] {
		return false
	}
	if s.Distance[v] == Far {
		s.Reached = append(s.Reached, v)
	}
	s.Distance[v] = distance
	s.queue.Push(distance, v)
	return true
}

// Radius returns a distance below which every vertex has been popped, or Far if
// the queue is empty.
func (s *Search) Radius() int64 {
	if s.queue.Len() == 0 {
		return Far
	}
	distance, _ := s.queue.Peek()
	return distance
}

// Pop removes the nearest entry of the queue, which must not be empty. It
// reports false for a stale entry, whose vertex has been popped before.
func (s *Search) Pop() (v int32, fresh bool) {
	distance, v := s.queue.Pop()
	return v, distance == s.Distance[v]
}

// Scan relaxes the arcs that leave v. Given the search from the other end, it
// returns the length of the shortest path that this completes, and otherwise Far.
func (s *Search) Scan(v int32, targets []int32, lengths []int64, other *Search) (met int64) {
	met = Far
	distance, at := s.Distance, s.Distance[v]
	for i, w := range targets {
		if through := at + lengths[i]; through < distance[w] {
			// This is Offer, which is too large for the compiler to inline.
			if distance[w] == Far {
				s.Reached = append(s.Reached, w)
			}
			distance[w] = through
			s.queue.Push(through, w)
			if other != nil {
				met = min(met, through+other.Distance[w])
			}
		}
	}
	return met
}

// Run finds the distance from the nearest of the sources to every vertex of a.
// The slice that it returns is s.Distance.
func (s *Search) Run(a *csr.Adjacency, sources ...int32) []int64 {
	for s.Start(sources...); s.Radius() < Far; {
		if v, fresh := s.Pop(); fresh {
			targets, lengths := a.Arcs(v)
			s.Scan(v, targets, lengths, nil)
		}
	}
	return s.Distance
}
