package atlas

import (
	"iter"
	"math"

	"github.com/gatemap/gatemap/internal/picture"
)

// An index sorts the vertices into the cells of a grid, and by importance within a
// cell. The gates of any level are then the first few of each cell.
type index struct {
	m             *Map
	side          float64
	columns, rows int
	starts        []int32
	// ranks holds places in the map's order.
	ranks []int32
}

const (
	verticesPerCell = 32
	mostCells       = 1 << 16
)

func newIndex(m *Map) index {
	cells := max(1, min(len(m.order)/verticesPerCell, mostCells))
	x := index{m: m, side: math.Sqrt(m.bounds.Width * m.bounds.Height / float64(cells))}
	x.columns, x.rows = int(m.bounds.Width/x.side)+1, int(m.bounds.Height/x.side)+1
	x.starts, x.ranks = make([]int32, x.columns*x.rows+2), make([]int32, len(m.order))
	cell := func(v int32) int {
		p := m.at(v)
		column, row := x.locate(float64(p[0]), float64(p[1]))
		return row*x.columns + column
	}
	// A counting sort. Filling moves each start down by one place, to where it belongs.
	for v := range int32(len(m.order)) {
		x.starts[cell(v)+2]++
	}
	for i := 1; i < len(x.starts); i++ {
		x.starts[i] += x.starts[i-1]
	}
	for rank, v := range m.order {
		next := &x.starts[cell(v)+1]
		x.ranks[*next] = int32(rank)
		*next++
	}
	return x
}

// locate returns the cell nearest to a point.
func (x index) locate(px, py float64) (column, row int) {
	return int(clamp((px-x.m.bounds.Left())/x.side, 0, float64(x.columns-1))), int(clamp((py-x.m.bounds.Top())/x.side, 0, float64(x.rows-1)))
}

// within yields those of the first so many vertices, by importance, that lie in a box.
func (x index) within(box picture.Box, first int) iter.Seq[int32] {
	left, top := x.locate(box.Left(), box.Top())
	right, bottom := x.locate(box.Left()+box.Width, box.Top()+box.Height)
	return func(yield func(int32) bool) {
		for row := top; row <= bottom; row++ {
			for cell := row*x.columns + left; cell <= row*x.columns+right; cell++ {
				for _, rank := range x.ranks[x.starts[cell]:x.starts[cell+1]] {
					if int(rank) >= first {
						break
					}
					if v := x.m.order[rank]; box.Holds(x.m.at(v)) && !yield(v) {
						return
					}
				}
			}
		}
	}
}

// upTo collects the vertices that pass a test, and reports whether they were at most so many.
func upTo(most int, vertices iter.Seq[int32], pass func(int32) bool) (found []int32, all bool) {
	for v := range vertices {
		if pass == nil || pass(v) {
			if len(found) == most {
				return found, false
			}
			found = append(found, v)
		}
	}
	return found, true
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }
