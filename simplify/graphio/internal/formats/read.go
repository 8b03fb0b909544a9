package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/xlsx"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

// Read adds a file to the builder: the graph or, if b.ReadingNodes, its vertex table.
func Read(b *builder.Builder, name string, file io.Reader) { b.Open(name, file, visitor(b)) }

func visitor(b *builder.Builder) source.Visitor {
	return source.Visitor{Text: func() { readText(b) }, Archive: func(a *source.Archive) { readArchive(b, a) }}
}

// readText reads text in the format that was chosen, or else detected.
func readText(b *builder.Builder) {
	h := b.PeekHead()
	if b.Hint = hint(b.Name); b.ReadingNodes {
		if bySignature(h).Name != "" {
			b.FailFile(errors.New("the vertex table must be a table, such as CSV or xlsx, with a row for each vertex"))
		} else if b.OK() {
			table.AddVertices(b, table.SampleText(b))
		}
		return
	}
	f := Named(b.Options.Format)
	if f.Name == "" {
		f = detect(b, h)
	}
	switch b.Format = f.Name; {
	case !b.OK():
	case f.Name == "":
		table.Read(b)
	case f.ReadXML != nil:
		readXML(b)
	case f.Read == nil:
		b.FailFile(errors.New("this is text, not an xlsx workbook"))
	default:
		f.Read(b)
	}
	if b.Preview == nil && b.Options.Source+b.Options.Target != "" {
		b.Noticef("The choice of source and target columns was ignored, because the file is %s and not a table.", b.Format)
	}
}

// readXML reads the format that the root element names.
func readXML(b *builder.Builder) {
	s, roots := &scan.XML{In: b.Input}, 0
	b.ExpectDeclarations()
	for root := range s.Children() {
		f := first(func(f format.Format) bool { return f.ReadXML != nil && f.Root == root.Name })
		switch roots++; {
		case roots > 1:
			b.Failf("a second document starts here")
		case f.Name != "":
			b.Format = f.Name
			f.ReadXML(b, s)
		case strings.EqualFold(root.Name, "html"):
			b.FailFile(errors.New("this is a web page, not a graph; if it was downloaded, save the raw file instead"))
		default:
			b.FailFile(fmt.Errorf("this XML is <%s>; only GraphML and GEXF can be read", cell.Printable(root.Name)))
		}
	}
	if roots == 0 {
		b.FailFile(errors.New("the file has no <graphml> or <gexf> element"))
	}
}

// readArchive reads a format that is an archive, or else the members that hold the graph.
func readArchive(b *builder.Builder, a *source.Archive) {
	graphs, nodes := source.ChooseParts(a.Names)
	switch f := first(func(f format.Format) bool { return f.Members != nil && f.Members(a.Names) }); {
	case f.Name != "":
		b.Hint = hint(b.Name)
		f.ReadArchive(b, a)
	case b.Options.Format == xlsx.Format.Name && !b.ReadingNodes:
		b.FailFile(errors.New("this zip archive is not an xlsx workbook"))
	case slices.Contains(a.Names, "mimetype"), slices.Contains(a.Names, "[Content_Types].xml"):
		b.FailFile(errors.New("this kind of office document cannot be read; save the table as .xlsx or CSV"))
	case len(graphs) == 0:
		b.FailFile(errors.New("the archive holds no data file"))
	case b.ReadingNodes && nodes >= 0:
		a.Open(nodes, visitor(b))
	case len(graphs) > 1:
		b.FailFile(fmt.Errorf("the archive holds several files that could be the graph (%s); unpack it and choose one", cell.Shorten(cell.List(a.Names), 200)))
	default:
		a.Open(graphs[0], visitor(b))
		if nodes >= 0 && !b.Options.HasNodes && b.Preview != nil && b.OK() {
			b.Noticef("Took the edges from %s and the vertex table from %s.", cell.Quote(a.Names[graphs[0]]), cell.Quote(a.Names[nodes]))
			b.ReadingNodes = true
			a.Open(nodes, visitor(b))
		} else if len(a.Names) > 1 {
			b.NoticeMember(a.Names[graphs[0]])
		}
	}
}
