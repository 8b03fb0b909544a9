// Package atlas decides what a window on a graph shows: which gates and vertices
// at this zoom, how large and in what colour, over which regions, and in what words.
//
// A [Map] is built once for a layout and its gates. After that a picture costs time
// in proportion to the vertices in its window, and its size is bounded.
package atlas

import (
	"context"
	"errors"
	"math"

	"github.com/gatemap/gatemap/internal/geo"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// Parts are the results that a map is made from. With neither Levels nor Result it
// shows the original alone.
type Parts struct {
	Graph     *graph.Graph
	Positions layout.Positions
	// Regions may be nil.
	Regions *regions.Set
	// Place is set if the positions are the graph's own coordinates.
	Place *geo.Place

	// Levels makes a map whose detail follows the zoom.
	Levels *simplify.Hierarchy

	// Result is the gate graph at a fixed epsilon, and GatePositions places its gates.
	Result        *simplify.Result
	GatePositions layout.Positions
	// Backbone runs beside Result.Links. Nil means every link.
	Backbone []bool
}

// A Map answers for any window on one layout. It is safe to share.
type Map struct {
	Parts
	bounds picture.Box
	// order lists the vertices by falling importance, and rank is its inverse.
	order, rank []int32
	index       index
	tiers       []tier
	// fixed is set unless there are Levels.
	fixed *fixedGates
	// streetLike says that edges are drawn short, so a link reads best along its route.
	streetLike bool
	// leaders holds each region's most important vertices.
	leaders [][]int32
}

// New indexes the parts, in O(n + m) time and 12 bytes per vertex.
func New(ctx context.Context, parts Parts) (*Map, error) {
	if err := parts.check(); err != nil {
		return nil, err
	}
	m := &Map{Parts: parts, bounds: picture.BoundsOf(parts.Positions)}
	if m.Levels != nil {
		m.order = m.Levels.Order
	} else {
		m.fixed = newFixedGates(m)
		m.order = m.fixed.order()
	}
	m.rank = make([]int32, len(m.order))
	for rank, v := range m.order {
		m.rank[v] = int32(rank)
	}
	m.index = newIndex(m)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m.streetLike = m.Place.HasShapes() || m.edgesAreShort()
	m.tiers, m.leaders = newTiers(m), m.findLeaders()
	return m, nil
}

func (p Parts) check() error {
	switch {
	case p.Graph == nil || len(p.Positions) != 2*p.Graph.NumVertices():
		return errors.New("a picture needs a graph and a place for each vertex")
	case p.Levels != nil && len(p.Levels.Order) != p.Graph.NumVertices():
		return errors.New("the levels are not this graph's")
	case p.Levels != nil || p.Result == nil:
		return nil
	case p.GatePositions != nil && len(p.GatePositions) != 2*len(p.Result.Gates):
		return errors.New("the gate view needs a place for each gate")
	case p.Backbone != nil && len(p.Backbone) != len(p.Result.Links):
		return errors.New("the backbone does not match the links")
	}
	return nil
}

func (m *Map) at(v int32) picture.Point { return picture.PointOf(m.Positions, v) }

// Nearest returns the vertex drawn nearest to p, or -1 if there is none.
func (m *Map) Nearest(p picture.Point) int32 {
	if len(m.order) == 0 {
		return -1
	}
	nearest := m.order[0]
	least := m.at(nearest).Distance(p)
	for reach := min(m.index.side, least); ; reach = min(2*reach, least) {
		for v := range m.index.within(picture.Box{X: float64(p[0]), Y: float64(p[1]), Width: 2 * reach, Height: 2 * reach}, len(m.order)) {
			if distance := m.at(v).Distance(p); distance < least {
				nearest, least = v, distance
			}
		}
		if !(least > reach) {
			return nearest
		}
	}
}

// FirstShown returns the first level that holds v, or -1 if none does, and the zoom
// from which the map draws v.
func (m *Map) FirstShown(v int32) (level int, zoom float64) {
	for i, t := range m.tiers {
		if m.fixed == nil && int(m.rank[v]) < t.marks {
			if i >= len(m.Levels.Levels) {
				i = -1
			}
			return i, t.zoom
		}
	}
	return -1, 0
}

// edgesAreShort reports whether most of the edges' ink is in lines about as short as those
// of a grid of as many vertices, judged from a sample.
func (m *Map) edgesAreShort() bool {
	const samples = 2000
	n := len(m.order)
	short := 3 * max(m.bounds.Width, m.bounds.Height) / math.Sqrt(float64(n))
	var total, long float64
	for v := 0; v < n; v += 1 + n/samples {
		for _, w := range m.Graph.Neighbors(int32(v)) {
			length := m.at(int32(v)).Distance(m.at(w))
			if total += length; length > short {
				long += length
			}
		}
	}
	return n >= 500 && long <= 0.1*total
}
