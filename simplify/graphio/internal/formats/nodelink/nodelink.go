// Package nodelink reads and writes graphs in JSON.
package nodelink

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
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
	Read:      read, Write: writeNodeLink,
}

// Cytoscape is detected as Format, and told apart while parsing.
var Cytoscape = format.Format{
	Name: cytoscape, Extensions: []string{".cyjs"}, MediaType: "application/json",
	Read: read, Write: writeCytoscape,
}

const cytoscape = "cyjs"

// A Builder reads the node-link JSON of d3, NetworkX, graphology, vis.js and
// the JSON Graph Format, and Cytoscape's elements. They differ only in their
// names for things, and in where they nest attributes.
type reader struct {
	*builder.Builder
	scan scan.JSON
	item scan.Item

	// Links may precede the nodes, and may refer to them by index, so their ends are numbered
	// separately and resolved last.
	ends       builder.IDTable
	namedEnds  bool    // whether some end was not a JSON number
	nodeOrder  []int32 // the vertex at each place in the list of nodes
	unnamed    bool    // whether some node had no id
	sawNodes   bool
	sawLinks   bool
	isDirected bool
	undirected []int32 // the links that say they have no direction
}

// jsonLines matches a file with an object on each line.
var jsonLines = regexp.MustCompile(`^\{.*\}[ \t]*\n\s*\{.*\}[ \t]*(\n|$)`)

