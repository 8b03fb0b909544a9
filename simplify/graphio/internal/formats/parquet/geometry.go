package parquet

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
)

const shapeColumn = graph.ShapeColumn

// geometry is GeoParquet's primary column. Points become two columns of
// coordinates, and lines become shapes. Its methods accept nil.
type geometry struct {
	column int
	points bool
	space  lines.Space
	course []lines.Point
}

// newGeometry returns nil unless the file has a column of well-known binary.
func newGeometry(file *parquet.File) *geometry {
	var geo struct {
		Primary string `json:"primary_column"`
		Columns map[string]struct {
			Encoding string
			Types    []string        `json:"geometry_types"`
			CRS      json.RawMessage // PROJJSON. Without it the coordinates are degrees; null is unknown.
		}
	}
	text, _ := file.Lookup("geo")
	if json.Unmarshal([]byte(text), &geo) != nil {
		return nil
	}
	leaf, ok := file.Schema().Lookup(geo.Primary)
	described := geo.Columns[geo.Primary]
	if !ok || described.Encoding != "WKB" {
		return nil
	}
	g := &geometry{column: leaf.ColumnIndex, points: slices.Contains(described.Types, "Point") || slices.Contains(described.Types, "Point Z")}
	var crs struct {
		Type   string
		System struct{ Axis []struct{ Unit any } } `json:"coordinate_system"`
	}
	if err := json.Unmarshal(described.CRS, &crs); described.CRS == nil || err == nil && crs.Type == "GeographicCRS" {
		g.space.Degrees = true
	} else if len(crs.System.Axis) > 0 {
		unit, _ := crs.System.Axis[0].Unit.(map[string]any)
		metres, _ := unit["conversion_factor"].(float64)
		if crs.System.Axis[0].Unit == "metre" {
			metres = 1
		}
		g.space.Unit = lines.UnitOf(metres)
	}
	return g
}

// header returns the names of the columns that [geometry.point] fills.
func (g *geometry) header() string {
	if g == nil || !g.points {
		return ""
	}
	x, y := g.space.Axes()
	return x + "," + y
}

func (g *geometry) point(row parquet.Row) string {
	if g == nil || !g.points {
		return ""
	}
	if course := g.in(row); len(course) == 1 {
		return fmt.Sprintf("%v,%v", course[0].X, course[0].Y)
	}
	return ""
}

func (g *geometry) appendLine(text []byte, v parquet.Value) []byte {
	if g.course = parseWKB(g.course[:0], v.ByteArray()); len(g.course) < 2 {
		return text
	}
	return g.space.AppendWKT(text, g.course)
}

// in returns the points of a row's geometry.
func (g *geometry) in(row parquet.Row) []lines.Point {
	g.course = g.course[:0]
	if i := slices.IndexFunc(row, func(v parquet.Value) bool { return v.Column() == g.column }); i >= 0 && row[i].Kind() == parquet.ByteArray {
		g.course = parseWKB(g.course, row[i].ByteArray())
	}
	return g.course
}

// parseWKB appends the points of a Point, a LineString or a MultiLineString of one
// line. It appends nothing for other shapes, or for damaged ones.
func parseWKB(course []lines.Point, data []byte) []lines.Point {
	const point, line, multiLine = 1, 2, 5
	if len(data) < 9 {
		return course
	}
	var order binary.ByteOrder = binary.BigEndian
	if data[0] == 1 {
		order = binary.LittleEndian
	}
	// The thousands of the type say whether each point also has a height, a measure or both.
	kind, count, body := order.Uint32(data[1:]), int64(order.Uint32(data[5:])), data[9:]
	size := 8 * int64(2+(min(kind/1000, 3)+1)/2)
	switch {
	case kind%1000 == multiLine && count == 1 && len(body) >= 9 && body[1] != multiLine && body[4] != multiLine:
		return parseWKB(course, body)
	case kind%1000 == point:
		count, body = 1, data[5:]
	case kind%1000 != line:
		return course
	}
	if kind >= 4000 || count*size > int64(len(body)) {
		return course
	}
	start := len(course)
	for i := range count {
		p := lines.Point{X: math.Float64frombits(order.Uint64(body[i*size:])), Y: math.Float64frombits(order.Uint64(body[i*size+8:]))}
		if !p.Sane() {
			return course[:start]
		}
		course = append(course, p)
	}
	return course
}

// placeEnds reads the rows again, and puts each vertex at the end of its edges'
// lines. It also learns whether a column "length" measures those lines.
func (g *geometry) placeEnds(b *builder.Builder, r *rows) {
	defer r.close()
	var shown []int // the columns that the table reader saw
	for i := range r.columns {
		if r.columns[i].hidden = r.columns[i].hidden || i == g.column; !r.columns[i].hidden || i == g.column {
			shown = append(shown, i)
		}
	}
	ends := [2]int{b.Preview.Source - 1, b.Preview.Target - 1}
	if g.points || min(ends[0], ends[1]) < 0 || max(ends[0], ends[1]) >= len(shown) {
		return
	}
	places := make([]place, b.NumVertices())
	lengths := lengthCheck{column: slices.IndexFunc(r.columns, func(c column) bool { return c.name == "length" })}
	var err error
	for err == nil && b.Context.Err() == nil {
		err = r.next(func(row parquet.Row) error {
			course := g.in(row)
			if err := r.format(row); err != nil || len(course) < 2 {
				return err
			}
			u, v := b.Find(r.cells[shown[ends[0]]]), b.Find(r.cells[shown[ends[1]]])
			if u >= 0 && v >= 0 {
				places[u].see(course[0], course[len(course)-1], v)
				places[v].see(course[len(course)-1], course[0], u)
			}
			lengths.add(r.cells, g.space.Length(course))
			return nil
		})
	}
	if err != io.EOF {
		return // the first reading met the same error
	}
	for v, p := range places {
		if !p.sure && places[p.neighbour].sure && places[p.neighbour].at == p.at {
			p.at = p.other
		}
		if p.seen {
			g.space.Place(b, int32(v), p.at)
		}
	}
	if unit := g.space.LengthUnit(); lengths.agrees() && unit != "" {
		b.Facts.Length, b.Facts.Units = "length", map[string]string{"length": unit}
	}
}

// A place is where a vertex seems to be. A line may run either way, so it keeps both
// ends of its first line until another line, or its neighbour's, shows which is right.
type place struct {
	at, other  lines.Point
	neighbour  int32
	seen, sure bool
}

func (p *place) see(near, far lines.Point, neighbour int32) {
	switch {
	case !p.seen:
		*p = place{at: near, other: far, neighbour: neighbour, seen: true}
	case p.sure || neighbour == p.neighbour:
	case p.at != near && p.at != far && (p.other == near || p.other == far):
		p.at, p.sure = p.other, true
	default:
		p.sure = true
	}
}

// A lengthCheck compares a column with the lengths of the lines.
type lengthCheck struct {
	column           int
	stated, measured float64
}

func (c *lengthCheck) add(cells [][]byte, measured float64) {
	stated := math.NaN()
	if c.column >= 0 {
		if x, err := strconv.ParseFloat(string(cells[c.column]), 64); err == nil {
			stated = x
		}
	}
	c.stated, c.measured = c.stated+stated, c.measured+measured
}

func (c *lengthCheck) agrees() bool { return math.Abs(c.stated-c.measured) < 0.02*c.measured }
