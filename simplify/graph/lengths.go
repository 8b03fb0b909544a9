package graph

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Length sources that come from the vertices' coordinates.
const (
	StraightLine = "@straight"
	GreatCircle  = "@great-circle"
)

const (
	maxDecimals = 9
	// maxDistance keeps every distance within 15 digits, which survive a trip
	// through a float64, and so through JSON.
	maxDistance = 1e15
	earthRadius = 6371.0088 // the mean, in kilometres
)

// WithLengths returns g with distances that add up edge lengths. The source is
// one of:
//
//   - an edge attribute's name, or its column's number counted from 1;
//   - "1/" and such a name or number, for weights that are strengths;
//   - [StraightLine] or [GreatCircle];
//   - "", for hops.
//
// Of repeated edges the shortest counts, and its attributes take the first
// one's row. Opposite arcs keep their own lengths. Zero is a length; a negative, missing
// or non-numeric value is an error that names the edge. Lengths are kept to the
// fewest decimals that hold them, at most 9, and fewer if a distance could
// otherwise pass 15 digits. [Graph.Measure] reports the outcome. It takes
// O(n + m) time.
func (g *Graph) WithLengths(source string) (*Graph, error) {
	if source == "" {
		h := *g
		h.lengths, h.measure, h.direction = nil, Measure{}, g.direction.withLengths(nil)
		return &h, nil
	}
	kept := *g
	g = &kept // columnLengths may reorder its edge columns
	read := g.columnLengths
	if source == StraightLine || source == GreatCircle {
		read = g.coordinateLengths
	}
	values, unit, err := read(source)
	if err != nil {
		return nil, err
	}
	m := Measure{Source: source, Unit: unit, Decimals: precision(values, g.NumVertices())}
	if source == GreatCircle {
		m.Decimals = min(m.Decimals, 3) // a spherical Earth is not accurate below a metre
	}
	scaled := make([]int64, len(values))
	for e, x := range values {
		scaled[e] = m.Scaled(x)
		if m.Value(scaled[e]) != x {
			m.Rounded++
		}
	}
	return g.withScaledLengths(scaled, m), nil
}

// LengthSources lists what [Graph.WithLengths] could sensibly be given for g.
func (g *Graph) LengthSources() []string {
	var sources []string
	for _, c := range g.edgeColumns {
		if c.Numeric() {
			sources = append(sources, c.Name, "1/"+c.Name)
		}
	}
	if c := g.Coordinates(); c != nil && !slices.ContainsFunc(c.X, math.IsNaN) {
		if c.Geographic {
			return append(sources, GreatCircle)
		}
		return append(sources, StraightLine)
	}
	return sources
}

// precision returns the number of decimals to keep.
func precision(values []float64, vertices int) int {
	var decimals int
	var total, longest float64
	for _, x := range values {
		// Summed in units of maxDistance, so that huge lengths cannot overflow.
		total, longest = total+x/maxDistance, max(longest, x/maxDistance)
		for decimals < maxDecimals && math.Round(x*math.Pow10(decimals))/math.Pow10(decimals) != x {
			decimals++
		}
	}
	for bound := min(total, longest*float64(vertices)); bound*math.Pow10(decimals) >= 1; {
		decimals--
	}
	return decimals
}

// columnLengths returns the least value of each arc, and moves the row that holds
// it to the arc's first row.
func (g *Graph) columnLengths(source string) (values []float64, unit string, err error) {
	c, inverse := g.lengthColumn(source), false
	if rest, ok := strings.CutPrefix(source, "1/"); ok && c == nil {
		c, inverse = g.lengthColumn(rest), true
	}
	if c == nil {
		return nil, "", fmt.Errorf("the edges have no column %q to take lengths from; %s", source, g.describeEdgeColumns())
	}
	values = slices.Repeat([]float64{math.Inf(1)}, g.NumArcs())
	first := make([]int32, len(values)) // row of each arc
	var order []int32                   // of the rows, once one has moved
	rows := g.NumEdges() + len(g.repeats)
	for row := range rows {
		arc := g.edgeOfRow(row)
		if g.direction != nil {
			arc = int(g.direction.arcOfRow[row])
		}
		x, problem := lengthAt(c, row, inverse)
		if problem != "" {
			return nil, "", fmt.Errorf("%s %s in column %q", g.describeRow(row), problem, c.Name)
		}
		if math.IsInf(values[arc], 1) {
			first[arc] = int32(row)
		} else if x < values[arc] && !g.fixedRows {
			for len(order) < rows {
				order = append(order, int32(len(order)))
			}
			order[first[arc]], order[row] = order[row], order[first[arc]]
		}
		values[arc] = min(values[arc], x)
	}
	if order != nil {
		g.edgeColumns = slices.Clone(g.edgeColumns)
		for i, column := range g.edgeColumns {
			g.edgeColumns[i] = column.Select(order)
		}
	}
	if !inverse {
		unit = unitIn(c.Name)
	}
	return values, unit, nil
}

