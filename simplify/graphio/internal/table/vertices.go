package table

import (
	"errors"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// isVertexTable reports whether the rows are vertices: one column is named like
// an id and repeats few values, and no two look like the ends of edges.
func isVertexTable(l layout) bool {
	id, plain := idColumn(l.names)
	if id < 0 {
		return false
	}
	if id == 0 && len(l.names) > 1 && strings.EqualFold(l.names[1], "label") { // as Gephi writes
		return true
	}
	if 10*len(columnOf(l.body, id)) < 7*len(l.body) {
		return false
	}
	if ends := NamedEnds(l.names); ends.Rank > noEnds && (len(l.names) <= 4 && ends.Rank == PairedEnds || overlap(l.body, ends.Source, ends.Target) > 0) {
		return false
	}
	others := slices.DeleteFunc(endCandidates(l), func(i int) bool {
		return i == id || i >= len(l.names) || hasWord(l.names[i], labelWords)
	})
	if _, _, shared := bestOverlap(l.body, others); shared > 0 {
		return false
	}
	return plain || !slices.ContainsFunc(others, func(i int) bool { return overlap(l.body, id, i) > 0 })
}

var labelWords = cell.WordSet("label name territory")

func AddVertices(b *builder.Builder, s *Sample) {
	b.ReadingNodes = true
	l := findVertexLayout(b, s)
	if id, _ := idColumn(l.names); id < 0 && NamedEnds(l.names).Rank == plainEnds {
		b.FailFile(errors.New("this is an edge table, but it was given as the vertex table (--nodes)"))
		return
	}
	b.ExpectDeclarations()
	readVertexRows(b, s, l)
}

// findVertexLayout finds the header by the name of its id column, or as a first
// row that names no vertex above rows that do.
func findVertexLayout(b *builder.Builder, s *Sample) layout {
	rows := s.Rows
	isVertex := func(cell string) bool { return b.Find([]byte(cell)) >= 0 }
	if len(rows) == 0 || !b.ReadingNodes && b.Options.Header == builder.HeaderNo {
		return layout{body: rows}
	}
	for i, candidate := range rows[:min(len(rows), maxTitles)] {
		id, _ := idColumn(candidate.cells)
		if id >= 0 && (i == 0 && candidate.cells[0] == "id" || !isVertex(candidate.cells[id]) && !slices.ContainsFunc(candidate.cells, cell.IsNumber)) {
			return layoutAt(rows, i)
		}
		if slices.ContainsFunc(candidate.cells, isVertex) {
			break
		}
	}
	for _, comment := range slices.Backward(s.comments) {
		if id, _ := idColumn(comment.cells); id >= 0 && len(comment.cells) == UsualWidth(rows) {
			return layout{header: &comment, names: comment.cells, commented: true, body: rows}
		}
	}
	first := countTitles(rows, s.spaced())
	if isVertex(rows[0].cell(0)) {
		return layout{body: rows}
	}
	if candidate := rows[first]; !slices.ContainsFunc(candidate.cells, isVertex) && !slices.ContainsFunc(candidate.cells, cell.IsNumber) {
		l := layoutAt(rows, first)
		l.doubtful = !contrasts(candidate, l.body) && !slices.ContainsFunc(l.names, isHeaderName)
		return l
	}
	return layout{titles: rows[:first], body: rows[first:]}
}

// chooseIDColumn prefers the column that names the most vertices of the graph:
// edges may refer to a table's names although it has ids as well.
func chooseIDColumn(b *builder.Builder, l layout) int {
	named, _ := idColumn(l.names)
	matches := func(i int) int {
		return columnOf(l.body, i).count(func(cell string) bool { return b.Find([]byte(cell)) >= 0 })
	}
	best := max(named, 0)
	if named < 0 && len(l.names) > 1 && indexName.MatchString(l.names[0]) && countsRows(l.body, 0) && matches(1) >= matches(0) {
		best = 1
	}
	most := matches(best)
	for i := range min(UsualWidth(l.body), maxNamedColumns) {
		if n := matches(i); n > 2*most && (most == 0 || !columnOf(l.body, i).numeric()) && 2*len(columnOf(l.body, i)) > len(l.body) {
			best, most = i, n
		}
	}
	if best != named && (named >= 0 || best > 0) {
		b.Noticef("Took %s of the vertex table for the ids.", describeColumn(l.names, best))
	}
	return best
}

func readVertexRows(b *builder.Builder, s *Sample, l layout) {
	id, before := chooseIDColumn(b, l), b.NumVertices()
	columns := newColumnStore(&b.VertexData, s, l, id)
	if l.header == nil && id == 0 {
		if UsualWidth(l.body) == 3 && valuesOf(l.body, 1, 3).numeric() {
			columns.unnamed = []string{"x", "y"}
			b.Noticef("The vertex table has no header; its columns were read as id, x and y.")
		} else if !columnOf(l.body, 1).numeric() {
			columns.unnamed = []string{"label"}
		}
	}
	rows, matched := 0, false
	for cells := range newRowReader(b, s, l).all {
		if l.header != nil {
			CheckWidth(b, cells, max(len(l.names), l.header.width))
		}
		if id >= len(cells) || len(cells[id]) == 0 {
			b.Failf("the vertex has no id: %s is empty", describeColumn(l.names, id))
			return
		}
		v := b.Declare(cells[id])
		columns.store(v, cells)
		rows, matched = rows+1, matched || int(v) < before
	}
	if before > 0 && rows > 0 && !matched {
		b.Noticef("No id in the vertex table is an end of an edge, so all its vertices are isolated.")
	}
}
