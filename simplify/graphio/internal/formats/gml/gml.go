// Package gml reads the Graph Modelling Language.
package gml

import (
	"bytes"
	"errors"
	"iter"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "gml", Extensions: []string{".gml"},
	Signature: format.Matches(`(?i)^(\w+\s+("[^"]*"|[-\d.]+)\s+|#.*\s+|(creator|version)\b.*\s+)*graph\s*\[`),
	Damaged:   format.Matches(`\bgraph\s*\[[^\]]*\bnode\s*\[\s*id\s`),
	Read:      read,
}

// A Builder reads Himsolt's Graph Modelling Language: nested lists of keys
// and values.
type reader struct {
	*builder.Builder
	fields []gmlField // of the current node or edge
	size   int        // of their text
	// yUpward is true for Gephi's files; yEd and Cytoscape measure downward.
	yUpward bool
}

type gmlField struct {
	name     string // with those of the lists around it, as in "graphics.x"
	text     []byte
	quoted   bool
	repeated bool
}

var (
	gmlWordBytes   = source.BytesExcept(" \t\n[]\"")
	gmlStringBytes = source.BytesExcept(`"`)
)

func read(b *builder.Builder) {
	g, graphs := &reader{Builder: b}, 0
	b.ExpectDeclarations()
	for key := range g.keys(0) {
		if !strings.EqualFold(key, "graph") || b.Peek() != '[' {
			g.readMember(key, 0)
		} else if graphs++; graphs == 1 {
			g.graph()
		} else {
			b.NoticeLaterGraphs()
			return
		}
	}
	if graphs == 0 {
		b.FailFile(errors.New(`the file has no list "graph [ … ]"`))
	}
}

// keys yields the keys of a list, or at depth 0 of the file; the loop's body
// reads each value.
func (g *reader) keys(depth int) iter.Seq[string] {
	return func(yield func(string) bool) {
		if depth > 0 {
			g.Next()
		}
		var buffer [64]byte
		for g.CheckDepth(depth) {
			if c := g.SkipComments(); depth == 0 && c == source.EndOfText || depth > 0 && g.Skip("]") {
				return
			}
			key := g.AppendWhile(buffer[:0], gmlWordBytes)
			if len(key) == 0 {
				g.Unexpected(`a key or "]"`)
			} else if cell.IsNumber(string(key)) {
				g.Failf("expected a key, not %s; text with spaces needs double quotes", cell.Quote(key))
			}
			if g.SkipSpace(); !g.OK() || !yield(string(key)) {
				return
			}
		}
	}
}

// readMember replaces the fields by those of the next value.
func (g *reader) readMember(name string, depth int) {
	g.fields, g.size = g.fields[:0], 0
	g.readFields(name, depth)
	g.yUpward = g.yUpward || name == "Creator" && bytes.Contains(g.field(name), []byte("Gephi"))
}

// readFields reads one value, and flattens it if it is a list.
func (g *reader) readFields(name string, depth int) {
	f := gmlField{name: name}
	switch g.Peek() {
	case '[':
		for key := range g.keys(depth + 1) {
			if name != "" {
				key = name + "." + key
			}
			g.readFields(cell.Shorten(key, source.MaxNameBytes), depth+1)
		}
		return
	case '"':
		g.Next()
		first, text := g.Line, g.Excerpt()
		if f.text, f.quoted = g.AppendWhile(nil, gmlStringBytes), true; !g.Skip(`"`) {
			g.FailAt(first, text, errors.New("a quote opens here and never closes"))
		}
		f.text = []byte(scan.UnescapeXML(string(f.text)))
	default:
		if f.text = g.AppendWhile(nil, gmlWordBytes); f.text == nil {
			g.Unexpected("a value for " + cell.Quote(name))
		}
	}
	g.size += len(f.text) + 1
	g.CheckSize(g.size)
	// NetworkX writes a list by repeating its key.
	if last := len(g.fields) - 1; last >= 0 && g.fields[last].name == name && !isDrawing(name) && name != "label" {
		list := &g.fields[last]
		if !list.repeated {
			list.text = append([]byte("["), list.text...)
		}
		list.text = append(append(append(bytes.TrimSuffix(list.text, []byte("]")), ','), f.text...), ']')
		list.repeated = true
	} else if g.fields = append(g.fields, f); len(g.fields) > source.MaxFields {
		g.Failf("a list has more than %d values", source.MaxFields)
	}
}

func (g *reader) field(name string) []byte {
	for _, f := range g.fields {
		if strings.EqualFold(f.name, name) {
			if !f.quoted {
				return cell.Integer(append([]byte{}, f.text...)) // 01 and +1 are the id 1
			}
			return append([]byte{}, f.text...)
		}
	}
	return nil
}

func (g *reader) graph() {
	directed := false
	for key := range g.keys(1) {
		switch kind := strings.ToLower(key); {
		case kind == "node" && g.Peek() == '[':
			g.readMember("", 1)
			g.node()
		case kind == "edge" && g.Peek() == '[':
			g.readMember("", 1)
			g.edge()
		default:
			if g.readMember(key, 1); kind == "directed" {
				directed = string(g.field(key)) == "1"
			} else if kind != "multigraph" && len(g.fields) == 1 {
				g.fields[0].store(g.GraphData.Named(g.fields[0].name), 0)
			}
		}
	}
	g.Direction = builder.Stated(directed)
}

// gmlNames gives the drawing's fields the names that they have in other formats.
var gmlNames = map[string]string{
	"graphics.x": "x", "graphics.center.x": "x", "graphics.y": "y", "graphics.center.y": "y",
	"graphics.fill": "color", "graphics.w": "size", "LabelGraphics.text": "label",
}

func (g *reader) node() {
	id := g.field("id")
	if id == nil {
		id = g.field("label")
	}
	if id == nil {
		g.BadRowf(`a node needs an "id"`)
		return
	}
	v := g.Declare(id)
	for _, f := range g.fields {
		if name, drawn := gmlNames[f.name]; drawn {
			if name == "y" && !g.yUpward {
				f.text = cell.Negate(f.text)
			}
			f.store(g.VertexData.Named(name), v)
		} else if !strings.EqualFold(f.name, "id") && !isDrawing(f.name) {
			f.store(g.VertexData.Named(f.name), v)
		}
	}
}

func (g *reader) edge() {
	source, target := g.field("source"), g.field("target")
	if source == nil || target == nil {
		g.BadRowf(`an edge needs a "source" and a "target"`)
		return
	}
	row := g.Builder.Edge(g.Vertex(source), g.Vertex(target), builder.Unstated)
	for _, f := range g.fields {
		if name := strings.ToLower(f.name); name != "source" && name != "target" && name != "id" && !isDrawing(name) {
			f.store(g.EdgeData.Named(f.name), row)
		}
	}
}

func isDrawing(name string) bool {
	list, _, nested := strings.Cut(strings.ToLower(name), ".")
	return nested && (strings.HasSuffix(list, "graphics") || list == "edgeanchor")
}

func (f gmlField) store(a *builder.Attribute, row int32) {
	if f.quoted {
		a.SetText(row, f.text)
	} else {
		a.Set(row, f.text)
	}
}
