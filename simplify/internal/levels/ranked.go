package levels

import (
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/levels/rank"
)

const (
	// fineEnough is the gates, per gate of level 0, from which an exact level can
	// stand in for the original when routes are sampled.
	fineEnough = 20
	// exactWorth is the share of routes that level 0 may give up to be exact.
	exactWorth = 0.01
	// A lone level takes any of the hubs of highest degree that carries a further
	// hubWorth of all routes.
	hubs, hubWorth = 1000, 0.002
)

// rankAbove puts ranked levels above the exact ones until the top is small enough.
// It also returns the gates of the first exact level, most important first.
func (b *builder) rankAbove(ctx context.Context, pairs *rank.Pairs, levels []*Level) (_ []*Level, leading []int32, err error) {
	exactTop := len(levels[0].Gates) <= b.top
	candidates := levels[0]
	if exactTop {
		candidates = levels[1]
	}
	r, err := rank.Sample(ctx, pairs, b.network(levels), candidates.Gates, b.workers, b.stage)
	if err != nil {
		return nil, nil, err
	}
	leading = r.Order(candidates.byLinks())
	if exactTop {
		if r.Carried(levels[0].Gates) >= r.Carried(leading[:b.top])-exactWorth {
			return levels, r.Order(levels[0].byLinks()), nil
		}
		levels = levels[1:]
	}
	for len(levels[0].Gates) > b.top {
		l := &Level{Gates: slices.Sorted(slices.Values(leading[:b.nextSize(len(levels[0].Gates), MostGrowth)]))}
		done := b.stage("Linking a ranked level", 1)
		l.Territory = gategraph.Territories(b.g, l.Gates)
		if l.Links, err = r.Links(ctx, b.g, l.Gates, l.Territory, b.workers); err != nil {
			return nil, nil, err
		}
		done(1)
		levels = slices.Insert(levels, 0, l)
	}
	return levels, leading, nil
}

// rankAlone returns the gates of the only level, most important first. A least
// gate set may skip a hub whose routes are all local, which a map should show, so
// in a large graph the level takes such hubs too. It stays exact.
func (b *builder) rankAlone(ctx context.Context, pairs *rank.Pairs, l *Level) (leading []int32, err error) {
	if len(l.Gates) == 0 {
		return nil, nil
	}
	var candidates []int32
	if n := b.g.NumVertices(); b.mayGrow && n > MostGrowth*b.top {
		candidates = byDegree(b.g)[:min(hubs, n)]
	}
	r, err := rank.Sample(ctx, pairs, rank.Original(b.g), slices.Concat(l.Gates, candidates), b.workers, b.stage)
	if err != nil {
		return nil, err
	}
	// Any vertex is an end of 2/n of the routes, which is no reason to take it.
	added := r.Extend(l.Gates, candidates, max(hubWorth, 4/float64(b.g.NumVertices())))
	leading = r.Order(append(l.byLinks(), added[:min(len(added), b.top-len(l.Gates))]...))
	if len(leading) > len(l.Gates) {
		l.Gates = slices.Sorted(slices.Values(leading))
		l.Territory = gategraph.Territories(b.g, l.Gates)
		l.Links, err = gategraph.Links[gategraph.Link](ctx, b.g, l.Gates, l.Epsilon, math.MaxInt, func(int) {})
	}
	return leading, err
}

// network returns the smallest one that is fine enough to sample routes in.
func (b *builder) network(levels []*Level) rank.Network {
	for _, l := range levels {
		if l.overlay != nil && len(l.Gates) >= fineEnough*b.top {
			return rank.StandIn(l.overlay.Graph(), l.Gates, l.Territory)
		}
	}
	return rank.Original(b.g)
}
