package regions

import (
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

const (
	// rounding is the blur, in cells, that turns a staircase of cells into a curve.
	rounding = 1.3
	// tolerance is how far, in cells, an outline may stray to save points.
	tolerance = 0.04
)

// outlined returns r with the shape of some cells.
func (g grid) outlined(cells []int32, r Region) Region {
	f := g.fieldOver(cells, 3)
	fill := func() {
		clear(f.values)
		for _, cell := range cells {
			*f.at(cell) = 1
		}
	}
	fill()
	f.distanceToZero()
	deepest := slices.Index(f.values, slices.Max(f.values))
	r.Centre = g.point(float64(f.column+deepest%f.width), float64(f.row+deepest/f.width))
	r.Area = float32(float64(len(cells)) * g.side * g.side)

	fill()
	f.blur(rounding)
	for _, ring := range f.contours(0.5) {
		if ring = picture.Simplified(append(ring, ring[0]), tolerance); len(ring) > 3 {
			for i, p := range ring {
				ring[i] = g.point(float64(f.column)+float64(p[0]), float64(f.row)+float64(p[1]))
			}
			r.Rings = append(r.Rings, ring[1:])
		}
	}
	return r
}

// contours returns the closed lines along which the field crosses a level, by
// marching squares, in the field's own coordinates. The rim must be below the level.
func (f *field) contours(level float32) (rings [][]picture.Point) {
	inside := func(i int) bool { return f.values[i] > level }
	place := func(i int) picture.Point { return picture.Point{float32(i % f.width), float32(i / f.width)} }
	steps := [4]int{1, f.width, -1, -f.width} // clockwise from the right
	// A crossing is a cell inside and the way to its neighbour outside. Every ring has one that points right.
	done := make([]bool, len(f.values))
	for start := range f.values {
		if done[start] || !inside(start) || inside(start+1) {
			continue
		}
		var ring []picture.Point
		for cell, way := start, 0; way != 0 || !done[cell]; {
			done[cell] = done[cell] || way == 0
			out := cell + steps[way]
			p, q, t := place(cell), place(out), (f.values[cell]-level)/(f.values[cell]-f.values[out])
			ring = append(ring, picture.Point{p[0] + float32(t*(q[0]-p[0])), p[1] + float32(t*(q[1]-p[1]))})
			switch ahead := steps[(way+1)%4]; {
			case !inside(cell + ahead):
				way = (way + 1) % 4
			case !inside(out + ahead):
				cell += ahead
			default:
				cell, way = out+ahead, (way+3)%4
			}
		}
		rings = append(rings, ring)
	}
	return rings
}
