package render

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/layout"
)

// A panel is a part of the picture with a camera on the layout.
type panel struct {
	area    rect
	focus   point // the layout point at the centre
	scale   float64
	omitted bool // a budget left shapes out
}

func (d *painter) newPanel(area rect) *panel {
	area.high = point{max(area.high.x, area.low.x+1), max(area.high.y, area.low.y+1)}
	whole := extent(d.Original)
	p := &panel{area: area, focus: whole.centre(), scale: 1}
	room := area.grown(-min(margin, area.size().x/20, area.size().y/20)).size()
	if size := whole.size(); size.norm() > 0 {
		p.scale = 1 / max(size.x/room.x, size.y/room.y)
	}
	if c := d.Camera; c != nil {
		p.focus, p.scale = point{c.X, c.Y}, p.scale*c.Zoom
	}
	return p
}

func extent(positions layout.Positions) (r rect) {
	for v := range int32(len(positions) / 2) {
		x, y := positions.At(v)
		if v == 0 {
			r = rect{point{x, y}, point{x, y}}
		}
		r = rect{point{min(r.low.x, x), min(r.low.y, y)}, point{max(r.high.x, x), max(r.high.y, y)}}
	}
	return r
}

func (p *panel) at(positions layout.Positions, v int32) point {
	x, y := positions.At(v)
	return point{x, y}.minus(p.focus).times(p.scale).plus(p.area.centre())
}

// appendLine adds the visible part of a line.
func (p *panel) appendLine(lines []line, from, to point) []line {
	if l, ok := p.area.clip(line{from, to}); ok {
		return append(lines, l)
	}
	return lines
}

// sample keeps at most the given number of lines, chosen evenly.
func (p *panel) sample(lines []line, most int) []line {
	if len(lines) <= most {
		return lines
	}
	p.omitted = true
	r, left := rand.New(rand.NewPCG(1, 1)), len(lines)
	return slices.DeleteFunc(lines, func(line) bool {
		keep := r.IntN(left) < most
		left--
		if keep {
			most--
		}
		return !keep
	})
}

// A grid numbers the square cells of a panel.
type grid struct {
	origin         point
	side           float64
	columns, cells int
}

func (p *panel) newGrid(side float64) grid {
	area := p.area.grown(2) // clipping may round a line's end to just outside
	size := area.size().times(1 / side)
	columns := int(size.x) + 1
	return grid{area.low, side, columns, columns * (int(size.y) + 1)}
}

func (g grid) cell(p point) int {
	p = p.minus(g.origin).times(1 / g.side)
	return int(p.y)*g.columns + int(p.x)
}

// newSieve returns a function that admits the first point in each cell of a grid.
func (p *panel) newSieve(side float64) func(point) bool {
	g := p.newGrid(side)
	taken := make([]bool, g.cells)
	return func(at point) bool {
		cell := g.cell(at)
		admitted := !taken[cell]
		taken[cell] = true
		return admitted
	}
}

// thin keeps at most the given number of items, all in the panel. It drops the
// later of those that crowd together, so the outline and the outliers stay.
func thin[T any](p *panel, items []T, most int, at func(T) point) []T {
	all := items
	for side := 1.0; len(items) > most; side *= 1.2 {
		p.omitted = true
		admits := p.newSieve(side)
		items = slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !admits(at(item)) })
	}
	return items
}

// spacing estimates the distance between neighbouring points, averaged over the
// points, so a crowded core weighs more than an empty fringe.
func (p *panel) spacing(points []point) float64 {
	size := p.area.size()
	g := p.newGrid(max(12, 3*math.Sqrt(size.x*size.y/float64(max(1, len(points))))))
	counts := make([]int, g.cells)
	for _, at := range points {
		counts[g.cell(at)]++
	}
	var roots float64
	for _, count := range counts {
		roots += math.Sqrt(float64(count))
	}
	// The points of a cell are about side/√count apart.
	return g.side * max(1, roots) / float64(max(1, len(points)))
}
