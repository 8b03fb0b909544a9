package simplify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/spanner"
)

// Thin returns the result that [Simplify] gives at the same options but with
// this stretch. The two share their gates and territories. r must be exact,
// since errors would otherwise multiply. It costs at most one bounded
// bidirectional search of the gate graph per link.
func (r *Result) Thin(ctx context.Context, stretch float64) (*Result, error) {
	if err := checkStretch(stretch); err != nil {
		return nil, err
	}
	if r.IsRanked() && stretch > 1 {
		return nil, errors.New("a ranked level keeps no distances, so it has none to stretch")
	}
	if r.Stretch > 1 {
		return nil, fmt.Errorf("only an exact result can be thinned, and this one has stretch %v", r.Stretch)
	}
	return r.thin(ctx, stretch, nil)
}

func (r *Result) thin(ctx context.Context, stretch float64, progress func(string, float64)) (*Result, error) {
	thinned := *r
	thinned.Stretch = stretch
	if stretch == 1 {
		return &thinned, nil
	}
	done := stage(progress, "Thinning links", len(r.Links))
	keep, err := spanner.New(r.Gates, r.Links).Greedy(ctx, stretch, r.Directed, done)
	if err != nil {
		return nil, err
	}
	thinned.Links = nil
	for i, l := range r.Links {
		if keep[i] {
			thinned.Links = append(thinned.Links, l)
		}
	}
	return &thinned, nil
}

// Backbone says for each of Links whether to draw it at full strength. It picks
// at most three links per gate, all of them if they are that few, and connects
// whatever Links connects. It prefers short links and those with no good detour.
// It takes O(m log m) time for m links.
//
// In a directed result it ignores direction, and two opposite links, which are
// drawn as one line, count as one.
func (r *Result) Backbone(ctx context.Context) ([]bool, error) {
	if len(r.Links) <= spanner.Readable*len(r.Gates) {
		return slices.Repeat([]bool{true}, len(r.Links)), nil
	}
	keep, err := spanner.New(r.Gates, r.Links).Backbone(ctx)
	if err != nil || !r.Directed {
		return keep, err
	}
	for i, l := range r.Links {
		if keep[i] {
			if opposite, ok := slices.BinarySearchFunc(r.Links, Link{From: l.To, To: l.From}, gategraph.ByEnds); ok {
				keep[opposite] = true
			}
		}
	}
	return keep, nil
}
