package graphio

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/internal/words"
)

// An edgeTable reads a table with one edge in each row.
type edgeTable struct {
	*reader
	layout
	source, target int
	width          int // of most rows
	columns        *columnStore
	notes          listNotes

	// guarded says that nothing but the usual width vouches for the columns.
	guarded bool
	// numbered says that nearly all ids in the sample are numbers.
	numbered       bool
	uneven, worded tally
}

func (r *reader) readEdgeRows(s *sample, l layout) {
	if l.header != nil && every(l.names, isNatural) {
		l.names = nil // counts, or the numbers that pandas gives
		r.preview(l)
	}
	t := &edgeTable{reader: r, layout: l, width: usualWidth(l.body), notes: readNotes(s.comments)}
	if t.source, t.target = r.chooseEnds(l); !r.ok() {
		return
	}
	r.table.Source, r.table.Target = t.source+1, t.target+1
	t.columns = newColumnStore(&r.edgeData, s, l, t.source, t.target)
	if len(l.names) <= 2 && max(t.source, t.target) == 1 {
		t.columns.unnamed = []string{"weight"}
	}
	t.guarded = r.options.Source == "" && r.options.Target == ""
	t.numbered = valuesOf(l.body, 0, 2).count(isNatural) > 2*valuesOf(l.body, 0, 2).count(func(id string) bool { return !isNatural(id) })
	directionColumn := slices.IndexFunc(l.names, func(name string) bool { return strings.EqualFold(name, "type") })

	rows, narrowest := r.rows(s, l), math.MaxInt
	for cells := range rows.all {
		if !r.lineEnded && r.edgeTotal >= 2 && len(rows.cells) < narrowest && len(cells) > 1 {
			r.failCut("in a row with fewer cells than any other, and with no line break")
		}
		narrowest = min(narrowest, len(rows.cells))
		var dict []byte
		if rows.hasDict {
			cells, dict = cells[:2], cells[2]
		}
		if !t.check(cells, dict != nil) {
			return
		}
		directed := t.notes.directed || directionColumn >= 0 && directionColumn < len(cells) && bytes.EqualFold(cells[directionColumn], []byte("directed"))
		row := r.edge(t.end(cells[t.source], "left "), t.end(cells[t.target], "right "), directed)
		if len(cells) > 2 {
			t.columns.store(row, cells)
		} else if dict != nil {
			t.storeDict(row, dict)
		}
	}
	if r.ok() {
		t.finish()
	}
}

// end keeps the two sides of a bipartite KONECT graph apart: each counts from 1.
func (t *edgeTable) end(id []byte, side string) int32 {
	if t.notes.bipartite {
		id = append([]byte(side), id...)
	}
	return t.vertex(id)
}

// check refuses a row that cannot be an edge, and counts those that are odd.
func (t *edgeTable) check(cells [][]byte, hasDict bool) bool {
	switch {
	case len(cells) == 1 && len(trim(t.current)) == len(cells[0]):
		t.failf("an edge needs two ends, and the line has one cell")
	case t.source >= len(cells) || len(cells[t.source]) == 0:
		t.failf("the edge has no source: %s is empty", describeColumn(t.names, t.source))
	case t.target >= len(cells) || len(cells[t.target]) == 0:
		t.failf("the edge has no target: %s is empty", describeColumn(t.names, t.target))
	case t.names != nil && !t.commented:
		t.checkWidth(cells, max(len(t.names), t.header.width))
	case !t.guarded || hasDict || len(cells) <= len(t.names):
	case len(cells) != t.width:
		isText := func(cell []byte) bool { return !isNumber(string(cell)) && !isMissing(cell) }
		if len(cells) > t.width && slices.ContainsFunc(cells[:2], isText) && slices.ContainsFunc(cells[2:], isText) {
			t.failf("the row has %d cells where most have %d; put names that hold the separator in double quotes, or choose the columns (--source, --target) or the format (--from adjlist)", len(cells), t.width)
		}
		t.uneven.add(t.current, t.line)
	case t.numbered && (cells[t.source][0] > '9' || cells[t.target][0] > '9'):
		t.worded.add(t.current, t.line)
	}
	return t.ok()
}

// finish settles what only the whole table shows, and gives notice.
func (t *edgeTable) finish() {
	if t.header == nil && t.options.Header == HeaderAuto && len(t.body) > 0 {
		t.judgeFirstRow(t.body[0])
	}
	if t.uneven.count > 0 {
		t.assumef("Most rows have %d cells. Read %s as one edge each all the same.", t.width, t.uneven.describe("row with more or fewer", "rows with more or fewer"))
	}
	if t.worded.count > 0 && t.worded.count <= 1+t.edgeTotal/100 {
		t.noticef("The ids are numbers, except in %s.", t.worded.describe("row", "rows"))
	}
	if t.notes.bipartite {
		t.noticef(`The graph is bipartite and numbers each side from 1, so its ids were made "left 1", "right 1" and so on.`)
	}
	if t.edgeTotal < t.notes.edges {
		t.noticef("A comment speaks of %s, but the file has %s. It may be cut short.", edgeCount(t.notes.edges), words.Number(t.edgeTotal))
	}
}
