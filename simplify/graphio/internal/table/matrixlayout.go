package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A matrixLayout is the layout of an adjacency matrix. Its names are those of
// the columns of entries.
type matrixLayout struct {
	layout
	evidence
	size      int            // the number of columns of entries
	rowLabels bool           // whether each row starts with its name
	columnOf  map[string]int // by name, and by its labelKey
	// twoMode says that rows and columns are different vertices.
	twoMode bool
	// byPosition says that row i is column i, and that the row's label names both.
	byPosition bool
	// unsure says that the rows and columns have different names, yet the entries are symmetric.
	unsure     bool
	triangular bool   // whether row i stops at column i
	totals     string // the name of a last column of sums, which size does not count
}

func asMatrix(t exhibit) reading {
	if t.namesEnds() || widest(t.sample.Rows) < 3 && len(t.sample.Rows) > 4 {
		return reading{}
	}
	m, _ := locateMatrix(t)
	if m == nil {
		return reading{}
	}
	const notice = "The table was read as a matrix, with an edge for each entry that is not zero."
	r := asShape(m.evidence, Matrix, "as a matrix whose rows and columns are different vertices", "the table looks like a two-mode matrix, with an edge for each entry", notice)
	if t.Options.TwoMode != builder.Auto && (m.unsure || t.Options.TwoMode == builder.Yes) {
		r.evidence = clear
	} else if m.unsure {
		r.doubt = "the matrix is symmetric, but its rows and columns have different names"
		r.choices = []builder.Choice{
			builder.Choose("with row i and column i as one vertex", "from", Matrix, "two-mode", "no"),
			builder.Choose(r.choices[0].Label, "from", Matrix, "two-mode", "yes"),
		}
	}
	return r
}

// findMatrix tries each place for the labels, and returns the first layout with evidence for it, or nil.
func findMatrix(s *Sample, header builder.Answer) *matrixLayout {
	var found *matrixLayout
	for _, m := range matrixLayouts(s, header) {
		if m.evidence > none && (found == nil || m.evidence > found.evidence) {
			found = m
		}
	}
	return found
}

// matrixLayouts returns the layouts that the sample's labels allow, the likeliest first.
func matrixLayouts(s *Sample, header builder.Answer) (layouts []*matrixLayout) {
	first := countTitles(s.Rows, s.spaced())
	if first > 0 && cell.IsNatural(s.Rows[first-1].text) || first > 1 && cell.IsNatural(s.Rows[0].text) { // PHYLIP's count
		first = slices.IndexFunc(s.Rows, func(r row) bool { return cell.IsNatural(r.text) }) + 1
	}
	titles, rows := s.Rows[:first], s.Rows[first:]
	if len(rows) == 0 {
		return nil
	}
	if top, body := rows[0], rows[1:]; header != builder.No && len(body) > 0 {
		headed := layout{titles: titles, header: &top, names: top.cells, body: body}
		if m := withBothLabels(headed, s.complete); m != nil {
			layouts = append(layouts, m)
		}
		if NamedEnds(top.cells).Rank < plainEnds && columnOf(body, 0).all(isEntry) &&
			(header == builder.Yes || !every(top.cells, cell.IsEntry) || s.complete && len(body) == len(top.cells) && countsUp(top.cells)) {
			layouts = append(layouts, withoutRowLabels(headed, len(top.cells), s.complete))
		}
	}
	bare := layout{titles: titles, body: rows}
	if columnOf(rows, 0).count(cell.IsEntry) == 0 {
		layouts = append(layouts, withRowLabels(bare, s.complete))
	}
	return append(layouts, withoutRowLabels(bare, max(len(rows[0].cells), UsualWidth(rows)), s.complete))
}

// withBothLabels judges a matrix with names above and beside it. It tolerates a few bad cells,
// which the reader then reports.
func withBothLabels(l layout, complete bool) *matrixLayout {
	m := &matrixLayout{layout: l, size: len(l.names), rowLabels: true}
	top, corner := *l.header, ""
	short := !every(m.body, func(r row) bool { return r.width <= top.width }) && top.cells[0] != "" // as R writes it
	if !short {
		corner, m.names, m.size = top.cells[0], top.cells[1:], m.size-1
	}
	rows := m.withoutTotals()
	m.columnOf = map[string]int{}
	for j, name := range m.names {
		m.columnOf[labelKey(name)] = j
	}
	for j, name := range m.names {
		m.columnOf[name] = j
	}
	labels, e := columnOf(rows, 0), survey(rows, 1, m.size)
	matched := count(rows, func(r row) bool { return m.column(r.cell(0)) >= 0 })
	unique, named := len(labels) >= len(rows)-1, labels.count(cell.IsEntry) == 0
	square := len(rows) == m.size || !complete && len(rows) < m.size
	if cell.IsNumber(corner) {
		m.twoMode = matched < len(rows)
		return onlyIf(m, named && e.clean == len(rows))
	}
	switch {
	case matched >= 2 && unique && len(rows) <= m.size+1 &&
		(min(matched, e.clean) == len(rows) && len(rows) <= m.size || named && corner == "" && !short && 3*matched >= 2*len(rows) && (2*e.clean >= len(rows) || matched == m.size)):
		m.evidence = clear
		return m
	case e.clean < len(rows) && !(e.binary && m.size > 2 && named && 4*e.clean >= 3*len(rows)) || short && !every(rows, func(r row) bool { return r.width == top.width+1 }):
		return nil
	case square && m.size > 2 && len(labels) == len(rows) && areDefaultNames(m.names) && (e.hollow || e.symmetric || e.binary && !named):
		m.evidence, m.byPosition = clear, true
		return m
	}
	if !areDefaultNames(m.names) && count(m.names, cell.IsEntry) == m.size && (len(valuesOf([]row{top}, 0, lastColumn)) <= m.size || !every(m.names, cell.IsNatural) || m.size < 4 && corner != "") {
		return nil // the top row is one of entries
	}
	m.twoMode = true
	_, idCorner := idColumn([]string{corner})
	idCorner = idCorner || strings.EqualFold(corner, "name") || strings.EqualFold(corner, "label")
	switch measures := count(m.names, func(name string) bool {
		return hasWord(name, attributeWords) || hasWord(name, idWords) || isHeaderName(name)
	}); {
	case !unique || len(rows) < 2 || m.size < 2 || NamedEnds(top.cells).Rank >= PairedEnds:
	case square && m.size > 2 && e.symmetric && (e.hollow || !e.binary) && len(rows) > 2:
		m.evidence, m.unsure = possible, true
	case corner == "" && (named && m.size > 2 || e.binary && len(rows) > 2), e.binary && m.size > 2 && len(rows) > 2 && !idCorner:
		m.evidence = clear
	case len(labels) < len(rows) || len(rows) < 3 || 2*measures >= m.size:
	case e.binary || e.sparse && m.size > 2, named && !idCorner && m.size > 2 && measures == 0:
		m.evidence = possible
	}
	return onlyIf(m, named || m.evidence > none || corner == "" && !short)
}

