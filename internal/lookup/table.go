package lookup

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
)

// PageSize is the number of rows in a page of the table.
const PageSize = 50

// A Table lists the vertices that pass a view's filters, in order.
type Table struct {
	subject   Subject
	columns   []column
	sorted    column
	falling   bool
	onlyGates bool
}

// A Heading describes a column. Key is what the address's sort parameter calls it.
type Heading struct {
	Key     view.Variable `json:"key"`
	Title   string        `json:"title"`
	Numeric bool          `json:"numeric"`
}

type column struct {
	Heading
	text func(v int32) string
	// number is nil for text. It returns NaN where there is no value.
	number func(v int32) float64
}

// NewTable chooses the columns for the vertices, or for the gates alone. sort is a
// column's key, after "-" for falling order.
func (s Subject) NewTable(sort string, onlyGates bool) *Table {
	t := &Table{subject: s, columns: s.columns(onlyGates), onlyGates: onlyGates}
	// Columns come and go with the view's labels and gates, so a sort may name none.
	for _, choice := range []string{sort, "-territory", "-degree"} {
		key, falling := parseSort(choice)
		if place := slices.IndexFunc(t.columns, func(c column) bool { return c.Key == key }); place >= 0 {
			t.sorted, t.falling = t.columns[place], falling
			break
		}
	}
	return t
}

// Rows sorts the table's vertices in O(n log n) time. Empty cells come last in either order.
func (t *Table) Rows() (rows []int32) {
	s := t.subject
	for v := range int32(s.Graph.NumVertices()) {
		if (s.Hidden == nil || !s.Hidden[v]) && (!t.onlyGates || s.gateOf(v) == v) {
			rows = append(rows, v)
		}
	}
	t.sorted.order(rows, t.falling)
	return rows
}

func parseSort(sort string) (key view.Variable, falling bool) {
	text, falling := strings.CutPrefix(sort, "-")
	return view.Variable(text), falling
}

func (s Subject) columns(onlyGates bool) []column {
	g := s.Graph
	columns := []column{{Heading: Heading{Key: "id", Title: "Id"}, text: g.ID}}
	if c := s.Names.Column; c != nil {
		columns = slices.Insert(columns, 0, column{Heading: Heading{Key: "label", Title: c.Name}, text: s.Names.Of})
	}
	if s.Gates != nil && onlyGates {
		sizes, links := s.territorySizes(), make([]int32, g.NumVertices())
		for _, link := range s.Gates.Links {
			links[link.From]++
			links[link.To]++
		}
		columns = append(columns,
			counted("territory", "Territory", func(v int32) int { return int(sizes[v]) }),
			counted("links", "Links", func(v int32) int { return int(links[v]) }))
	}
	columns = append(columns, counted("degree", "Degree", g.Degree))
	if g.Directed() {
		in, out := arcsOf(g.Backward()), arcsOf(g.Forward())
		columns = append(columns,
			counted("in-degree", "In", func(v int32) int { return len(in(v)) }),
			counted("out-degree", "Out", func(v int32) int { return len(out(v)) }))
	}
	for _, m := range s.Measures {
		title := m.heading()
		heading := Heading{m.Variable, strings.ToUpper(title[:1]) + title[1:], true}
		columns = append(columns, column{heading, func(v int32) string { return m.Rounded(int(v)) }, amounts(m.Values)})
	}
	for _, c := range s.attributes() {
		next := column{Heading{style.Attribute(c.Name), c.Name, c.Numeric()}, func(v int32) string { return c.Text(int(v)) }, nil}
		if c.Numeric() {
			next.number = amounts(&style.Values{Column: c})
		}
		columns = append(columns, next)
	}
	if s.Gates != nil && !onlyGates {
		columns = append(columns, column{Heading: Heading{Key: "gate", Title: "Nearest gate"}, text: s.gateLabel})
	}
	return columns
}

func (s Subject) gateLabel(v int32) string {
	if gate := s.gateOf(v); gate >= 0 {
		return s.Names.Of(gate)
	}
	return ""
}

func counted(key view.Variable, title string, count func(v int32) int) column {
	return column{
		Heading{key, title, true},
		func(v int32) string { return words.Number(count(v)) },
		func(v int32) float64 { return float64(count(v)) },
	}
}

func amounts(values *style.Values) func(v int32) float64 {
	return func(v int32) float64 {
		if x, ok := values.Amount(int(v)); ok {
			return x
		}
		return math.NaN()
	}
}

// A cell is a row's value, made ready to compare. Numbers come before text.
type cell struct {
	vertex int32
	empty  bool
	number float64
	text   string
}

func (c column) cell(v int32) cell {
	if c.number != nil {
		x := c.number(v)
		return cell{vertex: v, empty: math.IsNaN(x), number: x}
	}
	text := c.text(v)
	// Ids are text even where they are numbers, and 10 belongs after 9.
	if text != "" && text[0] <= '9' {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return cell{vertex: v, number: x}
		}
	}
	return cell{v, text == "", math.Inf(1), fold(text)}
}

func (c column) order(rows []int32, falling bool) {
	cells := make([]cell, len(rows))
	for i, v := range rows {
		cells[i] = c.cell(v)
	}
	slices.SortFunc(cells, func(a, b cell) int {
		order := cmp.Or(cmp.Compare(a.number, b.number), strings.Compare(a.text, b.text))
		switch {
		case a.empty && !b.empty:
			order = 1
		case b.empty && !a.empty:
			order = -1
		case falling:
			order = -order
		}
		return cmp.Or(order, int(a.vertex-b.vertex))
	})
	for i := range rows {
		rows[i] = cells[i].vertex
	}
}

// A Page is a run of a table's rows.
type Page struct {
	Columns []Heading `json:"columns"`
	Sort    string    `json:"sort"`
	First   int       `json:"first"`
	Size    int       `json:"size"`
	Total   int       `json:"total"`
	Rows    []Row     `json:"rows"`
}

// A Row is a vertex and its text in each column.
type Row struct {
	ID    string   `json:"id"`
	Cells []string `json:"cells"`
}

// Page returns those of [Table.Rows] from first, counted from 0. Past the end it returns the last page.
func (t *Table) Page(rows []int32, first int) Page {
	if first >= len(rows) {
		first = max(len(rows)-1, 0) / PageSize * PageSize
	}
	page := Page{Sort: string(t.sorted.Key), First: first, Size: PageSize, Total: len(rows), Rows: []Row{}}
	if t.falling {
		page.Sort = "-" + page.Sort
	}
	for _, c := range t.columns {
		page.Columns = append(page.Columns, c.Heading)
	}
	for _, v := range rows[first:min(first+PageSize, len(rows))] {
		row := Row{ID: t.subject.Graph.ID(v)}
		for _, c := range t.columns {
			row.Cells = append(row.Cells, c.text(v))
		}
		page.Rows = append(page.Rows, row)
	}
	return page
}
