package table

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A matrixLayout is the layout of an adjacency matrix. Its names are those of
// the columns of entries.
type matrixLayout struct {
	layout
	size      int            // the number of columns of entries
	rowLabels bool           // whether each row starts with its name
	columnOf  map[string]int // by name, and by its labelKey
	// twoMode says that rows and columns are different vertices.
	twoMode bool
}

// findMatrix returns nil unless the sample looks like a matrix. If forced, it assumes a matrix
// and only locates the labels.
func findMatrix(s *Sample, header builder.Header, forced bool) *matrixLayout {
	first := countTitles(s.Rows, s.spaced())
	rows := s.Rows[first:]
	if len(rows) == 0 {
		return nil
	}
	top, body := rows[0], rows[1:]
	labelled := &matrixLayout{layout: layout{titles: s.Rows[:first], header: &top, names: top.cells, body: body}, size: len(top.cells)}
	if header != builder.HeaderNo && len(body) > 0 {
		if m := withRowLabels(*labelled, forced); m != nil {
			return m
		}
	}
	if header != builder.HeaderNo && len(body) > 0 && NamedEnds(top.cells).Rank < plainEnds &&
		(header == builder.HeaderYes || !every(top.cells, cell.IsEntry) || s.complete && len(body) == len(top.cells) && countsUp(top.cells)) &&
		(forced || isSquare(body, len(top.cells), s.complete)) {
		return labelled
	}
	if forced || isSquare(rows, len(top.cells), s.complete) {
		return &matrixLayout{layout: layout{titles: s.Rows[:first], body: rows}, size: max(len(top.cells), UsualWidth(rows))}
	}
	return nil
}

// withRowLabels recognises a matrix whose rows start with names. It tolerates a few bad cells,
// which the reader then reports.
func withRowLabels(m matrixLayout, forced bool) *matrixLayout {
	top, labels := *m.header, columnOf(m.body, 0)
	m.rowLabels = true
	if every(m.body, func(r row) bool { return r.width <= top.width }) || top.cells[0] == "" {
		m.names, m.size = top.cells[1:], m.size-1 // the first cell is the corner
		if cell.IsNumber(top.cells[0]) && !forced {
			return nil
		}
	}
	m.columnOf = map[string]int{}
	for j, name := range m.names {
		m.columnOf[labelKey(name)] = j
	}
	for j, name := range m.names {
		m.columnOf[name] = j
	}
	matched := count(m.body, func(r row) bool { return m.column(r.cell(0)) >= 0 })
	clean := count(m.body, func(r row) bool { return every(r.cells[1:], cell.IsEntry) })
	unique, named := len(labels) >= len(m.body)-1, labels.count(cell.IsEntry) == 0
	if matched >= 2 && unique && len(m.body) <= m.size+1 &&
		(min(matched, clean) == len(m.body) && len(m.body) <= m.size || named && top.cells[0] == "" && 3*matched >= 2*len(m.body) && 2*clean >= len(m.body)) {
		return &m
	}
	m.twoMode = true
	if named && clean == len(m.body) && (forced || top.cells[0] == "" && m.size > 2 && unique && NamedEnds(m.names).Rank < PairedEnds) {
		return &m
	}
	return nil
}

// column returns the column that a row's label names, or -1.
func (m *matrixLayout) column(label string) int {
	if j, ok := m.columnOf[label]; ok {
		return j
	}
	if j, ok := m.columnOf[labelKey(label)]; ok {
		return j
	}
	return -1
}

var notInRName = regexp.MustCompile(`[^\pL\d_.]`)

// labelKey allows for letter case, and for how R rewrites the names of columns
// but not of rows: "1 a" becomes "X1.a".
func labelKey(label string) string {
	if len(label) > 1 && label[0] == 'X' && label[1]-'0' <= 9 {
		label = label[1:]
	}
	return strings.ToLower(notInRName.ReplaceAllString(label, "."))
}

