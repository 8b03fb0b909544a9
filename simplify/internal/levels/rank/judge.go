package rank

import (
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// A judge is one worker's scratch space. Its search marks each vertex with its
// first level, so the least mark is the first level that carries a route.
type judge struct {
	*search
	net    Network
	missed []int32 // the vertices whose routes the level at hand does not carry
	zero   int     // vertices at distance 0, the source among them

	detour  []int64         // by missed vertex: the shortest route to it that touches a gate
	queue   heap.Min[int32] // by length
	buckets [][]int32       // by hops
}

func newJudge(net Network, level []uint8) *judge {
	return &judge{net: net, search: newSearch(level), detour: make([]int64, len(level))}
}

func (j *judge) start(source int32) {
	j.run(&j.net.Forward, source)
	j.missed, j.zero = append(j.missed[:0], j.order...), 0
	for j.zero < len(j.order) && j.Distance[j.order[j.zero]] == 0 {
		j.zero++
	}
}

// judge tallies the routes from the source that level k carries, and how much
// longer than 1 their stretch is. Levels must be judged in rising order.
func (j *judge) judge(k uint8) (carried, stretch tally) {
	missed := j.missed[:0]
	for _, v := range j.missed {
		if j.least[v] > k {
			missed = append(missed, v)
		}
	}
	j.missed = missed
	j.findDetours(k)
	others := float64(len(j.order) - 1)
	carried, stretch = tally{others, others}, tally{0, float64(len(j.order) - j.zero)}
	for _, v := range missed {
		direct, through := j.Distance[v], j.detour[v]
		if through > direct && v != j.order[0] {
			carried.sum--
		}
		switch {
		case direct == 0:
		case through == dijkstra.Far:
			stretch.count--
		default:
			stretch.sum += float64(through-direct) / float64(direct)
		}
	}
	return carried, stretch
}

// findDetours finds the shortest route that touches a gate to each missed vertex.
// It comes from a vertex that is not missed, and passes only missed ones after that.
func (j *judge) findDetours(k uint8) {
	out, in := j.net.sides(false)
	for _, v := range j.missed {
		j.detour[v] = dijkstra.Far
		best := int64(dijkstra.Far)
		for arc := in.Offsets[v]; arc < in.Offsets[v+1]; arc++ {
			if before := in.Targets[arc]; j.least[before] <= k {
				best = min(best, j.Distance[before]+length(in, arc))
			}
		}
		j.offer(v, best)
	}
	scan := func(distance int64, v int32) {
		for arc := out.Offsets[v]; distance == j.detour[v] && arc < out.Offsets[v+1]; arc++ {
			if w := out.Targets[arc]; j.least[w] > k {
				j.offer(w, distance+length(out, arc))
			}
		}
	}
	for j.queue.Len() > 0 {
		scan(j.queue.Pop())
	}
	for hops := 0; hops < len(j.buckets); hops++ {
		for _, v := range j.buckets[hops] {
			scan(int64(hops), v)
		}
		j.buckets[hops] = j.buckets[hops][:0]
	}
}

func (j *judge) offer(v int32, distance int64) {
	if distance >= j.detour[v] {
		return
	}
	if j.detour[v] = distance; j.net.Forward.Lengths != nil {
		j.queue.Push(distance, v)
		return
	}
	for int(distance) >= len(j.buckets) {
		j.buckets = append(j.buckets, nil)
	}
	j.buckets[distance] = append(j.buckets[distance], v)
}
