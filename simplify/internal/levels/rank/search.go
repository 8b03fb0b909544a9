package rank

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// A search finds the distances from one source to all that it reaches. It also
// finds the least mark on any shortest route to each vertex, ends included.
type search struct {
	*dijkstra.Search
	order []int32 // the vertices reached, nearest first
	mark  []uint8
	least []uint8
}

func newSearch(mark []uint8) *search {
	return &search{Search: dijkstra.New(len(mark)), mark: mark, least: make([]uint8, len(mark))}
}

func (s *search) run(a *csr.Adjacency, source int32) {
	if s.Start(source); a.Lengths == nil {
		s.breadthFirst(a, source)
	} else {
		s.byLength(a, source)
	}
}

// breadthFirst keeps the hops and the least mark in one key, so that an arc needs
// no branch. Those would be hard to predict, and cost more than all the rest.
func (s *search) breadthFirst(a *csr.Adjacency, source int32) {
	const markBits, noMark = 8, math.MaxUint8
	key, queue, tail := s.Distance, slices.Grow(s.Reached, len(s.mark))[:len(s.mark)+1], 1
	key[source] = noMark
	for head := 0; head < tail; head++ {
		v := queue[head]
		at := min(key[v], key[v]&^noMark|int64(s.mark[v]))
		key[v], s.least[v] = at, uint8(at)
		for _, w := range a.Neighbors(v) {
			held := key[w]
			queue[tail], key[w] = w, min(held, at+1<<markBits)
			tail += int(uint64(dijkstra.Far-1-held) >> 63) // if w is new
		}
	}
	s.Reached, s.order = queue[:tail], queue[:tail]
	for _, v := range s.order {
		key[v] >>= markBits
	}
}

// byLength may miss a mark that comes over edges of length 0, but reports none falsely.
func (s *search) byLength(a *csr.Adjacency, source int32) {
	s.order, s.least[source] = s.order[:0], math.MaxUint8
	for s.Radius() < dijkstra.Far {
		v, fresh := s.Pop()
		if !fresh {
			continue
		}
		least := min(s.least[v], s.mark[v])
		s.order, s.least[v] = append(s.order, v), least
		targets, lengths := a.Arcs(v)
		for i, w := range targets {
			switch through := s.Distance[v] + lengths[i]; {
			case through == s.Distance[w]:
				s.least[w] = min(s.least[w], least)
			case s.Offer(w, through):
				s.least[w] = least
			}
		}
	}
}
