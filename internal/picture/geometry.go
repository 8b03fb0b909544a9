package picture

import (
	"math"
	"slices"
)

// A Point is x and y.
type Point [2]float32

// Break lifts the pen between two points of a line, where it leaves one side of a world
// map and comes in at the other.
var Break = Point{float32(math.NaN()), float32(math.NaN())}

// IsBreak reports whether p is a [Break].
func (p Point) IsBreak() bool { return math.IsNaN(float64(p[0])) }

// PointOf returns point v of a list of x, y pairs.
func PointOf(positions []float32, v int32) Point { return Point{positions[2*v], positions[2*v+1]} }

// Distance returns the length of the line from p to q.
func (p Point) Distance(q Point) float64 {
	dx, dy := float64(p[0]-q[0]), float64(p[1]-q[1])
	return math.Sqrt(dx*dx + dy*dy)
}

// A Box is a rectangle, by its centre.
type Box struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// BoundsOf returns the box around x, y pairs. Neither side is under a hundredth of
// the other, since a line or a point has no area to fit.
func BoundsOf(positions []float32) Box {
	if len(positions) == 0 {
		return Box{Width: 1, Height: 1}
	}
	low := PointOf(positions, 0)
	high := low
	for i, x := range positions {
		if axis := i & 1; x < low[axis] {
			low[axis] = x
		} else if x > high[axis] {
			high[axis] = x
		}
	}
	width, height := float64(high[0])-float64(low[0]), float64(high[1])-float64(low[1])
	side := max(width, height)
	if side == 0 {
		side = 1
	}
	return Box{float64(low[0]) + width/2, float64(low[1]) + height/2, max(width, side/100), max(height, side/100)}
}

// BoundsOfLine is [BoundsOf] for points.
func BoundsOfLine(points []Point) Box {
	coordinates := make([]float32, 0, 2*len(points))
	for _, p := range points {
		coordinates = append(coordinates, p[:]...)
	}
	return BoundsOf(coordinates)
}

// Left is the least x.
func (b Box) Left() float64 { return b.X - b.Width/2 }

// Top is the least y.
func (b Box) Top() float64 { return b.Y - b.Height/2 }

// Scaled returns b with its sides multiplied by factor.
func (b Box) Scaled(factor float64) Box { return Box{b.X, b.Y, b.Width * factor, b.Height * factor} }

// Holds reports whether p is in b or on its border.
func (b Box) Holds(p Point) bool {
	return math.Abs(float64(p[0])-b.X) <= b.Width/2 && math.Abs(float64(p[1])-b.Y) <= b.Height/2
}

// Meet returns what two boxes share, and whether that is anything.
func (b Box) Meet(other Box) (Box, bool) {
	left, top := max(b.Left(), other.Left()), max(b.Top(), other.Top())
	width := min(b.Left()+b.Width, other.Left()+other.Width) - left
	height := min(b.Top()+b.Height, other.Top()+other.Height) - top
	return Box{left + width/2, top + height/2, width, height}, width > 0 && height > 0
}

// Clip returns the part of the line from p to q that is in b, as shares of the way
// along it, by Liang and Barsky's method.
func (b Box) Clip(p, q Point) (enter, leave float64, ok bool) {
	enter, leave = 0, 1
	centre, half := [2]float64{b.X, b.Y}, [2]float64{b.Width / 2, b.Height / 2}
	for axis := range 2 {
		start, along := float64(p[axis])-centre[axis], float64(q[axis])-float64(p[axis])
		if along == 0 {
			if math.Abs(start) > half[axis] {
				return 0, 0, false
			}
			continue
		}
		first, second := (-half[axis]-start)/along, (half[axis]-start)/along
		enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
	}
	return enter, leave, enter <= leave
}

// Simplified returns the points of a line that keep it within tolerance of its course,
// by Douglas and Peucker's method. The ends stay, and so do breaks.
func Simplified(line []Point, tolerance float64) []Point {
	if i := slices.IndexFunc(line, Point.IsBreak); i >= 0 {
		return slices.Concat(simplified(line[:i], tolerance), []Point{Break}, Simplified(line[i+1:], tolerance))
	}
	return simplified(line, tolerance)
}

func simplified(line []Point, tolerance float64) []Point {
	if len(line) < 3 {
		return slices.Clone(line)
	}
	farthest, most := 0, tolerance
	for i := 1; i < len(line)-1; i++ {
		if off := line[i].distanceToLine(line[0], line[len(line)-1]); off > most {
			farthest, most = i, off
		}
	}
	if farthest == 0 {
		return []Point{line[0], line[len(line)-1]}
	}
	return append(simplified(line[:farthest+1], tolerance), simplified(line[farthest:], tolerance)[1:]...)
}

func (p Point) distanceToLine(from, to Point) float64 {
	x, y := float64(p[0]-from[0]), float64(p[1]-from[1])
	dx, dy := float64(to[0]-from[0]), float64(to[1]-from[1])
	if square := dx*dx + dy*dy; square > 0 {
		along := max(0, min((x*dx+y*dy)/square, 1))
		x, y = x-along*dx, y-along*dy
	}
	return math.Sqrt(x*x + y*y)
}
