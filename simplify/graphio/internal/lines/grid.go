package lines

import (
	"iter"
	"math"
)

// A Grid finds the items near a point. Degrees are placed on a sphere in three
// dimensions, so the poles and the antimeridian need no care.
type Grid struct {
	space Space
	size  float64
	cells map[[3]int64][]int32
}

// crowded is the most items that a search looks at in one cell. It keeps a reach
// that is far too long from taking quadratic time.
const crowded = 2000

// NewGrid returns an empty grid for searches of the given reach, in the unit of distances.
func NewGrid(space Space, reach float64) *Grid {
	return &Grid{space, max(reach, 1e-3), map[[3]int64][]int32{}}
}

func (g *Grid) cell(p Point) [3]int64 {
	x, y, z := p.X, p.Y, 0.0
	if g.space.Degrees {
		around := earthRadius * math.Cos(p.Y*radians)
		x, y, z = around*math.Cos(p.X*radians), around*math.Sin(p.X*radians), earthRadius*math.Sin(p.Y*radians)
	}
	return [3]int64{int64(math.Floor(x / g.size)), int64(math.Floor(y / g.size)), int64(math.Floor(z / g.size))}
}

// Add files an item at a point.
func (g *Grid) Add(item int32, p Point) {
	cell := g.cell(p)
	if items := g.cells[cell]; len(items) == 0 || items[len(items)-1] != item {
		g.cells[cell] = append(items, item)
	}
}

// Near yields the items within reach of p, and some others, in a fixed order.
func (g *Grid) Near(p Point) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		c := g.cell(p)
		for i := range int64(27) {
			items := g.cells[[3]int64{c[0] + i%3 - 1, c[1] + i/3%3 - 1, c[2] + i/9 - 1}]
			for _, item := range items[:min(len(items), crowded)] {
				if !yield(item) {
					return
				}
			}
		}
	}
}
