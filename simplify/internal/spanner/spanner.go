// Package spanner thins a gate graph while bounding the error in its distances.
package spanner

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// A Spanner holds links in the order in which they are considered.
type Spanner struct {
	gates      int
	candidates []candidate
}

type candidate struct {
	weight   int64
	from, to int32 // places in the list of gates
	link     int32
}

// New sorts links between the rising gates by weight, and otherwise keeps their
// order. It takes O(m log m) time for m links.
func New[L gategraph.LinkOf](gates []int32, links []L) *Spanner {
	place := gategraph.Places(gates)
	candidates := make([]candidate, len(links))
	for i, link := range links {
		l := gategraph.Link(link)
		candidates[i] = candidate{l.Weight, place[l.From], place[l.To], int32(i)}
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		if a.weight != b.weight {
			return cmp.Compare(a.weight, b.weight)
		}
		return cmp.Compare(a.link, b.link)
	})
	return &Spanner{len(gates), candidates}
}

// Greedy says which links to keep: shortest first, each one that has no detour
// within stretch times its weight among those kept before it. That is the
// greedy spanner of Althöfer and others (1993). It calls done with the number
// of links newly considered.
//
// A link costs a bounded search from both its ends. Shortcuts settle many links
// without one, and never change the outcome.
func (s *Spanner) Greedy(ctx context.Context, stretch float64, directed bool, done func(links int)) ([]bool, error) {
	return s.greedy(ctx, newKept(s.gates, directed), stretch, func(links int) bool {
		done(links)
		return true
	})
}

// greedy adds the kept links to net. It returns nil if goOn stops it.
func (s *Spanner) greedy(ctx context.Context, net *kept, stretch float64, goOn func(links int) bool) ([]bool, error) {
	keep := make([]bool, len(s.candidates))
	for chunk := range slices.Chunk(s.candidates, 128) {
		for _, c := range chunk {
			if !net.within(c.from, c.to, longestDetour(c.weight, stretch)) {
				keep[c.link] = true
				net.add(c.from, c.to, c.weight)
			}
		}
		if ctx.Err() != nil || !goOn(len(chunk)) {
			return nil, ctx.Err()
		}
	}
	return keep, nil
}

// Readable is the most links per gate that a planar drawing can have.
const Readable = 3

// Backbone keeps at most [Readable] links per gate, and keeps every component connected. It is
// the greedy spanner at the least stretch of 1.5, 2, 3, 5, 9, … that keeps so
// few, unless finding that would take more than linear time. It ignores direction.
func (s *Spanner) Backbone(ctx context.Context) ([]bool, error) {
	return s.backbone(ctx, 1<<23+16*len(s.candidates))
}

func (s *Spanner) backbone(ctx context.Context, budget int) ([]bool, error) {
	for stretch := 1.5; budget > 0; stretch = 2*stretch - 1 {
		net := newKept(s.gates, false)
		keep, err := s.greedy(ctx, net, stretch, func(int) bool { return net.links <= Readable*s.gates && net.work < budget })
		if keep != nil || err != nil {
			return keep, err
		}
		budget -= net.work + net.links
	}
	return s.skeleton(), nil
}

// skeleton keeps a minimum spanning forest and each gate's two shortest links.
func (s *Spanner) skeleton() []bool {
	keep, net := make([]bool, len(s.candidates)), newKept(s.gates, false)
	for _, c := range s.candidates {
		if net.component.Root(c.from) != net.component.Root(c.to) || min(net.degree(c.from), net.degree(c.to)) < Readable-1 {
			keep[c.link] = true
			net.add(c.from, c.to, c.weight)
		}
	}
	return keep
}

// longestDetour returns the greatest d with d/weight ≤ stretch. Judging by the
// quotient makes 115 fit 100 at stretch 1.15, though the product rounds to less.
func longestDetour(weight int64, stretch float64) int64 {
	w := float64(weight)
	d := math.Floor(min(w*stretch, 1<<53-2))
	switch {
	case weight == 0:
	case (d+1)/w <= stretch:
		d++
	case d/w > stretch:
		d--
	}
	return int64(d)
}
