package verify

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// A Share is a pair's part in the proof of a lower bound.
type Share struct{ From, To, Share int32 }

// Loads returns, for each vertex, the sum of the shares of the pairs that it lies
// between. If some pairs are not epsilon hops apart, it returns the lowest of
// them instead. It sorts shares, and calls done with the number newly checked.
//
// It costs one search of epsilon hops from each distinct From, by package ball,
// which plays no part in finding the bound.
func Loads(ctx context.Context, g *graph.Graph, epsilon int, shares []Share, done func(shares int)) (loads []int64, stray *Share, err error) {
	slices.SortFunc(shares, func(a, b Share) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	loads = make([]int64, g.NumVertices())
	isStray := make([]bool, len(shares))
	workers := make([]*loader, ball.Workers(g))
	err = parallel.For(ctx, len(workers), len(shares), 256, func(worker, from, to int) {
		if workers[worker] == nil {
			workers[worker] = &loader{ball: ball.New(g), source: -1, isEnd: make([]bool, len(loads)), marks: make([]bool, len(loads))}
		}
		for i := from; i < to && ctx.Err() == nil; i++ {
			isStray[i] = !workers[worker].add(loads, shares[i], epsilon)
		}
		done(to - from)
	})
	if i := slices.Index(isStray, true); i >= 0 {
		return nil, &shares[i], err
	}
	return loads, nil, err
}

// A loader is the scratch space of one goroutine.
type loader struct {
	ball         *ball.Ball
	source       int32   // of the last search
	found        []int32 // by that search
	isEnd, marks []bool  // isEnd marks the vertices epsilon hops from source
	between      []int32
}

// add adds a pair's share to the loads, and reports whether the pair is epsilon hops apart.
func (l *loader) add(loads []int64, s Share, epsilon int) bool {
	if s.From != l.source {
		for _, v := range l.found {
			l.isEnd[v] = false
		}
		l.source, l.found = s.From, l.ball.Open(s.From, epsilon, nil)
		for _, v := range l.found {
			l.isEnd[v] = l.ball.Hops(v) == epsilon
		}
	}
	if !l.isEnd[s.To] {
		return false
	}
	l.between = l.ball.AppendBetween(l.between[:0], s.To, l.marks)
	for _, v := range l.between {
		atomic.AddInt64(&loads[v], int64(s.Share))
	}
	return true
}
