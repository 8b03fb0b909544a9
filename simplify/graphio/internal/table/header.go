package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A layout says where in a table its data lies.
type layout struct {
	titles []row    // rows that are skipped
	header *row     // nil if there is none
	names  []string // of the columns, from the header
	body   []row    // the sample's rows of data
	// commented says that the header stands in a comment.
	commented bool
	// doubtful says that the header could be data.
	doubtful bool
}

// name returns a column's name. Rows may be wider than the header, so that may be "".
func (l layout) name(i int) string { return row{cells: l.names}.cell(i) }

// findLayout looks for the header by its names, then in the comments, then by
// how it differs from the rows below.
func findLayout(b *builder.Builder, s *Sample) layout {
	rows, choice := s.Rows, b.Options.Header
	if s.boxed && len(rows) > 0 && choice != builder.No {
		if len(rows) > 2 && NamedEnds(rows[0].cells).Rank == noEnds && NamedEnds(rows[1].cells).Rank == plainEnds && !recurs(rows[1:2], rows[2:]) {
			return layoutAt(rows, 1) // below one that groups the columns
		}
		return layoutAt(rows, 0)
	}
	if i := namedHeader(b, s); i >= 0 {
		l := layoutAt(rows, i)
		l.doubtful = choice == builder.Auto && b.Options.Source == "" && len(l.name(0)) == 1 && !valuesOf(l.body, 0, 2).numeric() &&
			NamedEnds(l.names).Rank < plainEnds
		return l
	}
	first := countTitles(rows, s.spaced())
	isHeader := false
	if data := wordsAboveNumbers(rows, first); data > first {
		above := rows[data-1]
		isHeader = len(above.cells) >= UsualWidth(rows[data:])-1 && len(above.cells) <= rows[data].width && !cell.IsNumber(above.cell(1))
		if !isHeader && len(above.cells) != len(rows[data].cells) {
			first = data
		} else if isHeader && choice != builder.No {
			first = data - 1
		}
	}
	l := layout{titles: rows[:first], body: rows[first:]}
	if choice == builder.No {
		return l
	}
	if header := commentedHeader(b, s, l.body); header != nil && !isHeader {
		l.header, l.names, l.commented = header, header.cells, true
		return l
	}
	if len(l.body) == 0 {
		return l
	}
	isHeader = isHeader || contrasts(l.body[0], l.body[1:])
	if isHeader || choice == builder.Yes || hasHeaderNames(l.body[0], l.body[1:]) || standsApart(l.body[0], l.body[1:]) {
		l = layoutAt(rows, first)
		l.doubtful = choice == builder.Auto && !(isHeader && slices.ContainsFunc(l.names, isHeaderName))
	}
	return l
}

// namedHeader returns the row that names the columns, or -1.
func namedHeader(b *builder.Builder, s *Sample) int {
	// Below the header that gatemap writes, every row is an edge, whatever its ids say.
	isOwn := len(s.comments) > 0 && len(s.Rows) > 0 && strings.HasPrefix(s.comments[0].text, "source\ttarget") && s.comments[0].text != s.Rows[0].text
	if b.Options.Header == builder.No || isOwn {
		return -1
	}
	for i, candidate := range s.Rows[:min(len(s.Rows), maxTitles)] {
		below := s.Rows[i+1:]
		if !namesColumns(b, candidate, below) || i > 0 && (recurs(s.Rows[:i], below) || recurs([]row{candidate}, below)) {
			continue
		}
		ends := NamedEnds(candidate.cells)
		// In "Source Node Target Node", spaces have cut the names.
		isCut := s.spaced() && len(below) > 0 && len(candidate.cells) > widest(below) && max(ends.Source, ends.Target) > 1
		if isCut || ends.Rank < plainEnds && commentedHeader(b, s, s.Rows) != nil {
			break
		}
		return i
	}
	return -1
}

