package simplify

import (
	"context"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/route"
)

// A Route is a way from one vertex to another. Its lengths are scaled as
// [graph.Measure] describes.
type Route struct {
	// Distance is the length of Path. Unless the pair is local, it is the sum
	// of the three parts, which are otherwise zero.
	Distance, ToFirstGate, ThroughGates, FromLastGate int64
	// Gates holds the gates passed, each linked to the next. It is empty for a
	// local pair, and includes an end that is itself a gate.
	Gates []int32
	// Path holds every vertex passed, both ends included.
	Path []int32
}

// A Router answers distance queries through a gate graph. Its answers are exact
// for every pair at stretch 1. At a greater stretch they are exact for local
// pairs, and at most that factor too long for the others.
// A [Ranked] level keeps no distances, so its router searches the original: every
// answer is exact, and no route has Gates.
//
// A Router is safe for concurrent use, and a pair always gets the same route.
// Its methods panic if given a number that is not a vertex.
type Router struct{ router *route.Router }

// NewRouter prepares for queries on g through r, which must be a result for g.
// That costs a few dozen searches. Where searching g is slow, as on large road
// networks, it also builds an index, for up to the cost of a few thousand more.
func NewRouter(ctx context.Context, g *graph.Graph, r *Result) (*Router, error) {
	return newRouter(ctx, g, r, true)
}

// NewLightRouter is [NewRouter] for a few queries. It costs only a few searches
// of the gate graph, and its queries can be slower. Where several routes are
// shortest, the two may choose differently.
func NewLightRouter(ctx context.Context, g *graph.Graph, r *Result) (*Router, error) {
	return newRouter(ctx, g, r, false)
}

func newRouter(ctx context.Context, g *graph.Graph, r *Result, tune bool) (*Router, error) {
	r, err := r.canonical(g)
	if err != nil {
		return nil, err
	}
	if r.IsRanked() {
		r = &Result{Epsilon: g.NumVertices() + 1, Stretch: 1} // every pair is local
	}
	router, err := route.New(ctx, g, r.Gates, r.Links, r.Epsilon, r.Stretch, tune)
	if err != nil {
		return nil, err
	}
	return &Router{router}, nil
}

// Distance returns the distance of [Router.Route] without spelling out the
// path. It reports false if there is no path. At stretch 1 it goes through the
// gates or searches the original from both ends, whichever should be faster.
func (r *Router) Distance(from, to int32) (int64, bool) { return r.router.Distance(from, to) }

// Route returns a shortest route, or reports false if there is no path.
func (r *Router) Route(from, to int32) (Route, bool) {
	found, ok := r.router.Route(from, to)
	return Route(found), ok
}
