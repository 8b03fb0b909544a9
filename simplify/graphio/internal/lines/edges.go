package lines

import (
	"math"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
)

// junctions marks the points that become vertices: the ends of lines, and the
// points that do not have just two neighbours. So a street that is drawn once
// each way gets no vertex at each of its bends.
func (s *Set) junctions() []bool {
	marks, neighbours := make([]bool, len(s.points)), slices.Repeat([][2]int32{{-1, -1}}, len(s.points))
	meet := func(p, q int32) {
		switch n := &neighbours[p]; {
		case n[0] < 0 || n[0] == q:
			n[0] = q
		case n[1] < 0 || n[1] == q:
			n[1] = q
		default:
			marks[p] = true
		}
	}
	for _, l := range s.lines {
		marks[l.points[0]], marks[l.points[len(l.points)-1]] = true, true
		for i, p := range l.points[1:] {
			meet(l.points[i], p)
			meet(p, l.points[i])
		}
	}
	for p, n := range neighbours {
		marks[p] = marks[p] || n[1] < 0
	}
	s.splitTwins(marks)
	return marks
}

// splitTwins marks a further point on each loop, and on each second way between
// two junctions. A simple graph would drop those, and the map would have a gap.
func (s *Set) splitTwins(marks []bool) {
	first := map[[2]int32][]int32{}
	s.eachRun(marks, func(_ *feature, run []int32) {
		u, v := run[0], run[len(run)-1]
		ends := [2]int32{min(u, v), max(u, v)}
		switch other, ok := first[ends]; {
		case u == v:
			marks[run[len(run)/3]], marks[run[2*len(run)/3]] = true, true
		case !ok:
			first[ends] = run
		case len(run) > 2 && !slices.Contains(other, run[1]):
			marks[run[len(run)/2]] = true
		case len(run) == 2 && len(other) > 2:
			marks[other[len(other)/2]], first[ends] = true, run
		}
	})
}

// eachRun visits the stretches of each line from one marked point to the next.
func (s *Set) eachRun(marks []bool, visit func(f *feature, run []int32)) {
	for _, l := range s.lines {
		for start, i := 0, 1; i < len(l.points) && s.b.OK(); i++ {
			if marks[l.points[i]] {
				visit(&s.features[l.feature], l.points[start:i+1])
				start = i
			}
		}
	}
}

// An emitter gives the builder its vertices and edges.
type emitter struct {
	*Set
	space  Space
	vertex []int32     // by point, or builder.None
	names  [][2]string // by vertex: the first two lines' names
	course []Point
	text   []byte
}

func (s *Set) emit(space Space) {
	b := s.b
	e := &emitter{Set: s, space: space, vertex: slices.Repeat([]int32{builder.None}, len(s.points))}
	b.EdgeData.Named("length").As(graph.Real) // first among the attributes
	b.Facts.Length = "length"
	if unit := space.LengthUnit(); unit != "" {
		b.Facts.Units = map[string]string{"length": unit}
	} else {
		b.Noticef("The coordinates are not degrees, and their unit is not known. Lengths are in that unit.")
	}
	s.eachRun(s.junctions(), e.edge)
	for v, names := range e.names {
		if names[1] != "" {
			names[0] += " & " + names[1]
		}
		b.VertexData.Named("label").Set(int32(v), []byte(names[0]))
	}
}

func (e *emitter) edge(f *feature, run []int32) {
	b := e.b
	u, v := e.junction(run[0], f.name), e.junction(run[len(run)-1], f.name)
	if f.backward {
		u, v = v, u
	}
	row := b.Edge(u, v, f.direction)
	e.course = e.course[:0]
	for _, p := range run {
		e.course = append(e.course, e.points[p])
	}
	precision := 1e3 // millimetres
	if e.space.LengthUnit() == "" || e.space.Unit == "km" {
		precision = 1e6
	}
	b.EdgeData.Named("length").SetReal(row, math.Round(e.space.Length(e.course)*precision)/precision)
	for _, p := range f.properties {
		name := p.Name
		if name == "length" || name == graph.ShapeColumn {
			name += "_in_file"
		}
		if a := b.EdgeData.Named(name); p.IsText {
			a.SetText(row, p.Value)
		} else {
			a.Set(row, p.Value)
		}
	}
	if len(run) > 2 {
		e.text = e.space.AppendWKT(e.text[:0], e.course)
		b.EdgeData.Named(graph.ShapeColumn).SetText(row, e.text)
	}
}

// junction returns a point's vertex, and notes the name of a line that meets there.
// Ids count from 1 in the order of the file.
func (e *emitter) junction(point int32, name string) int32 {
	if e.vertex[point] == builder.None {
		v := e.b.Vertex(strconv.AppendInt(nil, int64(len(e.names)+1), 10))
		if !e.b.OK() {
			return builder.None
		}
		e.vertex[point], e.names = v, append(e.names, [2]string{})
		e.space.Place(e.b, v, e.points[point])
	}
	names := &e.names[e.vertex[point]]
	if i := slices.Index(names[:], ""); i >= 0 && name != names[0] {
		names[i] = name
	}
	return e.vertex[point]
}
