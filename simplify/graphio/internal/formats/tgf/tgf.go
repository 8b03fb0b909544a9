// Package tgf reads the Trivial Graph Format.
package tgf

import (
	"bytes"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "tgf", Extensions: []string{".tgf"},
	Resembles: resembles, Read: read,
}

// resembles reports whether a lone "#" separates a list of distinct vertices from edges
// between them. In an edge list it would be an empty comment.
func resembles(b *builder.Builder, h source.Head) bool {
	hinted := b.Hint == "tgf"
	ids, edges, known := map[string]bool{}, -1, 0
	for line := range bytes.Lines(h.Text) {
		line = cell.Trim(line)
		first, rest := cell.CutWord(line)
		switch {
		case len(line) == 0:
		case string(line) == "#" && edges < 0 && len(ids) > 0:
			edges = 0
		case edges < 0 && (line[0] == '#' || ids[string(first)] && !hinted):
			return false
		case edges < 0:
			ids[string(first)] = true
		default:
			second, _ := cell.CutWord(rest)
			if edges++; ids[string(first)] && ids[string(second)] {
				known++
			}
		}
	}
	if edges < 0 {
		return hinted && !h.Complete && bytes.Count(h.Text, []byte("\n")) <= len(ids)+len(ids)/100
	}
	return hinted || edges > 0 && 3*known >= 2*edges
}

// read reads the trivial graph format: vertices, "#", edges. The rest of
// each line is a label.
func read(b *builder.Builder) {
	inEdges := false
	for line, ok := b.NextContent(""); ok; line, ok = b.NextContent("") {
		first, rest := cell.CutWord(line)
		switch {
		case string(line) == "#":
			inEdges = true
		case !inEdges:
			b.VertexData.Named("label").As(graph.Text).Set(b.Declare(first), cell.Unquote(rest))
		case len(rest) == 0:
			b.BadRowf("an edge needs two ends")
		default:
			second, label := cell.CutWord(rest)
			b.EdgeData.Named("label").Set(b.Edge(b.Vertex(first), b.Vertex(second), builder.Unstated), cell.Unquote(label))
		}
	}
	if !inEdges {
		b.Noticef(`The file has no line "#" before its edges, so every line was read as a vertex.`)
	}
}
