package table

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// An edgeTable reads a table with one edge in each row.
type edgeTable struct {
	*builder.Builder
	layout
	source, target int
	width          int // of most rows
	columns        *columnStore
	notes          listNotes

	// guarded says that the user chose no columns, so rows of unusual width are checked.
	guarded bool
	// numbered says that nearly all ids in the sample are numbers.
	numbered       bool
	uneven, worded source.Tally
}

func readEdgeRows(b *builder.Builder, s *Sample, l layout) {
	if l.header != nil && every(l.names, cell.IsNatural) {
		l.names = nil // counts, or the numbers that pandas gives
		preview(b, l)
	}
	t := &edgeTable{Builder: b, layout: l, width: UsualWidth(l.body), notes: readNotes(s.comments)}
	if t.source, t.target = chooseEnds(b, l); !b.OK() {
		return
	}
	b.Preview.Source, b.Preview.Target = t.source+1, t.target+1
	t.columns = newColumnStore(&b.EdgeData, s, l, t.source, t.target)
	if len(l.names) <= 2 && max(t.source, t.target) == 1 {
		t.columns.unnamed = []string{"weight"}
	}
	t.guarded = b.Options.Source == "" && b.Options.Target == ""
	t.numbered = valuesOf(l.body, 0, 2).count(cell.IsNatural) > 2*valuesOf(l.body, 0, 2).count(func(id string) bool { return !cell.IsNatural(id) })
	directionColumn := slices.IndexFunc(l.names, func(name string) bool { return strings.EqualFold(name, "type") })

	rows, narrowest := newRowReader(b, s, l), math.MaxInt
	for cells := range rows.all {
		if !b.LineEnded && b.NumEdges() >= 2 && len(rows.Cells) < narrowest && len(cells) > 1 {
			b.FailCut("in a row with fewer cells than any other, and with no line break")
		}
		narrowest = min(narrowest, len(rows.Cells))
		var dict []byte
		if rows.hasDict {
			cells, dict = cells[:2], cells[2]
		}
		if !t.check(cells, dict != nil) {
			return
		}
		directed := t.notes.directed || directionColumn >= 0 && directionColumn < len(cells) && bytes.EqualFold(cells[directionColumn], []byte("directed"))
		row := b.Edge(t.end(cells[t.source], "left "), t.end(cells[t.target], "right "), directed)
		if len(cells) > 2 {
			t.columns.store(row, cells)
		} else if dict != nil {
			storeDict(t.Builder, row, dict)
		}
	}
	if b.OK() {
		t.finish()
	}
}

// end keeps the two sides of a bipartite KONECT graph apart: each counts from 1.
func (t *edgeTable) end(id []byte, side string) int32 {
	if t.notes.bipartite {
		id = append([]byte(side), id...)
	}
	return t.Vertex(id)
}

// check refuses a row that cannot be an edge, and counts those that are odd.
func (t *edgeTable) check(cells [][]byte, hasDict bool) bool {
	switch {
	case len(cells) == 1 && len(cell.Trim(t.Current)) == len(cells[0]):
		t.Failf("an edge needs two ends, and the line has one cell")
	case t.source >= len(cells) || len(cells[t.source]) == 0:
		t.Failf("the edge has no source: %s is empty", describeColumn(t.names, t.source))
	case t.target >= len(cells) || len(cells[t.target]) == 0:
		t.Failf("the edge has no target: %s is empty", describeColumn(t.names, t.target))
	case t.names != nil && !t.commented:
		CheckWidth(t.Builder, cells, max(len(t.names), t.header.width))
	case !t.guarded || hasDict || len(cells) <= len(t.names):
	case len(cells) != t.width:
		isText := func(text []byte) bool { return !cell.IsNumber(string(text)) && !cell.IsMissing(text) }
		if len(cells) > t.width && slices.ContainsFunc(cells[:2], isText) && slices.ContainsFunc(cells[2:], isText) {
			t.Failf("the row has %d cells where most have %d; put names that hold the separator in double quotes, or choose the columns (--source, --target) or the format (--from adjlist)", len(cells), t.width)
		}
		t.uneven.Add(t.Current, t.Line)
	case t.numbered && (cells[t.source][0] > '9' || cells[t.target][0] > '9'):
		t.worded.Add(t.Current, t.Line)
	}
	return t.OK()
}

// finish makes the checks that need the whole table, and adds notices.
func (t *edgeTable) finish() {
	if t.header == nil && t.Options.Header == builder.HeaderAuto && len(t.body) > 0 {
		t.judgeFirstRow(t.body[0])
	}
	if t.uneven.Count > 0 {
		assumef(t.Builder, "Most rows have %d cells. Read %s as one edge each all the same.", t.width, t.uneven.Describe("row with more or fewer", "rows with more or fewer"))
	}
	if t.worded.Count > 0 && t.worded.Count <= 1+t.NumEdges()/100 {
		t.Noticef("The ids are numbers, except in %s.", t.worded.Describe("row", "rows"))
	}
	if t.notes.bipartite {
		t.Noticef(`The graph is bipartite and numbers each side from 1, so its ids were made "left 1", "right 1" and so on.`)
	}
	if t.NumEdges() < t.notes.edges {
		t.Noticef("A comment speaks of %s, but the file has %s. It may be cut short.", source.EdgeCount(t.notes.edges), words.Number(t.NumEdges()))
	}
}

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
		t.Preview.Source, t.Preview.Target, t.Preview.Header = t.source+1, t.target+1, true
	} else if !slices.ContainsFunc(first.cells, cell.IsNumber) && t.FirstEdgeIsAlone() {
		assumef(t.Builder, "Line %d (%s) was read as an edge. If it names the columns, set the header to yes (--header yes).", first.line, cell.Quote(first.text))
	}
}

// countsGraph reports whether the row holds, in any order, the number of rows
// after it and the number of their vertices, with or without isolated ones.
func (t *edgeTable) countsGraph(first row) bool {
	if len(first.cells) > 3 || !every(first.cells, cell.IsNatural) || t.notes.bipartite {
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
