package stack

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

type link struct {
	length          int64
	to, hops, ahead int32
}

// link searches from each kept vertex for its links and their tails ahead.
func (o *Overlay) link(ctx context.Context, below *arcs, kept []int32, epsilon int, tight bool) (*arcs, error) {
	place := slices.Repeat([]int32{-1}, below.Len())
	for i, x := range kept {
		place[x] = int32(i)
	}
	settings := linker{place: place, depth: 2, shortest: int32(o.Epsilon - 1), longest: int32(epsilon - 1)}
	if !tight {
		settings.depth, settings.shortest = 1, settings.longest
	}
	rows, linkers := make([][]link, len(kept)), make([]*linker, o.workers)
	err := parallel.For(ctx, o.workers, len(kept), 16, func(worker, from, to int) {
		if linkers[worker] == nil {
			l := settings
			l.tree, linkers[worker] = newTree(below, o.byHops), &l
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
	depth int32   // a path is followed until it has passed so many kept gates
	// The range of a tail. One that passes no gate of the lower level is local
	// there, and no search sees it. Any is local among the kept gates.
	shortest, longest int32

	trails []trail // indexed like the tree's nodes
	found  []link
}

// A trail describes the best paths that end at a node.
type trail struct {
	// passed is the most kept gates on one of them, with the node but not the source.
	passed int32
	// farthest is the most hops from the source to a vertex beyond the node that
	// has only one kept gate on the way.
	farthest int32
}

// from returns the links that leave source. It searches until every path has
// passed two kept gates, and then works back to the first of them.
func (l *linker) from(source int32) []link {
	l.search(source)
	l.found = l.found[:0]
	for i := len(l.nodes) - 1; i > 0; i-- {
		at, t := &l.nodes[i], l.trails[i]
		if !at.open || t.passed == 0 {
			continue
		}
		isKept := l.place[at.vertex] >= 0
		if isKept && t.passed == 1 {
			l.found = append(l.found, link{l.distance(at), l.place[at.vertex], at.hops, min(max(t.farthest-at.hops, l.shortest), l.longest)})
			continue
		}
		for p := at.parents; p >= 0; p = l.parents[p].next {
			reach := at.hops
			if !isKept && l.ahead != nil {
				reach += l.ahead[l.parents[p].arc]
			}
			before := &l.trails[l.parents[p].node]
			before.farthest = max(before.farthest, t.farthest, reach)
		}
	}
	slices.SortFunc(l.found, func(a, b link) int { return cmp.Compare(a.to, b.to) })
	return slices.Clone(l.found)
}

// search leaves open the nodes that have fewer than depth kept gates between them and the source.
func (l *linker) search(source int32) {
	l.start(source)
	l.settle()
	l.scan(true)
	l.trails = append(l.trails[:0], trail{})
	for l.settle() {
		at, passed := l.last(), int32(2)
		if at.open {
			passed = 0
			for p := at.parents; p >= 0; p = l.parents[p].next {
				passed = max(passed, l.trails[l.parents[p].node].passed)
			}
			if l.place[at.vertex] >= 0 {
				passed++
			}
		}
		l.trails = append(l.trails, trail{passed: passed})
		l.scan(passed < l.depth)
	}
}
