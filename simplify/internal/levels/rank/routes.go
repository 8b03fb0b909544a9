package rank

import (
	"context"
	"sync/atomic"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// routesAllowance is for the sources of the sample.
var routesAllowance = allowance{work: 1.4e8, least: 80, most: 1024}

// leastBundles are traced, so in a large graph one search serves several.
const leastBundles = 640

// Routes is a sample of pairs, with the candidates on each pair's shortest routes.
// The pairs come in bundles, each with one source and a target in every lane.
//
// The pairs of one source all pass its neighbours, which would make those look
// far busier than they are. So a vertex is credited only with the routes of whose
// far half it is part. A pair is as likely to be drawn from either end, which
// makes that half of its true share on average.
type Routes struct {
	net    Network
	visits [][]visit // by vertex; empty but for candidates
	drawn  []laneSet // by bundle: the lanes that hold a connected pair
	// weights holds, by bundle, the share of its component that a lane stands for,
	// scaled so that the mean is 1. They differ only in a directed graph.
	weights []float64
	// traffic counts the routes on each arc, from forward and from backward searches.
	traffic [2][]atomic.Uint32
}

// A visit tells which routes of one bundle pass a vertex. Lanes are in order of
// distance, so the vertex is in the far half of the lanes below beyond, and at the
// very middle of those from there up to middle.
type visit struct {
	routes         laneSet
	bundle         int32 // the vertex instead, until visits are sorted
	beyond, middle uint8
}

// Sample draws pairs and traces their routes in net, whose vertices must include
// the candidates. It costs a full search per source.
func Sample(ctx context.Context, pairs *Pairs, net Network, candidates []int32, workers int, stage Stage) (*Routes, error) {
	isCandidate := make([]bool, net.Len())
	for _, v := range candidates {
		isCandidate[net.place(v)] = true
	}
	trial := newSearch(make([]uint8, net.Len()))
	count := routesAllowance.searches(pairs, net.Directed, func(from source) float64 {
		if net.place(from.vertex) < 0 {
			return 0
		}
		trial.run(&net.Forward, net.place(from.vertex))
		return workOf(&net.Forward, trial.order)
	})
	// In a small graph, searching from each vertex twice is plenty.
	sources, each := pairs.sources(min(count, 2*net.Len()), routesSeed), (leastBundles+count-1)/count
	bundles := each * len(sources)
	r := &Routes{net: net, visits: make([][]visit, net.Len()), drawn: make([]laneSet, bundles), weights: make([]float64, bundles)}
	r.traffic[0] = make([]atomic.Uint32, len(net.Backward.Targets))
	if net.Directed {
		r.traffic[1] = make([]atomic.Uint32, len(net.Forward.Targets))
	}
	found, tracers := make([][]visit, bundles), make([]*tracer, workers)
	done := stage("Sampling routes", len(sources))
	err := parallel.For(ctx, workers, len(sources), 1, func(worker, i, _ int) {
		if tracers[worker] == nil {
			tracers[worker] = newTracer(r, isCandidate)
		}
		if t := tracers[worker]; t.start(sources[i], net.Directed && i%2 == 1) {
			for bundle := i * each; bundle < (i+1)*each; bundle++ {
				found[bundle] = t.trace(bundle)
			}
		}
		done(1)
	})
	if err != nil {
		return nil, err
	}
	r.sortVisits(found)
	var total float64
	for _, weight := range r.weights {
		total += weight
	}
	for i := 0; i < bundles && total > 0; i++ {
		r.weights[i] *= float64(bundles) / total
	}
	return r, nil
}

// sortVisits files each bundle's visits under their vertices.
func (r *Routes) sortVisits(found [][]visit) {
	counts, total := make([]int32, len(r.visits)), 0
	for _, visits := range found {
		total += len(visits)
		for _, at := range visits {
			counts[at.bundle]++
		}
	}
	free := make([]visit, total)
	for v, count := range counts {
		r.visits[v], free = free[:0:count], free[count:]
	}
	for i, visits := range found {
		for _, at := range visits {
			v := at.bundle
			at.bundle = int32(i)
			r.visits[v] = append(r.visits[v], at)
		}
	}
}

// eachArc calls found with the ends of each arc that sampled routes take, and their number.
func (r *Routes) eachArc(found func(u, v int32, routes uint32)) {
	for direction, traffic := range r.traffic {
		_, in := r.net.sides(direction == 1)
		for v := int32(0); traffic != nil && int(v) < in.Len(); v++ {
			for arc := in.Offsets[v]; arc < in.Offsets[v+1]; arc++ {
				if routes := traffic[arc].Load(); routes > 0 {
					found(r.net.original(in.Targets[arc]), r.net.original(v), routes)
				}
			}
		}
	}
}
