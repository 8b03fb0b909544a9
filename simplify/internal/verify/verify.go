// Package verify checks a gate graph against its definition. Its searches of the
// original graph are its own, so that a bug in those that choose gates and links
// cannot hide itself.
package verify

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// A Claim is a well-formed gate graph: its gates rise, and its links are in
// order of their ends, with none repeated.
type Claim[L gategraph.LinkOf] struct {
	Epsilon int
	Stretch float64
	// SkipCover claims a gate on every best path of Epsilon−1 vertices.
	SkipCover bool
	Gates     []int32
	Links     []L
}

// A Kind is a way in which a claim is false.
type Kind int

// The kinds of fault.
const (
	Uncovered     Kind = iota // no gate lies between a pair ε hops apart
	Skipped                   // a best path of ε−1 vertices holds no gate
	WrongWeight               // a link does not weigh its distance
	FalseLink                 // a link is not local, or passes a gate
	MissingLink               // at stretch 1
	Overstretched             // a missing link has no detour short enough
	NoBorder                  // a ranked link joins territories that do not touch
	NoPath                    // no path follows a ranked link
	Unjoined                  // ranked links leave two gates of a component apart
)

// A Fault is a pair that disproves a claim.
type Fault struct {
	Kind     Kind
	From, To int32
	Distance int64 // the true one, where a link is at fault
	Weight   int64 // the claimed one, for WrongWeight
}

// A Stage announces total steps of work, and returns a function that any
// goroutine may call to count steps as done.
type Stage func(name string, total int) func(steps int)

// Check returns a fault in the claim, or nil if there is none. Faults in the
// gates come before those in the links, which they would often cause. It
// costs a search of up to Epsilon hops from every vertex, and another from every gate.
func Check[L gategraph.LinkOf](ctx context.Context, g *graph.Graph, c Claim[L], stage Stage) (*Fault, error) {
	v := &verifier{
		g: g, isGate: gategraph.Mark(g.NumVertices(), c.Gates), order: clustered(g), stage: stage,
		searchers: make([]searcher, ball.Workers(g)),
	}
	if fault, err := v.findOpenPair(ctx, "Checking gates", Uncovered, rule{hops: c.Epsilon}); fault != nil || err != nil {
		return fault, err
	}
	if c.SkipCover {
		if fault, err := v.findOpenPair(ctx, "Checking the skip cover", Skipped, rule{hops: c.Epsilon - 2, everyPath: true}); fault != nil || err != nil {
			return fault, err
		}
	}
	return v.checkLinks(ctx, c.Gates, gategraph.Graph(c.Gates, c.Links, g.Directed()), c.Epsilon, c.Stretch)
}

type verifier struct {
	g         *graph.Graph
	isGate    []bool
	order     []int32 // all vertices, with near ones together
	stage     Stage
	searchers []searcher // one for each worker
}

// A rule says which pairs a search calls open. Ordinarily they are those with
// no gate inside any best path. With everyPath, they are those with some best
// path that holds no gate, even at its ends.
type rule struct {
	hops      int // the most that a search goes
	everyPath bool
}

// A searcher searches from up to 64 sources, and calls visit for the open pairs:
// bit i of open is set if sources[i] and v are one, at that distance and hops.
type searcher interface {
	search(ctx context.Context, sources []int32, r rule, visit func(v int32, open uint64, distance int64, hops int))
}

func (v *verifier) searcher(worker int) searcher {
	switch {
	case v.searchers[worker] != nil:
	case v.g.HasLengths():
		v.searchers[worker] = newLengthSearcher(v.g, v.isGate)
	default:
		v.searchers[worker] = newHopSearcher(v.g, v.isGate)
	}
	return v.searchers[worker]
}

// findOpenPair looks for an open pair exactly r.hops apart.
func (v *verifier) findOpenPair(ctx context.Context, name string, kind Kind, r rule) (*Fault, error) {
	return v.firstFault(ctx, name, v.order, func(worker int, sources []int32) (fault *Fault) {
		v.searcher(worker).search(ctx, sources, r, func(to int32, open uint64, _ int64, hops int) {
			if hops == r.hops && fault == nil {
				from := sources[lowest(open)]
				if from > to && !v.g.Directed() {
					from, to = to, from
				}
				fault = &Fault{Kind: kind, From: from, To: to}
			}
		})
		return fault
	})
}

