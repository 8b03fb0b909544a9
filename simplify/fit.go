package simplify

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// fitGates finds an epsilon with at most o.MaxGates gates, where one less has
// too many. Each try costs a gate discovery, and those above the answer cost
// the most, so it climbs toward the answer rather than bisecting a wide range.
func fitGates(ctx context.Context, g *graph.Graph, o Options) (*Result, error) {
	quick := o
	quick.Effort = min(o.Effort, DefaultEffort)
	var tooMany, fits *Result
	for quick.Epsilon = 2; ; quick.Epsilon = nextTry(tooMany, fits, o) {
		quick.Progress = renamed(o.Progress, fmt.Sprintf("Trying epsilon %d", quick.Epsilon))
		r, err := findGates(ctx, g, quick)
		switch {
		case err != nil:
			return nil, err
		case len(r.Gates) <= o.MaxGates:
			fits = r
		case r.Epsilon == o.MaxEpsilon:
			return nil, fmt.Errorf("epsilon %d, the largest allowed, still needs %s; allow more than %s",
				r.Epsilon, words.Count(len(r.Gates), "gate", "gates"), words.Number(o.MaxGates))
		default:
			tooMany = r
		}
		if fits != nil && (tooMany == nil || fits.Epsilon == tooMany.Epsilon+1) {
			break
		}
	}
	if o.Effort == quick.Effort {
		return fits, nil
	}
	o.Epsilon = fits.Epsilon
	r, err := findGates(ctx, g, o)
	if err == nil && len(r.Gates) > len(fits.Gates) {
		return fits, nil
	}
	return r, err
}

// nextTry returns an epsilon above tooMany's, and below that of fits if there is one.
func nextTry(tooMany, fits *Result, o Options) int {
	low := tooMany.Epsilon
	excess := float64(len(tooMany.Gates)) / float64(o.MaxGates)
	if fits == nil {
		// On roads and meshes the gates fall roughly as epsilon to the power 1.5.
		next := int(math.Ceil(float64(low) * min(max(math.Pow(excess, 1/1.5), 1.1), 2)))
		return min(next, cmp.Or(o.MaxEpsilon, next))
	}
	// Interpolate, but near enough to the middle to be sure of progress.
	share := math.Log(excess) / math.Log(float64(len(tooMany.Gates))/float64(len(fits.Gates)))
	step := math.Ceil(min(max(share, 0.25), 0.75) * float64(fits.Epsilon-low))
	return min(low+int(step), fits.Epsilon-1)
}

// renamed reports every stage under one name.
func renamed(progress func(string, float64), name string) func(string, float64) {
	if progress == nil {
		return nil
	}
	return func(_ string, fraction float64) { progress(name, fraction) }
}