func read(b *builder.Builder) {
	j := &reader{Builder: b, scan: scan.JSON{Input: b.Input}}
	b.Format = "json"
	switch {
	case b.SkipComments() == '[':
		j.list(j.element)
	case jsonLines.Match(b.Ahead(4096)):
		for b.SkipComments() == '{' {
			j.item.Read(&j.scan)
			j.element()
		}
	default:
		j.document(false)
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
	if j.isDirected {
		b.DirectAll(j.undirected)
	}
	if j.sawNodes && b.NumVertices() == 0 {
		b.ExpectDeclarations()
	}
	j.resolveEnds()
}

// document reads the top object, or one nested in it, whose other members are
// attributes of the graph.
func (j *reader) document(nested bool) {
	for key := range j.scan.Members() {
		name, opens := strings.ToLower(key), j.Peek()
		switch container := opens == '[' || opens == '{'; {
		case !container:
			j.graphMember(key, nested)
		case name == "nodes" || name == "vertices":
			j.sawNodes = true
			j.list(j.node)
		case name == "links" || name == "edges":
			j.sawLinks = true
			j.list(j.link)
		case name == "adjacency" && opens == '[':
			j.adjacency()
		case name == "elements" && opens == '[':
			j.Format, j.sawNodes = cytoscape, true
			j.list(j.element)
		case name == "elements":
			j.Format, j.sawNodes = cytoscape, true
			j.document(false)
		case name == "options" && opens == '{':
			j.document(false)
		case opens == '{' && slices.Contains([]string{"graph", "data", "attributes", "metadata"}, name):
			j.document(true)
		case name == "graphs" && opens == '[':
			for i := range j.scan.Elements() {
				if i > 0 {
					j.NoticeLaterGraphs()
					j.scan.SkipValue()
				} else {
					j.document(true)
				}
			}
		default:
			j.scan.SkipValue()
		}
	}
}

func (j *reader) graphMember(key string, isAttribute bool) {
	text, kind := j.scan.AppendValue(nil)
	if key == "directed" && string(text) == "true" || key == "type" && string(text) == "directed" && !isAttribute {
		j.isDirected = true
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
		if j.item.Find("id") == nil {
			j.item.Fields = append(j.item.Fields, scan.Field{Name: "id", Text: []byte(key), Kind: scan.String})
		}
		use()
	}
}

// element reads an item of a list that mixes nodes and links.
func (j *reader) element() {
	if j.item.Has("data") {
		j.Format = cytoscape
	}
	source, target := j.item.Ends()
	switch group := j.item.Find("group"); {
	case source != nil && target != nil && (group == nil || string(group.Text) != "nodes"):
		j.sawLinks = true
		j.link()
	case j.item.Find("id") != nil:
		j.sawNodes = true
		j.node()
	default:
		j.Failf(`the item has neither an "id" nor a "source" and a "target"`)
	}
}

func (j *reader) node() {
	var v int32
	if id := j.item.Find("id", "key", "0"); id != nil {
		v, id.Used = j.Declare(id.Text), true
	} else if name := j.item.Find("name", "label"); name != nil && len(name.Text) > 0 && j.Find(name.Text) < 0 {
		v, j.unnamed = j.Declare(name.Text), true
	} else {
		v, j.unnamed = j.Declare([]byte(strconv.Itoa(len(j.nodeOrder)))), true
	}
	j.nodeOrder = append(j.nodeOrder, v)
	if len(j.nodeOrder) > j.Limits.Vertices {
		j.Fail(j.Limits.VerticesError("has"))
	}
	for _, f := range j.item.Fields {
		switch {
		case f.Used, f.Group == "" && j.Format == cytoscape: // the editor's state, such as "selected"
		case f.Group == "position" && f.Name == "y" && j.Format == cytoscape:
			j.VertexData.Named("y").Set(v, cell.Negate(f.Text))
		default:
			f.Store(j.VertexData.Named(cell.UnescapeName(f.Name, format.VertexFields)), v)
		}
	}
	// Cytoscape shows the name, and its ids are serial numbers.
	if name := j.item.Find("name"); name != nil && j.Format == cytoscape && j.item.Find("SUID") != nil && j.item.Find("label") == nil {
		name.Store(j.VertexData.Named("label"), v)
	}
}

func (j *reader) link() {
	source, target := j.item.Ends()
	if source == nil || target == nil {
		j.Failf(`a link needs a "source" and a "target"`)
		return
	}
	j.addLink(j.end(source), j.end(target))
}

func (j *reader) end(f *scan.Field) int32 {
	f.Used, j.namedEnds = true, j.namedEnds || f.Kind != scan.Literal
	if len(f.Text) == 0 {
		j.Failf("an end of a link is empty")
	}
	return j.Intern(&j.ends, f.Text)
}

func (j *reader) addLink(u, v int32) {
	row := j.Edge(u, v, false)
	for _, f := range j.item.Fields {
		switch {
		case f.Used, j.Format == cytoscape && (f.Group == "" || f.Name == "id"):
		case f.Group == "" && f.Name == "undirected" && string(f.Text) == "true": // graphology
			j.undirected = append(j.undirected, row)
		case j.Format == cytoscape:
			f.Store(j.EdgeData.Named(cell.UnescapeName(f.Name, cytoscapeEdgeFields)), row)
		default:
			f.Store(j.EdgeData.Named(cell.UnescapeName(f.Name, linkFields)), row)
		}
	}
}

// adjacency reads NetworkX's adjacency_data: a list of neighbours for each node.
func (j *reader) adjacency() {
	j.sawLinks, j.namedEnds, j.Mirrored = true, true, true
	for i := range j.scan.Elements() {
		if i >= len(j.nodeOrder) {
			j.Failf(`"adjacency" has more lists than there are "nodes" before it`)
		}
		for range j.scan.Elements() {
			if j.item.Read(&j.scan); j.item.Find("id") == nil {
				j.Failf(`a neighbour needs an "id"`)
			} else if j.OK() {
				j.addLink(j.Intern(&j.ends, []byte(j.IDs()[j.nodeOrder[i]])), j.end(j.item.Find("id")))
			}
		}
	}
}

// resolveEnds turns the ends of the links into vertices. Numbers that cannot be ids are
// indexes into the list of nodes, as in d3 and NetworkX 1.
func (j *reader) resolveEnds() {
	if !j.OK() {
		return
	}
	allPlaces, allIDs := !j.namedEnds, !j.unnamed
	for _, end := range j.ends.IDs {
		place, ok := cell.Natural(end)
		allPlaces = allPlaces && ok && place < len(j.nodeOrder)
		allIDs = allIDs && j.Find([]byte(end)) >= 0
	}
	byPlace := allPlaces && !allIDs
	if byPlace && !j.unnamed {
		j.Noticef("The links hold numbers that are not the ids of nodes, so they were read as places in the list of nodes, counted from 0.")
	}
	vertexOf := make([]int32, len(j.ends.IDs))
	for i, end := range j.ends.IDs {
		if place, _ := cell.Natural(end); byPlace {
			vertexOf[i] = j.nodeOrder[place]
		} else {
			vertexOf[i] = j.Vertex([]byte(end))
		}
	}
	j.RenumberEnds(func(end int32) int32 { return vertexOf[end] })
}
