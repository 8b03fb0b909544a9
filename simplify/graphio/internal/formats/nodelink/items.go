package nodelink

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

// element reads an item of a list that mixes nodes and links.
func (j *reader) element() {
	if j.item.Has("data") {
		j.Format = cytoscape
	}
	source, target := j.item.Ends()
	switch group := j.item.Find("group"); {
	case j.item.IsOfType("node") && j.item.Find("id") != nil && j.Format != cytoscape:
		j.sawNodes, j.item.Find("type").Used = true, true
		j.node()
	case j.item.IsOfType("relationship") && j.item.Find("start") != nil:
		j.sawLinks, j.Direction, j.item.Find("type").Used = true, builder.OneWay, true
		j.link()
	case source != nil && target != nil && (group == nil || string(group.Text) != "nodes"):
		j.sawLinks = true
		j.link()
	case j.item.Find("id") != nil:
		j.sawNodes = true
		j.node()
	default:
		j.BadRowf(`the item has neither an "id" nor a "source" and a "target"`)
	}
}

func (j *reader) node() {
	var v int32
	if id := j.item.Find("id", "key", "0", "_id"); id != nil {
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
		case j.ownFile && f.Name == "value" && f.Kind == scan.String && v >= 0 && string(f.Text) == j.IDs()[v]: // written for NetworkX
		case j.ownFile && f.Group == "data":
			f.Store(j.VertexData.Named(cell.UnescapeName(f.Name, cytoscapeNodeFields)), v)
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
		j.BadRowf(`a link needs a "source" and a "target"`)
		return
	}
	if source.Name == "0" && j.NumEdges() == 0 && j.NumVertices() == 0 && table.NamedEnds([]string{string(source.Text), string(target.Text)}).Rank > table.PairedEnds {
		j.Noticef("The first array, which starts with %s, was read as a header.", cell.Quote(source.Text))
		return
	}
	j.addLink(j.end(source), j.end(target))
}

func (j *reader) end(f *scan.Field) int32 {
	f.Used, j.namedEnds = true, j.namedEnds || f.Kind != scan.Literal
	if len(f.Text) == 0 {
		j.BadRowf("an end of a link is empty")
	}
	return j.Intern(&j.ends, f.Text)
}

func (j *reader) addLink(u, v int32) {
	direction := builder.Unstated
	for i, f := range j.item.Fields {
		switch text := string(f.Text); {
		case f.Group != "":
		case f.Name == "undirected" && text == "true": // graphology
			direction, j.item.Fields[i].Used = builder.TwoWay, true
		case f.Name == "directed" || f.Name == "direction": // the JSON Graph Format and Kumu
			direction = builder.DirectionNamed(text)
		}
	}
	row := j.Edge(u, v, direction)
	for _, f := range j.item.Fields {
		switch {
		case f.Used, j.Format == cytoscape && (f.Group == "" || f.Name == "id"):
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
			} else if j.OK() && j.nodeOrder[i] != builder.None {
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
		allPlaces = allPlaces && ok && place < len(j.nodeOrder) && j.nodeOrder[place] != builder.None
		allIDs = allIDs && j.Find([]byte(end)) >= 0
	}
	byPlace := allPlaces && !allIDs
	if byPlace && !j.unnamed {
		j.Noticef("The links hold numbers that are not the ids of nodes, so they were read as places in the list of nodes, counted from 0.")
	}
	var aliases map[string]int32
	if !byPlace && j.sawNodes {
		aliases = j.findAliases()
	}
	vertexOf := make([]int32, len(j.ends.IDs))
	for i, end := range j.ends.IDs {
		if place, _ := cell.Natural(end); byPlace {
			vertexOf[i] = j.nodeOrder[place]
		} else if v, ok := aliases[end]; ok {
			vertexOf[i] = v
		} else {
			vertexOf[i] = j.Vertex([]byte(end))
		}
	}
	j.RenumberEnds(func(end int32) int32 { return vertexOf[end] })
}

// findAliases looks for the attribute by which links name their nodes, if some end is no id:
// NetworkX uses "value" for nodes that are tuples, and people use names. Every such end must
// be the value of exactly one node.
func (j *reader) findAliases() map[string]int32 {
	unknown := slices.DeleteFunc(slices.Clone(j.ends.IDs), func(end string) bool { return j.Find([]byte(end)) >= 0 })
	if len(unknown) == 0 {
		return nil
	}
	for _, name := range []string{"value", "name", "label"} {
		all, aliases := map[string]int32{}, map[string]int32{}
		for v, text := range j.VertexData.Named(name).Values() {
			if _, taken := all[string(text)]; taken {
				v = builder.None
			}
			all[string(text)] = int32(v)
		}
		for _, end := range unknown {
			if v, ok := all[end]; ok && v != builder.None {
				aliases[end] = v
			}
		}
		if len(aliases) == len(unknown) {
			j.Noticef("The links name nodes by their %q and not by their ids, as in %s.", name, cell.Quote(unknown[0]))
			return aliases
		}
	}
	if len(unknown) == len(j.ends.IDs) && len(unknown) > 1 && j.NumVertices() > 1 {
		j.FailFile(fmt.Errorf("no link names a node in the list of nodes, whose ids start with %s; the first link names %s", cell.Quote(j.IDs()[0]), cell.Quote(unknown[0])))
	}
	return nil
}
