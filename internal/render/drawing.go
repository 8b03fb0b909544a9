package render

import (
	"image/color"
	"math"
)

// A drawing is a picture reduced to shapes. Layers are drawn in order, then texts.
type drawing struct {
	width, height int     // of the output, in pixels
	magnify       float64 // output pixels per drawing pixel
	palette       palette
	transparent   bool
	description   string // the text alternative
	layers        []layer
	texts         []text
}

func (s *drawing) size() point {
	return point{float64(s.width), float64(s.height)}.times(1 / s.magnify)
}

func (s *drawing) add(l layer) {
	if len(l.lines)+len(l.dots)+len(l.discs) > 0 {
		s.layers = append(s.layers, l)
	}
}

func (s *drawing) write(t text) { s.texts = append(s.texts, t) }

// A layer is shapes of one colour.
type layer struct {
	class   string
	ink     ink
	opacity float64
	width   float64 // of lines and dots
	lines   []line
	dots    []point
	discs   []disc // each has a rim of the background colour
}

type line struct{ from, to point }

type disc struct {
	centre point
	radius float64
}

// rim is the width of the background-coloured ring that separates overlapping discs.
const rim = 0.7

// A budget bounds the shapes of each layer, and so the size of the output.
type budget struct{ lines, dots int }

// An ink is a colour's role.
type ink int

const (
	inkBackground ink = iota
	inkText
	inkMuted
	inkLine
	inkGate
	inkRoute
)

type palette [inkRoute + 1]color.RGBA

var (
	light = palette{rgb(0xfbfaf8), rgb(0x1d2126), rgb(0x5c636d), rgb(0x4d5766), rgb(0xd9480f), rgb(0x1c7ed6)}
	dark  = palette{rgb(0x14161a), rgb(0xe9ebee), rgb(0xa2a9b3), rgb(0xaab3c0), rgb(0xff922b), rgb(0x4dabf7)}
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

type point struct{ x, y float64 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(f float64) point { return point{p.x * f, p.y * f} }
func (p point) norm() float64         { return math.Sqrt(p.x*p.x + p.y*p.y) }

type rect struct{ low, high point }

func (r rect) size() point   { return r.high.minus(r.low) }
func (r rect) centre() point { return r.low.plus(r.high).times(0.5) }

func (r rect) grown(by float64) rect {
	return rect{r.low.minus(point{by, by}), r.high.plus(point{by, by})}
}

func (r rect) holds(p point) bool {
	return r.low.x <= p.x && p.x <= r.high.x && r.low.y <= p.y && p.y <= r.high.y
}

func (r rect) meets(other rect) bool {
	return r.low.x < other.high.x && other.low.x < r.high.x && r.low.y < other.high.y && other.low.y < r.high.y
}

// halves splits r across its longer side, with a gap between the parts.
func (r rect) halves(gap float64) (first, second rect) {
	first, second = r, r
	if size, centre := r.size(), r.centre(); size.x >= size.y {
		first.high.x, second.low.x = centre.x-gap/2, centre.x+gap/2
	} else {
		first.high.y, second.low.y = centre.y-gap/2, centre.y+gap/2
	}
	return first, second
}

// clip returns the part of l inside r, by Liang and Barsky's method.
func (r rect) clip(l line) (line, bool) {
	if r.holds(l.from) && r.holds(l.to) {
		return l, true
	}
	enter, leave, along := 0.0, 1.0, l.to.minus(l.from)
	for _, side := range [][2]float64{
		{-along.x, l.from.x - r.low.x}, {along.x, r.high.x - l.from.x},
		{-along.y, l.from.y - r.low.y}, {along.y, r.high.y - l.from.y},
	} {
		switch outward, room := side[0], side[1]; {
		case outward < 0:
			enter = max(enter, room/outward)
		case outward > 0:
			leave = min(leave, room/outward)
		case room < 0:
			return line{}, false
		}
	}
	l = line{l.from.plus(along.times(enter)), l.from.plus(along.times(leave))}
	// The second test fails when an extreme zoom exhausts floating-point precision.
	return l, enter < leave && r.grown(1).holds(l.from) && r.grown(1).holds(l.to)
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }
