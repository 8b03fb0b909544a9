package cover

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

var errNoRoom = errors.New("the demands do not fit in the memory budget")

// rounds solves a problem while storing few of its demands. A round fixes the
// most useful gates, lists the demands that those leave open, and lets the
// solver choose the other gates freely.
//
// Between rounds, every demand holds a fixed gate, or contains a stored demand, or
// contains one that ends at a pending source. So once every fixed vertex is a gate
// and nothing is pending, gates that meet the stored demands meet them all.
type rounds struct {
	*problem
	solver   *hitting.Solver
	fixed    []bool
	isHub    []bool // nil unless hubs stay fixed
	pending  []int32
	complete bool // every demand contains a stored one, so none need be fixed

	// With byEdges, every demand contains a stored edge or ends at one of beyondEdges.
	byEdges     bool
	beyondEdges []int32

	members float64 // that all demands are estimated to have
	random  *rand.Rand
	bound   int
	packing hitting.Packing // proves bound
}

// inRounds returns a minimal set of gates, or errNoRoom. It sizes its samples
// for the planned number of bytes.
func (p *problem) inRounds(ctx context.Context, effort int, planned int64, t tuning, progress span) (Result, error) {
	pending := p.net.Ends(p.rule)
	if len(pending) == 0 {
		return Result{}, nil
	}
	if p.room(p.budget, &hitting.List{}) <= 0 {
		return Result{}, errNoRoom
	}
	estimate, err := p.lister.Estimate(ctx, make([]bool, p.net.Len()))
	if err != nil {
		return Result{}, err
	}
	r := &rounds{
		problem: p, solver: hitting.NewSolver(p.net.Len()), fixed: make([]bool, p.net.Len()),
		pending: pending, members: estimate.Members, random: rand.New(rand.NewPCG(1, 1)),
	}
	r.solver.KeepPairs = p.certify
	if estimate, err = r.takeShortcut(ctx, estimate, t); err != nil {
		return Result{}, err
	}
	var best Result
	for level := 1; level <= effort && (level == 1 || len(best.Gates) > r.bound); level++ {
		// Each level takes about three times as long as all before it.
		part := progress.cut(3 / (effortScale(effort-level+2) - 1))
		if r.byEdges {
			err = r.runByEdges(ctx, level, t, part)
		} else {
			err = r.run(ctx, level, p.plan(level, estimate, p.room(planned, r.solver.Demands()), t), part)
		}
		if errors.Is(err, errNoRoom) && level > 1 {
			best.Notices = []string{fmt.Sprintf("The search for fewer gates stopped at effort %d, to stay within the memory budget of %s (--max-memory).",
				level-1, words.Bytes(p.budget))}
			break
		}
		if err != nil {
			return Result{}, err
		}
		if level == 1 || r.solver.Gates() < len(best.Gates) {
			best.Gates = p.original(r.solver.Gate)
		}
	}
	best.LowerBound = r.bound
	for d, share := range r.packing {
		if p.certify && share > 0 {
			best.Proof = append(best.Proof, p.share(r.solver.Demands(), int32(d), share))
		}
	}
	return best, nil
}

// run does one level of effort.
func (r *rounds) run(ctx context.Context, level int, steps []step, progress span) error {
	var quota float64
	for _, s := range steps {
		quota += s.quota
	}
	held := r.solver.Demands()
	r.solver.Reserve(int(max(0, min(quota, r.members-float64(held.Members()), r.room(r.budget, held)))))

	for i, s := range steps {
		round := progress.cut(1 / (float64(len(steps)-i) + 0.5))
		r.fixGates(s.fixed, level > 1)
		if err := r.list(ctx, s.quota, round.cut(0.6)); err != nil {
			return err
		}
		r.complete = r.complete || s.fixed == 0 && r.isHub == nil && len(r.pending) == 0
		if i == len(steps)-1 || r.complete && s.work > 0 || s.mayEnd && len(r.pending) <= r.net.Len()/8 {
			if err := r.chooseAndBound(ctx, s.work, 2*s.work, round); err != nil {
				return err
			}
			break
		}
		if err := r.choose(ctx, s.work, round); err != nil {
			return err
		}
	}
	return r.finish(ctx, steps[len(steps)-1].quota, progress)
}

// finish fixes every gate and meets what is still open, until nothing is.
// It terminates because each pass but the last stores a new demand.
func (r *rounds) finish(ctx context.Context, quota float64, progress span) error {
	for r.fixGates(1, false); len(r.pending) > 0; r.fixGates(1, false) {
		if err := r.list(ctx, quota, progress.cut(0.5)); err != nil {
			return err
		}
		if err := r.choose(ctx, 0, span{}); err != nil {
			return err
		}
	}
	return nil
}

// fixGates fixes a share of the gates: those that alone meet the most stored
// demands. With vary set, the counts are perturbed, so that rounds differ.
func (r *rounds) fixGates(share float64, vary bool) {
	if r.complete {
		return
	}
	gates := marked(r.solver.Gate)
	if share < 1 {
		merit := r.solver.Alone()
		if vary {
			for _, v := range gates {
				merit[v] *= 4 + r.random.Int32N(8)
			}
		}
		slices.SortFunc(gates, func(a, b int32) int { return cmp.Or(cmp.Compare(merit[b], merit[a]), int(a-b)) })
		gates = r.withHubs(gates[:int(share*float64(len(gates)))])
	}
	for _, v := range gates {
		r.fixed[v] = false
	}
	loosened := marked(r.fixed)
	clear(r.fixed)
	for _, v := range gates {
		r.fixed[v] = true
	}
	pending := r.net.EndsNear(loosened, r.rule, r.fixed)
	for _, v := range r.pending {
		pending[v] = true
	}
	r.pending = marked(pending)
}

// list stores demands that hold no fixed gate, up to about a quota of members.
func (r *rounds) list(ctx context.Context, quota float64, progress span) (err error) {
	r.pending, err = r.lister.List(ctx, demand.Request{
		Sources: r.pending, Gate: r.fixed, Quota: quota / float64(max(1, len(r.pending))), Group: demand.MaxGroup,
		Progress: progress.report,
		Take:     r.store,
	})
	return err
}

func (r *rounds) store(demands *hitting.List) error {
	if r.room(r.budget, r.solver.Demands()) < float64(demands.Members()) {
		return errNoRoom
	}
	r.solver.Add(demands)
	return nil
}

// choose meets the stored demands with gates of which none can be dropped.
func (r *rounds) choose(ctx context.Context, work float64, progress span) error {
	if err := r.solver.Cover(ctx); err != nil {
		return err
	}
	r.solver.Prune()
	if work == 0 {
		return nil
	}
	err := r.solver.Improve(ctx, r.fixed, int64(work), progress.report)
	r.solver.Prune()
	return err
}

// chooseAndBound is choose for a last round. The solver uses one core, so the
// lower bound is computed in parallel with it.
func (r *rounds) chooseAndBound(ctx context.Context, work, boundWork float64, progress span) error {
	var packing hitting.Packing
	var errs [2]error
	err := parallel.For(ctx, parallel.Workers(), 2, 1, func(_, task, _ int) {
		if task == 0 {
			errs[0] = r.choose(ctx, work, progress)
		} else {
			packing, errs[1] = hitting.LowerBound(ctx, r.net.Len(), r.solver.Demands(), int64(boundWork))
		}
	})
	if bound := packing.Bound(); bound > r.bound {
		r.bound, r.packing = bound, packing
	}
	return cmp.Or(errs[0], errs[1], err)
}