func layoutAt(rows []row, i int) layout {
	l := layout{titles: rows[:i], header: &rows[i], names: rows[i].cells, body: rows[i+1:]}
	// R writes no name above its row names, which differ from row to row.
	wider := func(r row) bool { return len(r.cells) == rows[i].width+1 }
	if len(l.body) > 0 && every(l.body, wider) && len(columnOf(l.body, 0)) == len(l.body) &&
		(countsRows(l.body, 0) || every(l.body, func(r row) bool { return strings.HasPrefix(r.text, `"`) })) {
		l.names = append([]string{""}, l.names...)
	}
	return l
}

// namesColumns reports whether a row names the ends of edges, or the ids of vertices.
func namesColumns(b *builder.Builder, candidate row, below []row) bool {
	for _, chosen := range []string{b.Options.Source, b.Options.Target} {
		if first, _, _ := strings.Cut(chosen, ","); chosen != "" && !cell.IsNatural(first) {
			return ColumnNamed(candidate.cells, chosen) >= 0 || ColumnNamed(candidate.cells, first) >= 0
		}
	}
	ends := NamedEnds(candidate.cells)
	if candidate.cell(0) == "id" && (b.Hint == NodesCSV || !recurs([]row{candidate}, below)) || neo4jColumn(candidate.cells, "ID") >= 0 {
		return true
	}
	if ends.Rank == noEnds || ends.Rank == plainEnds || hasColon(candidate.cell(0)) {
		return ends.Rank == plainEnds
	}
	name := candidate.cells[ends.Source]
	// "gene1 gene2" is a header, but "BRCA1 BRCA2" an edge.
	if ends.Rank == stemmedEnds && !hasWord(name, nounWords) && !hasWord(name, sourceWords) && !contrasts(candidate, below) {
		return false
	}
	// "a b" and "node1 node2" are edges where the ends below look much the same.
	alike := func(text string) bool {
		if len(name) == 1 {
			return len(text) == 1 && !cell.IsNumber(text)
		}
		ours, theirs := nameWords(name), nameWords(text)
		return len(ours) > 1 && len(theirs) == len(ours) && theirs[0] == ours[0]
	}
	return len(below) > 0 && !slices.ContainsFunc(candidate.cells, cell.IsNumber) && !recurs([]row{candidate}, below) &&
		columnOf(below, ends.Source).count(alike)+columnOf(below, ends.Target).count(alike) == 0
}