func countsUp(cells []string) bool {
	rows := make([]row, len(cells))
	for i := range cells {
		rows[i].cells = cells[i : i+1]
	}
	return countsRows(rows, 0)
}

// isSquare reports whether bare numbers form a matrix. A few rows of edges can
// be square by chance, so a small one must also be 0/1, hollow or symmetric.
func isSquare(rows []row, size int, complete bool) bool {
	const small = 10
	values := valuesOf(rows, 0, lastColumn)
	if size < 3 || len(rows) > size || !values.all(cell.IsEntry) || count(rows, func(r row) bool { return r.width < size || len(r.cells) > size }) > 1 {
		return false
	}
	at := func(i, j int) float64 {
		x, _ := cell.ParseEntry([]byte(rows[i].cell(j)))
		return x
	}
	binary := values.all(func(text string) bool {
		x, _ := cell.ParseEntry([]byte(text))
		return x == 0 || x == 1
	})
	hollow, symmetric := true, true
	for i := range rows {
		hollow = hollow && at(i, i) == 0
		for j := range i {
			symmetric = symmetric && at(i, j) == at(j, i)
		}
	}
	if complete && len(rows) < size { // cut short
		return size > 4 && len(rows) > 2 && (binary || hollow && symmetric)
	}
	return binary || hollow || symmetric || size > small
}

func readMatrix(b *builder.Builder, s *Sample) {
	m := findMatrix(s, b.Options.Header, false)
	if m == nil {
		m = findMatrix(s, b.Options.Header, true)
	}
	shown := m.layout
	if m.rowLabels {
		shown.names = append([]string{""}, m.names...)
	}
	preview(b, shown)
	if !b.CheckCounts(m.size, 0) {
		return
	}
	columns := matrixColumns(b, m)
	if m.twoMode {
		assumef(b, "The rows and columns have different names, so each row and each column became a vertex.")
	}
	rows, i := newRowReader(b, s, m.layout), 0
	rows.header = "" // a row may well repeat it
	for cells := range rows.all {
		if i >= m.size && !m.twoMode {
			b.Failf("the matrix has %d columns, and more rows than that", m.size)
			return
		}
		var u int32
		switch {
		case !m.rowLabels:
			u = columns[i]
		case m.twoMode:
			u, cells = b.Vertex(cells[0]), cells[1:]
		case m.column(string(cells[0])) >= 0:
			u, cells = columns[m.column(string(cells[0]))], cells[1:]
		default:
			b.Failf("the matrix has no column for the row %s", cell.Quote(cells[0]))
		}
		addMatrixRow(b, u, columns, cells, s.spaced() || !b.LineEnded && len(rows.Cells) < m.size)
		i++
	}
	if i < m.size && !m.twoMode {
		b.FailCut("after %d of the matrix's %d rows", i, m.size)
	}
	b.Mirrored = true
}

// matrixColumns adds a vertex for each column.
func matrixColumns(b *builder.Builder, m *matrixLayout) []int32 {
	columns := make([]int32, m.size)
	for j := range columns {
		id := strconv.Itoa(j + 1)
		if m.names != nil && m.names[j] != "" {
			id = m.names[j]
		} else if m.names != nil {
			id = "unnamed " + id
			b.Noticef("A column of the matrix has no name; its vertex was given the id %q.", id)
		}
		known := b.NumVertices()
		if columns[j] = b.Vertex([]byte(id)); b.NumVertices() == known {
			b.Redeclared.Add([]byte(id), 0)
		}
	}
	return columns
}

// addMatrixRow joins u to each column whose entry is not zero. If exact, the row must have an
// entry per column.
func addMatrixRow(b *builder.Builder, u int32, columns []int32, entries [][]byte, exact bool) {
	if len(entries) > len(columns) || exact && len(entries) < len(columns) {
		b.Failf("the row has %d entries, and the matrix %d columns", len(entries), len(columns))
		return
	}
	for j, entry := range entries {
		b.AddEntry(u, columns[j], entry)
	}
}
