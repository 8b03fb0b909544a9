package simplify

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// The thresholds of the rule for [Auto]. docs/method.md explains them.
const (
	// mostLocal is the largest share of connected pairs that may be local.
	mostLocal = 0.05
	// mostGrowth is the most that one more hop may multiply the local pairs by.
	mostGrowth = 2.5
	// A sweep is a search from every vertex. It is cheap if it scans cheapSweep edges
	// in all, or cheapSearch per vertex.
	cheapSweep, cheapSearch = 5e7, 500
	// Auto never chooses an epsilon above 2 whose sweep scans more edges than this.
	costlySweep = 2e10
)

// manyGates is the most that can be told apart on one screen.
const manyGates = 5000

func autoGates(ctx context.Context, g *graph.Graph, o Options) (_ *Result, err error) {
	if o.Epsilon, err = AutoEpsilon(ctx, g, o.MaxEpsilon); err != nil {
		return nil, err
	}
	r, err := findGates(ctx, g, o)
	if err == nil && r.AutoNotice() != "" {
		r.Notices = append(r.Notices, r.AutoNotice())
	}
	return r, err
}

// AutoNotice returns the notice that [Simplify] adds to r if its epsilon was
// chosen by [Auto], or "" if there is none.
func (r *Result) AutoNotice() string {
	if len(r.Gates) <= manyGates {
		return ""
	}
	return fmt.Sprintf("Epsilon %d was chosen to keep the work small. A larger one leaves fewer gates, and takes longer.", r.Epsilon)
}

// AutoEpsilon returns the epsilon that [Auto] stands for on g: at most
// maxEpsilon, unless that is zero. It starts at 3 and raises it while few pairs
// are local and searches stay cheap. Each step costs 256 bounded searches.
func AutoEpsilon(ctx context.Context, g *graph.Graph, maxEpsilon int) (int, error) {
	s := newSurvey(g)
	at, err := s.measure(ctx, 3, costlySweep)
	if err != nil || at.sweep > costlySweep || !at.hasPairs || maxEpsilon == 2 {
		return 2, err
	}
	cheap := max(cheapSweep, cheapSearch*float64(g.NumVertices()))
	for epsilon := 3; ; {
		higher := nextEpsilon(epsilon)
		if maxEpsilon > 0 {
			higher = min(higher, maxEpsilon)
		}
		if higher == epsilon {
			return epsilon, nil
		}
		next, err := s.measure(ctx, higher, cheap)
		growth := math.Pow(next.local/at.local, 1/float64(higher-epsilon))
		if err != nil || next.sweep > cheap || !next.hasPairs || next.local > mostLocal || growth > mostGrowth {
			return epsilon, err
		}
		epsilon, at = higher, next
	}
}

// nextEpsilon returns the next value of 2, 3, … 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, ….
func nextEpsilon(epsilon int) int {
	step := 1
	for 8*step <= epsilon {
		step *= 2
	}
	return epsilon - epsilon%step + step
}

// A survey estimates what an epsilon would mean from searches around a fixed
// sample of vertices.
type survey struct {
	ball     *ball.Ball
	sources  []int32
	vertices int // those that an edge leaves, from which the sources are drawn
	pairs    int // connected pairs that start at a source
}

type estimate struct {
	local    float64 // the share of connected pairs that are local
	sweep    float64 // edges scanned by a search from every vertex
	hasPairs bool    // some pair is epsilon hops apart
}

func newSurvey(g *graph.Graph) *survey {
	const sampleSize = 256
	s := &survey{ball: ball.New(g)}
	random := rand.New(rand.NewPCG(1, 1))
	out := csr.Of(g.Forward())
	for v := range int32(g.NumVertices()) {
		if out.Degree(v) == 0 {
			continue
		}
		if s.vertices++; len(s.sources) < sampleSize {
			s.sources = append(s.sources, v)
		} else if i := random.IntN(s.vertices); i < sampleSize {
			s.sources[i] = v
		}
	}
	if g.Directed() {
		s.pairs = reachablePairs(g, s.sources)
		return s
	}
	component, sizes := g.Components()
	for _, v := range s.sources {
		s.pairs += sizes[component[v]] - 1
	}
	return s
}

// reachablePairs counts the vertices that the sources reach, with one search per
// strong component. If that gets costly, it scales up from the sources so far.
func reachablePairs(g *graph.Graph, sources []int32) (pairs int) {
	g, _ = g.WithLengths("") // hops need no column, so this cannot fail
	component, _ := g.StrongComponents()
	search, reach := ball.New(g), map[int32]int{}
	for i, v := range sources {
		if search.Work > cheapSweep+4*g.NumArcs() {
			return pairs * len(sources) / i
		}
		if reach[component[v]] == 0 {
			reach[component[v]] = len(search.Open(v, g.NumVertices(), nil)) - 1
		}
		pairs += reach[component[v]]
	}
	return pairs
}

// measure estimates epsilon. Once the sweep is known to pass limit it stops,
// and only that field is meaningful.
func (s *survey) measure(ctx context.Context, epsilon int, limit float64) (e estimate, err error) {
	s.ball.Work = 0
	for _, source := range s.sources {
		if e.sweep > limit || ctx.Err() != nil {
			break
		}
		local := 0
		for _, v := range s.ball.Open(source, epsilon, nil)[1:] {
			if s.ball.Hops(v) < epsilon {
				local++
			} else {
				e.hasPairs = true
			}
		}
		e.local += float64(local) / float64(s.pairs)
		e.sweep = float64(s.ball.Work) * float64(s.vertices) / float64(len(s.sources))
	}
	return e, ctx.Err()
}
