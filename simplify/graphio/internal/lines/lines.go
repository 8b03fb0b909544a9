// Package lines makes a graph of the lines in a map file. Lines are joined
// wherever they share a point. The vertices are the junctions and the lines' ends,
// and each edge keeps its line's properties, its shape and its length.
package lines

import (
	"errors"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A Property is one value of a feature.
type Property struct {
	Name  string
	Value []byte
	// IsText says that the file marks the value as text, even if it looks like a number.
	IsText bool
}

// A Set collects the lines of a file.
type Set struct {
	b        *builder.Builder
	points   []Point // each once, from Build on
	lines    []line
	features []feature
	others   int // features that have no line
}

type line struct {
	points  []int32
	feature int32
}

type feature struct {
	properties []Property
	name       string
	direction  builder.Direction
	backward   bool // it runs against the order of its points
	deleted    bool
}

// pointBytes is about what a point costs until the graph is built.
const pointBytes = 48

// NewSet returns an empty set that will fill b.
func NewSet(b *builder.Builder) *Set { return &Set{b: b} }

// Append is append for a course that is being read, within the memory limit.
func (s *Set) Append(course []Point, p Point) []Point {
	s.b.Keep(pointBytes)
	return append(course, p)
}

// Add adds a feature with any number of lines. Features are numbered from 0. It keeps
// the properties, but not the courses.
func (s *Set) Add(courses [][]Point, properties []Property) {
	for _, course := range courses {
		l := line{make([]int32, len(course)), int32(len(s.features))}
		for i, p := range course {
			l.points[i], s.points = int32(len(s.points)), append(s.points, p)
		}
		s.lines = append(s.lines, l)
	}
	if len(courses) == 0 {
		s.others++
	}
	s.b.Keep(64 * (1 + len(courses)))
	s.features = append(s.features, feature{})
	s.Describe(len(s.features)-1, properties)
}

var (
	nameProperties = cell.WordSet("name fullname full_name street streetname street_name st_name")
	forwardWords   = cell.WordSet("yes true 1 y f ft")
	backwardWords  = cell.WordSet("-1 reverse t tf") // F and T are Geofabrik's and Esri's "from" and "to"
)

// Describe sets the properties of a feature.
func (s *Set) Describe(number int, properties []Property) {
	f := &s.features[number]
	f.properties = properties
	for _, p := range properties {
		s.b.Keep(48 + len(p.Value))
		switch name := strings.ToLower(p.Name); {
		case nameProperties[name] && f.name == "":
			f.name = string(cell.Trim(p.Value))
		case name == "oneway" || name == "one_way":
			word := strings.ToLower(string(p.Value))
			f.backward = backwardWords[word]
			f.direction = builder.Stated(f.backward || forwardWords[word])
		}
	}
}

// Delete drops a feature that was added.
func (s *Set) Delete(number int) { s.features[number].deleted = true }

// Guess returns the space of a file that names none: degrees if every point could be.
func (s *Set) Guess() Space {
	for _, p := range s.points {
		if !p.InDegrees() {
			return Space{}
		}
	}
	return Space{Degrees: true}
}

// Build adds the graph to the builder, in about linear time.
func (s *Set) Build(space Space) {
	b := s.b
	if b.OK() && space.Degrees && !s.Guess().Degrees {
		b.FailFile(errors.New("the file says that its coordinates are degrees, but some lie beyond 360 or 90; they may be projected, or latitude may come first"))
	}
	if !b.OK() {
		return
	}
	if s.merge(space); len(s.lines) == 0 {
		b.FailFile(errors.New("the file holds no lines; points and polygons make no graph"))
		return
	}
	if s.others > 0 {
		b.Noticef("Skipped %s without a line.", words.Count(s.others, "feature", "features"))
	}
	if b.Options.Snap > 0 {
		joined := s.snap(space, space.fromMetres(b.Options.Snap))
		b.Noticef("Snapping joined %s to another line.", words.Count(joined, "end", "ends"))
	} else {
		s.suggestSnap()
	}
	b.LeaveText()
	s.emit(space)
}

// merge makes equal points one, and drops the lines that are left with only one.
func (s *Set) merge(space Space) {
	number, distinct := map[Point]int32{}, []Point(nil)
	kept := s.lines[:0]
	for _, l := range s.lines {
		points := l.points[:0]
		for _, old := range l.points {
			p := space.normal(s.points[old])
			i, ok := number[p]
			if !ok {
				i, distinct = int32(len(distinct)), append(distinct, p)
				number[p] = i
			}
			if len(points) == 0 || points[len(points)-1] != i {
				points = append(points, i)
			}
		}
		if len(points) > 1 && !s.features[l.feature].deleted {
			kept = append(kept, line{points, l.feature})
		}
	}
	s.points, s.lines = distinct, kept
}

func (s *Set) suggestSnap() {
	parts := NewParts(len(s.points))
	for _, l := range s.lines {
		for _, p := range l.points[1:] {
			parts.Join(l.points[0], p)
		}
	}
	if count, apart := parts.Apart(); apart {
		s.b.Noticef("The lines fall into %s. If they should meet but narrowly miss, join them by a snapping distance (--snap METRES).",
			words.Count(count, "separate part", "separate parts"))
	}
}