// firstFault checks the sources 64 at a time on all cores, and returns the
// fault of the earliest batch that has one.
func (v *verifier) firstFault(ctx context.Context, name string, sources []int32, check func(worker int, sources []int32) *Fault) (*Fault, error) {
	done := v.stage(name, len(sources))
	var mu sync.Mutex
	var first *Fault
	firstAt := len(sources)
	err := parallel.For(ctx, len(v.searchers), len(sources), 64, func(worker, from, to int) {
		mu.Lock()
		late := from > firstAt
		mu.Unlock()
		if late {
			return
		}
		fault := check(worker, sources[from:to])
		done(to - from)
		mu.Lock()
		defer mu.Unlock()
		if fault != nil && from < firstAt {
			first, firstAt = fault, from
		}
	})
	if err != nil {
		return nil, err
	}
	return first, nil
}

// checkLinks compares each gate's claimed links with the true ones. An undirected
// link is checked at its lower end.
func (v *verifier) checkLinks(ctx context.Context, gates []int32, claimed *csr.Graph, epsilon int, stretch float64) (*Fault, error) {
	place := gategraph.Places(gates)
	sources := slices.DeleteFunc(slices.Clone(v.order), func(x int32) bool { return !v.isGate[x] })
	workers := make([]struct {
		rows    [64][]arc
		detours *detours
	}, len(v.searchers))
	return v.firstFault(ctx, "Checking links", sources, func(worker int, sources []int32) *Fault {
		w := &workers[worker]
		for i := range w.rows {
			w.rows[i] = w.rows[i][:0]
		}
		v.searcher(worker).search(ctx, sources, rule{hops: epsilon - 1}, func(to int32, open uint64, distance int64, _ int) {
			for ; open != 0 && v.isGate[to]; open &= open - 1 {
				if i := lowest(open); sources[i] < to || sources[i] > to && claimed.Directed {
					w.rows[i] = append(w.rows[i], arc{place[to], distance})
				}
			}
		})
		for i, from := range sources {
			missing, fault := compare(place[from], w.rows[i], claimed)
			switch {
			case fault != nil || len(missing) == 0 || ctx.Err() != nil:
			case stretch == 1:
				fault = &Fault{Kind: MissingLink, To: missing[0].to, Distance: missing[0].weight}
			default:
				if w.detours == nil {
					w.detours = newDetours(claimed, stretch)
				}
				fault = w.detours.check(place[from], missing)
			}
			if fault != nil {
				fault.From, fault.To = from, gates[fault.To]
				return fault
			}
		}
		return nil
	})
}

// An arc is a link seen from one end. to is a place in the list of gates.
type arc struct {
	to     int32
	weight int64
}

// compare returns the true arcs from x that are not claimed, or
// a fault among those that are. It reuses truth.
func compare(x int32, truth []arc, claimed *csr.Graph) (missing []arc, fault *Fault) {
	slices.SortFunc(truth, func(a, b arc) int { return cmp.Compare(a.to, b.to) })
	missing = truth[:0]
	targets, weights := claimed.Forward.Arcs(x)
	for i, y := range targets {
		if y < x && !claimed.Directed {
			continue
		}
		for len(truth) > 0 && truth[0].to < y {
			missing, truth = append(missing, truth[0]), truth[1:]
		}
		if len(truth) == 0 || truth[0].to != y {
			return nil, &Fault{Kind: FalseLink, To: y}
		}
		if truth[0].weight != weights[i] {
			return nil, &Fault{Kind: WrongWeight, To: y, Distance: truth[0].weight, Weight: weights[i]}
		}
		truth = truth[1:]
	}
	return append(missing, truth...), nil
}

// clustered orders the vertices in connected runs of up to 64, because searches
// from near sources reach a vertex at few different depths, and so share work.
func clustered(g *graph.Graph) []int32 {
	order, taken := make([]int32, 0, g.NumVertices()), make([]bool, g.NumVertices())
	for seed := range int32(g.NumVertices()) {
		if taken[seed] {
			continue
		}
		head, end := len(order), len(order)/64*64+64
		taken[seed], order = true, append(order, seed)
		for ; head < len(order) && len(order) < end; head++ {
			for _, w := range g.Neighbors(order[head]) {
				if !taken[w] && len(order) < end {
					taken[w], order = true, append(order, w)
				}
			}
		}
	}
	return order
}
