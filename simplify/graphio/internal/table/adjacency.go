package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// looksLikeAdjacency reports whether each row is a vertex and its neighbours.
func looksLikeAdjacency(s *Sample, l layout, hinted bool) bool {
	rows := s.Rows
	if l.header != nil {
		rows = l.body
		if len(l.names) > 2 || every(rows, func(r row) bool { return len(r.cells) <= 2 }) {
			return false
		}
	}
	heads, seconds, others := columnOf(rows, 0), columnOf(rows, 1), valuesOf(rows, 1, lastColumn)
	widths := map[int]int{}
	for _, r := range rows {
		widths[len(r.cells)]++
	}
	fromNetworkX := slices.ContainsFunc(s.comments, func(c row) bool { return strings.HasPrefix(c.text, "GMT ") })
	switch extras := valuesOf(rows, 2, lastColumn); {
	case isMultiline(rows):
		return true
	case len(rows) == 0 || others.count(func(cell string) bool { return strings.HasPrefix(cell, "{") }) > 0:
		return false
	case every(rows, func(r row) bool { return hasColon(r.cell(0)) }):
		return true
	case len(heads) < len(rows) || extras.count(cell.IsFraction) > 0 && heads.count(cell.IsFraction) == 0:
		return false
	case hinted || fromNetworkX:
		return true
	case len(extras) == 0 || heads.numeric() != others.numeric():
		return false
	case len(widths) >= 3:
		// Names with spaces also make rows ragged, but then few first words recur.
		return !s.spaced() || heads.numeric() || 3*others.shared(heads) >= min(len(others), len(heads))
	case len(widths) == 2 && !extras.numeric() && extras.all(func(cell string) bool { return heads.has(cell) || seconds.has(cell) }):
		return !s.spaced() || 4*others.shared(heads) >= 3*len(others)
	}
	return isSymmetric(rows)
}

// hasColon recognises the first cell of "a: b c" and of "a: b, c".
func hasColon(cell string) bool {
	return len(cell) > 1 && strings.HasSuffix(cell, ":") || strings.Contains(cell, ": ")
}

// isSymmetric reports whether each row lists the rows that list it, as far as
// the sample shows.
func isSymmetric(rows []row) bool {
	heads, arcs, answered := columnOf(rows, 0), map[[2]string]bool{}, 0
	for _, r := range rows {
		for _, cell := range r.cells[1:] {
			if arcs[[2]string{r.cells[0], cell}] || cell == r.cells[0] {
				return false
			}
			arcs[[2]string{r.cells[0], cell}] = true
		}
	}
	for arc := range arcs {
		if arcs[[2]string{arc[1], arc[0]}] {
			answered++
		} else if heads.has(arc[1]) {
			return false
		}
	}
	return answered >= len(rows)
}

// isMultiline recognises NetworkX's multiline lists: a vertex and its degree,
// then a line for each neighbour, with a dictionary.
func isMultiline(rows []row) bool {
	left, neighbours := 0, 0
	for _, r := range rows {
		degree, ok := cell.Natural(r.cell(1))
		switch {
		case left > 0 && strings.HasPrefix(r.cell(1), "{"):
			left, neighbours = left-1, neighbours+1
		case left == 0 && ok && len(r.cells) == 2:
			left = degree
		default:
			return false
		}
	}
	return neighbours > 0
}

func readMultiline(b *builder.Builder) {
	var u int32
	left := 0
	for line, ok := b.NextContent("#"); ok; line, ok = b.NextContent("#") {
		id, rest := cell.CutWord(line)
		if left > 0 {
			storeDict(b, b.Edge(u, b.Vertex(id), builder.Unstated), rest)
			left--
		} else {
			u, left = b.Vertex(id), b.DeclaredCount(rest)
		}
	}
	if left > 0 {
		b.FailCut("before the last vertex has all its neighbours")
	}
}

func readAdjacencyList(b *builder.Builder, s *Sample, l layout) {
	if isMultiline(s.Rows) {
		preview(b, layout{body: s.Rows})
		readMultiline(b)
		return
	}
	if l.header == nil {
		l = layout{body: s.Rows} // a row of one cell is a vertex, not a title
	}
	preview(b, l)
	colons := every(l.body, func(r row) bool { return hasColon(r.cell(0)) })
	for cells := range newRowReader(b, s, l).all {
		id, neighbours := cells[0], cells[1:]
		if colons {
			var first []byte
			if id, first, _ = bytes.Cut(id, []byte(": ")); len(first) == 0 {
				id = bytes.TrimSuffix(id, []byte(":"))
			}
			neighbours = append([][]byte{cell.Trim(first)}, neighbours...)
		}
		u := b.Vertex(id)
		for _, neighbour := range neighbours {
			if colons {
				neighbour = bytes.TrimSuffix(neighbour, []byte(","))
			}
			if len(neighbour) > 0 {
				b.Edge(u, b.Vertex(neighbour), builder.Unstated)
			}
		}
	}
	b.Mirrored = true
}

var interactions = cell.WordSet("pp pd pr rc cr gl pm mp -> -- <-> - => → interacts interactsWith interacts_with")

// looksLikeSIF reports whether the second cell of each row is a kind of
// interaction, not a vertex.
func looksLikeSIF(s *Sample, hinted bool) bool {
	rows := s.Rows
	sources, kinds, targets := columnOf(rows, 0), columnOf(rows, 1), valuesOf(rows, 2, lastColumn)
	pairs := count(rows, func(r row) bool { return len(r.cells) == 2 })
	if !s.spaced() && s.Separator != '\t' || targets.count(cell.IsFraction) > 0 && sources.count(cell.IsFraction) == 0 {
		return false
	}
	if hinted {
		return 2*pairs < len(rows) && (2*kinds.shared(sources) <= len(kinds) && sources.numeric() == targets.numeric() || len(kinds) == 0 || kinds.all(isInteraction))
	}
	if len(targets) == 0 || kinds.count(cell.IsNumber) > 0 || kinds.shared(sources)+kinds.shared(targets) > 0 {
		return false
	}
	if kinds.all(isInteraction) { // unless a weight follows, as in "a -> b 3"
		return sources.count(cell.IsNumber) > 0 || !columnOf(rows, 3).numeric()
	}
	// A third column of ratings or counts shares a few values with the first too.
	varied := 4*len(targets) >= min(len(sources), 80)
	return pairs == 0 && varied && sources.numeric() == targets.numeric() && (targets.shared(sources) > 0 || 4*len(kinds) <= len(targets) && !targets.numeric())
}

func isInteraction(cell string) bool { return interactions[cell] }

// readSIF reads Cytoscape's simple interaction format. Tabs separate if the
// file has any, and otherwise spaces.
func readSIF(b *builder.Builder, s *Sample) {
	l := layout{body: s.Rows}
	preview(b, l)
	interaction := b.EdgeData.Named("interaction").As(graph.Text)
	interaction.Position = 2
	for cells := range newRowReader(b, s, l).all {
		if len(cells) == 2 {
			b.BadRowf("the interaction has no target")
			continue
		}
		u := b.Vertex(cells[0])
		for _, target := range cells[min(2, len(cells)):] {
			if len(target) > 0 {
				interaction.Set(b.Edge(u, b.Vertex(target), builder.Unstated), cells[1])
			}
		}
	}
}
