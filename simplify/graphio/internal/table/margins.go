package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// This file holds what surrounds a table's rows: a heading, a row of totals, footnotes, and
// the header of another table.

// headingText matches words of which the first is capitalised and a later one is not.
var headingText = regexp.MustCompile(`^\p{Lu}.* \p{Ll}{2}`)

// dropHeading sets aside the lines of text that a blank row parts from the table. Their width
// alone cannot tell them from the rows of an adjacency list, of SIF or of a spaced matrix.
func (s *Sample) dropHeading() {
	const most = 4
	end := slices.IndexFunc(s.Rows, func(r row) bool { return r.afterBlank })
	if end < 1 || end > most || len(s.Rows)-end < 2 || !headingText.MatchString(s.Rows[0].text) {
		return
	}
	heading, values := s.Rows[:end], valuesOf(s.Rows[end:], 0, lastColumn)
	if every(heading, func(r row) bool {
		isText := r.filled() == 1 || s.Separator == Spaces && headingText.MatchString(r.text)
		return isText && NamedEnds(r.cells).Rank < plainEnds && !slices.ContainsFunc(r.cells[:min(2, len(r.cells))], values.has)
	}) {
		s.heading, s.Rows = heading, s.Rows[end:]
	}
}

// isUnderline recognises the dashes that SQL shells print below the header.
func isUnderline(cells []string) bool {
	return len(cells) > 1 && every(cells, func(text string) bool { return text != "" && strings.Trim(text, "-") == "" }) &&
		slices.ContainsFunc(cells, func(text string) bool { return len(text) > 2 })
}

// footSize is the most text that may follow the last row of data.
const footSize = 1 << 10

var footnote = regexp.MustCompile(`^"?((?i:sources?|notes?): |\(\d+ rows?\b)`)

// nothingBelow reports whether at most empty rows and footnotes follow the current line. It
// may move the text that was read before.
func nothingBelow(in *source.Input) bool {
	rest := in.Ahead(footSize)
	for line := range bytes.Lines(rest) {
		if line = bytes.Trim(line, " \t\n,;|"); len(line) > 0 && !footnote.Match(line) {
			return false
		}
	}
	return len(rest) < footSize
}

// isTotalName reports whether the row is the last, and cell i names it as a total. Quotes make
// that an id, unless the row above has them too.
func (rows *rowReader) isTotalName(cells [][]byte, i int) bool {
	return rows.atFoot && i < len(cells) && IsTotal(string(cells[i])) && (rows.quoted&^rows.quotedAbove)>>i&1 == 0
}

// holdsSums reports whether some cell is the sum of two or more values above it, and no cell
// holds a word. Other numbers may be means.
func (c *columnStore) holdsSums(cells [][]byte) (found bool) {
	for i, a := range c.attributes[:min(len(cells), len(c.attributes))] {
		text := string(cells[i])
		if a == nil || IsTotal(text) || cell.IsBlank(text) {
			continue
		}
		if !cell.IsEntry(text) {
			return false
		}
		var sum sums
		values := 0
		for _, value := range a.Values() {
			sum.add(value)
			values++
		}
		found = found || values > 1 && sum != sums{} && sum.equals(cells[i])
	}
	return found
}

// leavesOutTotals reports, with a notice, whether the current row holds the sums of the columns.
func (rows *rowReader) leavesOutTotals(columns *columnStore, cells [][]byte) bool {
	found := columns.holdsSums(cells)
	if b := rows.builder; found {
		b.Noticef("Left out line %d (%s), which holds the sums of the rows above it.", b.Line, cell.Quote(b.Current))
	}
	return found
}

// isTotalsRow reports whether the row is one of totals: it has no end but that word.
func (t *edgeTable) isTotalsRow(cells [][]byte) bool {
	ends := append([]int{t.source}, t.targets...)
	if t.literal || !t.rows.isTotalName(cells, 0) && !t.rows.isTotalName(cells, t.source) || t.Find(cells[0]) >= 0 {
		return false
	}
	if t.rows.spaced() && len(cells) < t.width { // spaces cannot show an empty cell
		cells = slices.Insert(slices.Clone(cells), 1, make([][]byte, t.width-len(cells))...)
	}
	return every(ends, func(i int) bool {
		return i >= len(cells) || cell.IsMissing(cells[i]) || t.rows.isTotalName(cells, i) && t.Find(cells[i]) < 0
	}) && t.rows.leavesOutTotals(t.columns, cells)
}

// startsAnotherTable reports whether a row that follows a blank one is a header.
func (rows *rowReader) startsAnotherTable(cells [][]byte) bool {
	if rows.header == "" || len(cells) < 2 || len(cells[0]) == 0 || cells[0][0] < 'A' || rows.builder.Find(cells[0]) >= 0 {
		return false
	}
	names := ToStrings(cells)
	id, plain := idColumn(names)
	return NamedEnds(names).Rank == plainEnds || id == 0 && plain && slices.ContainsFunc(names[1:], isHeaderName)
}
