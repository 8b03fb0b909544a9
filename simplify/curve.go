package simplify

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// A CurvePoint is the size of the gate graph at one epsilon.
type CurvePoint struct{ Epsilon, Gates, Links, LowerBound int }

// Curve returns, for each of the epsilons, the sizes that [Simplify] gives with
// o at that epsilon. It ignores o.Epsilon and o.MaxGates. At stretch 1 links are
// counted and not stored, so their number is not limited by memory. Each
// point costs about as much as Simplify.
//
// With no epsilons it chooses up to 12 that are affordable: from 2 to twice what
// [Auto] chooses or to 8, whichever is more, and not above o.MaxEpsilon.
func Curve(ctx context.Context, g *graph.Graph, epsilons []int, o Options) ([]CurvePoint, error) {
	o.Epsilon, o.MaxGates, o.Certify = Auto, 0, false
	err := o.Validate()
	if err == nil && len(epsilons) == 0 {
		epsilons, err = affordableEpsilons(ctx, g, o.MaxEpsilon)
	}
	if err != nil {
		return nil, err
	}
	for _, epsilon := range epsilons {
		if epsilon < 2 {
			return nil, epsilonError(epsilon)
		}
	}
	done := stage(o.Progress, "Measuring the curve", len(epsilons))
	o = o.filled()
	o.Progress = nil
	points := make([]CurvePoint, len(epsilons))
	gateless := math.MaxInt // from this epsilon up, no pair is far enough apart
	for i, epsilon := range epsilons {
		points[i].Epsilon, o.Epsilon = epsilon, epsilon
		if epsilon < gateless {
			if points[i], err = curvePoint(ctx, g, o); err != nil {
				return nil, err
			}
			if points[i].Gates == 0 {
				gateless = epsilon
			}
		}
		done(1)
	}
	return points, nil
}

func curvePoint(ctx context.Context, g *graph.Graph, o Options) (CurvePoint, error) {
	r, err := findGates(ctx, g, o)
	if err != nil {
		return CurvePoint{}, err
	}
	p := CurvePoint{Epsilon: o.Epsilon, Gates: len(r.Gates), LowerBound: r.LowerBound}
	if o.Stretch == 1 {
		p.Links, err = gategraph.CountLinks(ctx, g, r.Gates, r.Epsilon)
	} else if r, err = link(ctx, g, r, o); err == nil {
		p.Links = len(r.Links)
	}
	return p, err
}

// affordableEpsilons chooses the points of a curve. It always includes Auto's
// choice, and stops above that where a sweep gets costly or no pairs are left.
func affordableEpsilons(ctx context.Context, g *graph.Graph, maxEpsilon int) ([]int, error) {
	const mostPoints, mostSweep = 12, 10 * cheapSweep
	auto, err := AutoEpsilon(ctx, g, maxEpsilon)
	if err != nil {
		return nil, err
	}
	top := max(8, 2*auto)
	if maxEpsilon > 0 {
		top = min(top, maxEpsilon)
	}
	s := newSurvey(g)
	var epsilons []int
	for epsilon, more := 2, true; more && epsilon <= top; epsilon = nextEpsilon(epsilon) {
		if epsilon > auto {
			e, err := s.measure(ctx, epsilon, mostSweep)
			if err != nil {
				return nil, err
			}
			if e.sweep > mostSweep {
				break
			}
			more = e.hasPairs
		}
		epsilons = append(epsilons, epsilon)
	}
	if epsilons[len(epsilons)-1] < auto { // maxEpsilon put Auto's choice between two of nextEpsilon's values
		epsilons = append(epsilons, auto)
	}
	for len(epsilons) > mostPoints {
		epsilons = everyOther(epsilons, auto)
	}
	return epsilons, nil
}

// everyOther halves a list, and keeps one given value.
func everyOther(values []int, keep int) []int {
	var half []int
	for i, v := range values {
		if i%2 == 0 || v == keep {
			half = append(half, v)
		}
	}
	return half
}
