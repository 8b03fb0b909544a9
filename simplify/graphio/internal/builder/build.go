package builder

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// Build makes the graph in O(n + m) time, and adds the notices that all formats share.
func (b *Builder) Build() *graph.Graph {
	if !b.OK() {
		return nil
	}
	b.VertexData.reserve(b.NumVertices())
	b.EdgeData.reserve(b.edgeTotal)
	if !b.OK() {
		return nil
	}
	if b.NoticeSkipped(); b.Skipped.Count > 0 && b.edgeTotal == 0 {
		first := b.Skipped.Rows[0]
		b.FailAt(first.Line, first.Text, fmt.Errorf("no edge is left after skipping the bad rows; in the first, %s", first.Reason))
		return nil
	}
	b.noticeDeclarations()
	b.noticeOddIDs()
	parts := graph.Parts{
		IDs: b.vertices.IDs, Edges: slices.Concat(b.edgeBlocks...),
		VertexColumns: b.vertexColumns(), EdgeColumns: b.EdgeData.columns(),
	}
	b.direct(&parts)
	b.vertices, b.edgeBlocks = IDTable{}, nil
	b.Attributes = map[string]any{}
	for _, c := range b.GraphData.columns() {
		b.Attributes[c.Name] = c.Value(0)
	}
	g, dropped, err := graph.Build(parts)
	if err != nil {
		b.FailFile(err)
		return nil
	}
	if b.OneWay > 0 && !parts.Directed {
		b.Noticef("Ignored the direction of %s. To keep it, read the graph as directed (--directed).", source.EdgeCount(b.OneWay))
	}
	if dropped.Loops > 0 {
		b.Noticef("Dropped %s from a vertex to itself.", words.Count(dropped.Loops, "loop", "loops"))
	}
	if dropped.Repeats > 0 && parts.Directed {
		b.Noticef("Dropped %s in the same direction.", words.Count(dropped.Repeats, "repeated edge", "repeated edges"))
	} else if dropped.Repeats > 0 && !(b.Mirrored && dropped.Repeats == g.NumEdges()) {
		b.Noticef("Dropped %s, in the same or the opposite direction.", words.Count(dropped.Repeats, "repeated edge", "repeated edges"))
	}
	g = g.WithFacts(b.Facts)
	b.noticePlaces(g)
	return g
}

// noticePlaces names the vertices whose longitude or latitude is out of range.
func (b *Builder) noticePlaces(g *graph.Graph) {
	if c := g.Coordinates(); c != nil && len(c.Faults) == 1 {
		b.Noticef("One vertex has no place: %s.", c.Faults[0].Reason)
	} else if c != nil && len(c.Faults) > 1 {
		b.Noticef("%s have no place; first, %s.", source.VertexCount(len(c.Faults)), c.Faults[0].Reason)
	}
}

func (b *Builder) noticeDeclarations() {
	if b.Redeclared.Count > 0 {
		b.Noticef("Merged %s; the later attributes count.", b.Redeclared.Describe("repeated vertex id", "repeated vertex ids"))
	}
	if b.declared == nil {
		return
	}
	for v, id := range b.vertices.IDs {
		if v >= len(b.declared) || !b.declared[v] {
			b.Undeclared = append(b.Undeclared, id)
		}
	}
	if len(b.Undeclared) > 0 {
		undeclared := source.Tally{Count: len(b.Undeclared), First: cell.Quote(b.Undeclared[0])}
		b.Noticef("Added %s that the edges name and the list of vertices lacks.", undeclared.Describe("vertex", "vertices"))
	}
}

