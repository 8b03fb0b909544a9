package rank

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// A tracer is one worker's scratch space.
type tracer struct {
	*Routes
	*search
	isCandidate []bool

	from      source
	direction int       // 1 if the search went backward
	position  []int32   // by vertex: its place in the search's order
	through   []laneSet // by position: the routes that pass
	pending   []uint64  // a bit for each position that has such routes
	targets   []int32
	found     []visit
}

func newTracer(r *Routes, isCandidate []bool) *tracer {
	n := len(isCandidate)
	return &tracer{
		Routes: r, search: newSearch(make([]uint8, n)), isCandidate: isCandidate,
		position: make([]int32, n), through: make([]laneSet, n), pending: make([]uint64, n/64+1),
	}
}

// start searches from a source, or reports that the network has no vertex for it.
func (t *tracer) start(from source, backward bool) bool {
	x := t.net.place(from.vertex)
	if x < 0 {
		return false
	}
	if t.from, t.direction = from, 0; backward {
		t.direction = 1
	}
	out, _ := t.net.sides(backward)
	t.run(out, x)
	for i, v := range t.order {
		t.position[v] = int32(i)
	}
	return true
}

// trace draws a bundle's targets, and follows all their routes back at once.
func (t *tracer) trace(bundle int) []visit {
	t.drawTargets(bundle)
	_, in := t.net.sides(t.direction == 1)
	distance, beyond, middle := t.Distance, len(t.targets), len(t.targets)
	t.found = t.found[:0]
	for at, routes := range t.farthestFirst {
		v := t.order[at]
		for beyond > 0 && distance[t.targets[beyond-1]] >= 2*distance[v] {
			beyond--
		}
		for middle > 0 && distance[t.targets[middle-1]] > 2*distance[v] {
			middle--
		}
		if t.isCandidate[v] {
			t.found = append(t.found, visit{routes, v, uint8(beyond), uint8(middle)})
		}
		far := uint32(routes.countBelow(uint8(beyond)))
		for arc := in.Offsets[v]; arc < in.Offsets[v+1]; arc++ {
			// Comparing positions keeps routes from circling on edges of length 0.
			if parent := in.Targets[arc]; distance[parent]+length(in, arc) == distance[v] && t.position[parent] < at {
				t.pass(parent, routes)
				if far > 0 {
					t.traffic[t.direction][arc].Add(far)
				}
			}
		}
	}
	return slices.Clone(t.found)
}

// pass notes that routes go through v.
func (t *tracer) pass(v int32, routes laneSet) {
	at := t.position[v]
	t.through[at].add(routes)
	t.pending[at/64] |= 1 << (at % 64)
}

// farthestFirst yields and clears the pending positions, and those added meanwhile.
func (t *tracer) farthestFirst(yield func(at int32, routes laneSet) bool) {
	for word := len(t.order) / 64; word >= 0; word-- {
		for t.pending[word] != 0 {
			bit := bits.Len64(t.pending[word]) - 1
			at := int32(64*word + bit)
			routes := t.through[at]
			t.pending[word], t.through[at] = t.pending[word]&^(1<<bit), laneSet{}
			if !yield(at, routes) {
				return
			}
		}
	}
}

// drawTargets gives each lane a target that the search reached, nearest first.
func (t *tracer) drawTargets(bundle int) {
	random, component := rand.New(rand.NewPCG(targetsSeed, uint64(bundle))), t.from.component
	t.targets = t.targets[:0]
	if t.net.gates == nil {
		reached := t.order[1:]
		for len(reached) > 0 && len(t.targets) < lanes {
			t.targets = append(t.targets, reached[random.IntN(len(reached))])
		}
		t.weights[bundle] = float64(len(reached)) / float64(len(component)-1)
	} else {
		// A gate must be drawn in proportion to its territory.
		for range lanes {
			if x := t.net.place(component[random.IntN(len(component))]); t.Distance[x] < dijkstra.Far {
				t.targets = append(t.targets, x)
			}
		}
		t.weights[bundle] = 1
	}
	slices.SortStableFunc(t.targets, func(a, b int32) int { return cmp.Compare(t.Distance[a], t.Distance[b]) })
	for lane, v := range t.targets {
		var route laneSet
		route[lane/64] = 1 << (lane % 64)
		t.pass(v, route)
		t.drawn[bundle].add(route)
	}
}

const lanes = 128

// A laneSet holds some of the routes of one bundle.
type laneSet [lanes / 64]uint64

func (s *laneSet) add(other laneSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

func (s laneSet) without(other laneSet) laneSet {
	for i := range s {
		s[i] &^= other[i]
	}
	return s
}

// countBelow counts the members that are less than lane.
func (s laneSet) countBelow(lane uint8) (count int) {
	for i, word := range s {
		count += bits.OnesCount64(word & (1<<max(int(lane)-64*i, 0) - 1))
	}
	return count
}
