// Package dot reads and writes the DOT language of Graphviz.
package dot

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// gap matches what may stand between two tokens.
const gap = `(\s|//.*\n|\n#.*|/\*(?s:.*?)\*/)`

var Format = format.Format{
	Name: "dot", Extensions: []string{".dot", ".gv"}, MediaType: "text/vnd.graphviz; charset=utf-8",
	Signature: format.Matches(`(?i)^(strict` + gap + `+)?(di)?graph(` + gap + `*("([^"\\]|\\.)*"(\s*\+\s*"([^"\\]|\\.)*")*|<.*>)|` + gap + `+[^\s{\[",;]+)?` + gap + `*\{(\s|[^'}]|}\s*$|$)`),
	Damaged:   format.Matches(`(?m)^[ \t]*(strict[ \t]+)?(di)?graph\b[^,;"\t\n]*\{[ \t]*$`),
	Read:      read, Write: write,
}

// A reader reads DOT. It takes "->" and "--" in either kind of graph.
//
// On 100,000 edges gonum's parser takes 3.1 times as long, and allocates 2.6 times as much,
// for the syntax tree alone.
type reader struct {
	*builder.Builder
	// mentions lists the vertices named inside subgraphs, in order. A subgraph is a set of spans
	// of this list.
	mentions []int32
	// edges finds the row of an edge that a strict graph states again. It is nil in other graphs.
	edges map[[2]int32]int32
	// typed says that gatemap wrote the file, and so quoted only text.
	typed bool
}

type span struct{ start, end int }

// A subgraph is what Graphviz remembers of one, for when its name opens it again.
type subgraph struct {
	spans    []span
	own      scopeDefaults // that it has set itself
	children map[string]*subgraph
}

// A scope is the graph or subgraph being read, with the defaults in force there.
type scope struct {
	scopeDefaults
	graph *subgraph
}

func read(b *builder.Builder) {
	d := &reader{Builder: b}
	keyword := d.readID(`"graph" or "digraph"`)
	if keyword.is("strict") {
		keyword, d.edges = d.readID(`"graph" or "digraph"`), map[[2]int32]int32{}
	}
	if !keyword.is("graph") && !keyword.is("digraph") {
		b.Failf(`a DOT file starts with "graph" or "digraph"`)
	}
	b.Direction = builder.Stated(keyword.is("digraph"))
	if b.SkipComments() != '{' {
		d.typed = d.readID(`"{"`).is("gatemap")
	}
	d.statements(scope{graph: &subgraph{}}, 1)
	for b.SkipComments() == ';' {
		b.Next()
	}
	if b.Peek() != source.EndOfText {
		if next := d.readID("the end of the file, after the graph"); !next.is("graph") && !next.is("digraph") && !next.is("strict") {
			b.Failf("text follows the graph's closing brace")
		}
		b.NoticeLaterGraphs()
	}
	if !d.typed {
		b.VertexData.Rename("fillcolor", "color")
	}
}

// statements reads a list in braces.
func (d *reader) statements(in scope, depth int) {
	if d.SkipComments(); !d.Skip("{") {
		d.Unexpected(`"{"`)
	}
	for d.CheckDepth(depth) {
		switch d.SkipComments() {
		case '}':
			d.Next()
			return
		case ';', ',':
			d.Next()
		case '{':
			d.chain(identifier{}, in, depth)
		default:
			d.statement(d.readID(`a statement or "}"`), &in, depth)
		}
	}
}

func (d *reader) statement(first identifier, in *scope, depth int) {
	var own []attribute
	switch {
	case first.is("node"):
		d.addDefaults(&in.node, &in.graph.own.node, &d.VertexData)
	case first.is("edge"):
		d.addDefaults(&in.edge, &in.graph.own.edge, &d.EdgeData)
	case first.is("graph"):
		own = d.attributeLists()
	case d.SkipComments() == '=':
		d.Next()
		own = []attribute{{string(first.plain()), d.readID("a value")}}
	default:
		d.chain(first, *in, depth)
	}
	for _, a := range own {
		if depth == 1 {
			d.store(d.GraphData.Named(cell.UnescapeName(a.name, dotGraphFields)), 0, a.value, a.value.plain())
		}
	}
}

