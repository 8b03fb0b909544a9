package regions

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

// A grid cuts the layout, and a border around it, into square cells.
type grid struct {
	left, top, side float64
	columns, rows   int
}

// shore is how far land reaches beyond a vertex, as a share of the layout's extent.
func shore(vertices int) float64 {
	return max(0.012, min(1.3/math.Sqrt(float64(vertices)), 0.06))
}

func newGrid(bounds picture.Box, vertices int) grid {
	across := max(160, min(3*math.Sqrt(float64(vertices)), 720))
	side := max(bounds.Width, bounds.Height) / across
	border := math.Ceil(3.2*shore(vertices)*across) + 2
	return grid{
		left: bounds.Left() - border*side, top: bounds.Top() - border*side, side: side,
		columns: int(bounds.Width/side + 2*border + 1), rows: int(bounds.Height/side + 2*border + 1),
	}
}

func (g grid) extent() float64 { return g.side * float64(max(g.columns, g.rows)) }

func (g grid) cell(p picture.Point) int {
	column, row := int((float64(p[0])-g.left)/g.side), int((float64(p[1])-g.top)/g.side)
	return max(0, min(row, g.rows-1))*g.columns + max(0, min(column, g.columns-1))
}

// point is the inverse of cell: whole coordinates give a cell's centre.
func (g grid) point(column, row float64) picture.Point {
	return picture.Point{float32(g.left + (column+0.5)*g.side), float32(g.top + (row+0.5)*g.side)}
}

// around returns the four cells beside one that is not on the grid's rim.
func (g grid) around(cell int32) [4]int32 {
	return [4]int32{cell - 1, cell + 1, cell - int32(g.columns), cell + int32(g.columns)}
}

// A site is a cell that holds vertices.
type site struct{ cell, vertices int32 }

// sites returns the sites, and each vertex's place among them.
func (g grid) sites(positions []float32) (sites []site, place []int32) {
	place = make([]int32, len(positions)/2)
	ofCell := slices.Repeat([]int32{None}, g.columns*g.rows)
	for v := range place {
		cell := g.cell(picture.PointOf(positions, int32(v)))
		if ofCell[cell] == None {
			ofCell[cell], sites = int32(len(sites)), append(sites, site{cell: int32(cell)})
		}
		place[v] = ofCell[cell]
		sites[place[v]].vertices++
	}
	return sites, place
}

// A field holds a number for each cell of a rectangle of the grid.
type field struct {
	column, row   int // of the first value
	width, height int
	stride        int // the grid's columns
	values        []float32
}

// fieldOver returns zeros over some cells and a border of the given width.
func (g grid) fieldOver(cells []int32, border int) *field {
	left, top, right, bottom := g.columns, g.rows, 0, 0
	for _, cell := range cells {
		column, row := int(cell)%g.columns, int(cell)/g.columns
		left, top, right, bottom = min(left, column), min(top, row), max(right, column), max(bottom, row)
	}
	f := &field{column: left - border, row: top - border, width: right - left + 1 + 2*border, height: bottom - top + 1 + 2*border, stride: g.columns}
	f.values = make([]float32, f.width*f.height)
	return f
}

// at returns the value of a cell of the grid, or nil if it is outside the field.
func (f *field) at(cell int32) *float32 {
	column, row := int(cell)%f.stride-f.column, int(cell)/f.stride-f.row
	if column < 0 || column >= f.width || row < 0 || row >= f.height {
		return nil
	}
	return &f.values[row*f.width+column]
}

// blur spreads the values by a bell of the given standard deviation, in cells. It
// runs an exponential filter to and fro, so the cost does not depend on the width
// and the tails reach every cell.
func (f *field) blur(deviation float64) {
	const rounds = 2
	// One pass that keeps k of the last value has variance k/(1-k)².
	variance := deviation * deviation / (2 * rounds)
	keep := float32(1 + (1-math.Sqrt(1+4*variance))/(2*variance))
	// The floor keeps the tails from becoming denormal, which is slow.
	const floor = 1e-30
	follow := func(value, last float32) float32 { return float32((1-keep)*value) + float32(keep*last) + floor }
	for range rounds {
		for row := range slices.Chunk(f.values, f.width) {
			for i := 1; i < len(row); i++ {
				row[i] = follow(row[i], row[i-1])
			}
			for i := len(row) - 2; i >= 0; i-- {
				row[i] = follow(row[i], row[i+1])
			}
		}
		for i := f.width; i < len(f.values); i++ {
			f.values[i] = follow(f.values[i], f.values[i-f.width])
		}
		for i := len(f.values) - f.width - 1; i >= 0; i-- {
			f.values[i] = follow(f.values[i], f.values[i+f.width])
		}
	}
}

// distanceToZero replaces each value with its distance from the nearest 0, by
// the two-pass chamfer method.
func (f *field) distanceToZero() {
	const diagonal = math.Sqrt2
	for i, value := range f.values {
		if value != 0 {
			f.values[i] = float32(f.width + f.height)
		}
	}
	v, w := f.values, f.width
	for i := w + 1; i < len(v); i++ {
		v[i] = min(v[i], v[i-1]+1, v[i-w]+1, v[i-w-1]+diagonal, v[i-w+1]+diagonal)
	}
	for i := len(v) - w - 2; i >= 0; i-- {
		v[i] = min(v[i], v[i+1]+1, v[i+w]+1, v[i+w+1]+diagonal, v[i+w-1]+diagonal)
	}
}
