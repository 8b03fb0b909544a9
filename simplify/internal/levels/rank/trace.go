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
	through     []laneSet // by vertex
	targets     []int32
	found       []visit
}

// trace searches from the source, and follows all its routes back at once.
func (t *tracer) trace(number int, from source) []visit {
	if t.net.place(from.vertex) < 0 {
		return nil
	}
	direction := 0
	if t.net.Directed {
		direction = number % 2
	}
	out, in := t.net.sides(direction == 1)
	t.run(out, t.net.place(from.vertex))
	t.drawTargets(number, from)

	distance := t.Distance
	t.found = t.found[:0]
	beyond, middle := len(t.targets), len(t.targets)
	for _, v := range slices.Backward(t.order) {
		routes := t.through[v]
		if routes == (laneSet{}) {
			continue
		}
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
			if parent := in.Targets[arc]; distance[parent]+length(in, arc) == distance[v] {
				t.through[parent].add(routes)
				if far > 0 {
					t.traffic[direction][arc].Add(far)
				}
			}
		}
	}
	for _, v := range t.order {
		t.through[v] = laneSet{}
	}
	return slices.Clone(t.found)
}

// drawTargets gives each lane a target that the last search reached, nearest first.
func (t *tracer) drawTargets(number int, from source) {
	random := rand.New(rand.NewPCG(targetsSeed, uint64(number)))
	t.targets = t.targets[:0]
	if t.net.gates == nil {
		reached := t.order[1:]
		for len(reached) > 0 && len(t.targets) < lanes {
			t.targets = append(t.targets, reached[random.IntN(len(reached))])
		}
		t.weights[number] = float64(len(reached)) / float64(len(from.component)-1)
	} else {
		// A gate must be drawn in proportion to its territory.
		for range lanes {
			if x := t.net.place(from.component[random.IntN(len(from.component))]); t.Distance[x] < dijkstra.Far {
				t.targets = append(t.targets, x)
			}
		}
		t.weights[number] = 1
	}
	slices.SortStableFunc(t.targets, func(a, b int32) int { return cmp.Compare(t.Distance[a], t.Distance[b]) })
	for lane, v := range t.targets {
		t.through[v][lane/64] |= 1 << (lane % 64)
		t.drawn[number][lane/64] |= 1 << (lane % 64)
	}
}

const lanes = 128

// A laneSet holds some of the targets of one source.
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
