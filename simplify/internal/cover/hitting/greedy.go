package hitting

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// Cover adds gates until every demand holds one, always the vertex in the most
// open demands. It is lazy: gains only fall, so a vertex is looked at again only
// when its old gain comes to the top. It adds at most ln(open demands) + 1 times
// the fewest gates that would do, in O(M log n) time for demands of M members.
//
// Ties go to the lowest vertex. Where near vertices have near numbers, that lays
// gates side by side, and leaves fewer gaps than a random order.
func (s *Solver) Cover(ctx context.Context) error {
	s.admit()
	key := func(v int32) int64 { return -s.score[v]<<32 | int64(v) }
	var queue heap.Min[int32]
	for v := range int32(len(s.score)) {
		if s.score[v] > 0 && !s.Gate[v] {
			queue.Push(key(v), v)
		}
	}
	for len(s.open) > 0 {
		switch old, v := queue.Pop(); {
		case old == key(v):
			s.choose(v)
			if ctx.Err() != nil {
				return ctx.Err()
			}
		case s.score[v] > 0:
			queue.Push(key(v), v)
		}
	}
	return nil
}

// Prune drops gates until each is the only gate of some demand, in O(M log n) time.
func (s *Solver) Prune() {
	for v := s.cheapest(-1); v >= 0 && s.score[v] == 0; v = s.cheapest(-1) {
		s.drop(v)
	}
}

// cheapest returns the gate whose loss would open the least weight, the oldest
// of equals, or -1 if there is none. It passes over spared, a vertex that has
// flipped since the last call, or -1.
func (s *Solver) cheapest(spared int32) int32 {
	v := s.losses.least(func(v int32) uint64 {
		if !s.Gate[v] || v == spared || s.fixed != nil && s.fixed[v] {
			return absent
		}
		return uint64(min(s.score[v], math.MaxInt32))<<32 | uint64(s.flipped[v])
	})
	if spared >= 0 {
		s.losses.touch(spared)
	}
	return v
}
