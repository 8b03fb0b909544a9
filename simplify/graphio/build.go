package graphio

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// build makes the graph, and the notices that all formats share.
func (r *reader) build() *graph.Graph {
	if !r.ok() {
		return nil
	}
	r.vertexData.reserve(r.numVertices())
	r.edgeData.reserve(r.edgeTotal)
	if !r.ok() {
		return nil
	}
	r.noticeDeclarations()
	r.noticeOddIDs()
	parts := graph.Parts{
		IDs: r.vertices.ids, Edges: slices.Concat(r.edgeBlocks...),
		VertexColumns: r.vertexColumns(), EdgeColumns: r.edgeData.columns(),
	}
	r.vertices, r.edgeBlocks = idTable{}, nil
	r.attributes = map[string]any{}
	for _, c := range r.graphData.columns() {
		r.attributes[c.Name] = c.Value(0)
	}
	g, dropped, err := graph.Build(parts)
	if err != nil {
		r.failFile(err)
		return nil
	}
	if r.directed > 0 {
		r.noticef("Ignored the direction of %s.", edgeCount(r.directed))
	}
	if dropped.Loops > 0 {
		r.noticef("Dropped %s from a vertex to itself.", words.Count(dropped.Loops, "loop", "loops"))
	}
	if dropped.Repeats > 0 && !(r.mirrored && dropped.Repeats == g.NumEdges()) {
		r.noticef("Dropped %s, in the same or the opposite direction.", words.Count(dropped.Repeats, "repeated edge", "repeated edges"))
	}
	return g
}

func (r *reader) noticeDeclarations() {
	if r.redeclared.count > 0 {
		r.noticef("Merged %s; the later attributes count.", r.redeclared.describe("repeated vertex id", "repeated vertex ids"))
	}
	if r.declared == nil {
		return
	}
	for v, id := range r.vertices.ids {
		if v >= len(r.declared) || !r.declared[v] {
			r.undeclared = append(r.undeclared, id)
		}
	}
	if len(r.undeclared) > 0 {
		undeclared := tally{count: len(r.undeclared), first: quote(r.undeclared[0])}
		r.noticef("Added %s that the edges name and the list of vertices lacks.", undeclared.describe("vertex", "vertices"))
	}
}

// noticeOddIDs points out ids that typing, a data frame or a spreadsheet has
// probably spoilt.
func (r *reader) noticeOddIDs() {
	for _, id := range []string{"NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None"} {
		if r.vertices.find([]byte(id)) >= 0 {
			r.noticef("One vertex has the id %q. If that marks a missing value, remove the edges that name it.", id)
		}
	}
	const enough = 100_000 // people type few ids
	var folded idTable
	var spellings []string // beside folded
	for _, id := range r.vertices.ids[:min(r.numVertices(), enough)] {
		key := foldID(id)
		if key == id || key == "" {
			continue
		}
		twin := ""
		if v := r.vertices.find([]byte(key)); v >= 0 {
			twin = key
		} else if i := folded.find([]byte(key)); i >= 0 {
			twin = spellings[i]
		}
		if twin != "" {
			r.noticef("Ids are compared letter by letter, so %s and %s are two vertices.", quote(twin), quote(id))
			return
		}
		folded.add([]byte(key))
		spellings = append(spellings, id)
	}
}

// foldID removes what tells two spellings of one name apart.
func foldID(id string) string {
	id = strings.ToLower(strings.TrimSpace(norm.NFKC.String(id)))
	return strings.TrimSuffix(strings.TrimSuffix(id, ".0"), ".")
}

// vertexColumns gives the attributes that have a meaning their usual names and forms.
func (r *reader) vertexColumns() []*graph.Column {
	for _, a := range r.vertexData.list {
		usual := strings.Replace(strings.ToLower(a.name), "colour", "color", 1)
		if slices.Contains([]string{"label", "x", "y", "color", "size"}, usual) && r.vertexData.byName[usual] == nil {
			a.name, r.vertexData.byName[usual] = usual, a
		}
		if a.name == "label" {
			a.as(graph.Text)
		}
	}
	return normalizeColors(r.vertexData.columns(), r.numVertices())
}
