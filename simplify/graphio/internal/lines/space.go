package lines

import (
	"math"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
)

// A Point is a longitude and a latitude, or an x and a y.
type Point struct{ X, Y float64 }

// A Space says what coordinates mean.
type Space struct {
	// Degrees says that they are longitude and latitude. Otherwise they lie in a plane.
	Degrees bool
	// Unit is that of the plane: "m", "ft", "km", or "" if it is unknown.
	Unit string
}

const (
	earthRadius = 6_371_008.8 // the mean, in metres
	radians     = math.Pi / 180
)

var metresIn = map[string]float64{"m": 1, "ft": 0.3048, "km": 1000}

// UnitOf names the unit that is so many metres long. US survey feet are feet.
func UnitOf(metres float64) string {
	for unit, size := range metresIn {
		if math.Abs(metres/size-1) < 1e-4 {
			return unit
		}
	}
	return ""
}

// InDegrees reports whether p could be a longitude and a latitude.
func (p Point) InDegrees() bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

// Sane reports whether p is small enough to calculate with.
func (p Point) Sane() bool { return math.Abs(p.X) < 1e15 && math.Abs(p.Y) < 1e15 }

// LengthUnit returns the unit of [Space.Distance].
func (s Space) LengthUnit() string {
	if s.Degrees {
		return "m"
	}
	return s.Unit
}

// fromMetres converts to the unit of distances. An unknown unit is taken as it is.
func (s Space) fromMetres(metres float64) float64 {
	if size, ok := metresIn[s.LengthUnit()]; ok {
		return metres / size
	}
	return metres
}

// Distance is along the great circle, by the haversine formula, or straight in the plane.
func (s Space) Distance(p, q Point) float64 {
	if !s.Degrees {
		return math.Hypot(p.X-q.X, p.Y-q.Y)
	}
	north, east := math.Sin((p.Y-q.Y)*radians/2), math.Sin((p.X-q.X)*radians/2)
	return 2 * earthRadius * math.Asin(math.Sqrt(min(1, north*north+math.Cos(p.Y*radians)*math.Cos(q.Y*radians)*east*east)))
}

// Length adds up the distances along a course.
func (s Space) Length(course []Point) (length float64) {
	for i := 1; i < len(course); i++ {
		length += s.Distance(course[i-1], course[i])
	}
	return length
}

// normal brings a longitude into the range from −180 up to 180, so that each place
// has one name. The rounding makes 190.85 the same number as −169.15.
func (s Space) normal(p Point) Point {
	if s.Degrees && (p.X >= 180 || p.X < -180) {
		p.X = math.Round((p.X-math.Copysign(360, p.X))*1e10) / 1e10
	}
	return p
}

// offset returns the step from p to q, the short way round the globe.
func (s Space) offset(p, q Point) Point {
	if s.Degrees {
		return Point{math.Remainder(q.X-p.X, 360), q.Y - p.Y}
	}
	return Point{q.X - p.X, q.Y - p.Y}
}

// along returns the point at a share of the way from p to q.
func (s Space) along(p, q Point, share float64) Point {
	step := s.offset(p, q)
	return s.normal(Point{p.X + share*step.X, p.Y + share*step.Y})
}

// nearest returns the share of the way from p to q at which the segment is nearest to c.
func (s Space) nearest(p, q, c Point) float64 {
	step, toC := s.offset(p, q), s.offset(p, c)
	if s.Degrees {
		step.X, toC.X = step.X*math.Cos(c.Y*radians), toC.X*math.Cos(c.Y*radians)
	}
	if square := step.X*step.X + step.Y*step.Y; square > 0 {
		return max(0, min((step.X*toC.X+step.Y*toC.Y)/square, 1))
	}
	return 0
}

// Place gives a vertex its coordinates.
func (s Space) Place(b *builder.Builder, v int32, p Point) {
	x, y := s.Axes()
	p = s.normal(p)
	b.VertexData.Named(x).SetReal(v, p.X)
	b.VertexData.Named(y).SetReal(v, p.Y)
	b.Facts.CoordinateUnit = s.Unit
}

// Axes returns the names of the vertex attributes that hold the coordinates.
func (s Space) Axes() (x, y string) {
	if s.Degrees {
		return "longitude", "latitude"
	}
	return "x", "y"
}

// AppendWKT appends a course as a WKT LINESTRING, to about a centimetre if it is in degrees.
func (s Space) AppendWKT(text []byte, course []Point) []byte {
	text = append(text, "LINESTRING ("...)
	for i, p := range course {
		if i > 0 {
			text = append(text, ", "...)
		}
		if s.Degrees {
			p = Point{math.Round(p.X*1e7) / 1e7, math.Round(p.Y*1e7) / 1e7}
		}
		text = strconv.AppendFloat(append(strconv.AppendFloat(text, p.X, 'f', -1, 64), ' '), p.Y, 'f', -1, 64)
	}
	return append(text, ')')
}
