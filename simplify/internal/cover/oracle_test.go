package cover

import (
	"flag"
	"fmt"
	"iter"
	"maps"
	"math/bits"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

var seeds = flag.Int("seeds", 6, "the number of random graphs for each property")

// tunings force each way of listing demands onto small graphs.
var tunings = map[string]tuning{
	"in full":   {listAll: 1e9, quota: 1e9, work: 3000, costly: 1e18},
	"shortcuts": {quota: 200, work: 3000, hubDegree: 6},
	"sampled":   {listAll: -1e9, quota: 200, work: 3000, costly: 1e18},
	"starved":   {listAll: -1e9, quota: 0, work: 0, costly: 1e18},
}

// graphs yields the named graphs and some random ones, with hops and with lengths
// full of ties and zeros.
func graphs() iter.Seq2[string, *graph.Graph] {
	return func(yield func(string, *graph.Graph) bool) {
		all := graphtest.Named()
		for seed := range uint64(*seeds) {
			all[fmt.Sprint("random ", seed)] = graphtest.Random(seed, 130)
			all[fmt.Sprint("random directed ", seed)] = graphtest.RandomDirected(seed, 100)
		}
		maps.Copy(all, graphtest.NamedDirected())
		for i, name := range slices.Sorted(maps.Keys(all)) {
			low, high := int64(i%2), []int64{2, 3, 40}[i%3]
			if !yield(name, all[name]) || !yield(name+" with lengths", graphtest.WithLengths(all[name], uint64(i), low, high)) {
				return
			}
		}
	}
}

func mustFind(t testing.TB, g *graph.Graph, o Options, tune tuning) Result {
	t.Helper()
	result, err := find(t.Context(), g, o, tune)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.IsSorted(result.Gates) || len(slices.Compact(slices.Clone(result.Gates))) != len(result.Gates) {
		t.Fatalf("the gates do not rise: %v", result.Gates)
	}
	if result.LowerBound > len(result.Gates) {
		t.Fatalf("%d gates, under a lower bound of %d", len(result.Gates), result.LowerBound)
	}
	return result
}

// interiors returns the vertices between each pair that is epsilon hops apart.
func interiors(o graphtest.Oracle, epsilon int) (all [][]int32) {
	n := int32(len(o.Hops))
	for v := range n {
		for u := range n {
			if o.Hops[u][v] != epsilon {
				continue
			}
			var interior []int32
			for x := range n {
				if o.Between(u, x, v) {
					interior = append(interior, x)
				}
			}
			all = append(all, interior)
		}
	}
	return all
}

// audit returns how many sets hold no gate, and how many gates could be dropped.
func audit(sets [][]int32, gates []int32) (open, needless int) {
	needed := map[int32]bool{}
	for _, set := range sets {
		held := slices.DeleteFunc(slices.Clone(set), func(x int32) bool {
			_, isGate := slices.BinarySearch(gates, x)
			return !isGate
		})
		switch len(held) {
		case 0:
			open++
		case 1:
			needed[held[0]] = true
		}
	}
	return open, len(gates) - len(needed)
}

// optimum tries every set of the n vertices.
func optimum(sets [][]int32, n int) int {
	masks := make([]uint, len(sets))
	for i, set := range sets {
		for _, x := range set {
			masks[i] |= 1 << x
		}
	}
	best := n
	for gates := range uint(1) << n {
		if bits.OnesCount(gates) < best && !slices.ContainsFunc(masks, func(mask uint) bool { return mask&gates == 0 }) {
			best = bits.OnesCount(gates)
		}
	}
	return best
}

// startsOpenPath reports whether a best path of k vertices without a gate starts
// at u, by walking them all.
func startsOpenPath(g *graph.Graph, o graphtest.Oracle, gate []bool, u int32, k int) bool {
	var walk func(v int32) bool
	walk = func(v int32) bool {
		return !gate[v] && (o.Hops[u][v] == k-1 || slices.ContainsFunc(g.Neighbors(v), func(w int32) bool {
			step, ok := g.ArcLength(v, w)
			return ok && o.Hops[u][w] == o.Hops[u][v]+1 && o.Distance[u][w] == o.Distance[u][v]+step && walk(w)
		}))
	}
	return walk(u)
}

func isSkipCover(g *graph.Graph, o graphtest.Oracle, gates []int32, k int) bool {
	gate := make([]bool, g.NumVertices())
	for _, v := range gates {
		gate[v] = true
	}
	for u := range int32(len(gate)) {
		if startsOpenPath(g, o, gate, u, k) {
			return false
		}
	}
	return true
}
