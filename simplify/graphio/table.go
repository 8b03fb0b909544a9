package graphio

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/internal/words"
)

// readTable reads rows of cells as whichever graph they hold.
func (r *reader) readTable(s *sample) {
	l := r.findLayout(s)
	if len(s.rows) == 0 && (l.header == nil || r.options.Format == Matrix) {
		r.failOnNoRows(s)
		return
	}
	shape := r.options.Format
	if shape == "" || shape == XLSX {
		shape = r.detectShape(s, l)
	}
	switch r.format = shape; shape {
	case Matrix:
		r.readMatrix(s)
	case AdjacencyList:
		r.readAdjacencyList(s, l)
	case SIF:
		r.readSIF(s)
	case NodesCSV:
		l = r.findVertexLayout(s)
		r.preview(l)
		r.readVertexRows(s, l)
	default:
		r.preview(l)
		r.readEdgeRows(s, l)
	}
}

// failOnNoRows lets a fault in the text speak first.
func (r *reader) failOnNoRows(s *sample) {
	for range r.rows(s, layout{}).all {
	}
	r.failFile(errors.New("the file holds no data, only comments or empty rows"))
}

// detectShape tells the kinds of table apart, and says so where it might be wrong.
func (r *reader) detectShape(s *sample, l layout) Format {
	edges := CSV
	if s.spaced() || s.separator == '\t' && (l.header == nil || l.commented) {
		edges = EdgeList
	}
	guess := func(shape Format, reading string) Format {
		if r.hint != shape || shape == NodesCSV {
			r.table = &Table{Assumed: true}
			r.noticef("%s %s", reading, asEdgeList)
		}
		return shape
	}
	const vertexTable = "This is a vertex table, so the graph has no edges. To join its vertices, give it as the vertex table (--nodes) of an edge table."
	switch {
	case r.options.Source != "" || r.options.Target != "":
		return edges
	case r.hint == NodesCSV && l.header != nil && l.names[0] == "id":
		r.noticef(vertexTable)
		return NodesCSV
	case namedEnds(l.names).rank == plainEnds:
		return edges
	case findMatrix(s, r.options.Header, false) != nil:
		return guess(Matrix, "The table was read as a matrix, with an edge for each entry that is not zero.")
	case l.header != nil && isVertexTable(l):
		return guess(NodesCSV, vertexTable)
	case l.header == nil && looksLikeSIF(s, r.hint == SIF):
		return guess(SIF, "Each row was read as SIF: a vertex, a kind of interaction, then the vertices that it is joined to.")
	case looksLikeAdjacency(s, l, r.hint == AdjacencyList):
		return guess(AdjacencyList, "Each row was read as an adjacency list: a vertex, then its neighbours.")
	}
	return edges
}

// assumef gives notice of a guess about a table.
func (r *reader) assumef(format string, args ...any) {
	if r.table != nil && !r.readingNodes {
		r.table.Assumed = true
	}
	r.noticef(format, args...)
}

// preview records the first rows for the user to see.
func (r *reader) preview(l layout) {
	const shownRows, shownColumns, shownBytes = 8, 1000, 200
	t := &Table{Header: l.header != nil, Assumed: r.table != nil && r.table.Assumed}
	shown := l.body[:min(len(l.body), shownRows)]
	width := max(len(l.names), usualWidth(l.body))
	for _, row := range shown {
		width = max(width, len(row.cells))
	}
	for i := range min(width, shownColumns) {
		name := "column " + strconv.Itoa(i+1)
		if i < len(l.names) && l.names[i] != "" {
			name = shorten(l.names[i], shownBytes)
		}
		t.Columns = append(t.Columns, name)
	}
	for _, row := range shown {
		cells := make([]string, len(t.Columns))
		for i := range cells {
			cells[i] = shorten(row.cell(i), shownBytes)
		}
		t.Rows = append(t.Rows, cells)
	}
	r.table = t
}

// A rowReader yields the rows of data in a table.
type rowReader struct {
	*splitter
	reader      *reader
	skipThrough int
	header      string // its text, which files that were joined repeat
	// markedRows says that a row may start like a comment, if no space follows the mark.
	markedRows bool
	width      int // of most rows
}

