package verify

import (
	"context"
	"math/bits"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// A hopSearcher runs its breadth-first searches together, a bit for each source.
type hopSearcher struct {
	g      *csr.Graph
	isGate []bool
	words  []hopWords
	// layers holds each vertex once for every depth at which searches reach it.
	layers []layerEntry
	// layer is the last of them by vertex, while pull runs, and otherwise zero.
	layer []struct{ here, passes uint64 }
}

// A search carries a mark along its shortest paths, and a vertex is marked if
// any of them brings one. Ordinarily the mark means "passed a gate"; under
// everyPath it means "passed none".
type hopWords struct{ before, now, marked uint64 }

type layerEntry struct {
	vertex       int32
	here, passes uint64 // the searches here, and those that pass a mark on
}

func newHopSearcher(g *graph.Graph, isGate []bool) *hopSearcher {
	return &hopSearcher{g: csr.From(g), isGate: isGate, words: make([]hopWords, g.NumVertices())}
}

func lowest(word uint64) int { return bits.TrailingZeros64(word) }

func (s *hopSearcher) search(ctx context.Context, sources []int32, r rule, visit func(int32, uint64, int64, int)) {
	s.layers = s.layers[:0]
	for i, v := range sources {
		s.words[v].now = 1 << i
		if r.everyPath {
			s.words[v].marked = 1 << i
		}
		s.layers = append(s.layers, layerEntry{vertex: v})
	}
	for depth, start := 0, 0; ; depth++ {
		end := len(s.layers)
		var going uint64 // searches that can still find an open pair
		var arcs int
		for i := start; i < end; i++ {
			e := &s.layers[i]
			w := s.words[e.vertex]
			s.words[e.vertex] = hopWords{before: w.before | w.now}
			e.here, e.passes, arcs = w.now, w.marked, arcs+s.g.Forward.Degree(e.vertex)
			open, gate := w.now&^w.marked, s.isGate[e.vertex]
			switch {
			case r.everyPath && gate:
				open, e.passes = 0, 0
			case r.everyPath:
				open = w.marked
				going |= open
			case gate && depth > 0:
				e.passes = w.now
			default:
				going |= open
			}
			if open != 0 {
				visit(e.vertex, open, int64(depth), depth)
			}
		}
		if depth == r.hops || going == 0 || ctx.Err() != nil {
			break
		}
		if arcs > (len(s.g.Forward.Targets)/2+s.g.Len())/4 {
			s.pull(start, end, going, depth+1 == r.hops && !r.everyPath)
		} else {
			s.push(start, end, going)
		}
		start = end
	}
	for _, e := range s.layers {
		s.words[e.vertex].before = 0
	}
}

// push appends the layer that follows layers[start:end].
func (s *hopSearcher) push(start, end int, going uint64) {
	words, layers := s.words, s.layers
	for _, e := range layers[start:end] {
		if e.here&going == 0 {
			continue
		}
		for _, v := range s.g.Forward.Neighbors(e.vertex) {
			w := &words[v]
			first := e.here & going &^ w.before
			if first != 0 && w.now == 0 {
				layers = append(layers, layerEntry{vertex: v})
			}
			w.now |= first
			w.marked |= first & e.passes
		}
	}
	s.layers = layers
}

// pull is push for a layer that holds much of the graph. Each vertex asks its
// neighbours, which needs no branch and no scattered write for an edge. With
// openOnly, for a last layer, it leaves out vertices that every search marks.
func (s *hopSearcher) pull(start, end int, going uint64, openOnly bool) {
	if s.layer == nil {
		s.layer = make([]struct{ here, passes uint64 }, len(s.words))
	}
	layer := s.layer
	for _, e := range s.layers[start:end] {
		layer[e.vertex].here, layer[e.vertex].passes = e.here, e.passes
	}
	for v := range int32(len(s.words)) {
		w := &s.words[v]
		awaited := going &^ w.before
		if awaited == 0 {
			continue
		}
		var here, passes uint64
		for _, u := range s.g.Backward.Neighbors(v) {
			here, passes = here|layer[u].here, passes|layer[u].passes
		}
		if here &= awaited; here != 0 && (!openOnly || here&^passes != 0) {
			w.now, w.marked = here, here&passes
			s.layers = append(s.layers, layerEntry{vertex: v})
		}
	}
	clear(layer)
}