func lengthAt(c *Column, row int, inverse bool) (length float64, problem string) {
	x, ok := c.Number(row)
	switch {
	case c.Text(row) == "" && !ok:
		return 0, "has no length"
	case !ok || !finite(x):
		return 0, fmt.Sprintf("has the length %q, which is not a number,", c.Text(row))
	case x < 0:
		return 0, "has the negative length " + c.Text(row)
	case !inverse:
		return x, ""
	case !finite(1 / x):
		return 0, fmt.Sprintf("has the strength %s, which has no inverse,", c.Text(row))
	}
	return 1 / x, ""
}

func (g *Graph) lengthColumn(nameOrNumber string) *Column {
	if c := g.EdgeColumn(nameOrNumber); c != nil {
		return c
	}
	position, err := strconv.Atoi(nameOrNumber)
	if err != nil || position < 1 {
		return nil
	}
	for i, c := range g.edgeColumns {
		if c.Position == position || c.Position == 0 && position == i+firstAttribute {
			return c
		}
	}
	return nil
}

// firstAttribute numbers the attributes of formats that are not tables: as in
// an edge list, the ends are columns 1 and 2.
const firstAttribute = 3

func (g *Graph) describeEdgeColumns() string {
	if len(g.edgeColumns) == 0 {
		return "they have no attributes"
	}
	var names []string
	for i, c := range g.edgeColumns {
		position := c.Position
		if position == 0 {
			position = i + firstAttribute
		}
		names = append(names, fmt.Sprintf("%q (column %d)", c.Name, position))
	}
	return "they have " + strings.Join(names, ", ")
}

func (g *Graph) describeRow(row int) string {
	e := g.edgeOfRow(row)
	next, _ := slices.BinarySearch(g.firstEdge, int32(e)+1)
	u := int32(next - 1)
	v := g.higherNeighbors(u)[int32(e)-g.firstEdge[u]]
	if g.direction != nil {
		if g.direction.downward[row] {
			u, v = v, u
		}
		return fmt.Sprintf("the edge from %q to %q", g.ID(u), g.ID(v))
	}
	return fmt.Sprintf("the edge between %q and %q", g.ID(u), g.ID(v))
}

// unitIn finds the unit in a column name such as "km" or "latency (ms)".
func unitIn(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r < 'a' || r > 'z' })
	if len(words) > 0 && slices.Contains([]string{"km", "m", "miles", "ft", "ms", "s", "minutes", "hours"}, words[len(words)-1]) {
		return words[len(words)-1]
	}
	return ""
}

func (g *Graph) coordinateLengths(source string) (values []float64, unit string, err error) {
	c := g.Coordinates()
	if c == nil {
		return nil, "", fmt.Errorf("%s needs coordinates, and the vertices have neither x and y nor longitude and latitude", source)
	}
	between := func(u, v int32) float64 { return math.Hypot(c.X[u]-c.X[v], c.Y[u]-c.Y[v]) }
	if source == GreatCircle {
		if !c.withinDegrees() {
			return nil, "", fmt.Errorf("%s needs longitude and latitude, and these coordinates are not degrees; try %s", source, StraightLine)
		}
		between, unit = c.greatCircle, "km"
	}
	values = make([]float64, 0, g.NumArcs())
	for row, ends := range g.Arcs() {
		length := between(ends[0], ends[1])
		if !finite(length) {
			for _, fault := range c.Faults {
				if fault.Vertex == ends[0] || fault.Vertex == ends[1] {
					return nil, "", fmt.Errorf("%s has no length, because %s", g.describeRow(row), fault.Reason)
				}
			}
			return nil, "", fmt.Errorf("%s has no length, because an end has no usable coordinates", g.describeRow(row))
		}
		values = append(values, length)
	}
	return values, unit, nil
}

// greatCircle is the haversine formula, which stays accurate over short hops.
func (c *Coordinates) greatCircle(u, v int32) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((c.Y[u]-c.Y[v])*radians/2), math.Sin((c.X[u]-c.X[v])*radians/2)
	h := north*north + math.Cos(c.Y[u]*radians)*math.Cos(c.Y[v]*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}
