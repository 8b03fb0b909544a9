// Package stack builds an exact level from the one below it.
//
// The links of an exact level keep the distances between its gates, so the next
// level can be chosen by searching those links instead of the original. What the
// links cannot show is how far a path runs before its first gate and after its
// last. Each link therefore carries a bound on both, its tails.
// docs/levels.md has the proof.
package stack

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// An Overlay is an exact level in a form for searching. Its vertex i is Gates[i].
type Overlay struct {
	// Epsilon is proven: every pair that many hops apart has a gate between.
	Epsilon int
	// Gates holds vertices of the original, rising.
	Gates []int32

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
	return original.Keep(ctx, gates, epsilon)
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
func (o *Overlay) Keep(ctx context.Context, kept []int32, epsilon int) (_ *Overlay, err error) {
	next := &Overlay{Epsilon: epsilon, Gates: slices.Clone(kept), byHops: o.byHops, workers: o.workers, quota: o.quota}
	if o.Gates != nil {
		for i, x := range kept {
			next.Gates[i] = o.Gates[x]
		}
	}
	if next.forward, err = o.link(ctx, o.forward, kept, epsilon); err != nil {
		return nil, err
	}
	if next.backward = next.forward; o.directed() {
		if next.backward, err = o.link(ctx, o.backward, kept, epsilon); err != nil {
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

type link struct {
	length          int64
	to, hops, ahead int32
}

// link searches from each kept vertex for its links and their tails ahead.
func (o *Overlay) link(ctx context.Context, below *arcs, kept []int32, epsilon int) (*arcs, error) {
	place := slices.Repeat([]int32{-1}, below.Len())
	for i, x := range kept {
		place[x] = int32(i)
	}
	rows, linkers := make([][]link, len(kept)), make([]*linker, o.workers)
	err := parallel.For(ctx, o.workers, len(kept), 16, func(worker, from, to int) {
		if linkers[worker] == nil {
			linkers[worker] = &linker{tree: newTree(below, o.byHops), place: place, stub: int32(o.Epsilon - 1), local: int32(epsilon - 1)}
		}
		for i := from; i < to; i++ {
			rows[i] = linkers[worker].from(kept[i])
		}
	})
	if err != nil {
		return nil, err
	}
	a := &arcs{Adjacency: csr.Adjacency{Offsets: make([]int32, len(kept)+1)}}
	for x, row := range rows {
		a.Offsets[x+1] = a.Offsets[x] + int32(len(row))
	}
	total := a.Offsets[len(kept)]
	a.Targets, a.Lengths, a.hops, a.ahead = make([]int32, total), make([]int64, total), make([]int32, total), make([]int32, total)
	for x, row := range rows {
		for i, l := range row {
			arc := int(a.Offsets[x]) + i
			a.Targets[arc], a.Lengths[arc], a.hops[arc], a.ahead[arc] = l.to, l.length, l.hops, l.ahead
		}
	}
	return a, nil
}

// A linker is one worker's scratch space for finding links.
type linker struct {
	*tree
	place []int32 // among the kept vertices, or -1
	stub  int32   // the most hops of a pair with no gate of the lower level between
	local int32   // the same for the kept gates

	// Both are indexed like the tree's nodes.
	passed   []int8  // the most kept gates inside a best path, up to 2
	farthest []int32 // the most hops from the source to a vertex at or behind this one
	found    []link
}

// from returns the links that leave source. It searches until every path has
// passed two kept gates, and then works back to the first of them.
func (l *linker) from(source int32) []link {
	l.passed, l.farthest, l.found = l.passed[:0], l.farthest[:0], l.found[:0]
	for l.start(source); l.settle(); {
		at, passed := l.last(), int8(0)
		for p := at.parents; p >= 0; p = l.parents[p].next {
			passed = max(passed, l.passed[l.parents[p].node])
		}
		// From here on the count includes this vertex, as its children see it.
		if len(l.nodes) > 1 && l.place[at.vertex] >= 0 {
			passed++
		}
		if !at.open {
			passed = 3
		}
		l.passed, l.farthest = append(l.passed, passed), append(l.farthest, 0)
		l.scan(passed < 2)
	}
	for i := len(l.nodes) - 1; i > 0; i-- {
		at, isKept := &l.nodes[i], l.place[l.nodes[i].vertex] >= 0
		if !at.open || l.passed[i] == 0 {
			continue
		}
		if isKept && l.passed[i] == 1 {
			ahead := min(max(l.farthest[i]-at.hops, l.stub), l.local)
			l.found = append(l.found, link{at.length, l.place[at.vertex], at.hops, ahead})
			continue
		}
		for p := at.parents; p >= 0; p = l.parents[p].next {
			reach := at.hops
			if !isKept && l.ahead != nil {
				reach += l.ahead[l.parents[p].arc]
			}
			parent := l.parents[p].node
			l.farthest[parent] = max(l.farthest[parent], l.farthest[i], reach)
		}
	}
	slices.SortFunc(l.found, func(a, b link) int { return cmp.Compare(a.to, b.to) })
	return slices.Clone(l.found)
}
