package rank

import (
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// leastGain is the credit, in half routes, below which the sample says more of
// chance than of a vertex.
const leastGain = 5

// Order sorts candidates so that each lies on the most sampled routes that those
// before it miss. This is lazy greedy maximum coverage. Once too few routes are
// left to tell, the rest follow by all the routes that they lie on. Ties keep
// their order. It takes about linear time in the size of the sample.
func (r *Routes) Order(candidates []int32) []int32 {
	carried := make([]laneSet, len(r.drawn))
	key := func(i int) int64 { return -r.gain(candidates[i], carried)<<32 | int64(i) }
	var queue heap.Min[int]
	first := make([]int64, len(candidates))
	for i := range candidates {
		first[i] = key(i)
		queue.Push(first[i], i)
	}
	order := make([]int32, 0, len(candidates))
	var rest []int
	for queue.Len() > 0 {
		old, i := queue.Pop()
		switch now := key(i); {
		case -(now >> 32) < leastGain:
			rest = append(rest, i)
		case now == old:
			order = append(order, candidates[i])
			r.carry(candidates[i], carried)
		default:
			queue.Push(now, i)
		}
	}
	slices.SortFunc(rest, func(a, b int) int { return cmp.Compare(first[a], first[b]) })
	for _, i := range rest {
		order = append(order, candidates[i])
	}
	return order
}

// gain returns v's credit for the routes not yet carried.
func (r *Routes) gain(v int32, carried []laneSet) (gain int64) {
	for _, at := range r.visits[v] {
		if open := at.routes.without(carried[at.source]); open != (laneSet{}) {
			gain += int64(open.countBelow(at.beyond) + open.countBelow(at.middle))
		}
	}
	return gain
}

func (r *Routes) carry(v int32, carried []laneSet) {
	for _, at := range r.visits[v] {
		carried[at.source].add(at.routes)
	}
}

// Carried returns the share of the sampled pairs that have one of the candidates
// on a shortest route. It flatters candidates that were picked by this sample.
func (r *Routes) Carried(candidates []int32) float64 {
	carried := make([]laneSet, len(r.drawn))
	for _, v := range candidates {
		r.carry(v, carried)
	}
	var some, all int
	for i, drawn := range r.drawn {
		some, all = some+carried[i].countBelow(lanes), all+drawn.countBelow(lanes)
	}
	return float64(some) / float64(max(all, 1))
}
