// Package dot reads and writes the DOT language of Graphviz.
package dot

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "dot", Extensions: []string{".dot", ".gv"}, MediaType: "text/vnd.graphviz; charset=utf-8",
	Signature: format.Matches(`(?i)^(strict\s+)?(di)?graph(\s+("[^"]*"|[^\s{\[",;]+))?(\s|//.*\n|/\*.*\*/)*\{(\s|[^'}]|}\s*$|$)`),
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
	mentions  []int32
	subgraphs map[string][]span
	// typed says that gatemap wrote the file, and so quoted only text.
	typed bool
}

type span struct{ start, end int }

func read(b *builder.Builder) {
	d := &reader{Builder: b, subgraphs: map[string][]span{}}
	keyword := d.readID(`"graph" or "digraph"`)
	if keyword.is("strict") {
		keyword = d.readID(`"graph" or "digraph"`)
	}
	if !keyword.is("graph") && !keyword.is("digraph") {
		b.Failf(`a DOT file starts with "graph" or "digraph"`)
	}
	if b.SkipComments() != '{' {
		d.typed = d.readID(`"{"`).is("gatemap")
	}
	d.statements(scopeDefaults{}, 1)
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
func (d *reader) statements(defaults scopeDefaults, depth int) {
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
			d.chain(identifier{}, defaults, depth)
		default:
			d.statement(d.readID(`a statement or "}"`), &defaults, depth)
		}
	}
}

func (d *reader) statement(first identifier, defaults *scopeDefaults, depth int) {
	var own []attribute
	switch {
	case first.is("node"):
		defaults.node = d.withDefaults(defaults.node, &d.VertexData)
	case first.is("edge"):
		defaults.edge = d.withDefaults(defaults.edge, &d.EdgeData)
	case first.is("graph"):
		own = d.attributeLists()
	case d.SkipComments() == '=':
		d.Next()
		own = []attribute{{string(first.plain()), d.readID("a value")}}
	default:
		d.chain(first, *defaults, depth)
	}
	for _, a := range own {
		if depth == 1 {
			d.store(d.GraphData.Named(cell.UnescapeName(a.name, dotGraphFields)), 0, a.value, a.value.plain())
		}
	}
}

// chain reads vertices or subgraphs with edges between them, or just one. Its
// first id has been read, unless it starts with a brace.
func (d *reader) chain(first identifier, defaults scopeDefaults, depth int) {
	tails, isSubgraph := d.operand(first, defaults, depth)
	var rows []span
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
		heads, _ := d.operand(id, defaults, depth)
		start := d.NumEdges()
		d.join(tails(), heads(), directed)
		if last := len(rows) - 1; last >= 0 && rows[last].end == start {
			rows[last].end = d.NumEdges()
		} else {
			rows = append(rows, span{start, d.NumEdges()})
		}
		tails = heads
	}
	attributes := d.attributeLists()
	if rows == nil && !isSubgraph {
		for _, v := range tails() {
			for i := 0; i < len(attributes) && d.OK(); i++ {
				d.setVertex(v, attributes[i])
			}
		}
	}
	for _, s := range rows {
		for row := int32(s.start); int(row) < s.end && d.OK(); row++ {
			for name, value := range defaults.edge {
				d.setEdge(row, attribute{name, value})
			}
			for _, a := range attributes {
				d.setEdge(row, a)
			}
		}
	}
}

// join adds an edge for every pair of a tail and a head. It checks the limit first.
func (d *reader) join(tails, heads []int32, directed bool) {
	if int64(len(tails))*int64(len(heads)) > int64(d.Limits.Edges-d.NumEdges()) {
		d.Fail(d.Limits.EdgesError("has"))
	}
	for i := 0; i < len(tails) && d.OK(); i++ {
		for _, v := range heads {
			d.Edge(tails[i], v, directed)
		}
	}
}

// operand reads a subgraph, or vertices with commas between. It returns a
// function that lists them, because most subgraphs are never listed.
func (d *reader) operand(first identifier, defaults scopeDefaults, depth int) (members func() []int32, isSubgraph bool) {
	if first.text == nil && !first.quoted || first.is("subgraph") {
		spans := d.subgraph(defaults, depth)
		return func() []int32 { return d.members(spans) }, true
	}
	vertices := []int32{d.node(first, defaults, depth)}
	for d.SkipComments() == ',' {
		if d.Next(); d.SkipComments() == '}' {
			break
		}
		d.Keep(4)
		vertices = append(vertices, d.node(d.readID("a vertex"), defaults, depth))
	}
	return func() []int32 { return vertices }, false
}

func (d *reader) subgraph(defaults scopeDefaults, depth int) []span {
	name := ""
	if d.SkipComments() != '{' {
		name = string(d.readID(`a name or "{"`).text)
	}
	start := len(d.mentions)
	if name == "" || d.SkipComments() == '{' {
		d.statements(defaults, depth+1)
	}
	if name == "" {
		return []span{{start, len(d.mentions)}}
	}
	if len(d.mentions) > start {
		d.Keep(len(name) + 64)
		d.subgraphs[name] = append(d.subgraphs[name], span{start, len(d.mentions)})
	}
	return d.subgraphs[name]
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
func (d *reader) node(id identifier, defaults scopeDefaults, depth int) int32 {
	known := d.NumVertices()
	v := d.Vertex(id.plain())
	for d.SkipComments() == ':' {
		d.Next()
		d.readID("a port")
	}
	if d.NumVertices() > known {
		for name, value := range defaults.node {
			d.setVertex(v, attribute{name, value})
		}
	}
	if depth > 1 {
		d.Keep(16)
		d.mentions = append(d.mentions, v)
	}
	return v
}
