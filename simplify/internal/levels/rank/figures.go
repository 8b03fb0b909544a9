package rank

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// figuresAllowance is for the sources of the figures. Each is paired with all it reaches.
var figuresAllowance = allowance{work: 1e8, least: 32, most: 768}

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
	j := newJudge(net, level)
	count := figuresAllowance.searches(pairs, net.Directed, func(from source) float64 {
		j.start(from.vertex)
		work := workOf(&net.Forward, j.order)
		for k := range levels {
			j.judge(uint8(k))
			work += 2 * workOf(&net.Forward, j.missed)
		}
		return work
	})
	return measure(ctx, pairs, net, level, levels, count, workers, stage)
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
			judges[worker] = newJudge(net, level)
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
