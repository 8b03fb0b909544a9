package route

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// A planner answers the queries for which a bidirectional search of the original
// is faster than going through the gates: near pairs, and all pairs of a
// small-world graph. Both give the true distance, so its guesses affect only time.
type planner struct {
	searches sync.Pool
	hops     *csr.Adjacency // nil if the graph has lengths
	// budget is the arcs that a search may scan before the gates take over. At
	// twice the cost of the gates, a search that runs out loses a factor of 1.5.
	budget int
	// sketch holds each vertex's hops from a few outlying ones. A pair whose
	// sketches differ by reach or more is not searched at all. It may be nil.
	sketch [][sketchSize]float32
	reach  float32
}

const sketchSize = 4

// try returns the distance, or far, unless it leaves the pair to the gates.
func (p *planner) try(from, to int32) (distance int64, done bool) {
	// The nearest pairs take less time than fetching the scratch space would.
	if from == to {
		return 0, true
	}
	if p.hops != nil && p.hops.Degree(from) <= 16 && slices.Contains(p.hops.Neighbors(from), to) {
		return 1, true
	}
	if p.sketch != nil {
		a, b := &p.sketch[from], &p.sketch[to]
		for i := range sketchSize {
			if apart := a[i] - b[i]; apart >= p.reach || -apart >= p.reach {
				return 0, false
			}
		}
	}
	search := p.searches.Get().(*ball.Bidirectional)
	distance, done = search.Try(from, to, p.budget)
	p.searches.Put(search)
	return distance, done
}

// A probe measures the cost of queries on a fixed sample of pairs. It counts
// work, not time, so a router is the same on every machine.
type probe struct {
	g      *graph.Graph
	search *ball.Bidirectional
	pairs  [][2]int32
	work   int // of a bidirectional search, on average
}

func newProbe(ctx context.Context, g *graph.Graph) *probe {
	const sampleSize = 24
	p := &probe{g: g, search: ball.NewBidirectional(g)}
	random := rand.New(rand.NewPCG(1, 1))
	_, ends, _ := g.Adjacency()
	for len(p.pairs) < sampleSize && ctx.Err() == nil {
		// The ends of edges, so that isolated vertices are not drawn.
		from, to := ends[random.IntN(len(ends))], ends[random.IntN(len(ends))]
		p.search.Distance(from, to)
		p.pairs, p.work = append(p.pairs, [2]int32{from, to}), p.work+p.search.Work
	}
	p.work /= sampleSize
	return p
}

// labelBudget lets hub labels cost as much as a few thousand searches, up to
// several seconds and a few hundred megabytes.
func (p *probe) labelBudget() int { return min(p.work, 1<<17) << 13 }

// plan compares the searches with q's queries through the gates.
func (p *probe) plan(ctx context.Context, q *query) *planner {
	// A query through the gates has a fixed cost of about this many arcs.
	const overhead = 32
	plan := &planner{budget: math.MaxInt}
	g := p.g
	plan.searches.New = func() any { return ball.NewBidirectional(g) }
	if !g.HasLengths() {
		plan.hops = new(csr.Of(g.Forward()))
	}
	gateWork := 0
	for _, pair := range p.pairs {
		if gateWork >= p.work*len(p.pairs) || ctx.Err() != nil {
			return plan
		}
		q.ball.Work, q.back.Work = 0, 0
		before := q.crossing.work()
		q.shortest(pair[0], pair[1])
		gateWork += overhead + q.crossing.work() - before + q.ball.Work
		if q.back != q.ball {
			gateWork += q.back.Work
		}
	}
	budget := 2 * gateWork / len(p.pairs)
	if g.HasLengths() {
		budget *= 2 // a search that tracks gates and hops costs more per arc
	}
	if 2*budget >= p.work { // the gates would save too little to pay for the sketch
		return plan
	}
	// The work of a search follows hops more closely than lengths.
	byHops, _ := g.WithLengths("") // this cannot fail
	search := ball.NewBidirectional(byHops)
	var reached []int64
	for _, pair := range p.pairs {
		distance, _ := search.Try(pair[0], pair[1], budget)
		reached = append(reached, distance)
	}
	// reach is more hops than most searches get within the budget.
	slices.Sort(reached)
	plan.budget, plan.reach = budget, float32(reached[len(reached)*3/4])
	plan.sketch = sketch(ctx, byHops.Undirected(), p.pairs[0][0])
	return plan
}

// sketch returns the distances from vertices that are far from each other, in
// the component of start.
func sketch(ctx context.Context, g *graph.Graph, start int32) [][sketchSize]float32 {
	all, nearest := make([][sketchSize]float32, g.NumVertices()), g.Distances(start)
	for i := 0; i < sketchSize && ctx.Err() == nil; i++ {
		farthest := slices.Index(nearest, slices.Max(nearest))
		for v, distance := range g.Distances(int32(farthest)) {
			if all[v][i] = float32(distance); i == 0 || distance < nearest[v] {
				nearest[v] = distance
			}
		}
	}
	return all
}
