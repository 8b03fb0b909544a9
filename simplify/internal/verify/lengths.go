package verify

import (
	"context"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// A lengthSearcher runs Dijkstra's algorithm from one source after another.
type lengthSearcher struct {
	g      *graph.Graph
	isGate []bool
	labels []lengthLabel
	seen   []int32
	queue  heap.Tied
}

type lengthLabel struct {
	length    int64
	hops      int32
	seen      bool
	open      bool // under the rule, going by the best paths found so far
	candidate bool // counted among the queued vertices that may yet be visited
}

func newLengthSearcher(g *graph.Graph, isGate []bool) *lengthSearcher {
	return &lengthSearcher{g: g, isGate: isGate, labels: make([]lengthLabel, g.NumVertices())}
}

func (s *lengthSearcher) search(ctx context.Context, sources []int32, r rule, visit func(int32, uint64, int64, int)) {
	for i, source := range sources {
		if ctx.Err() != nil {
			return
		}
		s.from(source, r, func(v int32, l lengthLabel) { visit(v, 1<<i, l.length, int(l.hops)) })
	}
}

// from ends when no queued vertex is both open and within r.hops. Until then it
// follows every path, however many hops it has, since any may be the best.
func (s *lengthSearcher) from(source int32, r rule, visit func(int32, lengthLabel)) {
	offsets, targets, lengths := s.g.Forward()
	for _, v := range s.seen {
		s.labels[v] = lengthLabel{}
	}
	s.seen, s.queue = append(s.seen[:0], source), append(s.queue[:0], heap.Entry{Vertex: source})
	s.labels[source] = lengthLabel{seen: true, open: true, candidate: true}
	for candidates := 1; candidates > 0; {
		e := s.queue.Pop()
		v, at := e.Vertex, s.labels[e.Vertex]
		if e.Key != at.length || e.Tie != at.hops {
			continue
		}
		if at.candidate {
			candidates--
			if !r.everyPath || !s.isGate[v] {
				visit(v, at)
			}
		}
		open := at.open && (!s.isGate[v] || v == source && !r.everyPath)
		for arc := offsets[v]; arc < offsets[v+1]; arc++ {
			l := &s.labels[targets[arc]]
			offer := heap.Entry{Key: at.length + lengths[arc], Tie: at.hops + 1, Vertex: targets[arc]}
			switch held := (heap.Entry{Key: l.length, Tie: l.hops}); {
			case !l.seen:
				s.seen = append(s.seen, offer.Vertex)
				fallthrough
			case offer.Before(held):
				l.length, l.hops, l.seen, l.open = offer.Key, offer.Tie, true, open
				s.queue.Push(offer)
			case held.Before(offer):
				continue
			case r.everyPath:
				l.open = l.open || open
			default:
				l.open = l.open && open
			}
			if l.candidate {
				candidates--
			}
			if l.candidate = l.open && int(l.hops) <= r.hops; l.candidate {
				candidates++
			}
		}
	}
}
