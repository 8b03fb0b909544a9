package graph

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Kind is the type of a column's values.
type Kind uint8

// The kinds of column. Their numbers are stored, so they never change.
const (
	Text Kind = iota
	Integer
	Real
	Boolean
)

func (k Kind) String() string { return [...]string{"text", "integer", "real", "boolean"}[k] }

// A Column is one attribute of every vertex or every edge. Any row may be
// missing. The zero value is an empty text column; set Kind before any value,
// and change nothing once the column is part of a Graph.
type Column struct {
	Name string
	Kind Kind
	// Position is the column's place in the table it came from, counted from 1,
	// or 0 if it came from no table.
	Position int

	// A dense column indexes its values by row. A sparse one has slots instead of
	// present, which maps a row to the index of its value.
	present  []bool
	slots    map[int32]int32
	count    int // of values
	span     int // the last row with a value, plus 1
	texts    []string
	integers []int64 // booleans too
	reals    []float64
}

// A column turns sparse below one value per sparseRows rows, and dense again at one per
// denseRows. The gap keeps the cost of converting at O(1) per value.
const sparseRows, denseRows = 16, 4

// index returns where the row's value is, or -1.
func (c *Column) index(row int) int {
	if row < len(c.present) && c.present[row] {
		return row
	}
	if row < c.span {
		if i, ok := c.slots[int32(row)]; ok {
			return int(i)
		}
	}
	return -1
}

// Has reports whether the row holds a value.
func (c *Column) Has(row int) bool { return c.index(row) >= 0 }

// Count returns the number of rows that hold a value. The column's memory is proportional to it.
func (c *Column) Count() int { return c.count }

// rows lists the rows that hold a value, in order.
func (c *Column) rows() []int32 {
	if c.slots != nil {
		return slices.Sorted(maps.Keys(c.slots))
	}
	rows := make([]int32, 0, c.count)
	for row, present := range c.present {
		if present {
			rows = append(rows, int32(row))
		}
	}
	return rows
}

// Numeric reports whether the column holds integers or reals.
func (c *Column) Numeric() bool { return c.Kind == Integer || c.Kind == Real }

// Value returns the row as a string, int64, float64 or bool, or nil if it is missing.
func (c *Column) Value(row int) any {
	i := c.index(row)
	switch {
	case i < 0:
		return nil
	case c.Kind == Integer:
		return c.integers[i]
	case c.Kind == Real:
		return c.reals[i]
	case c.Kind == Boolean:
		return c.integers[i] != 0
	}
	return c.texts[i]
}

// Text returns the row written out, or "" if it is missing.
func (c *Column) Text(row int) string {
	i := c.index(row)
	switch {
	case i < 0:
		return ""
	case c.Kind == Integer:
		return strconv.FormatInt(c.integers[i], 10)
	case c.Kind == Real:
		return formatReal(c.reals[i])
	case c.Kind == Boolean:
		return strconv.FormatBool(c.integers[i] != 0)
	}
	return c.texts[i]
}

