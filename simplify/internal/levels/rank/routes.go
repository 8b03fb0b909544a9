package rank

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// The size of the sample: between so many sources, as the work allows, with a
// target in each lane.
const (
	leastSources, mostSources = 256, 1024
	routesWork                = 1.4e8
	lanes                     = 128
)

// A laneSet holds some of the targets of one source.
type laneSet [lanes / 64]uint64

// Routes is a sample of pairs, with the candidates on each pair's shortest routes.
//
// The pairs of one source all pass its neighbours, which would make those look
// far busier than they are. So a vertex is credited only with the routes of whose
// far half it is part. A pair is as likely to be drawn from either end, which
// makes that half of its true share on average.
type Routes struct {
	net     *csr.Graph
	visits  [][]visit // by vertex; empty but for candidates
	drawn   []laneSet // by source: the lanes that hold a connected pair
	traffic [2][]atomic.Uint32
}

// A visit tells which routes of one source pass a vertex. Lanes are in order of
// distance, so the vertex is in the far half of the lanes below beyond, and at the
// very middle of those from there up to middle.
type visit struct {
	routes         laneSet
	source         int32 // its number in the sample; the vertex, until visits are sorted
	beyond, middle uint8
}

// Sample draws pairs and traces their routes in net. place gives the vertex of net
// that stands for one of the original, or -1. It costs a full search per source.
func Sample(ctx context.Context, pairs *Pairs, net *csr.Graph, place func(v int32) int32, isCandidate []bool, workers int, stage Stage) (*Routes, error) {
	work := pairs.searchWork()
	if net.Forward.Lengths != nil {
		work = heapCost * min(work, float64(vertexWork*net.Forward.Len()+len(net.Forward.Targets)))
	}
	sources := pairs.sources(affordable(routesWork, work, leastSources, mostSources), rand.New(rand.NewPCG(1, 1)))
	r := &Routes{net: net, visits: make([][]visit, len(isCandidate)), drawn: make([]laneSet, len(sources))}
	r.traffic[0] = make([]atomic.Uint32, len(net.Backward.Targets))
	if net.Directed {
		r.traffic[1] = make([]atomic.Uint32, len(net.Forward.Targets))
	}
	found, tracers := make([][]visit, len(sources)), make([]*tracer, workers)
	done := stage("Sampling routes", len(sources))
	err := parallel.For(ctx, workers, len(sources), 1, func(worker, i, _ int) {
		if tracers[worker] == nil {
			tracers[worker] = &tracer{Routes: r, search: newSearch(make([]uint8, len(isCandidate))), isCandidate: isCandidate, through: make([]laneSet, len(isCandidate))}
		}
		found[i] = tracers[worker].trace(i, sources[i], place)
		done(1)
	})
	if err != nil {
		return nil, err
	}
	r.sortVisits(found)
	return r, nil
}

// sortVisits files each source's visits under their vertices.
func (r *Routes) sortVisits(found [][]visit) {
	counts, total := make([]int32, len(r.visits)), 0
	for _, visits := range found {
		total += len(visits)
		for _, at := range visits {
			counts[at.source]++
		}
	}
	free := make([]visit, total)
	for v, count := range counts {
		r.visits[v], free = free[:0:count], free[count:]
	}
	for i, visits := range found {
		for _, at := range visits {
			v := at.source
			at.source = int32(i)
			r.visits[v] = append(r.visits[v], at)
		}
	}
}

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
func (t *tracer) trace(number int, from source, place func(int32) int32) []visit {
	if place(from.vertex) < 0 {
		return nil
	}
	direction := 0
	if t.net.Directed {
		direction = number % 2
	}
	out, in := sides(t.net, direction == 1)
	t.run(out, place(from.vertex))
	t.drawTargets(number, from, place)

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
func (t *tracer) drawTargets(number int, from source, place func(int32) int32) {
	random := rand.New(rand.NewPCG(2, uint64(number)))
	t.targets = t.targets[:0]
	for range lanes {
		v := from.component[random.IntN(len(from.component))]
		if v != from.vertex && t.Distance[place(v)] < dijkstra.Far {
			t.targets = append(t.targets, place(v))
		}
	}
	slices.SortStableFunc(t.targets, func(a, b int32) int { return cmp.Compare(t.Distance[a], t.Distance[b]) })
	for lane, v := range t.targets {
		t.through[v][lane/64] |= 1 << (lane % 64)
		t.drawn[number][lane/64] |= 1 << (lane % 64)
	}
}

// eachArc calls found with the ends of each arc that sampled routes take, and their number.
func (r *Routes) eachArc(found func(u, v int32, routes uint32)) {
	for direction, traffic := range r.traffic {
		_, in := sides(r.net, direction == 1)
		for v := int32(0); traffic != nil && int(v) < in.Len(); v++ {
			for arc := in.Offsets[v]; arc < in.Offsets[v+1]; arc++ {
				if routes := traffic[arc].Load(); routes > 0 {
					found(in.Targets[arc], v, routes)
				}
			}
		}
	}
}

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
