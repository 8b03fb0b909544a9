package format

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// AttributeColumns turns the graph's own attributes into columns of one row, in
// order of name, so that writers treat all attributes alike.
func AttributeColumns(attributes map[string]any) (columns []*graph.Column, err error) {
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		c := &graph.Column{Name: name}
		switch v := reflect.ValueOf(attributes[name]); {
		case !v.IsValid():
			continue
		case v.Kind() == reflect.Pointer && v.IsNil(): // stated, with no value
		case v.Kind() == reflect.String:
			c.SetText(0, v.String())
		case v.Kind() == reflect.Bool:
			c.Kind = graph.Boolean
			c.SetBoolean(0, v.Bool())
		case v.CanInt():
			c.Kind = graph.Integer
			c.SetInteger(0, v.Int())
		case v.CanUint() && v.Uint() <= math.MaxInt64:
			c.Kind = graph.Integer
			c.SetInteger(0, int64(v.Uint()))
		case v.CanFloat():
			c.Kind = graph.Real
			c.SetReal(0, v.Float())
		default:
			return nil, fmt.Errorf("the graph attribute %q is a %s, not a string, number or boolean", name, v.Type())
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// CellText is Column.Text, with an exponent for reals of 1e15 or more, whose digits would
// otherwise be read back as an id.
func CellText(c *graph.Column, row int) string {
	if x, ok := FiniteAt(c, row); ok && c.Kind == graph.Real && math.Abs(x) >= 1e15 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return c.Text(row)
}

// FiniteAt returns a numeric column's value, if the row has a finite one.
func FiniteAt(c *graph.Column, row int) (float64, bool) {
	if c == nil || !c.Numeric() {
		return 0, false
	}
	x, ok := c.Number(row)
	return x, ok && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// TakeColumn removes the named column from a copy of the list and returns it, if all its
// values fit. Writers use it for attributes that their format stores natively.
func TakeColumn(columns *[]*graph.Column, name string, rows int, fits func(c *graph.Column, row int) bool) *graph.Column {
	i := slices.IndexFunc(*columns, func(c *graph.Column) bool { return c.Name == name })
	if i < 0 {
		return nil
	}
	c := (*columns)[i]
	for row := range rows {
		if c.Has(row) && !fits(c, row) {
			return nil
		}
	}
	*columns = slices.Delete(slices.Clone(*columns), i, i+1)
	return c
}

func IsFinite(c *graph.Column, row int) bool {
	_, ok := FiniteAt(c, row)
	return ok
}

// TakePlaces takes "x" and "y", if each vertex has both or neither.
func TakePlaces(columns *[]*graph.Column, rows int) (x, y *graph.Column) {
	rest := *columns
	if x = TakeColumn(&rest, "x", rows, IsFinite); x == nil {
		return nil, nil
	}
	if y = TakeColumn(&rest, "y", rows, IsFinite); y == nil {
		return nil, nil
	}
	for row := range rows {
		if x.Has(row) != y.Has(row) {
			return nil, nil
		}
	}
	*columns = rest
	return x, y
}

// Has is Column.Has for a column that may be absent.
func Has(c *graph.Column, row int) bool { return c != nil && c.Has(row) }

// The fields that most formats give a vertex and an edge.
var (
	VertexFields = []string{"id"}
	EdgeFields   = []string{"source", "target"}
)

func IsText(c *graph.Column, _ int) bool { return c.Kind == graph.Text }

func IsColor(c *graph.Column, row int) bool {
	color, ok := cell.ParseColor(CellText(c, row))
	return ok && color == CellText(c, row)
}

func IsComplete(c *graph.Column, rows int) bool {
	for row := range rows {
		if !Has(c, row) {
			return false
		}
	}
	return true
}

// EdgeRows returns the number of rows of edge attributes that a writer may use. In a directed
// graph the two arcs of a pair can have a row each.
func EdgeRows(g *graph.Graph) (rows int) {
	for row := range g.Arcs() {
		rows = max(rows, row+1)
	}
	return rows
}

// DirectionWord returns "directed" or "undirected".
func DirectionWord(g *graph.Graph) string {
	if g.Directed() {
		return "directed"
	}
	return "undirected"
}