// formatReal avoids an exponent for numbers of everyday size.
func formatReal(x float64) string {
	if size := max(x, -x); size >= 1e-6 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Number returns the row as a number. It parses text, and reports false for
// other text, a boolean or a missing row.
func (c *Column) Number(row int) (float64, bool) {
	i := c.index(row)
	switch {
	case i < 0 || c.Kind == Boolean:
		return 0, false
	case c.Kind == Integer:
		return float64(c.integers[i]), true
	case c.Kind == Real:
		return c.reals[i], true
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(c.texts[i]), 64)
	return x, err == nil
}

// SetText sets a row of a Text column.
func (c *Column) SetText(row int, s string) { put(c, &c.texts, row, s) }

// SetInteger sets a row of an Integer column.
func (c *Column) SetInteger(row int, i int64) { put(c, &c.integers, row, i) }

// SetReal sets a row of a Real column.
func (c *Column) SetReal(row int, x float64) { put(c, &c.reals, row, x) }

// SetBoolean sets a row of a Boolean column.
func (c *Column) SetBoolean(row int, b bool) {
	var i int64
	if b {
		i = 1
	}
	c.SetInteger(row, i)
}

// Reserve prepares an empty column for values in most of the given number of rows, so that
// setting them allocates nothing more.
func (c *Column) Reserve(rows int) {
	if c.count > 0 {
		return
	}
	switch c.present = make([]bool, rows); c.Kind {
	case Text:
		c.texts = make([]string, rows)
	case Real:
		c.reals = make([]float64, rows)
	default:
		c.integers = make([]int64, rows)
	}
}

// put sets a row in values, which is one of c's slices, in amortised O(1) time.
func put[T any](c *Column, values *[]T, row int, value T) {
	i := c.index(row)
	if i < 0 {
		i = c.add(row)
	}
	*values = extend(*values, i+1)
	(*values)[i] = value
}

func extend[T any](values []T, n int) []T {
	if n > len(values) {
		values = append(values, make([]T, n-len(values))...)
	}
	return values
}

// add marks a row as present, and returns the index for its value.
func (c *Column) add(row int) int {
	span := max(c.span, row+1)
	if c.slots == nil && span > len(c.present) && span > sparseRows*(c.count+1) {
		c.convert(&Column{slots: map[int32]int32{}})
	} else if c.slots != nil && span <= denseRows*c.count {
		c.convert(&Column{present: make([]bool, span)})
	}
	c.span = span
	return c.mark(row)
}

func (c *Column) mark(row int) int {
	if c.count++; c.slots != nil {
		c.slots[int32(row)] = int32(c.count - 1)
		return c.count - 1
	}
	c.present = extend(c.present, row+1)
	c.present[row] = true
	return row
}

// convert moves the values to the other representation, given as an empty column.
func (c *Column) convert(to *Column) {
	for _, row := range c.rows() {
		to.copyValue(to.mark(int(row)), c, c.index(int(row)))
	}
	c.present, c.slots, c.texts, c.integers, c.reals = to.present, to.slots, to.texts, to.integers, to.reals
}

// copyValue sets the value at index i to from's at index j.
func (c *Column) copyValue(i int, from *Column, j int) {
	switch from.Kind {
	case Text:
		c.texts = extend(c.texts, i+1)
		c.texts[i] = from.texts[j]
	case Real:
		c.reals = extend(c.reals, i+1)
		c.reals[i] = from.reals[j]
	default:
		c.integers = extend(c.integers, i+1)
		c.integers[i] = from.integers[j]
	}
}

// Select returns a column whose row i is c's row rows[i], in O(len(rows)) time.
func (c *Column) Select(rows []int32) *Column {
	selected := &Column{Name: c.Name, Kind: c.Kind, Position: c.Position}
	if c.slots == nil && c.count == c.span && len(rows) > 0 && slices.Min(rows) >= 0 && int(slices.Max(rows)) < c.span {
		// With no gaps the loop is so short that its cache misses overlap.
		selected.present, selected.count, selected.span = slices.Repeat([]bool{true}, len(rows)), len(rows), len(rows)
		selected.texts, selected.integers, selected.reals = gather(c.texts, rows), gather(c.integers, rows), gather(c.reals, rows)
		return selected
	}
	if len(rows) <= denseRows*c.count {
		selected.Reserve(len(rows))
	}
	for i, row := range rows {
		if j := c.index(int(row)); j >= 0 {
			selected.copyValue(selected.add(i), c, j)
		}
	}
	return selected
}

// gather returns the values at some rows, or nil if there are no values.
func gather[T any](values []T, rows []int32) []T {
	if len(values) == 0 {
		return nil
	}
	gathered := make([]T, len(rows))
	for i, row := range rows {
		gathered[i] = values[row]
	}
	return gathered
}

func findColumn(columns []*Column, name string) *Column {
	var loose *Column
	for _, c := range columns {
		if c.Name == name {
			return c
		}
		if loose == nil && strings.EqualFold(c.Name, name) {
			loose = c
		}
	}
	if bare, _, typed := strings.Cut(name, ":"); loose == nil && typed && bare != "" {
		return findColumn(columns, bare) // Neo4j's header "km:float" gives the column "km"
	}
	return loose
}

func mergeColumns(old, added []*Column) []*Column {
	kept := slices.DeleteFunc(slices.Clone(old), func(c *Column) bool {
		return slices.ContainsFunc(added, func(a *Column) bool { return a.Name == c.Name })
	})
	return append(kept, added...)
}
