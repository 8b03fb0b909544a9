package simplify

import (
	"context"
	"errors"
	"fmt"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/levels"
	"github.com/gatemap/gatemap/simplify/internal/levels/rank"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// Ranked marks a level whose gates are those on the most shortest routes. It has
// no epsilon, and promises no distance but the weights of its links. Only [Levels]
// makes one; it cannot be asked for in [Options].
const Ranked Method = "ranked"

// IsRanked reports whether r is a [Ranked] level, and so not exact.
func (r *Result) IsRanked() bool { return r.Method == Ranked }

// A Hierarchy is a graph at several levels of detail.
type Hierarchy struct {
	// Levels starts with level 0, which has at most 200 gates. Each level holds the
	// gates of the one before, and at most six times as many. The last is exact.
	Levels []Level
	// Order holds every vertex, the most important first. It starts with the gates
	// of level 0, then the other gates of level 1, and so on.
	Order []int32
}

// A Level is a gate graph, with figures for how well it stands for the original.
// All but the last have a LowerBound of 0, since none is worked out.
type Level struct {
	*Result
	// RoutesCarried is the share of connected pairs with a gate on some shortest
	// path between them. An end counts. With no such pair it is 0.
	RoutesCarried Estimate
	// MeanStretch is the mean, over the pairs that have a route through a gate, of
	// the shortest such route divided by their distance. It leaves out pairs at
	// distance 0, and is 1 if that leaves none.
	MeanStretch Estimate
}

// An Estimate comes from a sample of pairs that played no part in choosing gates.
type Estimate struct {
	Value float64
	// Error is two standard errors, so the true figure is within it about 19 times
	// in 20. It is 0 in a graph so small that every pair was counted.
	Error float64
}

// Levels returns nested levels of detail for g. The last level is what [Simplify]
// returns for the same options, with two exceptions under [Auto]: epsilon falls
// to 2 if the links would not fit in memory, and a level that is the only one may
// take a few busy hubs as further gates. A stretch thins every exact level. The
// same graph and options give the same levels on any number of cores.
//
// It costs two to five times as much as Simplify: each exact level is found on the
// links of the one below, and the rest takes a bounded number of full searches.
func Levels(ctx context.Context, g *graph.Graph, o Options) (*Hierarchy, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.filled()
	last, err := lastLevel(ctx, g, o)
	if err != nil {
		return nil, err
	}
	base := levels.Base[Link]{Epsilon: last.Epsilon, Gates: last.Gates, Links: last.Links, Territory: last.Territory, MayGrow: o.Epsilon == Auto && o.MaxGates == 0}
	built, order, err := levels.Build(ctx, g, base, func(name string, total int) func(int) { return stage(o.Progress, name, total) })
	if err != nil {
		return nil, err
	}
	h := &Hierarchy{Order: order}
	for i, l := range built {
		r := last
		if i < len(built)-1 {
			r = resultOf(g, l)
		} else if len(l.Gates) > len(last.Gates) {
			r = resultOf(g, l)
			r.Method, r.LowerBound, r.Certificate = last.Method, last.LowerBound, last.Certificate
		}
		if !r.IsRanked() {
			if r, err = r.thin(ctx, o.Stretch, o.Progress); err != nil {
				return nil, err
			}
		}
		h.Levels = append(h.Levels, Level{r, Estimate(l.RoutesCarried), Estimate(l.MeanStretch)})
	}
	return h, nil
}

// lastLevel returns it with all its links, so that stretch changes no gate above.
func lastLevel(ctx context.Context, g *graph.Graph, o Options) (*Result, error) {
	o.Stretch = 1
	r, err := Simplify(ctx, g, o)
	if errors.Is(err, gategraph.ErrTooManyLinks) && o.Epsilon == Auto && o.MaxGates == 0 {
		o.Epsilon = 2 // each link is then an edge
		r, err = Simplify(ctx, g, o)
	}
	return r, err
}

func resultOf(g *graph.Graph, l *levels.Level) *Result {
	r := &Result{Epsilon: l.Epsilon, Method: Cover, Directed: g.Directed(), Stretch: 1, Gates: l.Gates, Territory: l.Territory}
	for _, link := range l.Links {
		r.Links = append(r.Links, link)
	}
	explain := ungatedNotice
	if l.Epsilon == 0 {
		r.Method, explain = Ranked, unrankedNotice
	}
	if notice := explain(g, r); notice != "" {
		r.Notices = []string{notice}
	}
	return r
}

// unrankedNotice explains the parts of g that a ranked level leaves blank.
func unrankedNotice(g *graph.Graph, r *Result) string {
	vertices, components := r.Ungated(g)
	if components == 0 {
		return ""
	}
	return fmt.Sprintf("This level has no gate in %s (%s).",
		words.Count(components, "small component", "small components"), words.Count(vertices, "vertex", "vertices"))
}

// checkRanked says what is wrong with the form of a ranked result.
func (r *Result) checkRanked() error {
	switch {
	case r.Epsilon != 0:
		return fmt.Errorf("a ranked level has no epsilon, but this one claims %d", r.Epsilon)
	case r.LowerBound != 0:
		return fmt.Errorf("a ranked level has no lower bound, but this one claims %d", r.LowerBound)
	case r.Stretch != 1:
		return fmt.Errorf("a ranked level has no stretch, but this one claims %v", r.Stretch)
	case len(r.Links) > rank.MostLinks*len(r.Gates):
		return fmt.Errorf("a ranked level has at most %d links per gate, but this one has %s for %s",
			rank.MostLinks, words.Count(len(r.Links), "link", "links"), words.Count(len(r.Gates), "gate", "gates"))
	}
	return nil
}
