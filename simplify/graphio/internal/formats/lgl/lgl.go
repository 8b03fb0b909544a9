// Package lgl reads the format of the Large Graph Layout, which igraph writes too: a line
// "# name" for a vertex, then a line for each neighbour, with or without a weight.
package lgl

import (
	"bytes"
	"maps"
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

var Format = format.Format{
	Name: "lgl", Extensions: []string{".lgl"},
	Resembles: resembles, Read: read,
}

// cutHeading returns the vertex that a line such as "# ash" names.
func cutHeading(line []byte) (id []byte, ok bool) {
	rest, marked := bytes.CutPrefix(line, []byte("#"))
	id, more := cell.CutWord(cell.Trim(rest))
	return id, marked && len(id) > 0 && len(more) == 0
}

// resembles tells LGL from an edge list with comments of one word. Its headings recur as
// neighbours, and its second column is absent or holds no ids. If that leaves a doubt, it asks.
func resembles(b *builder.Builder, h source.Head) bool {
	headings, neighbours, weights, group := map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}
	lone, rows := 0, 0
	for line := range bytes.Lines(h.Text) {
		line = cell.Trim(line)
		first, weight := cell.CutWord(line)
		id, isHeading := cutHeading(line)
		switch {
		case len(line) == 0:
		case isHeading:
			headings[string(id)], group = true, map[string]bool{}
		case len(headings) == 0 || line[0] == '#' || len(weight) > 0 && !cell.IsNumber(string(weight)) || bytes.ContainsAny(first, ",;|"),
			group[string(first)] && b.Hint != "lgl": // an edge list repeats its sources
			return false
		case len(weight) == 0:
			neighbours[string(first)], group[string(first)], lone, rows = true, true, lone+1, rows+1
		default:
			neighbours[string(first)], group[string(first)], weights[string(weight)], rows = true, true, true, rows+1
		}
	}
	count := func(set map[string]bool, matches func(string) bool) int {
		return len(slices.DeleteFunc(slices.Collect(maps.Keys(set)), func(text string) bool { return !matches(text) }))
	}
	recurring := count(headings, func(id string) bool { return neighbours[id] })
	unlikeIDs := 2*lone > rows || count(neighbours, cell.IsNumber) == 0 || count(weights, cell.IsFraction) > 0 && count(neighbours, cell.IsFraction) == 0
	switch {
	case rows == 0:
		return false
	case b.Hint == "lgl":
		return true
	case unlikeIDs && (recurring > 0 || lone == rows && len(headings) > 1):
		b.Noticef(`The file was read as LGL: a line with "#" names a vertex, and the lines below it its neighbours. %s`, table.AsEdgeList)
		return true
	case len(headings) > 1 && (unlikeIDs && len(headings) > 2 || 3*recurring >= len(headings)):
		b.Ask(`the lines that start with "#" may name vertices, as in the LGL format`,
			builder.Choose("as LGL", "from", "lgl"), builder.Choose("as an edge list with comments", "from", table.EdgeList))
	}
	return false
}

func read(b *builder.Builder) {
	u, started := int32(builder.None), false
	for line, ok := b.NextContent(""); ok; line, ok = b.NextContent("") {
		neighbour, weight := cell.CutWord(line)
		switch {
		case line[0] == '#':
			u, started = b.Vertex(cell.Trim(line[1:])), true
		case !started:
			b.Failf(`an LGL file starts with "#" and the name of a vertex`)
		case len(weight) > 0 && !cell.IsNumber(string(weight)):
			b.BadRowf("a neighbour's line holds its name and perhaps a weight")
		default:
			b.EdgeData.Named("weight").Set(b.Edge(u, b.Vertex(neighbour), builder.Unstated), weight)
		}
	}
}
