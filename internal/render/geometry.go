package render

import "math"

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

// clipPolygon returns the part of a closed outline inside r, by Sutherland and Hodgman's method.
func (r rect) clipPolygon(points []point) []point {
	for _, depth := range []func(point) float64{
		func(p point) float64 { return p.x - r.low.x }, func(p point) float64 { return r.high.x - p.x },
		func(p point) float64 { return p.y - r.low.y }, func(p point) float64 { return r.high.y - p.y },
	} {
		var kept []point
		for i, p := range points {
			q := points[(i+1)%len(points)]
			if depth(p) >= 0 {
				kept = append(kept, p)
			}
			if depth(p) < 0 != (depth(q) < 0) {
				kept = append(kept, p.plus(q.minus(p).times(depth(p)/(depth(p)-depth(q)))))
			}
		}
		points = kept
	}
	for _, p := range points {
		if !r.grown(1).holds(p) {
			return nil // an extreme zoom has exhausted floating-point precision
		}
	}
	return points
}