func ColumnNamed(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// recurs reports whether one of the first two cells of some row is also in the rows below, as
// the ends of edges tend to be. Repeats of the whole row come from concatenated files, and are
// ignored.
func recurs(rows, below []row) bool {
	others := slices.DeleteFunc(slices.Clone(below), func(other row) bool {
		return slices.ContainsFunc(rows, func(r row) bool { return r.text == other.text })
	})
	values := valuesOf(others, 0, maxNamedColumns)
	return slices.ContainsFunc(rows, func(r row) bool {
		return r.filled() > 1 && (values.has(r.cell(0)) || values.has(r.cell(1)))
	})
}

// countTitles counts the rows of one cell above the first that has more.
func countTitles(rows []row, spaced bool) int {
	first := slices.IndexFunc(rows, func(r row) bool { return r.filled() > 1 })
	if first < 0 || first > maxTitles {
		return 0
	}
	values := valuesOf(rows[first:], 0, 2)
	for i, r := range rows[:first] {
		title := r.cell(0)
		// "a," is an edge that lacks an end, unless a blank row or a header follows.
		padded := !spaced && r.width > 1 && !strings.Contains(title, " ") &&
			rows[i+1].line == r.line+1 && !slices.ContainsFunc(rows[first].cells, isHeaderName) && !contrasts(rows[first], rows[first+1:])
		if title == "" || padded || values.has(title) && !cell.IsNatural(title) {
			return i
		}
	}
	return first
}

// commentedHeader returns the last comment that names the columns.
func commentedHeader(b *builder.Builder, s *Sample, body []row) *row {
	usual, most := UsualWidth(body), widest(body)
	for i, comment := range slices.Backward(s.comments[max(0, len(s.comments)-maxTitles):]) {
		tabbed := strings.Contains(comment.text, "\t")
		if s.Separator == '\t' && !tabbed {
			comment.cells = strings.Fields(comment.text)
		}
		if s.spaced() && strings.HasSuffix(comment.cell(0), ":") { // "columns: from to"
			comment.cells = comment.cells[1:]
		}
		width, ends := len(comment.cells), NamedEnds(comment.cells)
		switch {
		case len(body) == 0:
			if ends.Rank == plainEnds && ends.Source == 0 && ends.Target == 1 {
				return &comment
			}
		case width > most || width < usual && width != 2:
		case namesColumns(b, comment, body):
			return &comment
		case i == min(len(s.comments), maxTitles)-1 && width == usual:
			if every(comment.cells, isHeaderName) || (tabbed || !s.spaced() && s.Separator != '\t') && contrasts(comment, body) {
				return &comment
			}
		}
	}
	return nil
}

// wordsAboveNumbers returns the first row whose ends are numbers, if all the
// ends from there on are and none before. Otherwise it returns first.
func wordsAboveNumbers(rows []row, first int) int {
	for i := first; i < min(len(rows), maxTitles); i++ {
		if !cell.IsNumber(rows[i].cell(0)) || !cell.IsNumber(rows[i].cell(1)) {
			continue
		}
		above := valuesOf(rows[first:i], 0, 1)
		if above.count(cell.IsNumber) == 0 && valuesOf(rows[i:], 0, 2).numeric() && above.shared(valuesOf(rows[i:], 0, 2)) == 0 && i-first <= len(rows)-i+1 {
			return i
		}
		break
	}
	return first
}

// contrasts reports whether a row has no numbers but heads a numeric column.
func contrasts(candidate row, below []row) bool {
	if slices.ContainsFunc(candidate.cells, cell.IsNumber) || recurs([]row{candidate}, below) || len(candidate.cells) > UsualWidth(below)+2 {
		return false
	}
	for i, name := range candidate.cells[:min(len(candidate.cells), maxNamedColumns)] {
		if !cell.IsBlank(name) && columnOf(below, i).numeric() {
			return true
		}
	}
	return false
}

// hasHeaderNames recognises common nouns, and the numbers that pandas gives to
// columns with no names.
func hasHeaderNames(candidate row, below []row) bool {
	numbered := candidate.cells
	if numbered[0] == "" {
		numbered = numbered[1:]
	}
	isDefault := len(numbered) > 1
	for i, name := range numbered {
		isDefault = isDefault && name == strconv.Itoa(i)
	}
	if isDefault {
		return candidate.cells[0] == "" || len(below) > 0 && valuesOf(below, 0, 2).count(cell.IsNumber) == 0
	}
	named := slices.ContainsFunc(candidate.cells[:min(2, len(candidate.cells))], isHeaderName) || candidate.cells[0] == "" && countsRows(below, 0) ||
		len(nameWords(candidate.cell(1))) > 1 && namesReference(candidate.cell(1))
	return named && !slices.ContainsFunc(candidate.cells, cell.IsNumber) && !recurs([]row{candidate}, below)
}

// standsApart reports whether a row of words lies above ids that are all codes, with a digit,
// or whether it is in lower case above names that all have a capital.
func standsApart(candidate row, below []row) bool {
	const enoughRows = 5
	if len(below) < enoughRows || len(candidate.cells) != UsualWidth(below) {
		return false
	}
	return slices.ContainsFunc([]func(rune) bool{unicode.IsDigit, unicode.IsUpper}, func(trait func(rune) bool) bool {
		has := func(text string) bool { return strings.ContainsFunc(text, trait) }
		return !slices.ContainsFunc(candidate.cells, has) && every(below, func(r row) bool { return has(r.cell(0)) && has(r.cell(1)) }) &&
			!recurs([]row{candidate}, below)
	})
}
