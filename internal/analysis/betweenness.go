package analysis

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Betweenness returns, for each vertex, the number of pairs whose shortest
// paths pass through it; a pair with several counts in shares. It counts hops,
// whatever g's lengths are. In a directed graph pairs are ordered. progress may be nil.
//
// It is Brandes's method (2001), at O(n + m) time per source. If all sources
// would pass the search budget, a fixed random sample gives an unbiased estimate.
func Betweenness(ctx context.Context, g *graph.Graph, progress func(stage string, fraction float64)) (Scores, error) {
	cost := 1 + g.NumVertices() + 2*g.NumEdges()
	return betweenness(ctx, g, max(2*leastSources, searchBudget/cost), progress)
}

// mostBrandesWorkers bounds memory, since each worker holds 48 bytes per vertex.
const mostBrandesWorkers = 4

func betweenness(ctx context.Context, g *graph.Graph, mostSources int, progress func(string, float64)) (Scores, error) {
	n := g.NumVertices()
	// Search i starts at vertex i mod n. Those from n on, which only a directed graph needs, run backward.
	searches := n
	if g.Directed() {
		searches = 2 * n
	}
	sources := rand.New(rand.NewPCG(1, 1)).Perm(searches)[:min(searches, mostSources)]
	workers := make([]*brandes, min(runtime.GOMAXPROCS(0), mostBrandesWorkers))
	var group errgroup.Group
	for w := range workers {
		workers[w] = newBrandes(g)
		group.Go(func() error {
			for i := w; i < len(sources) && ctx.Err() == nil; i += len(workers) {
				if w == 0 && progress != nil {
					progress("Measuring betweenness", float64(i)/float64(len(sources)))
				}
				workers[w].addSource(int32(sources[i]%n), sources[i] >= n)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return Scores{}, err
	}

	scores, k := Scores{Values: make([]float32, n)}, float64(len(sources))
	var largestMean, largestVariance float64
	for v := range n {
		var sum, squares int64
		for _, w := range workers {
			sum, squares = sum+w.sums[v], squares+w.squares[v]
		}
		mean := float64(sum) / fixedOne / k
		scores.Values[v] = float32(mean * float64(n) * float64(searches))
		largestMean, largestVariance = max(largestMean, mean), max(largestVariance, float64(squares)/fixedOne/k-mean*mean)
	}
	if len(sources) < searches {
		scores.Sampled = len(sources)
		if largestMean > 0 {
			// The last factor corrects for sampling without replacement.
			scores.Error = math.Sqrt(largestVariance/(k-1)*(1-k/float64(searches))) / largestMean
		}
	}
	return scores, nil
}

// fixedOne is 1 in the fixed-point sums. Unlike sums of floats, they do not
// depend on how sources are shared among workers. The search budget allows
// under 2^15 sources, and each adds less than 1.
const fixedOne = 1 << 47

// A brandes holds one worker's searches and totals.
type brandes struct {
	graph *graph.Graph
	order []int32
	hops  []int32
	paths []pathCount
	// beyond is the sum, over targets whose paths pass through a vertex, of its share of them over their hops.
	beyond []float64
	// sums and squares total each source's contribution, divided by n.
	sums, squares []int64
}

func newBrandes(g *graph.Graph) *brandes {
	n := g.NumVertices()
	return &brandes{
		graph: g, hops: slices.Repeat([]int32{-1}, n), paths: make([]pathCount, n),
		beyond: make([]float64, n), sums: make([]int64, n), squares: make([]int64, n),
	}
}

// addSource credits each vertex for the paths from source. A path's credit
// grows linearly along it (Geisberger, Sanders and Schultes, 2008), so the searches
// from its two ends add up to 1, and a sampled source does not inflate its neighbours.
func (b *brandes) addSource(source int32, backward bool) {
	offsets, targets, _ := b.graph.Forward()
	if backward {
		offsets, targets, _ = b.graph.Backward()
	}
	b.countPaths(source, offsets, targets)
	unit := 1 / float64(len(b.hops))
	for _, v := range slices.Backward(b.order) {
		var beyond float64
		next := b.hops[v] + 1
		for _, w := range targets[offsets[v]:offsets[v+1]] {
			if b.hops[w] == next {
				beyond += b.paths[v].over(b.paths[w]) * (1/float64(next) + b.beyond[w])
			}
		}
		b.beyond[v] = beyond
		credit := float64(b.hops[v]) * beyond * unit
		b.sums[v] += int64(credit * fixedOne)
		b.squares[v] += int64(credit * credit * fixedOne)
	}
	for _, v := range b.order {
		b.hops[v] = -1
	}
}

// countPaths is a breadth-first search that counts the shortest paths to each vertex.
func (b *brandes) countPaths(source int32, offsets, targets []int32) {
	b.order, b.hops[source], b.paths[source] = append(b.order[:0], source), 0, pathCount{mantissa: 1}
	for head := 0; head < len(b.order); head++ {
		v := b.order[head]
		next := b.hops[v] + 1
		for _, w := range targets[offsets[v]:offsets[v+1]] {
			if b.hops[w] < 0 {
				b.order, b.hops[w], b.paths[w] = append(b.order, w), next, b.paths[v]
			} else if b.hops[w] == next {
				b.paths[w] = b.paths[w].plus(b.paths[v])
			}
		}
	}
}

// A pathCount is mantissa × 2^exponent. A float64 alone overflows on a grid of 520 × 520.
type pathCount struct {
	mantissa float64
	exponent int
}

func (a pathCount) plus(b pathCount) pathCount {
	const step = 256
	if a.exponent < b.exponent {
		a, b = b, a
	}
	a.mantissa += b.inUnitsOf(a)
	if a.mantissa > 1<<step {
		return pathCount{a.mantissa / (1 << step), a.exponent + step}
	}
	return a
}

func (a pathCount) over(b pathCount) float64 { return a.inUnitsOf(b) / b.mantissa }

func (a pathCount) inUnitsOf(b pathCount) float64 {
	if a.exponent == b.exponent {
		return a.mantissa
	}
	return math.Ldexp(a.mantissa, a.exponent-b.exponent)
}
