// Package nodelink reads and writes graphs in JSON.
package nodelink

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "json", Extensions: []string{".json"}, MediaType: "application/json",
	Signature: format.Matches(`^(\{\s*(["'}/]|\w+\s*:|$)|\[\s*([\[\]{"]|$))`),
	Damaged:   format.Matches(`^(var|let|const|export)\s.*=\s*[{\[]`),
	Read:      read, Write: nodeLinkWriter("links"),
}

// NetworkX is Format with the links under "edges", where NetworkX looks for them since 3.6.
var NetworkX = format.Format{
	Name: "networkx", Extensions: []string{".nx.json"}, MediaType: "application/json",
	Read: read, Write: nodeLinkWriter("edges"),
}

// Cytoscape is detected as Format, and told apart while parsing.
var Cytoscape = format.Format{
	Name: cytoscape, Extensions: []string{".cyjs"}, MediaType: "application/json",
	Read: read, Write: writeCytoscape,
}

const cytoscape = "cyjs"

// A reader reads the node-link JSON of d3, NetworkX, graphology, vis.js, VOSviewer, Kumu and
// the JSON Graph Format, the lines of Neo4j's APOC, and Cytoscape's elements. They differ only in their
// names for things, and in where they nest attributes.
type reader struct {
	*builder.Builder
	scan scan.JSON
	item scan.Item

	// Links may precede the nodes, and may refer to them by index, so their ends are numbered
	// separately and resolved last.
	ends      builder.IDTable
	namedEnds bool    // whether some end was not a JSON number
	nodeOrder []int32 // the vertex at each place in the list of nodes
	unnamed   bool    // whether some node had no id
	sawNodes  bool
	sawLinks  bool
	// plainAttributes says that "graph" holds only attributes, as NetworkX writes it.
	plainAttributes bool
	ownFile         bool // whether gatemap wrote it
}

// hasObjectPerLine recognises JSON Lines by its first two.
func hasObjectPerLine(text []byte) bool {
	first, rest, _ := bytes.Cut(text, []byte("\n"))
	second, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte("\n"))
	isObject := func(line []byte) bool {
		return bytes.HasPrefix(line, []byte("{")) && bytes.HasSuffix(cell.Trim(line), []byte("}"))
	}
	return isObject(first) && isObject(second)
}

func read(b *builder.Builder) {
	j := &reader{Builder: b, scan: scan.JSON{Input: b.Input}}
	b.Format = "json"
	switch {
	case b.SkipComments() == '[':
		j.list(j.element)
	case hasObjectPerLine(b.Ahead(1 << 20)):
		for b.SkipComments() == '{' {
			j.item.Read(&j.scan)
			j.element()
		}
	default:
		j.document("")
	}
	if b.SkipComments() != source.EndOfText {
		b.Unexpected("the end of the file, after the graph")
	}
	if !j.sawNodes && !j.sawLinks {
		b.FailFile(errors.New(`the JSON holds no graph: it needs "nodes" and "links" (or "edges"), or Cytoscape's "elements"`))
	}
	if !j.sawLinks && b.NumVertices() > 0 {
		b.Noticef(`The file has no "links" or "edges", so the graph has only vertices.`)
	}
	if j.sawNodes && b.NumVertices() == 0 {
		b.ExpectDeclarations()
	}
	j.resolveEnds()
}

// document reads the top object, or one nested in it, whose other members are
// attributes of the graph.
func (j *reader) document(within string) {
	nested := within != ""
	for key := range j.scan.Members() {
		name, opens := strings.ToLower(key), j.Peek()
		switch container := opens == '[' || opens == '{'; {
		case !container:
			j.graphMember(key, nested)
		case within == "graph" && j.plainAttributes:
			j.scan.SkipValue()
		case name == "hyperedges":
			j.list(func() { j.BadRowf("a hyperedge cannot be read, because distances need edges with two ends") })
		case name == "nodes" || name == "vertices" || name == "items" && within == "network":
			j.sawNodes = true
			j.list(j.node)
		case name == "links" || name == "edges" || (name == "connections" || name == "relationships" || name == "rels") && !j.sawLinks:
			j.links(nested || name != "links" && name != "edges")
		case name == "adjacency" && opens == '[':
			j.adjacency()
		case name == "elements" && opens == '[':
			j.sawNodes = true
			j.elements()
		case name == "elements":
			j.Format, j.sawNodes = cytoscape, true
			j.document("")
		case name == "options" && opens == '{':
			j.document("")
		case opens == '{' && (slices.Contains([]string{"graph", "data", "attributes", "metadata"}, name) || wrappers[name] && !j.sawNodes):
			j.document(name)
		case opens == '[' && (name == "graphs" || wrappers[name] && !j.sawNodes && !j.sawLinks):
			j.firstGraph(name)
		default:
			j.scan.SkipValue()
		}
	}
}

// wrappers are the members in which VOSviewer and web services put a graph, or a list of them.
var wrappers = cell.WordSet("network networks graph data result results payload response")

// firstGraph reads an array of graphs.
func (j *reader) firstGraph(within string) {
	for i := range j.scan.Elements() {
		if i == 0 && j.Peek() == '{' {
			j.document(within)
			continue
		}
		if j.scan.SkipValue(); j.sawNodes || j.sawLinks {
			j.NoticeLaterGraphs()
		}
	}
}

// links reads a list of links. If it may be something else of that name, it passes over bare values.
func (j *reader) links(doubtful bool) {
	empty := true
	j.list(func() {
		if empty = false; !doubtful || len(j.item.Fields) != 1 || j.item.Fields[0].Name != "0" {
			j.sawLinks = true
			j.link()
		}
	})
	j.sawLinks = j.sawLinks || empty
}

// elements reads Cytoscape's list of nodes and edges, or Kumu's of nodes, which have no "data".
func (j *reader) elements() {
	j.list(func() {
		if source, _ := j.item.Ends(); j.item.Has("data") || source != nil {
			j.element()
		} else {
			j.node()
		}
	})
}

func (j *reader) graphMember(key string, isAttribute bool) {
	text, kind := j.scan.AppendValue(nil)
	switch {
	case isAttribute && j.Direction != builder.Unstated: // only an attribute of that name
	case key == "directed" || key == "type" && !isAttribute && kind == scan.String:
		j.Direction = cmp.Or(builder.DirectionNamed(string(text)), j.Direction)
	case key == "multigraph" && !isAttribute:
		j.plainAttributes = true
	case key == "generated_by":
		j.ownFile = string(text) == "gatemap"
	}
	if isAttribute {
		scan.Field{Text: text, Kind: kind}.Store(j.GraphData.Named(key), 0)
	}
}

// list reads an array of items, or an object that has their ids for keys.
func (j *reader) list(use func()) {
	if j.Peek() == '[' {
		for range j.scan.Elements() {
			j.item.Read(&j.scan)
			use()
		}
		return
	}
	for key := range j.scan.Members() {
		j.item.Read(&j.scan)
		if id := j.item.Find("id"); id == nil || id.Group == "metadata" {
			j.item.Fields = append(j.item.Fields, scan.Field{Name: "id", Text: []byte(key), Kind: scan.String})
		}
		use()
	}
}
