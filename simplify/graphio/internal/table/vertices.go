package table

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// isVertexTable reports whether the rows are vertices: one column is named like
// an id and repeats few values, and no two look like the ends of edges.
func isVertexTable(l layout) bool {
	id, plain := idColumn(l.names)
	if id < 0 {
		return false
	}
	if id == 0 && strings.EqualFold(l.name(1), "label") { // as Gephi writes
		return true
	}
	if !repeatsFew(l.body, id) {
		return false
	}
	if ends := NamedEnds(l.names); ends.Rank > noEnds && (len(l.names) <= 4 && ends.Rank == PairedEnds || overlap(l.body, ends.Source, ends.Target) > 0) {
		return false
	}
	others := slices.DeleteFunc(endCandidates(l), func(i int) bool {
		return i == id || i >= len(l.names) || hasWord(l.name(i), labelWords)
	})
	if _, _, shared := bestOverlap(l.body, others); shared > 0 {
		return false
	}
	return plain || !slices.ContainsFunc(others, func(i int) bool { return overlap(l.body, id, i) > 0 })
}

var labelWords = cell.WordSet("label name territory")

// AddVertices reads the table that starts with s as the vertex table of the graph so far.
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
	isVertex := func(id string) bool { return b.Find(knownSpelling(b, []byte(id))) >= 0 }
	if len(rows) == 0 || !b.ReadingNodes && b.Options.Header == builder.No {
		return layout{body: rows}
	}
	for i, candidate := range rows[:min(len(rows), maxTitles)] {
		id, _ := idColumn(candidate.cells)
		if key := b.Options.NodeID; key != "" && !cell.IsNatural(key) && ColumnNamed(candidate.cells, key) >= 0 {
			return layoutAt(rows, i)
		}
		if id >= 0 && (i == 0 && candidate.cells[0] == "id" || !isVertex(candidate.cells[id]) && !slices.ContainsFunc(candidate.cells, cell.IsNumber)) {
			return layoutAt(rows, i)
		}
		if slices.ContainsFunc(candidate.cells, isVertex) {
			break
		}
	}
	for _, comment := range slices.Backward(s.comments) {
		id, _ := idColumn(comment.cells)
		named := id >= 0 || slices.ContainsFunc(comment.cells[min(1, len(comment.cells)):], isHeaderName) || !s.spaced() && contrasts(comment, rows)
		if named && len(comment.cells) == UsualWidth(rows) {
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
		return columnOf(l.body, i).count(func(id string) bool { return b.Find(knownSpelling(b, []byte(id))) >= 0 })
	}
	best := max(named, 0)
	if named < 0 && len(l.names) > 1 && indexName.MatchString(l.name(0)) && countsRows(l.body, 0) && matches(1) >= matches(0) {
		best = 1
	}
	most := matches(best)
	for i := range min(UsualWidth(l.body), maxNamedColumns) {
		if n := matches(i); n > 2*most && (most == 0 || !columnOf(l.body, i).numeric()) && 2*len(columnOf(l.body, i)) > len(l.body) {
			best, most = i, n
		}
	}
	if best != named && (named >= 0 || best > 0) {
		b.Noticef("Took %s of the vertex table for the ids. To use another, choose the key column (--node-id).", describeColumn(l.names, best))
	}
	return best
}

// knownSpelling returns "12" for "12.0", or the reverse, if only that is a vertex.
func knownSpelling(b *builder.Builder, id []byte) []byte {
	if whole, ok := cell.WholeNumber(string(id)); ok && b.ReadingNodes && b.Find(id) < 0 {
		for _, other := range []string{whole, whole + ".0"} {
			if b.Find([]byte(other)) >= 0 {
				return []byte(other)
			}
		}
	}
	return id
}

