package gategraph

import (
	"context"
	"math/bits"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// A wave runs 64 breadth-first searches at once, one in each bit of a word, so
// that searches which reach a vertex at the same depth scan its edges once.
type wave struct {
	g       *csr.Graph
	isGate  []bool
	maxHops int

	cells    []cell
	touched  []int32 // vertices with a bit in seen
	arrivals []int32 // vertices with a bit in arriving
	frontier []front
}

type cell struct {
	seen     uint64 // searches that came at an earlier depth
	arriving uint64 // searches that come at this depth
	blocked  uint64 // those of them with a gate inside some shortest path
}

// A front is a vertex that searches are about to leave.
type front struct {
	vertex            int32
	searches, blocked uint64
}

func newWave(g *graph.Graph, isGate []bool, maxHops int) *wave {
	return &wave{g: csr.From(g), isGate: isGate, maxHops: maxHops, cells: make([]cell, g.NumVertices())}
}

// link is a [linker].
func (w *wave) link(ctx context.Context, sources []int32, rows [][]Link) {
	w.touched, w.frontier = append(w.touched[:0], sources...), w.frontier[:0]
	for i, x := range sources {
		w.cells[x].seen = 1 << i
		w.frontier = append(w.frontier, front{vertex: x, searches: 1 << i})
	}
	live := ^uint64(0) // searches with a path that has met no gate yet
	for depth := 1; depth <= w.maxHops && live != 0 && ctx.Err() == nil; depth++ {
		w.spread(live)
		live, w.frontier = 0, w.frontier[:0]
		for _, v := range w.arrivals {
			c := &w.cells[v]
			f := front{v, c.arriving, c.blocked}
			if c.seen == 0 {
				w.touched = append(w.touched, v)
			}
			*c = cell{seen: c.seen | c.arriving}
			if w.isGate[v] {
				// Sources rise, so the first that is not below v ends the loop.
				for open := f.searches &^ f.blocked; open != 0; open &= open - 1 {
					i := bits.TrailingZeros64(open)
					if sources[i] > v && !w.g.Directed {
						break
					}
					rows[i] = append(rows[i], Link{sources[i], v, int64(depth)})
				}
				f.blocked = f.searches
			}
			live |= f.searches &^ f.blocked
			w.frontier = append(w.frontier, f)
		}
	}
	for _, v := range w.touched {
		w.cells[v].seen = 0
	}
}

// spread moves the live searches one hop on from the frontier.
func (w *wave) spread(live uint64) {
	cells, arrivals := w.cells, w.arrivals[:0]
	for _, f := range w.frontier {
		searches := f.searches & live
		if searches == 0 {
			continue
		}
		for _, v := range w.g.Forward.Neighbors(f.vertex) {
			c := &cells[v]
			if fresh := searches &^ c.seen; fresh != 0 {
				if c.arriving == 0 {
					arrivals = append(arrivals, v)
				}
				c.arriving |= fresh
				c.blocked |= fresh & f.blocked
			}
		}
	}
	w.arrivals = arrivals
}
