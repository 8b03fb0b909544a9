// Package tables declares the formats that package table reads, and writes them.
// They have no signatures: text that no other format claims is a table.
package tables

import (
	"bufio"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

const csvText = "text/csv; charset=utf-8"

var (
	CSV           = format.Format{Name: table.CSV, Extensions: []string{".csv"}, MediaType: csvText, Read: table.Read, Write: writeEdgeTable}
	NodesCSV      = format.Format{Name: table.NodesCSV, Extensions: []string{".nodes.csv"}, MediaType: csvText, Read: table.Read, Write: writeVertexTable}
	EdgeList      = format.Format{Name: table.EdgeList, Extensions: []string{".txt", ".edges", ".edgelist"}, Read: table.Read, Write: writeEdgeList}
	Matrix        = format.Format{Name: table.Matrix, Extensions: []string{".matrix"}, Read: table.Read}
	AdjacencyList = format.Format{Name: table.AdjacencyList, Extensions: []string{".adjlist"}, Read: table.Read}
	EdgeIndex     = format.Format{Name: table.EdgeIndex, Extensions: []string{".edge_index"}, Read: table.Read}
	SIF           = format.Format{Name: table.SIF, Extensions: []string{".sif"}, Read: table.Read}
)

// writeEdgeTable writes CSV (RFC 4180) with a row for each edge. It marks direction as Gephi
// does, in a column "type", unless an attribute has that name.
func writeEdgeTable(w *bufio.Writer, g *graph.Graph, _ []*graph.Column) {
	columns := g.EdgeColumns()
	if g.Directed() && g.EdgeColumn("type") == nil {
		direction := &graph.Column{Name: "type"}
		for row := range format.EdgeRows(g) {
			direction.SetText(row, "Directed")
		}
		columns = append(slices.Clip(columns), direction)
	}
	writeHeader(w, format.EdgeFields, columns, ',')
	writeEdges(w, g, columns, ',')
}

// writeEdgeList writes the same rows as SNAP would: tabs, and the header in a comment.
func writeEdgeList(w *bufio.Writer, g *graph.Graph, _ []*graph.Column) {
	w.WriteString("# ")
	writeHeader(w, format.EdgeFields, g.EdgeColumns(), '\t')
	if g.Directed() {
		w.WriteString("# Directed graph\n")
	}
	writeEdges(w, g, g.EdgeColumns(), '\t')
}

func writeEdges(w *bufio.Writer, g *graph.Graph, columns []*graph.Column, separator byte) {
	for e, ends := range g.Arcs() {
		line := append(appendCell(w.AvailableBuffer(), g.ID(ends[0])), separator)
		w.Write(appendCells(appendCell(line, g.ID(ends[1])), columns, e, separator))
	}
}

// writeVertexTable writes CSV with a row for each vertex.
func writeVertexTable(w *bufio.Writer, g *graph.Graph, _ []*graph.Column) {
	writeHeader(w, format.VertexFields, g.VertexColumns(), ',')
	for v := range g.NumVertices() {
		w.Write(appendCells(appendCell(w.AvailableBuffer(), g.ID(int32(v))), g.VertexColumns(), v, ','))
	}
}

func writeHeader(w *bufio.Writer, fields []string, columns []*graph.Column, separator byte) {
	line := []byte(strings.Join(fields, string(separator)))
	for _, c := range columns {
		line = appendCell(append(line, separator), cell.EscapeName(c.Name, table.TableFields))
	}
	w.Write(append(line, '\n'))
}

func appendCells(line []byte, columns []*graph.Column, row int, separator byte) []byte {
	for _, c := range columns {
		line = appendCell(append(line, separator), format.CellText(c, row))
	}
	return append(line, '\n')
}

// appendCell quotes whatever a reader could take for something else, and puts an
// apostrophe before what a spreadsheet would run or a reader would trim.
func appendCell(line []byte, text string) []byte {
	if table.NeedsApostrophe(text) {
		text = "'" + text
	} else if !needsQuotes(text) {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

func needsQuotes(text string) bool {
	if text == "" {
		return false
	}
	whole, isWhole := cell.WholeNumber(text)
	likeOther := text == "source" || text == "id" || cell.IsMissing([]byte(text)) || table.IsTotal(text) || isWhole && whole != text
	return likeOther || strings.ContainsAny(text, ",;| \t\n\r\"\x1a") || strings.ContainsAny(text[:1], "#%/*'{(`")
}
