package levels

import (
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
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

// A ranking holds sampled routes, and maps their network's vertices to the original's.
type ranking struct {
	*rank.Routes
	gates []int32 // the network's vertices, or nil if it is the original
	place []int32 // the inverse of gates
}

// rankAbove puts ranked levels above the exact ones until the top is small enough.
// It also returns the gates of the first exact level, most important first.
func (b *builder) rankAbove(ctx context.Context, pairs *rank.Pairs, levels []*Level) (_ []*Level, leading []int32, err error) {
	exactTop := len(levels[0].Gates) <= b.top
	candidates := levels[0]
	if exactTop {
		candidates = levels[1]
	}
	r, err := b.sample(ctx, pairs, levels, candidates.Gates)
	if err != nil {
		return nil, nil, err
	}
	leading = r.order(candidates.byLinks())
	if exactTop {
		if r.carried(levels[0].Gates) >= r.carried(leading[:b.top])-exactWorth {
			return levels, r.order(levels[0].byLinks()), nil
		}
		levels = levels[1:]
	}
	for len(levels[0].Gates) > b.top {
		l := &Level{Gates: slices.Sorted(slices.Values(leading[:b.nextSize(len(levels[0].Gates), MostGrowth)]))}
		done := b.stage("Linking a ranked level", 1)
		l.Territory = gategraph.Territories(b.g, l.Gates)
		if l.Links, err = r.Links(ctx, b.g, l.Gates, l.Territory, r.original, b.workers); err != nil {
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
	r, err := b.sample(ctx, pairs, nil, slices.Concat(l.Gates, candidates))
	if err != nil {
		return nil, err
	}
	// Any vertex is an end of 2/n of the routes, which is no reason to take it.
	added := r.Extend(l.Gates, candidates, max(hubWorth, 4/float64(b.g.NumVertices())))
	leading = r.order(append(l.byLinks(), added[:min(len(added), b.top-len(l.Gates))]...))
	if len(leading) > len(l.Gates) {
		l.Gates = slices.Sorted(slices.Values(leading))
		l.Territory = gategraph.Territories(b.g, l.Gates)
		l.Links, err = gategraph.Links[gategraph.Link](ctx, b.g, l.Gates, l.Epsilon, math.MaxInt, func(int) {})
	}
	return leading, err
}

// sample traces routes in the smallest network that is fine enough. On a level's
// links, each end of a pair moves to the gate of its territory.
func (b *builder) sample(ctx context.Context, pairs *rank.Pairs, levels []*Level, candidates []int32) (r ranking, err error) {
	net, place := csr.From(b.g), func(v int32) int32 { return v }
	for _, l := range levels {
		if l.overlay != nil && len(l.Gates) >= fineEnough*b.top && len(l.Gates) > len(candidates) {
			r.gates, r.place = l.Gates, gategraph.Places(l.Gates)
			net = l.overlay.Graph()
			place = func(v int32) int32 {
				if l.Territory[v] < 0 {
					return -1
				}
				return r.place[l.Territory[v]]
			}
			break
		}
	}
	r.Routes, err = rank.Sample(ctx, pairs, net, place, gategraph.Mark(net.Forward.Len(), r.places(candidates)), b.workers, b.stage)
	return r, err
}

func (r *ranking) original(x int32) int32 {
	if r.gates == nil {
		return x
	}
	return r.gates[x]
}

func (r *ranking) places(gates []int32) []int32 {
	if r.gates == nil {
		return gates
	}
	places := make([]int32, len(gates))
	for i, x := range gates {
		places[i] = r.place[x]
	}
	return places
}

func (r *ranking) order(gates []int32) []int32 {
	order := r.Order(r.places(gates))
	for i, x := range order {
		order[i] = r.original(x)
	}
	return order
}

func (r *ranking) carried(gates []int32) float64 { return r.Carried(r.places(gates)) }
