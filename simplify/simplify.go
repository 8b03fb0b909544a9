package simplify

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// Simplify returns the gate graph of g. Distances count hops, or add up edge
// lengths if g has them. It uses all cores, and the same graph and options give
// the same result on any number of them. Cancelling ctx stops it with ctx's error.
//
// At the default effort it costs up to about four searches of ε hops from every
// vertex, and one from every gate. Memory is O(n + m) plus o.MemoryBudget.
func Simplify(ctx context.Context, g *graph.Graph, o Options) (*Result, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.filled()
	r, err := chooseGates(ctx, g, o)
	if err != nil {
		return nil, err
	}
	if r, err = link(ctx, g, r, o); err != nil {
		return nil, err
	}
	r.Territory = gategraph.Territories(g, r.Gates)
	if notice := ungatedNotice(g, r); notice != "" {
		r.Notices = append(r.Notices, notice)
	}
	return r, nil
}

// chooseGates returns a result without links or territories.
func chooseGates(ctx context.Context, g *graph.Graph, o Options) (*Result, error) {
	if o.MaxGates > 0 {
		return fitGates(ctx, g, o)
	}
	if o.Epsilon == Auto {
		return autoGates(ctx, g, o)
	}
	return findGates(ctx, g, o)
}

func findGates(ctx context.Context, g *graph.Graph, o Options) (*Result, error) {
	found, err := cover.Find(ctx, g, cover.Options{
		Epsilon: o.Epsilon, Method: coverMethods[o.Method], Effort: o.Effort,
		MemoryBudget: o.MemoryBudget, Certify: o.Certify, Progress: o.Progress,
	})
	if err != nil {
		return nil, err
	}
	r := &Result{
		Epsilon: o.Epsilon, Method: o.Method, Directed: g.Directed(), Stretch: 1,
		Gates: found.Gates, LowerBound: found.LowerBound, Notices: found.Notices,
	}
	if o.Certify {
		r.Certificate = newCertificate(found.Proof)
	}
	return r, nil
}

const (
	// bytesPerLink covers a link and what Thin, Graph or a router builds beside it.
	bytesPerLink = 96
	// fewLinks are allowed under any budget, so that a small one still gets a result.
	fewLinks = 1_000_000
)

// link gives r its links, thinned to o's stretch.
func link(ctx context.Context, g *graph.Graph, r *Result, o Options) (_ *Result, err error) {
	limit := int(min(max(o.MemoryBudget/bytesPerLink, fewLinks), math.MaxInt32/2))
	r.Links, err = gategraph.Links[Link](ctx, g, r.Gates, r.Epsilon, limit, stage(o.Progress, "Linking gates", len(r.Gates)))
	if errors.Is(err, gategraph.ErrTooManyLinks) {
		return nil, fmt.Errorf("%w: at epsilon %d the gate graph has more than %s, which do not fit the memory budget of %s (--max-memory); choose a smaller epsilon or raise the budget",
			err, r.Epsilon, words.Count(limit, "link", "links"), words.Bytes(o.MemoryBudget))
	}
	if err != nil {
		return nil, err
	}
	return r.thin(ctx, o.Stretch, o.Progress)
}

// ungatedNotice explains the parts of g that the gate graph leaves blank.
func ungatedNotice(g *graph.Graph, r *Result) string {
	if len(r.Gates) == 0 {
		return fmt.Sprintf("No gates are needed: no two connected vertices are %d or more hops apart.", r.Epsilon)
	}
	vertices, components := r.Ungated(g)
	if components == 0 {
		return ""
	}
	return fmt.Sprintf("No gates are needed in %s (%s), where no two vertices are %d or more hops apart.",
		words.Count(components, "small component", "small components"), words.Count(vertices, "vertex", "vertices"), r.Epsilon)
}
