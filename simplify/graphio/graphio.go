// Package graphio reads graphs from the files that other tools and people
// write, and writes them for those tools.
//
// [Read] works out the compression, the text encoding and the format from the
// content. What it had to assume or leave out, it says in [Import.Notices];
// what it cannot read, it reports as an [*Error] with the line and its text. If a
// file allows several readings, the error holds a [*Question] with the options for each.
//
// Labels, places, colours and sizes become the vertex attributes "label", "x"
// and "y" (y upward), "color" (#rrggbb) and "size". [Write] maps them back to
// each format's own means.
package graphio

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A Source is a file to read.
type Source struct {
	// Name goes into messages. Its extension settles the format only where the
	// content allows several.
	Name   string
	Reader io.Reader
}

// An Import is a graph and what reading it found out.
type Import struct {
	Graph  *graph.Graph
	Format Format
	// Notices are sentences for the user on what was assumed or left out.
	Notices []string
	// Attributes belong to the graph as a whole, such as a result's epsilon.
	// Each is a string, int64, float64 or bool.
	Attributes map[string]any
	// Undeclared holds the ids that only edges name, in a file that lists its
	// vertices. They are in the graph all the same.
	Undeclared []string
	// Table is nil unless the input is a table.
	Table *Table
	// Skipped holds the first 10,000 rows that [Options.SkipBadRows] left out, of NumSkipped.
	Skipped    []SkippedRow
	NumSkipped int
	// DeclaresDirection says that the file calls some edge directed, whether or not the graph keeps that.
	DeclaresDirection bool
}

// A SkippedRow has the Line and Text of a row that was left out, and the Reason.
type SkippedRow = source.SkippedRow

// A Table shows how a table was read, so that a user can correct it.
type Table struct {
	// Columns holds the header's names, or "column 1" and so on.
	Columns []string
	// Rows holds the first few rows below the header, cut to a size fit to show.
	Rows [][]string
	// Source and Target are the columns of the ends, counted from 1. They are 0
	// if the rows were not read as one edge each.
	Source, Target int
	Header         bool
	// Assumed says that the content allowed another reading.
	Assumed bool
	// Targets holds all the target columns, if there are several.
	Targets []int
	// NodeColumns names the columns of the vertex table, if there is one, and NodeID is the one
	// with the ids, counted from 1.
	NodeColumns []string
	NodeID      int
}

// Read reads a graph and makes it simple and, unless the options keep direction, undirected.
// A file that is well
// formed and declares nothing gives a graph with no vertices; a file with no
// content is an error. Every error is an [*Error], or else ctx's own.
func Read(ctx context.Context, file Source, options Options) (*Import, error) {
	if f := options.Format; f != "" && !slices.Contains(ReadFormats(), f) {
		return nil, &Error{Err: fmt.Errorf("cannot read the format %q; choose one of %s", f, cell.List(ReadFormats()))}
	}
	b := options.newBuilder(ctx)
	formats.Read(b, file.Name, file.Reader)
	if options.Nodes != nil && b.OK() {
		b.ReadingNodes = true
		formats.Read(b, options.Nodes.Name, options.Nodes.Reader)
		b.Name = file.Name
	}
	return result(b, formats.Build(b))
}

func result(b *builder.Builder, g *graph.Graph) (*Import, error) {
	if err := b.Context.Err(); err != nil {
		return nil, err
	}
	if e := b.Err; e != nil {
		return nil, &Error{Name: e.Name, Line: e.Line, Text: e.Text, Table: (*Table)(b.Preview), Err: publicCause(e.Err), BadRow: e.BadRow}
	}
	return &Import{
		Graph: g, Format: Format(b.Format), Notices: b.Notices, Attributes: b.Attributes, Undeclared: b.Undeclared, Table: (*Table)(b.Preview),
		Skipped: b.Skipped.Rows, NumSkipped: b.Skipped.Count, DeclaresDirection: b.OneWay > 0,
	}, nil
}

// AddVertexTable returns g with the attributes in a vertex table, which replace any of the same
// name. Its vertices, their numbers and its edges stay as they are, so rows with other ids are left
// out. Of the options it uses NodeID, SkipBadRows and Limits. It takes O(n + size of the table) time.
func AddVertexTable(ctx context.Context, g *graph.Graph, file Source, options Options) (*Import, error) {
	b := Options{NodeID: options.NodeID, SkipBadRows: options.SkipBadRows, Limits: options.Limits}.newBuilder(ctx)
	for v := range int32(g.NumVertices()) {
		b.Vertex([]byte(g.ID(v)))
	}
	b.ReadingNodes, b.Format = true, string(NodesCSV)
	formats.Read(b, file.Name, file.Reader)
	return result(b, b.AddTo(g))
}

// Write writes g with its vertex and edge attributes. The attributes of the
// graph as a whole are strings, numbers or booleans; tables have no place for
// them. A nil pointer is null in node-link JSON, and left out elsewhere.
func Write(w io.Writer, g *graph.Graph, f Format, attributes map[string]any) error {
	write := formats.Named(string(f)).Write
	if write == nil {
		return fmt.Errorf("cannot write the format %q; choose one of %s", f, cell.List(WriteFormats()))
	}
	columns, err := format.AttributeColumns(attributes)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 64<<10)
	write(out, g, columns)
	return out.Flush() // reports the first failure of any write
}
