package table

import (
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A matrixReader reads the rows of a matrix.
type matrixReader struct {
	*builder.Builder
	*matrixLayout
	columns  []int32
	hasRow   []bool   // by column
	prefixed bool     // whether ids start with "row" or "column"
	sums     []sums   // of each column so far
	labels   []string // of the rows, if byPosition
}

func readMatrix(b *builder.Builder, s *Sample, l layout) {
	m, s := locateMatrix(exhibit{b, s, l})
	if s.otherColumns != nil {
		b.Noticef("Left out the text beside the matrix, in %s.", cell.Shorten(cell.List(s.otherColumns), 200))
	}
	if m == nil {
		m = matrixLayouts(s, b.Options.Header)[0]
	}
	if choice := b.Options.TwoMode; choice == builder.Yes {
		m.twoMode, m.byPosition = true, false
	} else if choice == builder.No && m.twoMode {
		m.twoMode, m.byPosition = false, m.rowLabels
	}
	shown := m.layout
	if m.rowLabels && m.header != nil {
		shown.names = append([]string{""}, m.names...)
	}
	if preview(b, shown); !b.CheckCounts(m.size, 0) {
		return
	}
	r := &matrixReader{Builder: b, matrixLayout: m}
	b.Mirrored, b.DecimalComma = true, s.Separator == ';'
	if r.addColumns(); m.triangular {
		b.Direction = builder.TwoWay
	}
	rows, i := newRowReader(b, s, m.layout), 0
	rows.header = "" // a row may well repeat it
	for cells := range rows.all {
		if r.addRow(i, cells, !m.triangular && (s.spaced() || !b.LineEnded && len(rows.Cells) < m.size)) {
			i++
		}
	}
	if i+b.Skipped.Count < m.size && !m.twoMode {
		b.FailCut("after %d of the matrix's %d rows%s; if its rows and columns are different vertices, set two modes to yes (--two-mode yes)", i, m.size, r.describeMissingRow())
	}
	if m.byPosition && b.OK() {
		b.RenameVertices(func(v int32) string { // the rows' labels are known only now
			if int(v) < len(r.labels) {
				return r.labels[v]
			}
			return strconv.Itoa(int(v) + 1)
		})
	}
}

// describeMissingRow names the first column that has no row, which may be no vertex at all.
func (r *matrixReader) describeMissingRow() string {
	j := slices.Index(r.hasRow, false)
	if j < 0 || r.names == nil || !r.rowLabels || r.byPosition {
		return ""
	}
	return ", with none for the column " + cell.Quote(r.names[j]) + "; if that is no vertex, remove it"
}

// addColumns adds a vertex for each column.
func (r *matrixReader) addColumns() {
	if r.totals != "" {
		r.Noticef("Left out the column %s, which holds the sum of each row.", cell.Quote(r.totals))
	}
	if r.twoMode {
		labels := columnOf(r.body, 0)
		r.prefixed = !r.rowLabels || r.names == nil || r.Options.TwoMode == builder.Yes && slices.ContainsFunc(r.names, labels.has) ||
			labels.numeric() && slices.ContainsFunc(r.names, cell.IsNumber)
		assumef(r.Builder, "The rows and columns have different names, or none, so each row and each column became a vertex.")
	}
	r.columns, r.hasRow, r.sums = make([]int32, r.size), make([]bool, r.size), make([]sums, r.size)
	for j := range r.columns {
		id := strconv.Itoa(j + 1)
		switch {
		case r.names == nil || r.byPosition:
		case r.names[j] != "":
			id = r.names[j]
		default:
			id = "unnamed " + id
			r.Noticef("A column of the matrix has no name; its vertex was given the id %q.", id)
		}
		known := r.NumVertices()
		if r.columns[j] = r.vertex("column ", []byte(id)); r.NumVertices() == known {
			r.Redeclared.Add([]byte(id), 0)
		}
	}
}

func (r *matrixReader) vertex(prefix string, id []byte) int32 {
	if r.prefixed && (cell.IsNumber(string(id)) || r.Options.TwoMode == builder.Yes) {
		id = append([]byte(prefix), id...)
	}
	return r.Vertex(id)
}

// addRow joins row i's vertex to each column whose entry is not zero, and reports whether it is
// a row of the matrix. If exact, it must have an entry per column.
func (r *matrixReader) addRow(i int, cells [][]byte, exact bool) bool {
	label := []byte(strconv.Itoa(i + 1))
	if r.rowLabels {
		label, cells = cells[0], cells[1:]
	}
	if r.totals != "" && len(cells) == r.size+1 {
		cells = cells[:r.size]
	}
	var u int32
	switch {
	case r.rowLabels && i > 1 && r.mayBeTotal(string(label)) && r.column(string(label)) < 0 && r.holdsSums(cells):
		r.Noticef("Left out the row %s, which holds the sum of each column.", cell.Quote(label))
		return false
	case r.twoMode:
		u = r.vertex("row ", label)
	case i >= r.size:
		r.BadRowf("the matrix has %d columns, and more rows than that; if its rows and columns are different vertices, set two modes to yes (--two-mode yes)", r.size)
		return false
	case !r.rowLabels || r.byPosition:
		u, r.labels = r.columns[i], append(r.labels, string(label))
	case r.column(string(label)) >= 0:
		j := r.column(string(label))
		u, r.hasRow[j] = r.columns[j], true
	default:
		r.BadRowf("the matrix has no column for the row %s", cell.Quote(label))
		return false
	}
	if len(cells) > r.size || exact && len(cells) < r.size {
		r.BadRowf("the row has %d entries, and the matrix %d columns", len(cells), r.size)
		return true
	}
	for j, entry := range cells {
		if r.AddEntry(u, r.columns[j], entry); r.rowLabels && string(entry) != "0" {
			r.sums[j].add(entry)
		}
	}
	return true
}

func (r *matrixReader) holdsSums(entries [][]byte) bool {
	entries = append(slices.Clip(entries), make([][]byte, max(0, r.size-len(entries)))...)
	for j, sum := range r.sums {
		if !sum.equals(entries[j]) {
			return false
		}
	}
	return true
}
