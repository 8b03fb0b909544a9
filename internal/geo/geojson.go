package geo

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
)

// ErrNoPlaces reports a graph that cannot be written as GeoJSON.
var ErrNoPlaces = errors.New("GeoJSON needs coordinates, and this graph's vertices have no longitude and latitude, or x and y")

// Properties are a feature's attributes.
type Properties map[string]any

// A Collection writes places and paths of a graph as a GeoJSON FeatureCollection (RFC 7946), one feature per line.
type Collection struct {
	w        *bufio.Writer
	graph    *graph.Graph
	given    *graph.Coordinates
	shapes   *graph.Column
	features int
	err      error
}

// NewCollection starts a collection. about becomes its foreign member "graph".
func NewCollection(w io.Writer, g *graph.Graph, about Properties) (*Collection, error) {
	c := &Collection{w: bufio.NewWriter(w), graph: g, given: g.Coordinates(), shapes: g.EdgeColumn(graph.ShapeColumn)}
	if c.given == nil {
		return nil, ErrNoPlaces
	}
	head := Properties{"graph": about}
	if credit := g.Facts().Credit; credit != "" {
		head["attribution"] = credit
	}
	if !c.given.Geographic {
		// With no "crs", readers would take the coordinates for degrees.
		head["crs"] = Properties{"type": "name", "properties": Properties{"name": localSystem(g.Facts().CoordinateUnit)}}
	}
	members, err := json.Marshal(head)
	if err != nil {
		return nil, err
	}
	c.w.WriteString(`{"type":"FeatureCollection",` + string(members[1:len(members)-1]) + `,"features":[`)
	return c, nil
}

// localSystem is the WKT of a plane that is tied to no place.
func localSystem(unit string) string {
	metres, known := metresPer[unit]
	if !known {
		unit, metres = "unknown", 1
	}
	size, _ := json.Marshal(metres)
	return `LOCAL_CS["The input's coordinates",UNIT["` + unit + `",` + string(size) + `]]`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// Point adds a vertex. One with no place gets no geometry.
func (c *Collection) Point(v int32, properties Properties) {
	if math.IsNaN(c.given.X[v]) {
		c.add(nil, properties)
		return
	}
	c.add(&geometry{"Point", c.wrapped([2]float64{c.given.X[v], c.given.Y[v]})}, properties)
}

// Path adds a line that follows the shape of each edge on a path.
func (c *Collection) Path(path []int32, properties Properties) {
	var line [][2]float64
	for i := 1; i < len(path); i++ {
		row, _ := c.graph.Edge(path[i-1], path[i])
		course := Course(c.given, c.shapes, row, path[i-1], path[i])
		if len(line) > 0 && len(course) > 0 && line[len(line)-1] == course[0] {
			course = course[1:]
		}
		line = append(line, course...)
	}
	c.addLine(line, properties)
}

// Arc adds one edge, with the shape in its row of the edge columns.
func (c *Collection) Arc(row int, ends [2]int32, properties Properties) {
	c.addLine(Course(c.given, c.shapes, row, ends[0], ends[1]), properties)
}

func (c *Collection) addLine(line [][2]float64, properties Properties) {
	if len(line) < 2 {
		c.add(nil, properties)
	} else if parts := c.cut(line); len(parts) == 1 {
		c.add(&geometry{"LineString", parts[0]}, properties)
	} else {
		c.add(&geometry{"MultiLineString", parts}, properties)
	}
}

// wrapped brings a longitude into the range from -180 to 180.
func (c *Collection) wrapped(p [2]float64) [2]float64 {
	if c.given.Geographic && math.Abs(p[0]) > 180 {
		p[0] -= math.Copysign(360, p[0])
	}
	return p
}

// cut splits a line where it crosses the antimeridian, as the RFC asks.
func (c *Collection) cut(line [][2]float64) (parts [][][2]float64) {
	part := [][2]float64{c.wrapped(line[0])}
	for _, next := range line[1:] {
		a, b := part[len(part)-1], c.wrapped(next)
		if c.given.Geographic && math.Abs(a[0]-b[0]) > 180 {
			latitude := seamLatitude(a, b)
			parts = append(parts, append(part, [2]float64{math.Copysign(180, a[0]), latitude}))
			part = [][2]float64{{math.Copysign(180, b[0]), latitude}}
		}
		part = append(part, b)
	}
	return append(parts, part)
}

func (c *Collection) add(g *geometry, properties Properties) {
	text, err := json.Marshal(struct {
		Type       string     `json:"type"`
		Properties Properties `json:"properties"`
		Geometry   *geometry  `json:"geometry"`
	}{"Feature", properties, g})
	if c.features++; c.features > 1 {
		c.w.WriteByte(',')
	}
	c.w.WriteByte('\n')
	if c.err == nil {
		c.err = err
	}
	c.w.Write(text) // Flush reports a failure
}

// Close ends the collection, and returns the first error in writing it.
func (c *Collection) Close() error {
	c.w.WriteString("\n]}\n")
	return errors.Join(c.err, c.w.Flush())
}
