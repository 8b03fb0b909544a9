package rank

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// figuresAllowance is for the sources of the figures. Each is paired with all it reaches.
var figuresAllowance = allowance{work: 1e8, least: 48, most: 768}

// A Stage announces total steps of work, and returns a function that any
// goroutine may call to count steps as done.
type Stage = func(name string, total int) func(steps int)

// An Estimate has the shape of simplify.Estimate, which describes it.
type Estimate struct{ Value, Error float64 }

// Figures says how well a level carries routes.
type Figures struct{ RoutesCarried, MeanStretch Estimate }

// A tally is what one source adds to a mean.
type tally struct{ sum, count float64 }

// Measure estimates the figures of nested levels. level holds the first level in
// which each vertex is a gate, or else their number. The sources are drawn apart
// from those of [Sample]. Each costs a full search, and for each level a search of
// the vertices whose routes it does not carry.
func Measure(ctx context.Context, pairs *Pairs, net Network, level []uint8, levels, workers int, stage Stage) ([]Figures, error) {
	return measure(ctx, pairs, net, level, levels, figuresAllowance.searches(pairs, net), workers, stage)
}

// measure searches from count sources, or from every vertex if those are no more.
func measure(ctx context.Context, pairs *Pairs, net Network, level []uint8, levels, count, workers int, stage Stage) ([]Figures, error) {
	sources, census := pairs.everySource(count)
	if !census {
		sources = pairs.sources(count, figuresSeed)
	}
	carried, stretch := make([][]tally, levels), make([][]tally, levels)
	for k := range levels {
		carried[k], stretch[k] = make([]tally, len(sources)), make([]tally, len(sources))
	}
	judges, done := make([]*judge, workers), stage("Measuring levels", len(sources))
	err := parallel.For(ctx, workers, len(sources), 1, func(worker, i, _ int) {
		if judges[worker] == nil {
			judges[worker] = &judge{net: net, search: newSearch(level), detour: dijkstra.New(len(level))}
		}
		j, weight := judges[worker], 1.0
		if !census { // undo the bias of the draw toward large components
			weight = 1 / float64(len(sources[i].component)-1)
		}
		j.start(sources[i].vertex)
		for k := range levels {
			c, s := j.judge(uint8(k))
			carried[k][i], stretch[k][i] = tally{weight * c.sum, weight * c.count}, tally{weight * s.sum, weight * s.count}
		}
		done(1)
	})
	figures := make([]Figures, levels)
	for k := range figures {
		figures[k] = Figures{mean(carried[k], census), mean(stretch[k], census)}
		figures[k].MeanStretch.Value++
	}
	return figures, err
}

// mean is the ratio estimator of a cluster sample. The pairs of one source are
// alike, so its error comes from the spread between sources.
func mean(tallies []tally, census bool) Estimate {
	var all tally
	for _, t := range tallies {
		all.sum, all.count = all.sum+t.sum, all.count+t.count
	}
	if all.count == 0 {
		return Estimate{}
	}
	e := Estimate{Value: all.sum / all.count}
	if census {
		return e
	}
	var squares float64
	for _, t := range tallies {
		squares += math.Pow(t.sum-e.Value*t.count, 2)
	}
	n := float64(len(tallies))
	e.Error = 2 * math.Sqrt(squares*n/(n-1)) / all.count
	return e
}

// A judge is one worker's scratch space. Its search marks each vertex with its
// first level, so the least mark is the first level that carries a route.
type judge struct {
	*search
	net    Network
	missed []int32 // the vertices whose routes the level at hand does not carry
	detour *dijkstra.Search
	zero   int // vertices at distance 0, the source among them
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
		direct, through := j.Distance[v], j.detour.Distance[v]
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
	j.detour.Start()
	for _, v := range j.missed {
		best := int64(dijkstra.Far)
		for arc := in.Offsets[v]; arc < in.Offsets[v+1]; arc++ {
			if before := in.Targets[arc]; j.least[before] <= k {
				best = min(best, j.Distance[before]+length(in, arc))
			}
		}
		j.detour.Offer(v, best)
	}
	for j.detour.Radius() < dijkstra.Far {
		v, fresh := j.detour.Pop()
		for arc := out.Offsets[v]; fresh && arc < out.Offsets[v+1]; arc++ {
			if w := out.Targets[arc]; j.least[w] > k {
				j.detour.Offer(w, j.detour.Distance[v]+length(out, arc))
			}
		}
	}
}
