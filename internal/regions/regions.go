// Package regions finds the areas that a graph's communities take on its layout.
//
// The layout is cut into square cells. Cells are grouped into nested communities by
// the edges between them, every cell near a vertex goes to the community that is
// densest around it, and each area is outlined.
package regions

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/internal/analysis"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// None stands for no region.
const None = -1

// A Region is the area of one community.
type Region struct {
	// Parent is the region that holds it, or None at depth 0.
	Parent int32
	Depth  int
	// Rings are closed outlines. The inside is given by the even-odd rule.
	Rings [][]picture.Point
	// Centre is the point farthest from the outline, where a name has most room.
	Centre picture.Point
	// Area is in square layout units.
	Area float32
	// Hue is below [Hues]. It is the parent's, and differs from those of bordering regions at depth 0.
	Hue int
}

// A Set holds a layout's regions, by rising depth.
type Set struct {
	Regions []Region
	grid    grid
	// innermost holds each cell's deepest region.
	innermost []int32
}

// At returns the deepest region that holds p, or None.
func (s *Set) At(p picture.Point) int32 {
	if len(s.Regions) == 0 {
		return None
	}
	return s.innermost[s.grid.cell(p)]
}

const (
	// mostOutermost regions can be named, and told apart by colour, in one window.
	mostOutermost = 16
	// branching is about how many regions each one holds.
	branching  = 6
	mostDepths = 3
	// leastVertices is the fewest that a region holds on average.
	leastVertices = 20
)

// Find returns the regions of g at the given positions. Small components get none.
// It takes O(n + m) time, plus passes over at most 768² cells, and gives the same
// result on any number of cores.
func Find(ctx context.Context, g *graph.Graph, positions layout.Positions) (*Set, error) {
	n := g.NumVertices()
	if n < leastVertices {
		return &Set{}, nil
	}
	s := &Set{grid: newGrid(picture.BoundsOf(positions), n)}
	sites, atom := s.grid.sites(positions)
	nesting := analysis.Nesting{Atom: atom, Atoms: len(sites), Weight: pull(g, positions, s.grid.extent()), Most: []int{mostOutermost}}
	for most := mostOutermost * branching; len(nesting.Most) < mostDepths && most*leastVertices <= n; most *= branching {
		nesting.Most = append(nesting.Most, most)
	}
	depths, err := analysis.Nested(ctx, g, nesting)
	if err != nil {
		return nil, err
	}
	d := divider{Set: s, sites: sites, depths: depths}
	for areas := []area{d.land(n)}; len(areas) > 0; areas = areas[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		areas = append(areas, d.divide(areas[0])...)
	}
	s.chooseHues()
	return s, nil
}

// pull weighs an edge so that communities are compact and of like area: an edge
// drawn long counts for little, and every vertex has about the same total.
func pull(g *graph.Graph, positions layout.Positions, extent float64) func(u, v int32) int32 {
	const perVertex = 32
	// The few vertices of a small graph lie far apart.
	reach := extent * max(0.05, 2/math.Sqrt(float64(g.NumVertices())))
	return func(u, v int32) int32 {
		far := picture.PointOf(positions, u).Distance(picture.PointOf(positions, v)) / reach
		if far > 3 {
			return 0
		}
		share := 1/float64(g.Degree(u)) + 1/float64(g.Degree(v))
		return 1 + int32(perVertex*share/(1+far*far))
	}
}
