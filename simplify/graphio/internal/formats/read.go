package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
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
	return source.Visitor{
		Start:   func(head []byte) { refuseBytes(b.Input, head) },
		Text:    func() { readText(b) },
		Archive: func(a *source.Archive) { readArchive(b, a) },
		Binary:  func(head []byte) func(*io.SectionReader) { return binaryReader(b, head) },
	}
}

// binaryReader returns the reader of the binary format that starts with head, or nil.
func binaryReader(b *builder.Builder, head []byte) func(*io.SectionReader) {
	f := first(func(f format.Format) bool { return f.Magic != nil && f.Magic(head) })
	if f.Name == "" {
		return nil
	}
	return func(file *io.SectionReader) {
		if !b.ReadingNodes {
			b.Format = f.Name
		}
		f.ReadBinary(b, file)
	}
}

// Build makes the graph, and lets its format finish it.
func Build(b *builder.Builder) *graph.Graph {
	g := b.Build()
	if finish := Named(b.Format).Finish; g != nil && finish != nil {
		return finish(b, g)
	}
	return g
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
	case f.ReadBinary != nil:
		b.FailFile(fmt.Errorf("the file does not start as a %s file does", f.Name))
	case f.ReadArchive != nil && f.Name != xlsx.Format.Name:
		b.FailFile(fmt.Errorf("this is text, not the zip archive that the %s format needs", f.Name))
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
		case refuse(b.Input, func(f foreign) bool { return slices.Contains(f.roots, strings.ToLower(root.Name)) }):
		default:
			b.FailFile(fmt.Errorf("this XML is <%s>; only GraphML, GEXF and OpenStreetMap XML can be read", cell.Printable(root.Name)))
		}
	}
	if roots == 0 {
		b.FailFile(errors.New("the file has no <graphml> or <gexf> element"))
	}
}

// readArchive reads a format that is an archive, or else the members that hold the graph.
func readArchive(b *builder.Builder, a *source.Archive) {
	switch f := first(func(f format.Format) bool { return f.Members != nil && f.Members(a.Names) }); {
	case f.Name != "" && f.Name != xlsx.Format.Name && b.ReadingNodes:
		b.FailFile(errors.New("the vertex table must be a table, such as CSV or xlsx, with a row for each vertex"))
	case f.Name != "":
		if b.Hint = hint(b.Name); !b.ReadingNodes {
			b.Format = f.Name
		}
		f.ReadArchive(b, a)
	case b.Options.Format == xlsx.Format.Name && !b.ReadingNodes:
		b.FailFile(errors.New("this zip archive is not an xlsx workbook"))
	case b.Options.Sheet == "" && refuse(b.Input, func(f foreign) bool { return f.member != nil && slices.ContainsFunc(a.Names, f.member.MatchString) }):
	case len(a.Names) == 0:
		b.FailFile(errors.New("the archive holds no data file"))
	case len(a.Names) == 1:
		b.OpenMember(a, 0, visitor(b))
	default:
		readMembers(b, a)
	}
}

// readMembers chooses the graph and its vertex table among several members.
func readMembers(b *builder.Builder, a *source.Archive) {
	parts := make([]table.Part, len(a.Names))
	for i, name := range a.Names {
		const most = 200 // members to look into
		if parts[i].Name = name; i < most && b.OK() {
			parts[i] = lookInto(b, a, i)
		}
	}
	graph := -1
	if b.ReadingNodes {
		if nodes := table.ChooseVertices(b, parts, -1); nodes >= 0 {
			b.OpenMember(a, nodes, visitor(b))
			return
		}
		b.FailFile(fmt.Errorf("it is unclear which file in the archive is the vertex table (%s); unpack it and choose one", cell.Shorten(cell.List(a.Names), 200)))
	} else {
		graph = table.ChooseGraph(b, parts, "archive", "file")
	}
	if graph < 0 {
		return
	}
	chosen := b.Options.Sheet != ""
	b.Options.Sheet = "" // it named this member, and not a sheet inside it
	b.OpenMember(a, graph, visitor(b))
	if nodes := table.ChooseVertices(b, parts, graph); nodes >= 0 && !b.Options.HasNodes && b.Preview != nil && b.OK() {
		b.Noticef("Took the edges from %s and the vertex table from %s.", cell.Quote(a.Names[graph]), cell.Quote(a.Names[nodes]))
		b.ReadingNodes = true
		b.OpenMember(a, nodes, visitor(b))
	} else if !chosen {
		b.Noticef("Read %s, and none of the other files in the archive. To read another, name it (--sheet).", cell.Quote(a.Names[graph]))
	}
}

// lookInto reads the start of a member. A fault in it counts only if the member is chosen.
func lookInto(b *builder.Builder, a *source.Archive, i int) table.Part {
	part, scratch := table.Part{Name: a.Names[i]}, builder.New(b.Scratch(), builder.Options{Separator: b.Options.Separator, Comments: b.Options.Comments})
	scratch.Limits.Edges = 1 // enough to tell a graph
	scratch.OpenMember(a, i, source.Visitor{
		Start:   func(head []byte) { refuseBytes(scratch.Input, head) },
		Archive: func(*source.Archive) { part.IsGraph = true },
		Binary: func(head []byte) func(*io.SectionReader) {
			if binaryReader(scratch, head) == nil {
				return nil
			}
			return func(*io.SectionReader) { part.IsGraph = true }
		},
		Text: func() {
			scratch.Hint = hint(a.Names[i])
			switch f := detect(scratch, scratch.PeekHead()); {
			case !scratch.OK():
			case f.Name == "":
				part.Sample = table.SampleText(scratch)
				b.Keep(part.Sample.Size())
			default: // a manifest in JSON or XML has a signature too, so only reading tells
				readText(scratch)
				part.IsGraph = scratch.NumEdges() > 0 || !scratch.OK() && source.IsLimit(scratch.Err.Err)
			}
		},
	})
	return part
}
