package hitting

import (
	"context"
	"slices"
)

// Whole is the share that stands for 1.
const Whole = 1 << 20

// A Packing gives each demand a share, in units of 1/[Whole].
type Packing []int32

// Bound returns the total of the shares, rounded up.
func (p Packing) Bound() int {
	var total int64
	for _, share := range p {
		total += int64(share)
	}
	return int((total + Whole - 1) / Whole)
}

// LowerBound returns the proof of a size that every hitting set of the demands, which are on n
// vertices, must reach. It refines the proof for about the given work, counted
// in members visited, and for at least 16 passes over them.
//
// The proof is a fractional packing. Each demand gets a share, and the shares of
// the demands that hold any one vertex add up to at most 1. A gate thus accounts
// for at most 1 of their total, and the gates together for all of it. Demands that
// share no vertex, with 1 each, are the simplest case.
func LowerBound(ctx context.Context, n int, demands *List, work int64) (Packing, error) {
	const firstProof, lastProof = 16, 1024
	m := newPrimalDual(n, demands)
	var best Packing
	for pass := 1; pass <= firstProof || work > 0 && pass <= lastProof; pass++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		work -= m.iterate()
		if pass >= firstProof && (work <= 0 || pass&(pass-1) == 0) {
			packed := m.pack()
			if packed.Bound() == best.Bound() {
				break
			}
			if packed.Bound() > best.Bound() {
				best = packed
			}
		}
	}
	return best, nil
}

// A primalDual approximates the best shares by multiplicative updates. A vertex's
// price rises while its load is above 1, and a demand's share rises while the
// prices of its members add up to less than 1. At a fixed point, prices and
// shares are optimal for the linear relaxation and its dual.
type primalDual struct {
	demands *List
	active  []weighted
	load    []float32 // the shares of the demands that hold each vertex
	// price counts the last change in base twice. This extrapolation damps
	// the oscillation between shares and prices.
	base, price []float32
}

type weighted struct {
	demand int32
	share  float32
}

func newPrimalDual(n int, demands *List) *primalDual {
	price := slices.Repeat([]float32{float32(demands.Len()) / float32(demands.Members()+1)}, n)
	m := &primalDual{demands, make([]weighted, demands.Len()), make([]float32, n), slices.Clone(price), price}
	for d := range int32(len(m.active)) {
		m.active[d] = weighted{d, 1 / float32(len(demands.At(d)))}
	}
	return m
}

// iterate updates the shares and then the prices, and returns the work done.
func (m *primalDual) iterate() (work int64) {
	// Tiny shares are dropped, which makes later passes much cheaper.
	const leastShare, leastPrice = 1e-5, 1e-3
	clear(m.load)
	kept := m.active[:0]
	for _, b := range m.active {
		members := m.demands.At(b.demand)
		work += int64(len(members))
		var cost float32
		for _, v := range members {
			cost += m.price[v]
		}
		if b.share /= cost; b.share >= leastShare {
			for _, v := range members {
				m.load[v] += b.share
			}
			kept = append(kept, b)
		}
	}
	m.active = kept
	for v, load := range m.load {
		m.base[v] = max(m.base[v]*load, leastPrice)
		m.price[v] = max(m.base[v]*load, leastPrice)
	}
	return work + int64(len(m.load))
}

// pack turns the shares into a packing. It counts
// in integers and checks each share against the room left, so the bound holds
// whatever the floating-point shares were.
func (m *primalDual) pack() Packing {
	room := slices.Repeat([]int32{Whole}, len(m.load))
	packing := make(Packing, m.demands.Len())
	grant := func(d, share int32) {
		members := m.demands.At(d)
		for _, v := range members {
			if share = min(share, room[v]); share <= 0 {
				return
			}
		}
		for _, v := range members {
			room[v] -= share
		}
		packing[d] += share
	}
	for _, b := range m.active {
		var heaviest float32
		for _, v := range m.demands.At(b.demand) {
			heaviest = max(heaviest, m.load[v])
		}
		grant(b.demand, int32(b.share/heaviest*Whole))
	}
	for _, b := range m.active {
		grant(b.demand, Whole)
	}
	for d := range int32(m.demands.Len()) {
		grant(d, Whole)
	}
	return packing
}
