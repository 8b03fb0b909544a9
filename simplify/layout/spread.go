package layout

import (
	"context"
	"math"
	"slices"
)

const (
	spreadPasses = 6
	// The gaps to keep, as shares of the mean spacing of vertices.
	vertexGap, gateGap, clusterGap = 0.4, 0.6, 0.15
	// crowd bounds how many vertices of one cell push on another, so that a pile
	// of them costs linear time.
	crowd = 8
)

// spread separates vertices that overlap. Leaves of one hub, and the ends of a zero-
// length edge, have the same distances to everything and would coincide.
func (c *component) spread(ctx context.Context, share float32) error {
	size := bounds(c.at).size()
	gap := share * min(0.75, max(sqrt(size.x*size.y/float32(len(c.at))), size.norm()/float32(len(c.at))))
	if gap == 0 {
		return nil
	}
	for v := range c.at {
		c.at[v] = c.at[v].plus(scatter(v).times(gap / 1000))
	}
	for pass := range spreadPasses {
		cells := newCells(c.at, 2*gap)
		err := c.eachBlock(ctx, func(first int, block []point) {
			for v, p := range block {
				block[v] = p.plus(cells.push(p, c.gapAt(first+v, gap), pass))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// gapAt limits the gap around a vertex to its shortest nonzero edge, so that dense
// areas stay to scale.
func (c *component) gapAt(v int, gap float32) float32 {
	for arc := c.offsets[v]; c.lengths != nil && arc < c.offsets[v+1]; arc++ {
		if length := c.lengths[arc]; length > shortestEdge {
			gap = min(gap, length)
		}
	}
	return gap
}

// cells is a hashed square grid over a copy of some points.
type cells struct {
	perUnit float64
	starts  []int32
	points  []point
}

func newCells(points []point, side float32) *cells {
	g := &cells{perUnit: 1 / float64(side), starts: make([]int32, 2*len(points)+1), points: make([]point, len(points))}
	for _, p := range points {
		g.starts[g.bucket(g.cell(p))]++
	}
	for b := 1; b < len(g.starts); b++ {
		g.starts[b] += g.starts[b-1]
	}
	for _, p := range slices.Backward(points) {
		start := &g.starts[g.bucket(g.cell(p))]
		*start--
		g.points[*start] = p
	}
	return g
}

func (g *cells) cell(p point) (column, row int64) {
	return int64(math.Floor(float64(p.x) * g.perUnit)), int64(math.Floor(float64(p.y) * g.perUnit))
}

// bucket hashes the row alone, so that cells side by side are close in memory.
func (g *cells) bucket(column, row int64) int {
	return int((uint32(row)*goldenHash + uint32(column)) % uint32(len(g.starts)-1))
}

// push returns the move that takes p away from the points within gap of it.
// Cells are at least two gaps wide, so four of them hold all such points.
func (g *cells) push(p point, gap float32, pass int) (move point) {
	column, row := g.cell(p.minus(point{gap, gap}))
	for corner := range int64(4) {
		b := g.bucket(column+corner%2, row+corner/2)
		held := g.points[g.starts[b]:g.starts[b+1]]
		stride := 1 + len(held)/crowd
		for i := pass % stride; i < len(held); i += stride {
			away := p.minus(held[i])
			if d := away.norm(); d > 0 && d < gap {
				move = move.plus(away.times((gap - d) / d / 2))
			}
		}
	}
	return move.times(gap / max(gap, move.norm()))
}