// guessNames names the columns of a table with no header, where their values allow it.
func guessNames(b *builder.Builder, rows []row, id int) map[int]string {
	width := min(UsualWidth(rows), maxNamedColumns)
	if width == 3 && id == 0 && valuesOf(rows, 1, 3).numeric() {
		b.Noticef("The vertex table has no header; its columns were read as id, x and y.")
		return map[int]string{1: "x", 2: "y"}
	}
	names := map[int]string{}
	if id != 1 && !columnOf(rows, 1).numeric() {
		names[1] = "label"
	}
	// extent is the largest magnitude in a column of precise fractions, and otherwise infinite.
	extent := func(i int) (most float64) {
		values := columnOf(rows, i)
		precise := values.count(func(text string) bool { return cell.IsFraction(text) && len(text)-strings.IndexAny(text, ".,") > 3 })
		if i == id || !values.numeric() || 2*precise < len(values) {
			return math.Inf(1)
		}
		for _, r := range rows {
			most = max(most, math.Abs(entryAt(r, i)))
		}
		return most
	}
	for i := 1; i+1 < width; i++ {
		if first, second := extent(i), extent(i+1); min(first, second) <= 90 && max(first, second) <= 180 && max(first, second) > 1 {
			if names[i], names[i+1] = "latitude", "longitude"; first > 90 {
				names[i], names[i+1] = "longitude", "latitude"
			}
			b.Noticef("The vertex table has no header; columns %d and %d were read as %s and %s.", i+1, i+2, names[i], names[i+1])
			break
		}
	}
	return names
}

func readVertexRows(b *builder.Builder, s *Sample, l layout) {
	names, id, before := columnNames(l), 0, b.NumVertices()
	if b.Options.NodeID == "" {
		id = chooseIDColumn(b, l)
	} else {
		id = chosenColumn(b, b.Options.NodeID, l, names)
	}
	if b.ReadingNodes && b.Preview != nil {
		b.Preview.NodeColumns, b.Preview.NodeID = withExamples(names, l), id+1
	}
	if !b.OK() {
		return
	}
	columns := newColumnStore(&b.VertexData, s, l, id)
	if l.header == nil {
		columns.unnamed = guessNames(b, l.body, id)
	}
	// A key other than the table's own id, such as an airport's code, may be missing for some rows.
	ownID, _ := idColumn(l.names)
	foreignKey := b.ReadingNodes && id != max(ownID, 0)
	var keyless source.Tally
	rows, count, matched := newRowReader(b, s, l), 0, false
	for cells := range rows.all {
		isNew := id >= len(cells) || rows.atFoot && b.Find(cells[id]) < 0
		mayBeTotal := isNew && (rows.isTotalName(cells, id) || rows.isTotalName(cells, 0))
		switch lacking := id >= len(cells) || len(cells[id]) == 0 || cell.IsNull(cells[id]) && !rows.isQuoted(id); {
		case l.header != nil && !CheckWidth(b, cells, max(len(l.names), l.header.width)):
		case mayBeTotal && rows.leavesOutTotals(columns, cells):
		case lacking && foreignKey:
			keyless.Add(b.Current, b.Line)
		case lacking:
			b.BadRowf("the vertex has no id: %s is empty", describeColumn(l.names, id))
		default:
			if mayBeTotal {
				b.Noticef("The last row (%s) was read as a vertex. If it sums up the others, remove it.", cell.Quote(b.Current))
			}
			v := b.Declare(knownSpelling(b, cells[id]))
			columns.store(v, cells)
			count, matched = count+1, matched || v >= 0 && int(v) < before
		}
	}
	if keyless.Count > 0 {
		b.Noticef("Left out %s of the vertex table with nothing in %s.", keyless.Describe("row", "rows"), describeColumn(l.names, id))
	}
	if before > 0 && count > 0 && !matched {
		b.Noticef("No id in the vertex table is an end of an edge, so all its vertices are isolated. To match on another column, choose the key column (--node-id).")
	}
}

// withExamples adds a value to the name of each column that has no header, for a menu.
func withExamples(names []string, l layout) []string {
	names = slices.Clone(names)
	for i := 0; i < len(names) && l.header == nil && len(l.body) > 0; i++ {
		names[i] += " (" + cell.Shorten(l.body[0].cell(i), 24) + ")"
	}
	return names
}
