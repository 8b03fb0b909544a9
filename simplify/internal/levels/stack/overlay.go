// Package stack builds an exact level from the one below it.
//
// The links of an exact level keep the distances between its gates, so the next
// level can be chosen by searching those links instead of the original. What the
// links cannot show is how far a path runs before its first gate and after its
// last. Each link therefore carries a bound on both, its tails.
// docs/levels.md has the proof.
package stack

import (
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// An Overlay is an exact level in a form for searching. Its vertex i is Gates[i].
type Overlay struct {
	// Epsilon is proven: every pair that many hops apart has a gate between.
	Epsilon int
	// Gates holds vertices of the original, rising.
	Gates []int32
	// Loose says that the tails are trivial, so a level stacked on this one would be large.
	Loose bool

	// backward is forward itself when the graph is undirected.
	forward, backward *arcs
	byHops            bool // every length equals its hops
	workers           int
	quota             int // defaultQuota; tests lower it to force more rounds
}

// arcs holds the links that leave each gate, or the edges of the original.
type arcs struct {
	csr.Adjacency
	// hops runs beside Targets. It and the tails are nil in the original.
	hops []int32
	// For the link x→y, ahead bounds h(y,v) over the v such that y is the only
	// gate on some best path from x to v, and no best path has more. behind is
	// the same for what comes before x.
	ahead, behind []int32
}

// New returns the overlay of a gate set of g. The gates rise. It costs a search
// of at most 2·epsilon hops from each gate.
func New(ctx context.Context, g *graph.Graph, gates []int32, epsilon, workers int) (*Overlay, error) {
	edges := &arcs{Adjacency: csr.Of(g.Forward())}
	original := &Overlay{Epsilon: 1, forward: edges, backward: edges, byHops: !g.HasLengths(), workers: workers, quota: defaultQuota}
	if g.Directed() {
		original.backward = &arcs{Adjacency: csr.Of(g.Backward())}
	}
	return original.Keep(ctx, gates, epsilon, true)
}

// Graph returns the gate graph.
func (o *Overlay) Graph() *csr.Graph {
	return &csr.Graph{Forward: o.forward.Adjacency, Backward: o.backward.Adjacency, Directed: o.directed()}
}

func (o *Overlay) directed() bool { return o.forward != o.backward }

// Links returns the level's links, ordered by their ends.
func (o *Overlay) Links() []gategraph.Link {
	var links []gategraph.Link
	for x, from := range o.Gates {
		targets, lengths := o.forward.Arcs(int32(x))
		for i, y := range targets {
			if o.directed() || from < o.Gates[y] {
				links = append(links, gategraph.Link{From: from, To: o.Gates[y], Weight: lengths[i]})
			}
		}
	}
	return links
}

// Keep returns the overlay of some of o's vertices, which rise and are a gate
// set for epsilon. It costs a search of at most 2·epsilon hops from each.
// Without tight, each tail is the trivial epsilon−1 and the searches go half as
// far, which suits a level that nothing will be stacked on.
func (o *Overlay) Keep(ctx context.Context, kept []int32, epsilon int, tight bool) (_ *Overlay, err error) {
	next := &Overlay{Epsilon: epsilon, Gates: slices.Clone(kept), Loose: !tight, byHops: o.byHops, workers: o.workers, quota: o.quota}
	if o.Gates != nil {
		for i, x := range kept {
			next.Gates[i] = o.Gates[x]
		}
	}
	if next.forward, err = o.link(ctx, o.forward, kept, epsilon, tight); err != nil {
		return nil, err
	}
	if next.backward = next.forward; o.directed() {
		if next.backward, err = o.link(ctx, o.backward, kept, epsilon, tight); err != nil {
			return nil, err
		}
	}
	f := next.forward
	f.behind = make([]int32, len(f.Targets))
	for x := range int32(f.Len()) {
		for arc := f.Offsets[x]; arc < f.Offsets[x+1]; arc++ {
			opposite, _ := next.backward.Arc(f.Targets[arc], x)
			f.behind[arc] = next.backward.ahead[opposite]
		}
	}
	return next, nil
}
