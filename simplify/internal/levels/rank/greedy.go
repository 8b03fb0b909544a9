package rank

import (
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// leastGain is the credit below which the sample says more of
// chance than of a vertex.
const leastGain = 5

// Order sorts candidates so that each lies on the most sampled routes that those
// before it miss. Once too few routes are left to tell, the rest follow by all the
// routes that they lie on. Ties keep their order. It takes about linear time in the
// size of the sample.
func (r *Routes) Order(candidates []int32) []int32 {
	picked, rest := r.greedy(candidates, r.carriedBy(nil), leastGain)
	return append(picked, rest...)
}

// Extend returns the candidates, best first, that each carry at least a share of
// all pairs beyond what the gates and the better candidates carry.
func (r *Routes) Extend(gates, candidates []int32, share float64) []int32 {
	picked, _ := r.greedy(candidates, r.carriedBy(gates), max(leastGain, share*r.count(r.drawn)))
	return picked
}

// greedy is lazy greedy maximum coverage, down to the least gain. It returns the
// candidates that it leaves by falling first gain.
func (r *Routes) greedy(candidates []int32, carried []laneSet, least float64) (picked, rest []int32) {
	const steps = 16 // to which a gain is rounded, per route
	key := func(i int32) int64 { return -int64(steps*r.gain(candidates[i], carried))<<32 | int64(i) }
	var queue heap.Min[int32]
	first := make([]int64, len(candidates))
	for i := range int32(len(candidates)) {
		first[i] = key(i)
		queue.Push(first[i], i)
	}
	for queue.Len() > 0 {
		old, i := queue.Pop()
		switch now := key(i); {
		case float64(-(now >> 32)) < steps*least:
			rest = append(rest, i)
		case now == old:
			picked = append(picked, candidates[i])
			r.carry(candidates[i], carried)
		default:
			queue.Push(now, i)
		}
	}
	slices.SortFunc(rest, func(a, b int32) int { return cmp.Compare(first[a], first[b]) })
	for j, i := range rest {
		rest[j] = candidates[i]
	}
	return picked, rest
}

// gain estimates the routes that v lies on among those not yet carried. A route
// counts 2 in its far half, and 1 at its middle.
func (r *Routes) gain(v int32, carried []laneSet) (gain float64) {
	for _, at := range r.visits[r.net.place(v)] {
		if open := at.routes.without(carried[at.bundle]); open != (laneSet{}) {
			gain += r.weights[at.bundle] * float64(open.countBelow(at.beyond)+open.countBelow(at.middle))
		}
	}
	return gain
}

func (r *Routes) carry(v int32, carried []laneSet) {
	for _, at := range r.visits[r.net.place(v)] {
		carried[at.bundle].add(at.routes)
	}
}

// Carried returns the share of the sampled pairs that have one of the candidates
// on a shortest route. It flatters candidates that were picked by this sample.
func (r *Routes) Carried(candidates []int32) float64 {
	return r.count(r.carriedBy(candidates)) / max(r.count(r.drawn), 1)
}

// carriedBy returns, for each bundle, the routes that hold one of the candidates.
func (r *Routes) carriedBy(candidates []int32) []laneSet {
	carried := make([]laneSet, len(r.drawn))
	for _, v := range candidates {
		r.carry(v, carried)
	}
	return carried
}

func (r *Routes) count(byBundle []laneSet) (total float64) {
	for i, routes := range byBundle {
		total += r.weights[i] * float64(routes.countBelow(lanes))
	}
	return total
}
