// Package analysis describes a graph: its communities, and how its distances
// and degrees are distributed. Results do not depend on the number of cores.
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

// A Summary holds a graph's distributions. Distances are those of connected
// pairs, in the graph's own unit.
type Summary struct {
	Distances    []Bin         `json:"distances"`
	Degrees      []DegreeCount `json:"degrees"`
	Diameter     float64       `json:"diameter"`
	MeanDistance float64       `json:"meanDistance"`
	// Sampled says that only some vertices were searched from. Diameter is then a
	// lower bound, and the other distance figures are estimates.
	Sampled bool `json:"sampled"`
}

// A Bin is the share of pairs whose distance is at least From and below To.
type Bin struct {
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Share float64 `json:"share"`
}

// A DegreeCount says how many vertices have a degree.
type DegreeCount struct {
	Degree int `json:"degree"`
	Count  int `json:"count"`
}

const (
	// searchBudget is how many vertices and arcs all searches together may visit.
	searchBudget = 400_000_000
	// dijkstraCost is about how much longer a vertex takes when there are lengths.
	dijkstraCost = 12
	leastSources = 32
	maxBins      = 60
)

// Distributions searches from every vertex if that takes a second or two, and
// otherwise from a fixed random sample.
func Distributions(ctx context.Context, g *graph.Graph) (Summary, error) {
	perVertex := 1
	if g.HasLengths() {
		perVertex = dijkstraCost
	}
	cost := 1 + perVertex*g.NumVertices() + 2*g.NumEdges()
	return summarise(ctx, g, max(leastSources, searchBudget/cost))
}

func summarise(ctx context.Context, g *graph.Graph, mostSources int) (Summary, error) {
	n := g.NumVertices()
	sources := rand.New(rand.NewPCG(1, 1)).Perm(n)[:min(n, mostSources)]
	workers := runtime.GOMAXPROCS(0)
	histograms := make([]histogram, workers)
	sweeps := make([]sweep, len(sources))
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() error {
			for i := worker; i < len(sources) && ctx.Err() == nil; i += workers {
				sweeps[i] = sweepFrom(g, int32(sources[i]), &histograms[worker])
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return Summary{}, err
	}
	var all histogram
	for i := range histograms {
		all.merge(&histograms[i])
	}
	var longest sweep
	var total float64
	for _, s := range sweeps {
		total += s.total
		if s.reach > longest.reach {
			longest = s
		}
	}
	summary := Summary{Distances: all.bins(g.Measure()), Degrees: degrees(g), Sampled: len(sources) < n}
	if summary.Sampled && longest.reach > 0 {
		// The farthest vertex from a far vertex is usually an end of a diameter.
		// In a directed graph, though, the far vertex may be a dead end.
		longest.reach = max(longest.reach, sweepFrom(g, longest.farthest, new(histogram)).reach)
	}
	summary.Diameter = g.Measure().Value(longest.reach)
	if all.pairs > 0 {
		summary.MeanDistance = total / float64(all.pairs) * g.Measure().Value(1)
	}
	return summary, nil
}

// A sweep is what one search found.
type sweep struct {
	total    float64
	reach    int64
	farthest int32
}

func sweepFrom(g *graph.Graph, source int32, h *histogram) (s sweep) {
	for v, d := range g.Distances(source) {
		if d == graph.Unreachable || int32(v) == source {
			continue
		}
		h.add(d, 1)
		s.total += float64(d)
		if d > s.reach {
			s.reach, s.farthest = d, int32(v)
		}
	}
	return s
}

// A histogram counts scaled distances in cells whose width is the least power of
// ten that holds them all. So it is exact in any order of adding and merging.
type histogram struct {
	width  int64
	counts [100 * maxBins]int64
	pairs  int64
}

func (h *histogram) add(distance, count int64) {
	h.width = max(h.width, 1)
	for distance >= h.width*int64(len(h.counts)) {
		h.coarsen()
	}
	if h.width > 1 {
		distance /= h.width
	}
	h.counts[distance] += count
	h.pairs += count
}

func (h *histogram) coarsen() {
	for cell, count := range h.counts[:] {
		h.counts[cell] = 0
		h.counts[cell/10] += count
	}
	h.width *= 10
}

func (h *histogram) merge(other *histogram) {
	for cell, count := range other.counts[:] {
		if count > 0 {
			h.add(int64(cell)*other.width, count)
		}
	}
}

// bins groups the cells by 1, 2, 5, 10 and so on, to give at most maxBins.
func (h *histogram) bins(m graph.Measure) []Bin {
	bins := []Bin{}
	first := slices.IndexFunc(h.counts[:], func(count int64) bool { return count > 0 })
	if first < 0 {
		return bins
	}
	last := len(h.counts) - 1
	for h.counts[last] == 0 {
		last--
	}
	group := 1
	for i := 1; last/group >= maxBins; i++ {
		group = []int{1, 2, 5}[i%3] * int(math.Pow10(i/3))
	}
	for cell := first / group * group; cell <= last; cell += group {
		var count int64
		for _, c := range h.counts[cell : cell+group] {
			count += c
		}
		bins = append(bins, Bin{m.Value(int64(cell) * h.width), m.Value(int64(cell+group) * h.width), float64(count) / float64(h.pairs)})
	}
	return bins
}

func degrees(g *graph.Graph) []DegreeCount {
	counts := make([]int, g.NumVertices())
	for v := range int32(len(counts)) {
		counts[g.Degree(v)]++
	}
	present := []DegreeCount{}
	for degree, count := range counts {
		if count > 0 {
			present = append(present, DegreeCount{degree, count})
		}
	}
	return present
}
