package cover

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
)

// findSkipCover serves both methods that yield a k-skip cover.
func findSkipCover(ctx context.Context, g *graph.Graph, o Options, t tuning, progress span) (Result, error) {
	// The bound is on gate sets, so it has to come from their demands.
	quick := o
	quick.Effort = 0
	gateSet, err := findGates(ctx, g, quick, t, progress.cut(0.3))
	if err != nil {
		return Result{}, err
	}
	result := Result{LowerBound: gateSet.LowerBound, Proof: gateSet.Proof}
	if o.Epsilon == 2 { // each vertex is a path of one vertex
		result.Gates = marked(slices.Repeat([]bool{true}, g.NumVertices()))
		return result, nil
	}

	p, err := newProblem(demand.NewGraph(g, false), demand.Paths(o.Epsilon-1), o.MemoryBudget)
	if err != nil {
		return Result{}, err
	}
	if o.Method == Sample {
		result.Gates, err = p.sample(ctx, g, progress)
		return result, err
	}
	if result.Gates, err = p.sample(ctx, g, progress.cut(0.3)); err != nil {
		return Result{}, err
	}
	small, err := p.solve(ctx, o.Effort, t, progress)
	if len(small.Gates) <= len(result.Gates) {
		result.Gates = small.Gates
	}
	result.Notices = small.Notices
	return result, err
}

// sample visits the vertices by falling degree, and makes each a gate if a best
// path of k vertices starts there and holds none yet. It is the paper's FS, and
// costs at most a search of k-1 hops from each vertex.
func (p *problem) sample(ctx context.Context, g *graph.Graph, progress span) ([]int32, error) {
	order := p.net.Ends(p.rule)
	slices.SortFunc(order, func(a, b int32) int {
		a, b = p.net.Original[a], p.net.Original[b]
		return cmp.Or(g.Degree(b)-g.Degree(a), int(a-b))
	})
	gate := make([]bool, p.net.Len())
	for i, v := range order {
		gate[v] = p.lister.HasOpen(ctx, v, gate)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if i%1024 == 0 {
			progress.report(float64(i) / float64(len(order)))
		}
	}
	return p.original(gate), nil
}
