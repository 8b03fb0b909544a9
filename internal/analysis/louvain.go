package analysis

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A level is a weighted graph whose vertices are the groups of the level below.
type level struct {
	offsets, targets, weights []int32
	degree                    []int64 // with the edges inside the group
	arcs                      int64   // of the original
}

func newLevel(g *graph.Graph) *level {
	offsets, targets, _ := g.Adjacency()
	l := &level{offsets, targets, slices.Repeat([]int32{1}, len(targets)), make([]int64, g.NumVertices()), int64(len(targets))}
	for v := range l.degree {
		l.degree[v] = int64(g.Degree(int32(v)))
	}
	return l
}

func identity(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// A tally sums the weights of arcs by the group that they lead to.
type tally struct {
	weight []int32
	groups []int32
}

func (t *tally) addArcs(l *level, v int32, group []int32) {
	for arc := l.offsets[v]; arc < l.offsets[v+1]; arc++ {
		c := group[l.targets[arc]]
		if t.weight[c] == 0 {
			t.groups = append(t.groups, c)
		}
		t.weight[c] += l.weights[arc]
	}
}

func (t *tally) reset() {
	for _, c := range t.groups {
		t.weight[c] = 0
	}
	t.groups = t.groups[:0]
}

// maxVisits bounds the mean number of visits per vertex. Without it, a graph with no
// community structure takes many passes for tiny gains.
const maxVisits = 12

// improve moves vertices to neighbouring groups while that raises modularity.
// A higher resolution favours smaller groups.
func (l *level) improve(ctx context.Context, group []int32, resolution float64, r *rand.Rand) error {
	n := len(group)
	total := make([]int64, n)
	for v, c := range group {
		total[c] += l.degree[v]
	}
	ring, waiting := identity(n), slices.Repeat([]bool{true}, n)
	r.Shuffle(n, func(i, j int) { ring[i], ring[j] = ring[j], ring[i] })
	t := tally{weight: make([]int32, n)}
	for head, tail := 0, n; head < min(tail, maxVisits*n); head++ {
		if head%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		v := ring[head%n]
		waiting[v] = false
		t.addArcs(l, v, group)
		total[group[v]] -= l.degree[v]
		gain := func(c int32) float64 {
			// The conversions forbid a fused multiply-add, whose rounding would break ties by machine.
			return float64(float64(t.weight[c])*float64(l.arcs)) - float64(resolution*float64(total[c])*float64(l.degree[v]))
		}
		best := group[v]
		for _, c := range t.groups {
			if gain(c) > gain(best) {
				best = c
			}
		}
		total[best] += l.degree[v]
		t.reset()
		if best == group[v] {
			continue
		}
		group[v] = best
		for _, w := range l.targets[l.offsets[v]:l.offsets[v+1]] {
			if !waiting[w] && group[w] != best {
				ring[tail%n], waiting[w] = w, true
				tail++
			}
		}
	}
	return nil
}

// pieces numbers the connected parts of the groups from 0.
func (l *level) pieces(group []int32) (piece []int32, count int) {
	piece = slices.Repeat([]int32{-1}, len(group))
	var queue []int32
	for start := range int32(len(group)) {
		if piece[start] >= 0 {
			continue
		}
		piece[start], queue = int32(count), append(queue[:0], start)
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			for _, w := range l.targets[l.offsets[v]:l.offsets[v+1]] {
				if piece[w] < 0 && group[w] == group[v] {
					piece[w], queue = int32(count), append(queue, w)
				}
			}
		}
		count++
	}
	return piece, count
}

// contract returns the level with one vertex for each group.
func (l *level) contract(group []int32, count int) *level {
	first, next := slices.Repeat([]int32{-1}, count), make([]int32, len(group))
	for v, c := range group {
		first[c], next[v] = int32(v), first[c]
	}
	up := &level{offsets: make([]int32, 1, count+1), degree: make([]int64, count), arcs: l.arcs}
	t := tally{weight: make([]int32, count)}
	for c := range int32(count) {
		for v := first[c]; v >= 0; v = next[v] {
			up.degree[c] += l.degree[v]
			t.addArcs(l, v, group)
		}
		for _, other := range t.groups {
			if other != c {
				up.targets, up.weights = append(up.targets, other), append(up.weights, t.weight[other])
			}
		}
		up.offsets = append(up.offsets, int32(len(up.targets)))
		t.reset()
	}
	return up
}
