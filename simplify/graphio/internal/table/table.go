// Package table reads rows of cells. It finds the separator, the header and the
// end columns, and decides whether the rows are edges, vertices or a matrix.
package table

import (
	"errors"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// The shapes of a table, by the names of their formats.
const (
	EdgeList      = "edgelist"
	CSV           = "csv"
	NodesCSV      = "nodes-csv"
	Matrix        = "matrix"
	AdjacencyList = "adjlist"
	SIF           = "sif"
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
		shape = detectShape(b, s, l)
	}
	switch b.Format = shape; shape {
	case Matrix:
		readMatrix(b, s)
	case AdjacencyList:
		readAdjacencyList(b, s, l)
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

// detectShape picks the table's shape, with a notice if it is a guess.
func detectShape(b *builder.Builder, s *Sample, l layout) string {
	edges := CSV
	if s.spaced() || s.Separator == '\t' && (l.header == nil || l.commented) {
		edges = EdgeList
	}
	guess := func(shape, reading string) string {
		if b.Hint != shape || shape == NodesCSV {
			b.Preview = &builder.Preview{Assumed: true}
			b.Noticef("%s %s", reading, AsEdgeList)
		}
		return shape
	}
	const vertexTable = "This is a vertex table, so the graph has no edges. To join its vertices, give it as the vertex table (--nodes) of an edge table."
	switch {
	case b.Options.Source != "" || b.Options.Target != "":
		return edges
	case b.Hint == NodesCSV && l.header != nil && l.names[0] == "id":
		b.Noticef(vertexTable)
		return NodesCSV
	case NamedEnds(l.names).Rank == plainEnds:
		return edges
	case findMatrix(s, b.Options.Header, false) != nil:
		return guess(Matrix, "The table was read as a matrix, with an edge for each entry that is not zero.")
	case l.header != nil && isVertexTable(l):
		return guess(NodesCSV, vertexTable)
	case l.header == nil && looksLikeSIF(s, b.Hint == SIF):
		return guess(SIF, "Each row was read as SIF: a vertex, a kind of interaction, then the vertices that it is joined to.")
	case looksLikeAdjacency(s, l, b.Hint == AdjacencyList):
		return guess(AdjacencyList, "Each row was read as an adjacency list: a vertex, then its neighbours.")
	}
	return edges
}

// assumef adds a notice of a guess, and marks the preview as assumed.
func assumef(b *builder.Builder, format string, args ...any) {
	if b.Preview != nil && !b.ReadingNodes {
		b.Preview.Assumed = true
	}
	b.Noticef(format, args...)
}

// preview records the first rows for the user to see.
func preview(b *builder.Builder, l layout) {
	const shownRows, shownColumns, shownBytes = 8, 1000, 200
	t := &builder.Preview{Header: l.header != nil, Assumed: b.Preview != nil && b.Preview.Assumed}
	shown := l.body[:min(len(l.body), shownRows)]
	width := max(len(l.names), UsualWidth(l.body))
	for _, row := range shown {
		width = max(width, len(row.cells))
	}
	for i := range min(width, shownColumns) {
		name := "column " + strconv.Itoa(i+1)
		if i < len(l.names) && l.names[i] != "" {
			name = cell.Shorten(l.names[i], shownBytes)
		}
		t.Columns = append(t.Columns, name)
	}
	for _, row := range shown {
		cells := make([]string, len(t.Columns))
		for i := range cells {
			cells[i] = cell.Shorten(row.cell(i), shownBytes)
		}
		t.Rows = append(t.Rows, cells)
	}
	b.Preview = t
}

const AsEdgeList = "If each row is one edge, choose the source and target columns (--source, --target)."

// TableFields are escaped in both tables, so that neither passes for the other.
var TableFields = []string{"id", "source", "target"}
