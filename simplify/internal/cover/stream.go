package cover

import (
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
)

// stream meets the open demands of each batch of sources as they are found, and
// then forgets them. It takes O(n) memory and about two searches from each vertex.
// The gates are valid but not minimal, and the lower bound is a rough one.
func (p *problem) stream(ctx context.Context, progress span) (Result, error) {
	n := p.net.Len()
	s := streamer{problem: p, gate: make([]bool, n), packed: make([]bool, n), local: make([]int32, n)}
	for sources := p.net.Ends(p.rule); len(sources) > 0; {
		var err error
		sources, err = p.lister.List(ctx, demand.Request{
			Sources: sources, Gate: s.gate, Quota: 4 * float64(p.rule.Least()), Group: 16,
			Take:     func(demands *hitting.List) error { return s.meet(ctx, demands) },
			Progress: progress.cut(0.6).report,
		})
		if err != nil {
			return Result{}, err
		}
	}
	return Result{Gates: p.original(s.gate), LowerBound: s.disjoint, Proof: s.proof}, nil
}

type streamer struct {
	*problem
	gate     []bool
	packed   []bool // the members of demands that share no vertex
	disjoint int    // the number of those demands
	proof    []Share
	local    []int32 // a vertex's number in the batch at hand, plus one
}

// meet covers a batch greedily, as a problem of its own on the few vertices in it.
func (s *streamer) meet(ctx context.Context, demands *hitting.List) error {
	var open hitting.List
	var vertices, renumbered []int32
	for d := range int32(demands.Len()) {
		members := demands.At(d)
		if s.pack(members) && s.certify {
			s.proof = append(s.proof, s.share(demands, d, hitting.Whole))
		}
		if anyMarked(members, s.gate) {
			continue
		}
		renumbered = renumbered[:0]
		for _, v := range members {
			if s.local[v] == 0 {
				vertices = append(vertices, v)
				s.local[v] = int32(len(vertices))
			}
			renumbered = append(renumbered, s.local[v]-1)
		}
		open.Append(renumbered)
	}
	solver := hitting.NewSolver(len(vertices))
	solver.Add(&open)
	err := solver.Cover(ctx)
	solver.Prune()
	for i, v := range vertices {
		s.gate[v], s.local[v] = solver.Gate[i], 0
	}
	return err
}

// pack counts a demand toward the bound, if it shares no vertex with those that count.
func (s *streamer) pack(members []int32) bool {
	if anyMarked(members, s.packed) {
		return false
	}
	s.disjoint++
	for _, v := range members {
		s.packed[v] = true
	}
	return true
}

func anyMarked(vertices []int32, marks []bool) bool {
	return slices.ContainsFunc(vertices, func(v int32) bool { return marks[v] })
}
