package cover

import (
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
)

// takeShortcut starts the rounds in a way that suits a graph with vertices of
// very high degree, where searching from every vertex takes far more than linear
// time. It returns the estimate of what is left to do.
func (r *rounds) takeShortcut(ctx context.Context, e demand.Estimate, t tuning) (demand.Estimate, error) {
	// Crossing hubs takes quadratic time, so that shortcut pays off much sooner.
	if e.Work > t.costly/16 {
		if r.isHub = findHubs(r.net, t.hubDegree); r.isHub != nil {
			return r.startWithHubs(ctx, t.quota/4)
		}
	}
	if e.Work > t.costly {
		return e, r.startWithEdges(ctx)
	}
	return e, nil
}

// startWithEdges stores the demands that are a single edge, if they stand for
// nearly all the others.
func (r *rounds) startWithEdges(ctx context.Context) (err error) {
	r.beyondEdges, r.byEdges, err = r.lister.ListEdges(ctx, r.store)
	return err
}

// runByEdges is run for demands that startWithEdges has stored. Gates that meet
// those leave very few others open, so the others are listed only at the end.
func (r *rounds) runByEdges(ctx context.Context, level int, t tuning, progress span) error {
	clear(r.fixed)
	r.pending = r.beyondEdges
	// Visits miss the cache once there are millions of members, so those get fewer.
	members := float64(r.solver.Demands().Members())
	work := effortScale(level) * (t.work + 16*(members+min(members, 1e6)))
	if err := r.chooseAndBound(ctx, work, work, progress.cut(0.7)); err != nil {
		return err
	}
	return r.finish(ctx, t.quota, progress)
}

// findHubs marks the vertices of high degree, if nearly every edge has one as an
// end and they are too few to be a dense core. Otherwise it returns nil.
func findHubs(net *demand.Graph, leastDegree int) []bool {
	isHub, hubs := make([]bool, net.Len()), 0
	for v := range int32(net.Len()) {
		if isHub[v] = net.Degree(v) >= leastDegree; isHub[v] {
			hubs++
		}
	}
	atHubs := 0
	for v := range int32(net.Len()) {
		for _, w := range net.Forward.Neighbors(v) {
			if isHub[v] || isHub[w] {
				atHubs++
			}
		}
	}
	if hubs == 0 || 20*hubs > net.Len() || 10*atHubs < 9*len(net.Forward.Targets) {
		return nil
	}
	return isHub
}

// startWithHubs chooses gates for a few neighbours of each hub: those of lowest
// degree, whose demands leave the least choice. Hubs that become gates stay fixed
// in all later rounds, and a search ends once all its paths have reached one.
func (r *rounds) startWithHubs(ctx context.Context, quota float64) (demand.Estimate, error) {
	all := r.pending
	for _, perHub := range []int{2, 16} {
		sample := make([]bool, r.net.Len())
		for _, hub := range marked(r.isHub) {
			near := slices.Clone(r.net.Backward.Neighbors(hub))
			slices.SortStableFunc(near, func(u, v int32) int { return r.net.Degree(u) - r.net.Degree(v) })
			for _, v := range near[:min(perHub, len(near))] {
				sample[v] = true
			}
		}
		r.pending = marked(sample)
		if err := r.list(ctx, quota, span{}); err != nil {
			return demand.Estimate{}, err
		}
		if err := r.choose(ctx, 0, span{}); err != nil {
			return demand.Estimate{}, err
		}
		for v, isHub := range r.isHub {
			r.fixed[v] = isHub && r.solver.Gate[v]
		}
	}
	r.pending = all
	return r.lister.Estimate(ctx, r.fixed)
}

// withHubs returns the gates to fix, and the hubs that are gates too.
func (r *rounds) withHubs(gates []int32) []int32 {
	gates = slices.Clip(gates)
	for v, isHub := range r.isHub {
		if isHub && r.solver.Gate[v] {
			gates = append(gates, int32(v))
		}
	}
	return gates
}