// chain reads vertices or subgraphs with edges between them, or just one. Its
// first id has been read, unless it starts with a brace.
func (d *reader) chain(first identifier, in scope, depth int) {
	tails, isSubgraph := d.operand(first, in, depth)
	var rows []span
	var restated []int32
	for d.SkipComments() == '-' {
		directed := d.Skip("->")
		if !directed && !d.Skip("--") {
			if next := d.Ahead(2); len(next) == 2 && next[1]-'.' <= '9'-'.' {
				break // a negative number starts the next statement
			}
			d.Next()
			d.Failf(`expected "--" or "->"; a name with a hyphen needs double quotes`)
		}
		var id identifier
		if d.SkipComments() != '{' {
			id = d.readID("the other end of the edge")
		}
		heads, _ := d.operand(id, in, depth)
		start := d.NumEdges()
		restated = append(restated, d.join(tails(), heads(), directed)...)
		if last := len(rows) - 1; last >= 0 && rows[last].end == start {
			rows[last].end = d.NumEdges()
		} else {
			rows = append(rows, span{start, d.NumEdges()})
		}
		tails = heads
	}
	attributes := d.attributeLists()
	if d.typed && slices.ContainsFunc(attributes, func(a attribute) bool { return a.name == "x" }) {
		attributes = slices.DeleteFunc(attributes, func(a attribute) bool { return a.name == "pos" }) // it was fitted to the page
	}
	if rows == nil && !isSubgraph {
		for _, v := range tails() {
			for i := 0; i < len(attributes) && d.OK(); i++ {
				d.setVertex(v, attributes[i])
			}
		}
	}
	for i := 0; i < len(restated) && d.OK(); i++ {
		for _, a := range attributes {
			d.setEdge(restated[i], a)
		}
	}
	for _, s := range rows {
		for row := int32(s.start); int(row) < s.end && d.OK(); row++ {
			for name, value := range in.edge {
				d.setEdge(row, attribute{name, value})
			}
			for _, a := range attributes {
				d.setEdge(row, a)
			}
		}
	}
}

// join adds an edge for every pair of a tail and a head. It checks the limit first.
// In a strict graph it returns the rows of the edges that were there already.
func (d *reader) join(tails, heads []int32, directed bool) (restated []int32) {
	if int64(len(tails))*int64(len(heads)) > int64(d.Limits.Edges-d.NumEdges()) {
		d.Fail(d.Limits.EdgesError("has"))
	}
	for i := 0; i < len(tails) && d.OK(); i++ {
		for _, v := range heads {
			ends := [2]int32{tails[i], v}
			if !directed && v < tails[i] {
				ends = [2]int32{v, tails[i]}
			}
			if row, known := d.edges[ends]; known {
				d.Keep(16)
				restated = append(restated, row)
			} else if row := d.Edge(tails[i], v, builder.Stated(directed)); d.edges != nil {
				d.Keep(32)
				d.edges[ends] = row
			}
		}
	}
	return restated
}

// operand reads a subgraph, or vertices with commas between. It returns a
// function that lists them, because most subgraphs are never listed.
func (d *reader) operand(first identifier, in scope, depth int) (members func() []int32, isSubgraph bool) {
	if first.text == nil && !first.quoted || first.is("subgraph") {
		spans := d.subgraph(in, depth)
		return func() []int32 { return d.members(spans) }, true
	}
	vertices := []int32{d.node(first, in, depth)}
	for d.SkipComments() == ',' {
		if d.Next(); d.SkipComments() == '}' {
			break
		}
		d.Keep(4)
		vertices = append(vertices, d.node(d.readID("a vertex"), in, depth))
	}
	return func() []int32 { return vertices }, false
}

// subgraph reads one and returns its spans. A name belongs to the graph around it.
func (d *reader) subgraph(in scope, depth int) []span {
	name := ""
	if d.SkipComments() != '{' {
		name = string(d.readID(`a name or "{"`).text)
	}
	s := in.graph.children[name]
	if s == nil {
		s = &subgraph{}
	}
	if name != "" && in.graph.children[name] == nil {
		if in.graph.children == nil {
			in.graph.children = map[string]*subgraph{}
		}
		d.Keep(len(name) + 256)
		in.graph.children[name] = s
	}
	start := len(d.mentions)
	if name == "" || d.SkipComments() == '{' {
		d.statements(scope{scopeDefaults{d.overlay(in.node, s.own.node), d.overlay(in.edge, s.own.edge)}, s}, depth+1)
	}
	if len(d.mentions) > start {
		d.Keep(16)
		s.spans = append(s.spans, span{start, len(d.mentions)})
	}
	return s.spans
}

func (d *reader) members(spans []span) (vertices []int32) {
	for _, s := range spans {
		d.Keep(16 * (s.end - s.start)) // also limits the time spent sorting
		vertices = append(vertices, d.mentions[s.start:s.end]...)
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// node passes over a port, and gives a new vertex the defaults.
func (d *reader) node(id identifier, in scope, depth int) int32 {
	known := d.NumVertices()
	if d.typed { // gatemap doubles backslashes, so that Graphviz draws the id as it is
		id.text = id.plain()
	}
	v := d.Vertex(id.text) // to Graphviz, backslashes in an id stay as written
	for d.SkipComments() == ':' {
		d.Next()
		d.readID("a port")
	}
	if d.NumVertices() > known {
		for name, value := range in.node {
			d.setVertex(v, attribute{name, value})
		}
	}
	if depth > 1 {
		d.Keep(16)
		d.mentions = append(d.mentions, v)
	}
	return v
}
