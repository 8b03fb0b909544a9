package graph

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// A Measure says what a graph's distances count. Lengths are whole multiples of
// 10^-Decimals, so sums compare exactly. The zero Measure counts hops.
type Measure struct {
	// Source is what [Graph.WithLengths] was given, or "" for hops.
	Source string
	// Unit is "km" and the like where it is known, and otherwise "".
	Unit string
	// Decimals is the precision. It is negative for lengths so large that whole
	// numbers had to be rounded.
	Decimals int
	// Rounded counts the edges whose length lost digits at that precision.
	Rounded int
}

// Value converts a scaled length or distance to the input's own unit.
func (m Measure) Value(scaled int64) float64 {
	if m.Decimals < 0 {
		return float64(scaled) * math.Pow10(-m.Decimals)
	}
	return float64(scaled) / math.Pow10(m.Decimals)
}

// Scaled is the inverse of [Measure.Value], to the nearest step.
func (m Measure) Scaled(value float64) int64 {
	if m.Decimals < 0 {
		return int64(math.Round(value / math.Pow10(-m.Decimals)))
	}
	return int64(math.Round(value * math.Pow10(m.Decimals)))
}

// Format writes a scaled length or distance in the input's own unit.
func (m Measure) Format(scaled int64) string {
	return strconv.FormatFloat(m.Value(scaled), 'f', -1, 64)
}

// Measure returns what g's distances count.
func (g *Graph) Measure() Measure { return g.measure }

// HasLengths reports whether distances add up edge lengths rather than hops.
func (g *Graph) HasLengths() bool { return g.lengths != nil }

// Length returns the scaled length of the edge between u and v, which must
// exist. It is 1 when distances count hops. It ignores direction; see
// [Graph.ArcLength].
func (g *Graph) Length(u, v int32) int64 {
	if g.lengths == nil {
		return 1
	}
	i, _ := slices.BinarySearch(g.Neighbors(u), v)
	return g.lengths[int(g.offsets[u])+i]
}

// withScaledLengths returns g with one length for each of [Graph.Arcs], in order.
func (g *Graph) withScaledLengths(byArc []int64, m Measure) *Graph {
	m.Unit = cmp.Or(g.facts.Units[m.Source], m.Unit)
	h, byEdge := *g, byArc
	if d := g.direction; d != nil {
		h.direction, byEdge = d.withLengths(byArc), slices.Repeat([]int64{math.MaxInt64}, g.NumEdges())
		for arc, row := range d.rowOfArc {
			e := g.edgeOfRow(int(row))
			byEdge[e] = min(byEdge[e], byArc[arc])
		}
	}
	h.lengths, h.measure = make([]int64, len(g.targets)), m
	next := slices.Clone(g.offsets)
	for e, ends := range g.Edges() {
		for _, v := range ends {
			h.lengths[next[v]] = byEdge[e]
			next[v]++
		}
	}
	return &h
}
