package gategraph

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// ErrTooManyLinks reports that [Links] stopped at its limit.
var ErrTooManyLinks = errors.New("too many links")

// Links returns the links between the rising gates, ordered by their ends: the
// pairs fewer than epsilon hops apart with no gate inside a best path. It gives
// up once it holds more than limit.
//
// It searches once from each gate, on all cores, and each search ends as soon
// as all its paths have passed a gate. It calls done with the number of gates
// searched since the last call, from any goroutine.
func Links[L LinkOf](ctx context.Context, g *graph.Graph, gates []int32, epsilon, limit int, done func(gates int)) ([]L, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	batches := make([][]L, (len(gates)+batchSize-1)/batchSize)
	var total atomic.Int64
	err := eachBatch(ctx, g, gates, epsilon, func(batch int, rows [][]Link, count int) {
		if total.Add(int64(count)) > int64(limit) {
			stop(ErrTooManyLinks)
			return
		}
		links := make([]L, 0, count)
		for _, row := range rows {
			slices.SortFunc(row, ByEnds)
			for _, l := range row {
				links = append(links, L(l))
			}
		}
		batches[batch] = links
		done(len(rows))
	})
	if err != nil {
		return nil, context.Cause(ctx)
	}
	return slices.Concat(batches...), nil
}

// CountLinks counts what [Links] would return, without storing it.
func CountLinks(ctx context.Context, g *graph.Graph, gates []int32, epsilon int) (int, error) {
	var total atomic.Int64
	err := eachBatch(ctx, g, gates, epsilon, func(_ int, _ [][]Link, count int) { total.Add(int64(count)) })
	return int(total.Load()), err
}

// batchSize is the number of searches that share a machine word.
const batchSize = 64

// A linker appends to rows[i] the links from sources[i] to other gates: to
// higher ones only, unless the graph is directed.
type linker func(ctx context.Context, sources []int32, rows [][]Link)

// eachBatch calls found, from any goroutine, with a row of links for each gate
// of a batch, and the number of links in all the rows.
func eachBatch(ctx context.Context, g *graph.Graph, gates []int32, epsilon int, found func(batch int, rows [][]Link, count int)) error {
	isGate := Mark(g.NumVertices(), gates)
	workers := make([]struct {
		link linker
		rows [batchSize][]Link
	}, ball.Workers(g))
	return parallel.For(ctx, len(workers), len(gates), batchSize, func(worker, from, to int) {
		w := &workers[worker]
		if w.link == nil {
			w.link = newLinker(g, isGate, epsilon-1)
		}
		rows, count := w.rows[:to-from], 0
		w.link(ctx, gates[from:to], rows)
		for _, row := range rows {
			count += len(row)
		}
		found(from/batchSize, rows, count)
		for i := range rows {
			rows[i] = rows[i][:0]
		}
	})
}

func newLinker(g *graph.Graph, isGate []bool, maxHops int) linker {
	if !g.HasLengths() {
		return newWave(g, isGate, maxHops).link
	}
	around := ball.New(g)
	return func(ctx context.Context, sources []int32, rows [][]Link) {
		for i, x := range sources {
			if ctx.Err() != nil {
				return
			}
			for _, y := range around.Open(x, maxHops, isGate) {
				if isGate[y] && (y > x || y < x && g.Directed()) {
					rows[i] = append(rows[i], Link{x, y, around.Distance(y)})
				}
			}
		}
	}
}