func onlyIf(m *matrixLayout, allowed bool) *matrixLayout {
	if !allowed {
		return nil
	}
	return m
}

// withRowLabels judges a matrix with names beside it and no header, as PHYLIP's are.
func withRowLabels(l layout, complete bool) *matrixLayout {
	rows := l.body
	m := &matrixLayout{layout: l, size: widest(rows) - 1, rowLabels: true, triangular: len(rows) > 2}
	for i, r := range rows {
		m.triangular = m.triangular && len(rows[0].cells) <= 2 && len(r.cells) == len(rows[0].cells)+i
	}
	if m.triangular = m.triangular && complete; m.triangular {
		m.size = len(rows)
	}
	e := survey(rows, 1, m.size)
	m.byPosition = len(rows) == m.size || !complete && len(rows) < m.size && (e.hollow || e.symmetric)
	counted := len(l.titles) > 0 && l.titles[len(l.titles)-1].text == strconv.Itoa(m.size)
	switch m.twoMode = !m.byPosition; {
	case e.clean < len(rows) || len(columnOf(rows, 0)) < len(rows) || len(rows) < 3 || m.size < 2 || !m.triangular && !isEven(rows):
	case m.byPosition && (counted || e.symmetric || e.hollow && (e.binary || m.size > 3) && !m.triangular || m.triangular && e.fractional):
		m.evidence = clear
	case m.triangular:
	case e.binary && m.size > 2 || e.binary && len(rows) > 4 || m.size > 2 && (e.sparse || columnOf(rows, 1).count(cell.IsFraction) > 0):
		m.evidence, m.twoMode, m.byPosition = possible, true, false
	}
	return m
}

// withoutRowLabels judges a block of bare numbers. A few rows of edges can be square by chance,
// so a small one must also be 0/1, hollow or symmetric.
func withoutRowLabels(l layout, size int, complete bool) *matrixLayout {
	const small = 10
	m, rows := &matrixLayout{layout: l, size: size}, l.body
	if size < 3 {
		return m
	}
	e := survey(rows, 0, size)
	if e.clean < len(rows) || count(rows, func(r row) bool { return r.width < size || len(r.cells) > size }) > 1 {
		return m
	}
	switch {
	case len(rows) == size || !complete && len(rows) < size:
		m.evidence = clearIf(e.binary || e.hollow || e.symmetric || size > small)
	case len(rows) < size && size > 4 && len(rows) > 2 && e.hollow && e.symmetric:
		m.evidence = clear // a square that was cut short, as the reader will say
	case e.binary && len(rows) > size:
		m.evidence, m.twoMode = clear, true
	case len(rows) > 2 && (e.binary || e.sparse && count(rows, startsWithZeros) > 0),
		len(rows) > 2 && l.header == nil && overlap(rows, 0, 1) == 0 && columnOf(rows, 0).count(isInexact) > 0 && columnOf(rows, 1).count(isInexact) > 0 && columnOf(rows, 2).count(isInexact) > 0:
		m.evidence, m.twoMode = possible, true
	}
	return m
}

func startsWithZeros(r row) bool { return r.cell(0) != "" && entryAt(r, 0) == 0 && entryAt(r, 1) == 0 }

// isInexact reports whether text is a number that is not whole, as "2.0" and "2e+00" are.
func isInexact(text string) bool {
	x, _ := cell.ParseEntry([]byte(text))
	return cell.IsFraction(text) && x != math.Trunc(x)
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

// labelKey allows for letter case, for accents stored apart, and for how R rewrites the names of columns
// but not of rows: "1 a" becomes "X1.a".
func labelKey(label string) string {
	if len(label) > 1 && label[0] == 'X' && label[1]-'0' <= 9 {
		label = label[1:]
	}
	return strings.ToLower(notInRName.ReplaceAllString(norm.NFC.String(label), "."))
}

func countsUp(cells []string) bool {
	rows := make([]row, len(cells))
	for i := range cells {
		rows[i].cells = cells[i : i+1]
	}
	return countsRows(rows, 0)
}