// noticeOddIDs warns of ids that are probably typos, or artefacts of a data frame or
// spreadsheet.
func (b *Builder) noticeOddIDs() {
	for _, id := range []string{"NA", "N/A", "n/a", "<NA>", "#N/A", "NaN", "nan", "NULL", "null", "None", "undefined", "(blank)", "-", "?", `"`} {
		if v := b.vertices.find([]byte(id)); v >= 0 {
			b.Noticef("One vertex has the id %q, and %s. If that marks a missing value, remove the edges that name it.", id, source.EdgeCount(b.timesNamed(v)))
		}
	}
	const enough = 100_000 // typos occur in small, hand-made files
	var folded IDTable
	var spellings []string // indexed like folded
	for _, id := range b.vertices.IDs[:min(b.NumVertices(), enough)] {
		key := foldID(id)
		if key == id || key == "" {
			continue
		}
		twin := ""
		if v := b.vertices.find([]byte(key)); v >= 0 {
			twin = key
		} else if i := folded.find([]byte(key)); i >= 0 {
			twin = spellings[i]
		}
		if twin != "" {
			b.Noticef("Ids are compared letter by letter, so %s and %s are two vertices.", cell.Quote(twin), cell.Quote(id))
			return
		}
		folded.add([]byte(key))
		spellings = append(spellings, id)
	}
}

// foldID normalises case, width, padding and a trailing ".0".
func foldID(id string) string {
	if !isPrintableASCII(id) {
		id = norm.NFKC.String(id)
	}
	id = strings.ToLower(strings.TrimSpace(id))
	return strings.TrimSuffix(strings.TrimSuffix(id, ".0"), ".")
}

// vertexColumns normalises the names of the drawing attributes, and the colours.
func (b *Builder) vertexColumns() []*graph.Column {
	for _, a := range b.VertexData.list {
		usual := strings.Replace(strings.ToLower(a.name), "colour", "color", 1)
		if slices.Contains([]string{"label", "x", "y", "color", "size"}, usual) {
			b.VertexData.Rename(a.name, usual)
		}
		if a.name == "label" {
			a.As(graph.Text)
		}
	}
	return normalizeColors(b.VertexData.columns(), b.NumVertices())
}

// normalizeColors rewrites the colours in the column "color" as #rrggbb, and
// leaves other text there as it is.
func normalizeColors(columns []*graph.Column, rows int) []*graph.Column {
	for _, c := range columns {
		if c.Name != "color" || c.Kind != graph.Text {
			continue
		}
		for row := range rows {
			if !c.Has(row) {
				continue
			}
			if color, ok := cell.ParseColor(c.Text(row)); ok {
				c.SetText(row, color)
			}
		}
	}
	return columns
}

// JoinColorChannels makes one colour of the "r", "g" and "b" that Gephi writes.
func (b *Builder) JoinColorChannels() {
	var channels [3]*Attribute
	for i, name := range []string{"r", "g", "b"} {
		if channels[i] = b.VertexData.byName[name]; channels[i] == nil || channels[i].kind != graph.Integer || b.VertexData.byName["color"] != nil {
			return
		}
	}
	levels, seen := make([][3]byte, b.NumVertices()), make([]byte, b.NumVertices())
	for i, channel := range channels {
		for v, text := range channel.Values() {
			level, ok := cell.Natural(text)
			if !ok || level > 255 || v == everyOtherRow || v >= len(levels) {
				return
			}
			levels[v][i], seen[v] = byte(level), seen[v]|1<<i
		}
	}
	for v, level := range levels {
		if seen[v] == 0b111 {
			b.VertexData.Named("color").Set(int32(v), fmt.Appendf(nil, "#%x", level))
		}
	}
	for _, channel := range channels {
		channel.log = nil
	}
}

// AddTo returns g with the vertex attributes. The builder's first vertices must be those of g.
func (b *Builder) AddTo(g *graph.Graph) *graph.Graph {
	n := g.NumVertices()
	if b.VertexData.reserve(b.NumVertices()); b.OK() && !slices.Contains(b.declared[:min(n, len(b.declared))], true) {
		b.FailFile(errors.New("no id in the vertex table is a vertex of the graph; choose the column that holds the ids (--node-id)"))
	}
	if !b.OK() {
		return nil
	}
	if others := b.IDs()[n:]; len(others) > 0 {
		unknown := source.Tally{Count: len(others), First: cell.Quote(others[0])}
		b.Noticef("Left out %s that the graph lacks.", unknown.Describe("id", "ids"))
	}
	rows := make([]int32, n)
	for v := range rows {
		rows[v] = int32(v)
	}
	columns := b.vertexColumns()
	for i, c := range columns {
		columns[i] = c.Select(rows)
	}
	g = g.WithVertexColumns(columns...)
	b.NoticeSkipped()
	b.noticePlaces(g)
	return g
}
