package render

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

// A panel is the part of an image that shows one side of the picture.
type panel struct {
	*painter
	area    rect
	side    int
	frame   picture.Frame
	omitted bool // a budget left shapes out
}

func newPanel(d *painter, area rect, side int) *panel {
	size := area.size()
	return &panel{painter: d, area: area, side: side, frame: picture.NewFrame(d.Camera, d.Bounds, size.x, size.y)}
}

func (p *panel) draw() {
	p.drawRegions()
	p.drawDust()
	p.drawLines("edges", p.Edges)
	p.drawLines("links", p.Links)
	p.drawMarks()
	p.drawRoute()
	if !p.Bare || p.Named {
		p.drawLabels()
	}
}

func (p *panel) pixel(at picture.Point) point {
	x, y := p.frame.Pixel(at)
	return p.area.low.plus(point{x, y})
}

func (p *panel) pixels(points []point, places []picture.Point) []point {
	for _, at := range places {
		points = append(points, p.pixel(at))
	}
	return points
}

// discOf returns where a mark is drawn.
func (p *panel) discOf(mark int32) disc {
	m := &p.Marks[mark]
	return disc{p.pixel(m.At[p.side]), p.frame.Radius(m.Radius[p.side])}
}

// appendPath adds the visible parts of the lines through some points. Clipping
// drops those that end at a break.
func (p *panel) appendPath(lines []line, points ...point) []line {
	for i := 1; i < len(points); i++ {
		if l, ok := p.area.clip(line{points[i-1], points[i]}); ok {
			lines = append(lines, l)
		}
	}
	return lines
}

func (p *panel) drawRegions() {
	for _, r := range p.Regions {
		fill := layer{class: "regions", ink: p.color(r.Color), opacity: float64(r.Fill)}
		border := layer{class: "borders", ink: fill.ink, opacity: float64(r.Border), width: 1, joined: true}
		for _, ring := range r.Rings {
			points := p.pixels(nil, ring)
			if inside := p.area.clipPolygon(points); len(inside) > 2 && r.Fill > 0 {
				fill.rings = append(fill.rings, inside)
			}
			border.lines = p.appendPath(border.lines, append(points, points[0])...)
		}
		p.add(fill)
		p.add(border)
	}
}

// drawDust cuts the visible cells out of the dust, as an image.
func (p *panel) drawDust() {
	d := p.Dust
	if d == nil || d.VertexOpacity[p.side]+d.EdgeOpacity[p.side] == 0 {
		return
	}
	origin := p.area.low.plus(point{d.Box.Left() - p.frame.Window.Left(), d.Box.Top() - p.frame.Window.Top()}.times(p.frame.Scale))
	cell := d.Box.Width * p.frame.Scale / float64(d.Columns)
	locate := func(at point, shift float64) image.Point {
		at = at.minus(origin).times(1 / cell)
		return image.Pt(int(clamp(at.x+shift, 0, float64(d.Columns))), int(clamp(at.y+shift, 0, float64(d.Rows))))
	}
	cells := image.Rectangle{locate(p.area.low, 0.999), locate(p.area.high, 0)}
	if cells.Empty() {
		return
	}
	inks := make([]color.RGBA, len(p.Palette))
	for i := range inks {
		inks[i] = p.color(uint16(i))
	}
	pixels := canvas{RGBA: image.NewRGBA(image.Rectangle{Max: cells.Size()})}
	for y := range cells.Dy() {
		for x := range cells.Dx() {
			i := (cells.Min.Y+y)*d.Columns + cells.Min.X + x
			pixels.blend(x, y, inks[picture.Neutral], float64(float32(d.Edges[i])*d.EdgeOpacity[p.side]/255))
			pixels.blend(x, y, inks[d.Colors[i]], float64(float32(d.Vertices[i])*d.VertexOpacity[p.side]/255))
		}
	}
	corner := func(at image.Point) point { return origin.plus(point{float64(at.X), float64(at.Y)}.times(cell)) }
	p.add(layer{class: "dust", image: pixels.RGBA, imageArea: rect{corner(cells.Min), corner(cells.Max)}})
}

