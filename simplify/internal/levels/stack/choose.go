package stack

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

const (
	// defaultQuota is the members to list per gate and round. Roads seldom have
	// more; on meshes the demands left out are almost all met by chance.
	defaultQuota = 200
	// localSearch is the work of local search per listed member. Eight times as
	// much saves about 2% of the gates.
	localSearch = 12
)

// LeastEpsilon returns the least epsilon that the level above o can have. From
// there on, a pair has two of o's gates between it.
func (o *Overlay) LeastEpsilon() int { return 2*o.Epsilon - 1 }

// Cost estimates the links that [Overlay.Choose] would scan in a round.
func (o *Overlay) Cost(epsilon int) float64 {
	const samples = 32
	n := len(o.Gates)
	l, chosen := o.newLister(epsilon), make([]bool, n)
	for i := range samples {
		l.search(int32((2*i+1)*n/(2*samples)), chosen)
	}
	return float64(l.work) * float64(n) / samples
}

// Choose says which of o's gates to keep, so that they are a gate set for
// epsilon, which is at least [Overlay.LeastEpsilon].
//
// It costs a search of under epsilon hops from each gate, and another from
// those that have more demands than the quota.
func (o *Overlay) Choose(ctx context.Context, epsilon int) ([]int32, error) {
	solver, listers := hitting.NewSolver(len(o.Gates)), make([]*lister, o.workers)
	sources := o.where(func(int32) bool { return true })
	for round := 0; len(sources) > 0; round++ {
		var unfinished []int32
		// Listing a block at a time bounds the memory held outside the solver.
		for block := range slices.Chunk(sources, 4096) {
			lists, left, err := o.list(ctx, listers, block, solver.Gate, epsilon)
			if err != nil {
				return nil, err
			}
			for i := range lists {
				solver.Add(&lists[i])
			}
			unfinished = append(unfinished, left...)
		}
		sources = unfinished
		if err := solver.Cover(ctx); err != nil {
			return nil, err
		}
		// Later rounds skip the demands that a gate meets, so they may drop none.
		if round == 0 {
			solver.Prune()
			if err := solver.Improve(ctx, nil, localSearch*int64(solver.Demands().Members()), func(float64) {}); err != nil {
				return nil, err
			}
			solver.Prune()
		}
	}
	return o.where(func(x int32) bool { return solver.Gate[x] }), nil
}

// list returns open demands of the sources, and the sources that have more.
func (o *Overlay) list(ctx context.Context, listers []*lister, sources []int32, chosen []bool, epsilon int) (lists []hitting.List, unfinished []int32, err error) {
	const batch = 32
	lists = make([]hitting.List, (len(sources)+batch-1)/batch)
	finished := make([]bool, len(sources))
	err = parallel.For(ctx, o.workers, len(sources), batch, func(worker, from, to int) {
		if listers[worker] == nil {
			listers[worker] = o.newLister(epsilon)
		}
		var demands hitting.List
		for i := from; i < to; i++ {
			finished[i] = listers[worker].list(&demands, sources[i], chosen, o.quota)
		}
		lists[from/batch] = demands
	})
	for i, x := range sources {
		if !finished[i] {
			unfinished = append(unfinished, x)
		}
	}
	return lists, unfinished, err
}

func (o *Overlay) newLister(epsilon int) *lister {
	return &lister{tree: newTree(o.forward, o.byHops), epsilon: int32(epsilon), directed: o.directed()}
}

// Pad adds the gates with the most links to those kept, until there are at least
// count. Whatever holds a gate set is one too.
func (o *Overlay) Pad(kept []int32, count int) []int32 {
	if len(kept) >= count {
		return kept
	}
	isKept := make([]bool, len(o.Gates))
	for _, x := range kept {
		isKept[x] = true
	}
	others := o.where(func(x int32) bool { return !isKept[x] })
	slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(o.forward.Degree(b), o.forward.Degree(a)) })
	padded := slices.Concat(kept, others[:count-len(kept)])
	slices.Sort(padded)
	return padded
}

// where returns, in rising order, the vertices of o that pass a test.
func (o *Overlay) where(test func(x int32) bool) (found []int32) {
	for x := range int32(len(o.Gates)) {
		if test(x) {
			found = append(found, x)
		}
	}
	return found
}
