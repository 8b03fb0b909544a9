// Package table reads rows of cells. It finds the separator, the header and the
// end columns, and decides whether the rows are edges, vertices or a matrix.
package table

import (
	"errors"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// The shapes of a table, by the names of their formats.
const (
	EdgeList      = "edgelist"
	CSV           = "csv"
	NodesCSV      = "nodes-csv"
	Matrix        = "matrix"
	AdjacencyList = "adjlist"
	SIF           = "sif"
	EdgeIndex     = "edge-index"
)

// Read reads the builder's text as a table.
func Read(b *builder.Builder) { ReadSample(b, SampleText(b)) }

// ReadSample reads the table that starts with s, in the shape that fits it.
func ReadSample(b *builder.Builder, s *Sample) {
	l := findLayout(b, s)
	if len(s.Rows) == 0 && (l.header == nil || b.Options.Format == Matrix) {
		failOnNoRows(b, s)
		return
	}
	shape := b.Options.Format
	if shape == "" || shape == "xlsx" {
		shape = weigh(exhibit{b, s, l})
	}
	if !b.OK() {
		return
	}
	switch b.Format = shape; shape {
	case Matrix:
		readMatrix(b, s, l)
	case AdjacencyList:
		readAdjacencyList(b, s, l)
	case EdgeIndex:
		readEdgeIndex(b, s)
	case SIF:
		readSIF(b, s)
	case NodesCSV:
		l = findVertexLayout(b, s)
		preview(b, l)
		readVertexRows(b, s, l)
	default:
		preview(b, l)
		readEdgeRows(b, s, l)
	}
}

// failOnNoRows reads to the end first, so that a read error takes precedence.
func failOnNoRows(b *builder.Builder, s *Sample) {
	for range newRowReader(b, s, layout{}).all {
	}
	b.FailFile(errors.New("the file holds no data, only comments or empty rows"))
}

// assumef adds a notice of a guess, and marks the preview as assumed.
func assumef(b *builder.Builder, format string, args ...any) {
	if b.Preview != nil && !b.ReadingNodes {
		b.Preview.Assumed = true
	}
	b.Noticef(format, args...)
}

const shownRows, shownColumns, shownBytes = 8, 1000, 200

// preview records the first rows for the user to see.
func preview(b *builder.Builder, l layout) {
	t := &builder.Preview{Columns: columnNames(l), Header: l.header != nil, Assumed: b.Preview != nil && b.Preview.Assumed}
	for _, row := range l.body[:min(len(l.body), shownRows)] {
		cells := make([]string, len(t.Columns))
		for i := range cells {
			cells[i] = cell.Shorten(row.cell(i), shownBytes)
		}
		t.Rows = append(t.Rows, cells)
	}
	b.Preview = t
}

// columnNames returns the header's names, or "column 1" and so on.
func columnNames(l layout) (names []string) {
	width := max(len(l.names), UsualWidth(l.body))
	for _, row := range l.body[:min(len(l.body), shownRows)] {
		width = max(width, len(row.cells))
	}
	for i := range min(width, shownColumns) {
		name := "column " + strconv.Itoa(i+1)
		if l.name(i) != "" {
			name = cell.Shorten(l.name(i), shownBytes)
		}
		names = append(names, name)
	}
	return names
}

const AsEdgeList = "If each row is one edge, choose the source and target columns (--source, --target)."

// TableFields are escaped in both tables, so that neither passes for the other.
var TableFields = []string{"id", "source", "target"}

// IsWritten reports whether text starts as gatemap's own tables do.
var IsWritten = source.StartsWith("source,target", "# source\ttarget", "id,", "id\n")
