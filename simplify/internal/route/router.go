// Package route answers distance queries through a gate graph.
//
// A query searches the original around each end as far as the first gates, and
// then crosses the gate graph from one set of them to the other. A query for
// the distance alone uses a bidirectional search instead where that is faster.
package route

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// Route has the shape of simplify.Route, which describes it.
type Route struct {
	Distance, ToFirstGate, ThroughGates, FromLastGate int64
	Gates, Path                                       []int32
}

// A Router is safe for concurrent use.
type Router struct {
	network *csr.Graph
	gates   []int32
	isGate  []bool
	place   []int32

	maxHops int     // of a local pair
	exact   bool    // no link was dropped for stretch
	nearby  float64 // no local pair is farther apart through the gates

	// paths remembers the path of each link, by its arc from the From end, once a route has used it.
	paths   []atomic.Pointer[[]int32]
	queries sync.Pool

	planner *planner // nil if every query goes through the gates
}

// A query is the scratch space of one goroutine.
type query struct {
	*Router
	ball, back     *ball.Ball // forward and backward; the same if the graph is undirected
	crossing       crossing
	entries, exits []access
}

// New returns a router for the rising gates of g and their links. With tune
// set, it spends more time on making [Router.Distance] fast.
func New[L gategraph.LinkOf](ctx context.Context, g *graph.Graph, gates []int32, links []L, epsilon int, stretch float64, tune bool) (*Router, error) {
	network, budget := gategraph.Graph(gates, links, g.Directed()), labelBudget
	var probe *probe
	// Above stretch 1, a search of the original would disagree with the route.
	if tune && stretch == 1 && g.NumEdges() > 0 {
		probe = newProbe(ctx, g)
		budget = max(budget, probe.labelBudget())
	}
	newCrossing, err := prepare(ctx, network, budget)
	if err != nil {
		return nil, err
	}
	longestEdge := int64(1)
	if _, _, lengths := g.Forward(); len(lengths) > 0 {
		longestEdge = slices.Max(lengths)
	}
	r := &Router{
		network: network, gates: gates, isGate: gategraph.Mark(g.NumVertices(), gates), place: gategraph.Places(gates),
		maxHops: epsilon - 1, exact: stretch == 1, nearby: stretch * (float64(epsilon) * float64(longestEdge)),
		paths: make([]atomic.Pointer[[]int32], len(network.Forward.Targets)),
	}
	r.queries.New = func() any {
		q := &query{Router: r, ball: ball.New(g), crossing: newCrossing()}
		if q.back = q.ball; g.Directed() {
			q.back = ball.NewBackward(g)
		}
		return q
	}
	if probe != nil {
		r.planner = probe.plan(ctx, r.queries.Get().(*query))
	}
	return r, ctx.Err()
}

// Distance returns the distance between two vertices, if a path joins them.
func (r *Router) Distance(from, to int32) (int64, bool) {
	if r.planner != nil {
		if distance, done := r.planner.try(from, to); done && distance == far {
			return 0, false
		} else if done {
			return distance, true
		}
	}
	q := r.queries.Get().(*query)
	defer r.queries.Put(q)
	switch distance := q.shortest(from, to); {
	case distance == far:
		return 0, false
	case !r.exact && q.isLocal(from, to, distance):
		return q.ball.Distance(to), true
	default:
		return distance, true
	}
}

// Route returns the route between two vertices, if a path joins them.
func (r *Router) Route(from, to int32) (Route, bool) {
	q := r.queries.Get().(*query)
	defer r.queries.Put(q)
	switch distance := q.shortest(from, to); {
	case distance == far:
		return Route{}, false
	case q.isLocal(from, to, distance):
		return Route{Distance: q.ball.Distance(to), Path: q.ball.AppendPath([]int32{from}, to)}, true
	default:
		return q.spellOut(from, to, distance), true
	}
}

// shortest returns the distance, or far. Either no best path has a gate inside,
// and the search around from meets to, or one leaves by a first gate of each end.
func (q *query) shortest(from, to int32) int64 {
	var direct bool
	if q.entries, direct = q.accesses(q.ball, q.entries[:0], from, to); direct {
		return q.ball.Distance(to)
	}
	q.exits, _ = q.accesses(q.back, q.exits[:0], to, -1)
	return q.crossing.shortest(q.entries, q.exits)
}

// accesses appends the first gates around v, unless it meets other before a gate.
func (q *query) accesses(around *ball.Ball, found []access, v, other int32) (_ []access, direct bool) {
	if q.isGate[v] {
		return append(found, access{q.place[v], 0}), false
	}
	for _, x := range around.Open(v, q.maxHops, q.isGate) {
		if x == other {
			return found, true
		}
		if q.isGate[x] {
			found = append(found, access{q.place[x], around.Distance(x)})
		}
	}
	return found, false
}

// isLocal leaves the search for a local pair in the ball.
func (q *query) isLocal(from, to int32, distance int64) bool {
	return float64(distance) <= q.nearby && q.ball.Reach(from, to, q.maxHops)
}

// spellOut returns the route of the last crossing.
func (q *query) spellOut(from, to int32, distance int64) Route {
	w := q.crossing.way()
	gate := q.gates[w.entry.place]
	route := Route{
		Distance: distance, ToFirstGate: w.entry.distance, FromLastGate: w.exit.distance,
		ThroughGates: distance - w.entry.distance - w.exit.distance,
		Gates:        append(make([]int32, 0, len(w.hops)+1), gate),
		Path:         q.appendPath(append(make([]int32, 0, 8*len(w.hops)+1), from), from, gate),
	}
	for _, place := range w.hops {
		next := q.gates[place]
		route.Gates, route.Path, gate = append(route.Gates, next), q.appendLink(route.Path, gate, next), next
	}
	route.Path = q.appendPath(route.Path, gate, to)
	return route
}

// appendPath appends the path of a local pair, without its first vertex.
func (q *query) appendPath(path []int32, from, to int32) []int32 {
	if !q.ball.Reach(from, to, q.maxHops) {
		return append(path, to) // a false link, in a result that was never verified
	}
	return q.ball.AppendPath(path, to)
}

// appendLink is appendPath for the ends of a link.
func (q *query) appendLink(path []int32, from, to int32) []int32 {
	reversed := from > to && !q.network.Directed
	if reversed {
		from, to = to, from
	}
	link, _ := q.network.Forward.Arc(q.place[from], q.place[to])
	known := q.paths[link].Load()
	if known == nil {
		found := q.appendPath([]int32{from}, from, to)
		known = &found
		q.paths[link].Store(known)
	}
	start := len(path) - 1
	path = append(path[:start], *known...)
	if reversed {
		slices.Reverse(path[start:])
	}
	return path
}
