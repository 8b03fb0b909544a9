package verify

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// detours looks among the claimed links for ways around the missing ones.
type detours struct {
	stretch     float64
	there, back *tree
}

func newDetours(claimed *gategraph.Network, stretch float64) *detours {
	return &detours{stretch, newTree(claimed), newTree(claimed)}
}

// check returns a fault if one of the missing links of x has no detour within
// the stretch. It searches from both ends, and all the links share the search from x.
func (d *detours) check(x int32, missing []gategraph.Arc) *Fault {
	d.there.plant(x)
	for _, link := range missing {
		fits := func(length int64) bool {
			return length <= link.Weight || length < unreached && float64(length)/float64(link.Weight) <= d.stretch
		}
		best := d.there.distance[link.To]
		for d.back.plant(link.To); !fits(best); {
			if !fits(d.there.radius() + d.back.radius()) {
				return &Fault{Kind: Overstretched, To: link.To, Distance: link.Weight}
			}
			if len(d.there.reached) < len(missing)*len(d.back.reached) {
				best = min(best, d.there.grow(d.back))
			} else {
				best = min(best, d.back.grow(d.there))
			}
		}
	}
	return nil
}

const unreached = math.MaxInt64 / 4

// A tree is a search by Dijkstra's method that advances on demand.
type tree struct {
	network  *gategraph.Network
	distance []int64
	reached  []int32
	queue    heap.Min[int32]
}

func newTree(network *gategraph.Network) *tree {
	return &tree{network: network, distance: slices.Repeat([]int64{unreached}, network.Len())}
}

func (t *tree) plant(root int32) {
	for _, x := range t.reached {
		t.distance[x] = unreached
	}
	t.distance[root], t.reached = 0, append(t.reached[:0], root)
	t.queue.Reset()
	t.queue.Push(0, root)
}

func (t *tree) radius() (least int64) {
	if least = unreached; t.queue.Len() > 0 {
		least, _ = t.queue.Peek()
	}
	return least
}

// grow scans one gate, and returns the shortest path that this closes with the other tree.
func (t *tree) grow(other *tree) int64 {
	best := int64(unreached)
	distance, x := t.queue.Pop()
	if distance > t.distance[x] {
		return best
	}
	for _, arc := range t.network.Arcs(x) {
		through, held := distance+arc.Weight, t.distance[arc.To]
		if held == unreached {
			t.reached = append(t.reached, arc.To)
		}
		if through < held {
			t.distance[arc.To] = through
			t.queue.Push(through, arc.To)
			best = min(best, through+other.distance[arc.To])
		}
	}
	return best
}