// rows prepares to read the table's data, and says what lies above it.
func (r *reader) rows(s *sample, l layout) *rowReader {
	rows := &rowReader{splitter: r.splitter(s.dialect), reader: r, skipThrough: s.skipThrough, markedRows: s.hashtags, width: usualWidth(l.body)}
	if n := len(l.titles); n > 0 {
		rows.skipThrough = l.titles[n-1].line
		r.noticef("Skipped %s above the table, starting with %s.", words.Count(n, "line", "lines"), quote(l.titles[0].text))
	}
	if l.header != nil {
		rows.skipThrough = max(rows.skipThrough, l.header.line)
		if !l.commented {
			// CSV has no comments, so below its header "#go" is more likely a name.
			rows.header, rows.markedRows = l.header.text, s.hashtags || !s.spaced()
			rows.width = max(rows.width, len(l.names))
		}
	}
	if l.doubtful {
		r.assumef("Line %d (%s) was read as a header. If it is data, set the header to no (--header no).", l.header.line, quote(l.header.text))
	}
	return rows
}

// all yields each row's cells, without empty ones at the end.
func (rows *rowReader) all(yield func(cells [][]byte) bool) {
	r := rows.reader
	var commentedOut, marked, headers tally
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		bare := trim(line)
		if r.line <= rows.skipThrough || len(bare) == 0 {
			continue
		}
		if isComment(bare) {
			if !rows.isMarkedRow(bare) {
				continue
			}
			if !rows.markedRows {
				commentedOut.add(bare, r.line)
				continue
			}
			marked.add(bare, r.line)
		}
		if string(bare) == rows.header {
			headers.add(bare, r.line)
		} else if cells := withoutEmptyTail(rows.split(line)); len(cells) > 0 && !yield(cells) {
			return
		}
	}
	if commentedOut.count > 0 {
		r.noticef("Skipped %s. To keep an id that starts with # or %%, put it in double quotes.", commentedOut.describe("comment that looks like a row", "comments that look like rows"))
	}
	if marked.count > 0 {
		r.noticef("Read %s as data. To make a comment, put a space after the mark.", marked.describe("row that starts like a comment", "rows that start like comments"))
	}
	if headers.count > 0 {
		r.noticef("Skipped %s.", headers.describe("repeat of the header", "repeats of the header"))
	}
}

// isMarkedRow reports whether a line that starts like a comment has the form of a row.
func (rows *rowReader) isMarkedRow(line []byte) bool {
	if len(line) < 2 || strings.IndexByte(" \t#%", line[1]) >= 0 || line[0] == '/' {
		return false
	}
	rows.cut(line)
	return len(rows.cells) == rows.width || len(withoutEmptyTail(rows.cells)) == rows.width || rows.markedRows && len(rows.cells) > 1
}

// A columnStore puts a row's cells into attributes, which it adds as it needs them.
type columnStore struct {
	set        *attributeSet
	names      []string
	skip       []int // the columns of ids
	attributes []*attribute
	// unnamed gives the names of the first columns that have none.
	unnamed      []string
	decimalComma bool
}

func newColumnStore(set *attributeSet, s *sample, l layout, skip ...int) *columnStore {
	if len(l.names) > 0 && indexName.MatchString(l.names[0]) && len(columnOf(l.body, 0)) == len(l.body) && columnOf(l.body, 0).all(isNatural) {
		skip = append(skip, 0)
	}
	store := &columnStore{set: set, names: l.names, skip: skip, decimalComma: s.separator == ';'}
	store.grow(len(l.names))
	return store
}

func (c *columnStore) grow(width int) {
	for i := len(c.attributes); i < width && c.set.reader.ok(); i++ {
		var a *attribute
		if !slices.Contains(c.skip, i) {
			name := "column " + strconv.Itoa(i+1)
			if i < len(c.names) && c.names[i] != "" {
				name = unescapeName(c.names[i], tableFields)
			} else if i >= len(c.names) && len(c.unnamed) > 0 {
				name, c.unnamed = c.unnamed[0], c.unnamed[1:]
			}
			if a = c.set.named(name); a.position > 0 {
				a = c.set.fresh(name)
			}
			a.position, a.decimalComma = i+1, c.decimalComma
		}
		c.attributes = append(c.attributes, a)
	}
}

func (c *columnStore) store(row int32, cells [][]byte) {
	if len(cells) > len(c.attributes) {
		c.grow(len(cells))
	}
	for i, a := range c.attributes[:min(len(cells), len(c.attributes))] {
		if a != nil {
			a.set(row, cells[i])
		}
	}
}

// checkWidth refuses a row that is wider than the header: its cells have shifted.
func (r *reader) checkWidth(cells [][]byte, width int) {
	if len(cells) > width {
		r.failf("the row has %d cells and the header only %d; a cell that holds the separator needs double quotes", len(cells), width)
	}
}
