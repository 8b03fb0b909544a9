// Package levels puts nested levels of detail above a gate set: exact ones for as
// long as package stack can build them cheaply, and ranked ones from there up.
// docs/levels.md describes both.
package levels

import (
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/levels/rank"
	"github.com/gatemap/gatemap/simplify/internal/levels/stack"
)

const (
	// TopGates is the most gates of level 0.
	TopGates = 200
	// MostGrowth is the most times that a level may be larger than the one above.
	MostGrowth = 6
	// On roads and meshes, a level is exact if it has more than mostRanked times the gates of level 0.
	mostRanked = 5
)

// A Level is a gate graph with its figures.
type Level struct {
	Epsilon   int // zero if the level is ranked
	Gates     []int32
	Links     []gategraph.Link
	Territory []int32
	rank.Figures

	degree  []int32        // beside Gates: the links of each, if the level is exact
	overlay *stack.Overlay // nil unless the level took part in stacking
}

// Base is the exact level at the bottom.
type Base[L gategraph.LinkOf] struct {
	Epsilon   int
	Gates     []int32
	Links     []L
	Territory []int32
	// MayGrow allows gates to be added if the base is the only level.
	MayGrow bool
}

// Build returns the levels, top first, and all vertices by falling importance.
// The last level is the base, without its links unless it grew.
func Build[L gategraph.LinkOf](ctx context.Context, g *graph.Graph, base Base[L], stage rank.Stage) ([]*Level, []int32, error) {
	b := &builder{g: g, top: TopGates, workers: ball.Workers(g), mayGrow: base.MayGrow, stage: stage}
	return b.build(ctx, &Level{Epsilon: base.Epsilon, Gates: base.Gates, Territory: base.Territory, degree: degrees(base.Gates, base.Links)})
}

type builder struct {
	g       *graph.Graph
	top     int // TopGates; tests lower it to give small graphs many levels
	workers int
	mayGrow bool
	stage   rank.Stage
}

func (b *builder) build(ctx context.Context, base *Level) (levels []*Level, order []int32, err error) {
	if levels, err = b.stackOn(ctx, base); err != nil {
		return nil, nil, err
	}
	pairs := rank.NewPairs(b.g)
	var leading []int32
	if len(base.Gates) <= b.top {
		leading, err = b.rankAlone(ctx, pairs, base)
	} else {
		levels, leading, err = b.rankAbove(ctx, pairs, levels)
	}
	if err != nil {
		return nil, nil, err
	}
	first := slices.Repeat([]uint8{uint8(len(levels))}, b.g.NumVertices())
	for k, l := range slices.Backward(levels) {
		for _, x := range l.Gates {
			first[x] = uint8(k)
		}
		l.overlay = nil
	}
	figures, err := rank.Measure(ctx, pairs, rank.Original(b.g), first, len(levels), b.workers, b.stage)
	if err != nil {
		return nil, nil, err
	}
	for k, l := range levels {
		l.Figures = figures[k]
	}
	return levels, importance(b.g, levels, leading), nil
}

// nextSize returns the gates that the level above one of the given size should have.
func (b *builder) nextSize(size int, growth float64) int {
	switch {
	case size <= MostGrowth*b.top:
		return b.top
	case size <= MostGrowth*mostRanked*b.top:
		return min(stepToward(size, b.top, growth), mostRanked*b.top)
	}
	return stepToward(size, b.top, growth)
}

// stepToward returns the first of the fewest equal steps, each by a factor of at
// most growth, that lead from size down to goal.
func stepToward(size, goal int, growth float64) int {
	excess := float64(size) / float64(goal)
	steps := math.Ceil(math.Log(excess)/math.Log(growth) - 1e-9)
	return max(int(math.Round(float64(size)/math.Pow(excess, 1/steps))), fewestAbove(size))
}

// fewestAbove returns the fewest gates allowed above a level of the given size.
func fewestAbove(size int) int { return (size + MostGrowth - 1) / MostGrowth }

func degrees[L gategraph.LinkOf](gates []int32, links []L) []int32 {
	place, degree := gategraph.Places(gates), make([]int32, len(gates))
	for _, l := range links {
		degree[place[gategraph.Link(l).From]]++
		degree[place[gategraph.Link(l).To]]++
	}
	return degree
}

// byLinks returns the gates of an exact level, those with the most links first.
func (l *Level) byLinks() []int32 {
	keys := make([]int64, len(l.Gates))
	for i, x := range l.Gates {
		keys[i] = -int64(l.degree[i])<<32 | int64(x)
	}
	slices.Sort(keys)
	gates := make([]int32, len(keys))
	for i, key := range keys {
		gates[i] = int32(key)
	}
	return gates
}

// importance orders all vertices: the leading gates as given, then the gates of
// each lower level by their links, then the others by their edges.
func importance(g *graph.Graph, levels []*Level, leading []int32) []int32 {
	order, placed := make([]int32, 0, g.NumVertices()), make([]bool, g.NumVertices())
	add := func(v int32) {
		if !placed[v] {
			placed[v], order = true, append(order, v)
		}
	}
	for _, x := range leading {
		add(x)
	}
	for _, l := range levels {
		if len(l.Gates) > len(order) {
			for _, x := range l.byLinks() {
				add(x)
			}
		}
	}
	for _, v := range byDegree(g) {
		add(v)
	}
	return order
}

// byDegree returns all vertices, those with the most edges first, in O(n) time.
func byDegree(g *graph.Graph) []int32 {
	n := g.NumVertices()
	ahead := make([]int32, n+1) // at n − degree, the vertices of higher degree
	for v := range int32(n) {
		ahead[n-g.Degree(v)]++
	}
	var total int32
	for i, count := range ahead {
		ahead[i], total = total, total+count
	}
	order := make([]int32, n)
	for v := range int32(n) {
		next := &ahead[n-g.Degree(v)]
		order[*next] = v
		*next++
	}
	return order
}
