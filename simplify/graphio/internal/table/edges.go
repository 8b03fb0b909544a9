package table

import (
	"bytes"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// An edgeTable reads a table with the ends of one or more edges in each row.
type edgeTable struct {
	*builder.Builder
	layout
	rows    *rowReader
	source  int
	targets []int
	width   int // of most rows
	columns *columnStore
	keyed   *keyedTable // nil unless each row is a vertex too
	notes   listNotes
	// sides holds the prefixes that keep the ids of two modes apart, or is empty.
	sides [2]string
	split []byte // the separator of lists in a cell

	// literal says that ids are taken as written, and no question is asked.
	literal bool
	// guarded says that the user chose no columns, so rows of unusual width are checked.
	guarded bool
	// numbered says that nearly all ids in the sample are numbers, and codes that they are in capitals.
	numbered, codes bool
	// quotedIDs says that every id in the sample has quotes, but for marks such as NA.
	quotedIDs bool
	// quotedReal says that an id such as "2.0" had quotes, and so is text.
	quotedReal     bool
	uneven, worded source.Tally
	ends           [2][]int32 // of the current row
}

func readEdgeRows(b *builder.Builder, s *Sample, l layout) {
	if l.header != nil && every(l.names, cell.IsNatural) {
		l.names = nil // counts, or the numbers that pandas gives
		preview(b, l)
	}
	t := &edgeTable{Builder: b, layout: l, width: UsualWidth(l.body), notes: readNotes(s.comments), literal: b.Options.Format == EdgeList}
	if t.source, t.targets = chooseEnds(b, l); !b.OK() {
		return
	}
	t.prepare(s)
	directionColumn := slices.IndexFunc(l.names, func(name string) bool { return strings.EqualFold(name, "type") })
	narrowest := math.MaxInt
	simple := len(t.targets) == 1 && len(t.split) == 0 && t.sides[0] == "" && t.keyed == nil && directionColumn < 0 &&
		max(t.source, t.targets[0]) < t.width && (t.names == nil || t.commented || t.width <= len(t.names))
	for cells := range t.rows.all {
		if t.rows.atFoot && t.isTotalsRow(cells) {
			continue
		}
		// Nearly every row has the usual width and two plain ids, and needs none of the checks below.
		if simple && len(cells) == t.width && t.width >= narrowest && t.rows.quoted == 0 && !t.rows.hasDict {
			if from, to := cells[t.source], cells[t.targets[0]]; t.isPlain(from) && t.isPlain(to) {
				if row := b.Edge(b.Vertex(from), b.Vertex(to), builder.Unstated); len(cells) > 2 {
					t.columns.store(row, cells)
				}
				continue
			}
		}
		if !b.LineEnded && b.NumEdges() >= 2 && len(t.rows.Cells) < narrowest && t.rows.beforeRemark == 0 && len(cells) > 1 && len(t.targets) == 1 {
			b.BadRowf("the file seems cut short: it ends in a row with fewer cells than any other, and with no line break")
			continue
		}
		narrowest = min(narrowest, len(t.rows.Cells))
		var dict []byte
		if t.rows.hasDict {
			cells, dict = cells[:2], cells[2]
		}
		if t.check(cells, dict != nil) {
			direction := builder.Unstated
			if directionColumn >= 0 && directionColumn < len(cells) && !cell.IsBoolean(cells[directionColumn]) {
				direction = builder.DirectionNamed(string(cells[directionColumn]))
			}
			t.addEdges(cells, dict, direction)
		}
	}
	if b.OK() {
		t.finish()
	}
}

// isPlain reports whether an id is like the others, and surely no mark for a missing value.
func (t *edgeTable) isPlain(id []byte) bool {
	return len(id) > 0 && (id[0]-'0' <= 9 || !t.numbered && !cell.IsMissing(id))
}

// prepare settles what follows from the choice of ends.
func (t *edgeTable) prepare(s *Sample) {
	t.showEnds()
	t.Direction = t.notes.direction
	t.columns = newColumnStore(&t.EdgeData, s, t.layout, append([]int{t.source}, t.targets...)...)
	if len(t.names) <= 2 && max(t.source, slices.Max(t.targets)) == 1 {
		t.columns.unnamed = map[int]string{2: "weight"}
	}
	if s.beforeRemark > 0 {
		t.columns.unnamed = map[int]string{2: "weight"}
		t.columns.unnamed[s.beforeRemark] = "remark"
		t.Noticef("The words after the first %d cells of each line were read as a remark.", s.beforeRemark)
	}
	t.guarded = s.beforeRemark == 0 && t.Options.Source == "" && t.Options.Target == ""
	ids := columnOf(t.body, t.source)
	maps.Copy(ids, columnOf(t.body, t.targets[0]))
	maps.DeleteFunc(ids, func(id string, _ int) bool { return cell.IsBlank(id) })
	t.numbered = 3*ids.count(isWholeNumber) > 2*len(ids)
	t.codes = 2*ids.count(func(id string) bool { return id == strings.ToUpper(id) }) > len(ids)
	t.quotedIDs = len(ids) > 1 && every(t.body, func(r row) bool {
		return every([]int{t.source, t.targets[0]}, func(i int) bool { return cell.IsBlank(r.cell(i)) || strings.Contains(r.text, `"`+r.cell(i)+`"`) })
	})
	if t.Options.Split != "no" {
		t.split = []byte(t.Options.Split)
	}
	t.chooseSides()
	t.keyed = t.findKey(s)
	t.rows = newRowReader(t.Builder, s, t.layout)
}

func (t *edgeTable) showEnds() {
	t.Preview.Source, t.Preview.Target = t.source+1, t.targets[0]+1
	for i := 0; i < len(t.targets) && len(t.targets) > 1; i++ {
		t.Preview.Targets = append(t.Preview.Targets, t.targets[i]+1)
	}
}

// addEdges joins each source in the row to each target. Most rows have one of each.
func (t *edgeTable) addEdges(cells [][]byte, dict []byte, direction builder.Direction) {
	if t.keyed != nil {
		t.keyed.addVertex(t.Builder, cells)
	}
	sources, targets := t.ends[0][:0], t.ends[1][:0]
	if !t.lacks(cells, t.source) {
		sources = t.appendEnds(sources, cells, t.source, t.sides[0])
	}
	for _, i := range t.targets {
		if !t.lacks(cells, i) {
			targets = t.appendEnds(targets, cells, i, t.sides[1])
		}
	}
	t.ends = [2][]int32{sources, targets}
	for i := 0; i < len(sources) && t.OK(); i++ {
		for _, v := range targets {
			if row := t.Edge(sources[i], v, direction); len(cells) > 2 {
				t.columns.store(row, cells)
			} else if dict != nil {
				storeDict(t.Builder, row, dict)
			}
		}
	}
}

// appendEnds adds the vertices that cell i names.
func (t *edgeTable) appendEnds(ends []int32, cells [][]byte, i int, side string) []int32 {
	if t.rows.isQuoted(i) && bytes.HasSuffix(cells[i], []byte(".0")) {
		t.quotedReal = true
	}
	if len(t.split) == 0 {
		return append(ends, t.end(cells[i], side))
	}
	for _, id := range listItems(string(cells[i]), string(t.split)) {
		ends = append(ends, t.end([]byte(id), side))
	}
	return ends
}

func (t *edgeTable) end(id []byte, side string) int32 {
	if side != "" {
		id = append([]byte(side), id...)
	} else if t.keyed != nil {
		id = t.keyed.spelling(id)
	}
	return t.Vertex(id)
}

// lacks reports whether cell i names no vertex. "NA" and "null" are names too, so they count as
// missing only among numbers or quoted ids.
func (t *edgeTable) lacks(cells [][]byte, i int) bool {
	if i >= len(cells) || len(cells[i]) == 0 {
		return true
	}
	id := cells[i]
	if t.keyed != nil && i != t.keyed.key {
		return t.keyed.refersToNothing(t.Builder, id)
	}
	if id[0]-'0' <= 9 || len(id) > len("#DIV/0!") || !cell.IsMissing(id) || t.literal || t.rows.isQuoted(i) {
		return false
	}
	return cell.IsNull(id) || t.numbered || t.quotedIDs || len(t.targets) > 1 || string(id) == "NULL" && !t.codes
}

// refuseEnd reports a row that lacks an end. If the other end is all that it holds, and bad rows
// are skipped, that vertex stays: this is how tables list isolated vertices.
func (t *edgeTable) refuseEnd(cells [][]byte, role string, i int) {
	problem := "is empty"
	if i < len(cells) && len(cells[i]) > 0 {
		problem = "holds " + string(cells[i]) + ", which marks a missing value"
	}
	t.BadRowf("the edge has no %s: %s %s", role, describeColumn(t.names, i), problem)
	if role == "target" && t.OK() && count(cells, func(text []byte) bool { return !cell.IsMissing(text) }) == 1 {
		t.appendEnds(nil, cells, t.source, t.sides[0])
	}
}

// check refuses a row that cannot be an edge, and counts those that are odd.
func (t *edgeTable) check(cells [][]byte, hasDict bool) bool {
	switch target := t.targets[0]; {
	case t.keyed != nil && !t.lacks(cells, t.keyed.key):
		return CheckWidth(t.Builder, cells, max(len(t.names), t.header.width))
	case len(t.targets) == 1 && len(cells) == 1 && len(cell.Trim(t.Current)) == len(cells[0]):
		t.BadRowf("an edge needs two ends, and the line has one cell")
		return false
	case t.lacks(cells, t.source):
		t.refuseEnd(cells, "source", t.source)
		return false
	case len(t.targets) == 1 && t.lacks(cells, target):
		t.refuseEnd(cells, "target", target)
		return false
	case t.names != nil && !t.commented:
		return CheckWidth(t.Builder, cells, max(len(t.names), t.header.width))
	case !t.guarded || hasDict || len(cells) <= len(t.names):
	case len(cells) != t.width && len(t.rows.Cells) != t.width:
		isText := func(text []byte) bool { return !cell.IsNumber(string(text)) && !cell.IsMissing(text) }
		if len(cells) > t.width && slices.ContainsFunc(cells[:2], isText) && slices.ContainsFunc(cells[2:], isText) {
			t.BadRowf("the row has %d cells where most have %d; put names that hold the separator in double quotes, or choose the columns (--source, --target) or the format (--from adjlist)", len(cells), t.width)
			return false
		}
		t.uneven.Add(t.Current, t.Line)
	case t.numbered && (cells[t.source][0] > '9' || cells[target][0] > '9'):
		t.worded.Add(t.Current, t.Line)
	}
	return true
}

// finish makes the checks that need the whole table, and adds notices.
func (t *edgeTable) finish() {
	if t.header == nil && t.Options.Header == builder.Auto && len(t.body) > 0 {
		t.judgeFirstRow(t.body[0])
	}
	if t.uneven.Count > 0 {
		assumef(t.Builder, "Most rows have %d cells. Read %s as one edge each all the same.", t.width, t.uneven.Describe("row with more or fewer", "rows with more or fewer"))
	}
	if t.worded.Count > 0 && t.worded.Count <= 1+t.NumEdges()/100 {
		t.Noticef("The ids are numbers, except in %s.", t.worded.Describe("row", "rows"))
	}
	if !t.literal {
		t.mergeWholeNumbers()
		t.askOfRoundedIDs()
		t.askOfLists()
		t.askOfSides()
	}
	if t.NumEdges()+t.Skipped.Count < t.notes.edges {
		t.Noticef("A comment speaks of %s, but the file has %s. It may be cut short.", source.EdgeCount(t.notes.edges), words.Number(t.NumEdges()))
	}
}
