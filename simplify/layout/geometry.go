package layout

import "math"

const radians = math.Pi / 180

type point struct{ x, y float32 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(f float32) point { return point{p.x * f, p.y * f} }
func (p point) turned(by point) point { return point{p.x*by.x - p.y*by.y, p.x*by.y + p.y*by.x} }
func (p point) dot(q point) float32   { return p.x*q.x + p.y*q.y }
func (p point) square() float32       { return p.dot(p) }
func (p point) norm() float32         { return sqrt(p.x*p.x + p.y*p.y) }
func sqrt(x float32) float32          { return float32(math.Sqrt(float64(x))) }

// direction returns the unit vector at an angle.
func direction(angle float64) point {
	sin, cos := math.Sincos(angle)
	return point{float32(cos), float32(sin)}
}

// scatter returns a unit vector for each number. Successive ones differ by the
// golden angle, so any run of them is spread evenly.
func scatter(i int) point { return direction(float64(i) * math.Pi * (3 - math.Sqrt(5))) }

type box struct{ low, high point }

func (b box) size() point   { return b.high.minus(b.low) }
func (b box) centre() point { return b.low.plus(b.high).times(0.5) }

func (b box) with(p point) box {
	return box{point{min(b.low.x, p.x), min(b.low.y, p.y)}, point{max(b.high.x, p.x), max(b.high.y, p.y)}}
}

func bounds(points []point) box {
	b := box{points[0], points[0]}
	for _, p := range points {
		b = b.with(p)
	}
	return b
}

func centroid(points []point) point {
	var x, y float64
	for _, p := range points {
		x, y = x+float64(p.x), y+float64(p.y)
	}
	return point{float32(x / float64(len(points))), float32(y / float64(len(points)))}
}

// moments returns the sums of products of a's and b's coordinates about their centroids.
func moments(a, b []point) (xx, xy, yx, yy float64) {
	centreA, centreB := centroid(a), centroid(b)
	for i := range a {
		p, q := a[i].minus(centreA), b[i].minus(centreB)
		xx, xy = xx+float64(p.x*q.x), xy+float64(p.x*q.y)
		yx, yy = yx+float64(p.y*q.x), yy+float64(p.y*q.y)
	}
	return xx, xy, yx, yy
}

// slightTurns go from -45° to 45°.
var slightTurns = func() (turns [46]point) {
	for i := range turns {
		turns[i] = direction(float64(2*i-45) * radians)
	}
	return turns
}()

// levelling returns the smallest rotation that makes the points' principal axis
// horizontal. Without a clear axis, it rotates only if that cuts the height by 4%,
// as for a tilted square; otherwise the drawing would spin between frames.
func levelling(points []point) point {
	xx, xy, _, yy := moments(points, points)
	if math.Hypot(xx-yy, 2*xy) > 0.08*(xx+yy) {
		return direction(-math.Atan2(2*xy, xx-yy) / 2)
	}
	stride := 1 + len(points)/4000
	height := func(turn point) float32 {
		low, high := float32(unreached), float32(-unreached)
		for v := 0; v < len(points); v += stride {
			y := points[v].turned(turn).y
			low, high = min(low, y), max(high, y)
		}
		return high - low
	}
	best, least := point{1, 0}, 0.96*height(point{1, 0})
	for _, turn := range slightTurns {
		if h := height(turn); h < least {
			best, least = turn, h
		}
	}
	return best
}

// align rotates, translates and may reflect the points to fit the targets best
// (orthogonal Procrustes).
func align(points, targets []point) {
	xx, xy, yx, yy := moments(points, targets)
	mirror := float32(1)
	if xx*yy < xy*yx {
		mirror, yx, yy = -1, -yx, -yy
	}
	turn := direction(math.Atan2(xy-yx, xx+yy))
	from, to := centroid(points), centroid(targets)
	for i, p := range points {
		p = p.minus(from)
		points[i] = point{p.x, p.y * mirror}.turned(turn).plus(to)
	}
}
