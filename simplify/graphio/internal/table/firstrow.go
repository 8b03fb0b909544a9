package table

import (
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// judgeFirstRow drops a first row that holds the graph's counts, and warns of one that may be
// a header.
func (t *edgeTable) judgeFirstRow(first row) {
	if t.NumEdges() < 2 {
		return
	}
	if t.countsGraph(first) {
		assumef(t.Builder, "Line %d (%s) was read as counts of vertices and edges. If it is an edge, set the header to no (--header no).", first.line, cell.Quote(first.text))
		if t.DropFirstEdge(); len(first.cells) != t.width && t.uneven.Count == 1 {
			t.uneven = source.Tally{}
		}
		t.body = t.body[1:]
		preview(t.Builder, t.layout)
		t.showEnds()
		t.Preview.Header = true
	} else if !slices.ContainsFunc(first.cells, cell.IsNumber) && t.FirstEdgeIsAlone() {
		assumef(t.Builder, "Line %d (%s) was read as an edge. If it names the columns, set the header to yes (--header yes).", first.line, cell.Quote(first.text))
	}
}

// countsGraph reports whether the row holds, in any order, the number of rows
// after it and the number of their vertices, with or without isolated ones.
func (t *edgeTable) countsGraph(first row) bool {
	if len(first.cells) > 3 || !every(first.cells, cell.IsNatural) || t.sides[0] != "" || len(t.targets) > 1 || t.Skipped.Count > 0 && t.Skipped.Rows[0].Line == first.line {
		return false
	}
	rest := slices.Index(first.cells, strconv.Itoa(t.NumEdges()-1))
	if rest < 0 {
		return false
	}
	used, distinct, span := t.LaterEnds(), 0, 0
	for v, id := range t.IDs() {
		if n, _ := cell.Natural(id); used[v] {
			distinct, span = distinct+1, max(span, n)
		}
	}
	if zero := t.Find([]byte("0")); zero >= 0 && used[zero] {
		span++
	}
	const byChance = 10 // up to this many rows, a count often matches by chance
	return every(slices.Delete(slices.Clone(first.cells), rest, rest+1), func(text string) bool {
		n, _ := cell.Natural(text)
		return n >= distinct && (n == span || len(first.cells) != t.width || n == distinct && t.NumEdges() > byChance)
	})
}
