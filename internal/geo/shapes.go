package geo

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify/graph"
)

// shapes holds the points between the ends of each edge, from its lower end.
type shapes struct {
	starts []int32
	points []picture.Point
	// given says that the edges are real lines. Otherwise only those that cross a seam have points.
	given bool
}

// HasShapes reports whether the edges are real lines on the ground: streets, rails or rivers.
func (p *Place) HasShapes() bool { return p != nil && p.shapes.given }

// Shape returns the points between u and v along their edge. They must not be changed.
func (p *Place) Shape(u, v int32) []picture.Point {
	if p == nil || len(p.shapes.points) == 0 {
		return nil
	}
	e, ok := p.graph.Edge(u, v)
	if !ok {
		return nil
	}
	points := p.shapes.points[p.shapes.starts[e]:p.shapes.starts[e+1]]
	if u > v && len(points) > 1 {
		points = slices.Clone(points)
		slices.Reverse(points)
	}
	return points
}

func (p *Place) readShapes() (s shapes) {
	column := p.graph.EdgeColumn(graph.ShapeColumn)
	if column == nil && !p.given.Geographic {
		return s
	}
	s.given = p.graph.Facts().Length != "" // a timetable's lines are real, though drawn straight
	s.starts = make([]int32, 1, p.graph.NumEdges()+1)
	for e, ends := range p.graph.Edges() {
		course := Course(p.given, column, e, ends[0], ends[1])
		s.given = s.given || len(course) > 2
		for i := 1; i < len(course); i++ {
			s.points = p.appendSeam(s.points, course[i-1], course[i])
			if i < len(course)-1 {
				s.points = append(s.points, p.at(course[i][0], course[i][1]))
			}
		}
		s.starts = append(s.starts, int32(len(s.points)))
	}
	return s
}

// Course returns the coordinates along an edge from u to v, ends included, or nil if an end has
// no place. The edge is straight unless its row of the column, which may be nil, holds a line.
func Course(given *graph.Coordinates, column *graph.Column, row int, u, v int32) [][2]float64 {
	from, to := [2]float64{given.X[u], given.Y[u]}, [2]float64{given.X[v], given.Y[v]}
	if math.IsNaN(from[0] + to[0]) {
		return nil
	}
	var line [][2]float64
	if column != nil {
		line = parseLine(column.Text(row))
	}
	if len(line) < 3 {
		return [][2]float64{from, to}
	}
	apart := func(a, b [2]float64) float64 {
		if given.Geographic {
			return math.Hypot(math.Remainder(a[0]-b[0], 360), a[1]-b[1])
		}
		return math.Hypot(a[0]-b[0], a[1]-b[1])
	}
	first, last := line[0], line[len(line)-1]
	if apart(first, from)+apart(last, to) > apart(first, to)+apart(last, from) {
		slices.Reverse(line)
	}
	// A line that ends far from its vertices is in other coordinates than theirs.
	if apart(line[0], from)+apart(line[len(line)-1], to) > apart(from, to) {
		return [][2]float64{from, to}
	}
	line[0], line[len(line)-1] = from, to
	return line
}

// parseLine reads a WKT LINESTRING, and returns nil for any other text.
func parseLine(text string) (line [][2]float64) {
	kind, list, _ := strings.Cut(text, "(")
	if !strings.HasPrefix(strings.ToUpper(strings.TrimSpace(kind)), "LINESTRING") {
		return nil
	}
	for pair := range strings.SplitSeq(strings.TrimRight(list, ") "), ",") {
		var point [2]float64
		numbers := strings.Fields(pair)
		for axis := range point {
			if axis == len(numbers) {
				return nil
			}
			var err error
			if point[axis], err = strconv.ParseFloat(numbers[axis], 64); err != nil || math.IsNaN(point[axis]-point[axis]) {
				return nil
			}
		}
		line = append(line, point)
	}
	return line
}

// appendSeam adds a break, and the points on either side of it, if the short way from a to b
// crosses the antimeridian where the map is cut.
func (p *Place) appendSeam(points []picture.Point, a, b [2]float64) []picture.Point {
	const rim = 179.9999
	from, to := math.Remainder(a[0], 360), math.Remainder(b[0], 360)
	if !p.given.Geographic || math.Abs(from-to) <= 180 {
		return points
	}
	latitude := seamLatitude([2]float64{from, a[1]}, [2]float64{to, b[1]})
	out, in := p.at(math.Copysign(rim, from), latitude), p.at(math.Copysign(rim, to), latitude)
	// On a map with no cut there, the two points are neighbours.
	if out.Distance(in) < out.Distance(p.at(math.Copysign(rim-1, from), latitude)) {
		return points
	}
	return append(points, out, picture.Break, in)
}

// seamLatitude returns where the short way from a to b meets the antimeridian, which lies between them.
func seamLatitude(a, b [2]float64) float64 {
	share := (180 - math.Abs(a[0])) / max(360-math.Abs(a[0]-b[0]), 1e-9)
	return a[1] + share*(b[1]-a[1])
}