// drawLines batches lines by their look, the faintest and thinnest first.
func (p *panel) drawLines(class string, lines []picture.Line) {
	type look struct {
		opacity, width float32
		color          uint16
		joined         bool
	}
	groups, count := map[look][]line{}, 0
	var points []point
	for _, l := range lines {
		if l.Opacity[p.side] == 0 {
			continue
		}
		points = p.pixels(append(points[:0], p.discOf(l.From).centre), l.Via)
		key := look{l.Opacity[p.side], l.Width, l.Color, len(l.Via) > 0}
		before := len(groups[key])
		groups[key] = p.appendPath(groups[key], append(points, p.discOf(l.To).centre)...)
		if p.Directed && !l.TwoWay {
			groups[key] = p.appendArrowhead(groups[key], points[len(points)-1], p.discOf(l.To), p.discOf(l.From).centre)
		}
		count += len(groups[key]) - before
	}
	for _, key := range slices.SortedFunc(maps.Keys(groups), func(a, b look) int {
		return cmp.Or(cmp.Compare(a.opacity, b.opacity), cmp.Compare(a.width, b.width), cmp.Compare(a.color, b.color), compareBool(a.joined, b.joined))
	}) {
		l := layer{class: class, ink: p.color(key.color), width: float64(key.width), opacity: float64(key.opacity), joined: key.joined}
		if p.Fixed() {
			l.width, l.opacity = p.frame.Boosted(l.width, l.opacity)
		}
		l.lines = p.sample(groups[key], len(groups[key])*p.budget.lines/max(1, count))
		p.add(l)
	}
}

// appendArrowhead adds two barbs where a line, after its last bend, meets a disc. A line
// that is short, from its start, has no room for them.
func (p *panel) appendArrowhead(lines []line, bend point, end disc, start point) []line {
	const shortest, length, spread = 40, 6, 0.45
	along := end.centre.minus(bend)
	if end.centre.minus(start).norm() < shortest || end.radius < 2 || !(along.norm() > 0) {
		return lines
	}
	along = along.times(1 / along.norm())
	tip := end.centre.minus(along.times(end.radius + 1))
	base, across := tip.minus(along.times(length)), point{-along.y, along.x}.times(spread*length)
	return p.appendPath(lines, base.plus(across), tip, base.minus(across))
}

func compareBool(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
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

// rimless is the radius up to which a mark is a plain dot, which a rim would bleach.
const rimless = 1.3

// visibleMarks returns the marks in the panel, the most important first.
func (p *panel) visibleMarks() (marks []int32) {
	for i := range int32(len(p.Marks)) {
		if d := p.discOf(i); d.radius > 0 && p.area.holds(d.centre) {
			marks = append(marks, i)
		}
	}
	return marks
}

// drawMarks draws gates above other vertices, and the most important of each colour on top.
func (p *panel) drawMarks() {
	marks := p.visibleMarks()
	if len(marks) > p.budget.dots {
		marks, p.omitted = marks[:p.budget.dots], true
	}
	type look struct {
		class string
		color uint16
		width float64 // of dots; 0 for discs
	}
	var layers []layer
	places := map[look]int{}
	for _, i := range slices.Backward(marks) {
		m, d := p.Marks[i], p.discOf(i)
		key, opacity := look{class: "vertices", color: m.Color}, 0.9
		if m.Role == picture.Gate {
			key.class, opacity = "gates", 1
		} else if m.Role == picture.Ungated && p.side == picture.Gates {
			key.class, opacity = "gateless", picture.Dimmed
		}
		if d.radius <= rimless {
			key.width = snapped(point{x: 2 * d.radius}).x
		}
		if _, ok := places[key]; !ok {
			places[key], layers = len(layers), append(layers, layer{class: key.class, ink: p.color(m.Color), width: key.width, opacity: opacity})
		}
		if l := &layers[places[key]]; key.width > 0 {
			l.dots = append(l.dots, d.centre)
		} else {
			l.discs = append(l.discs, d)
		}
	}
	for _, l := range layers {
		p.add(l)
	}
}
