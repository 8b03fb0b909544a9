package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// chooseEnds returns the columns of the ends, counted from 0: those in the
// options, or those that the header names, or else the likeliest.
func chooseEnds(b *builder.Builder, l layout) (source int, targets []int) {
	named, columns := NamedEnds(l.names), b.Preview.Columns
	source, target := chosenColumn(b, b.Options.Source, l, columns), -1
	if list := strings.Split(b.Options.Target, ","); len(list) > 1 && ColumnNamed(l.names, b.Options.Target) < 0 {
		for _, name := range list {
			targets = append(targets, chosenColumn(b, strings.TrimSpace(name), l, columns))
		}
		targets = slices.DeleteFunc(targets, func(i int) bool { return i < 0 })
		if source < 0 || len(targets) == 0 || slices.Contains(targets, source) {
			b.FailFile(errors.New("several target columns need a source column that is not among them (--source)"))
		}
		return source, targets
	}
	target = chosenColumn(b, b.Options.Target, l, columns)
	switch {
	case source >= 0 && source == target:
		b.FailFile(fmt.Errorf("the source and the target are both column %d; choose two different columns", source+1))
	case source >= 0 && target >= 0:
	case source >= 0:
		target = otherEnd(b, l, source, named)
	case target >= 0:
		source = otherEnd(b, l, target, named)
	case named.Rank > noEnds && !namesMeasures(l, named):
		source, target = named.Source, named.Target
		if named.Rank < plainEnds && named.rivals > 0 || l.commented && max(source, target) > 1 {
			noticeEnds(b, l, source, target)
		}
	case l.header == nil:
		source, target = headerlessEnds(b, l)
	default:
		source, target = guessEnds(b, l)
	}
	return source, []int{target}
}

// namesMeasures reports whether names such as "q1" and "q2" head numbers that follow two likelier ends.
func namesMeasures(l layout, named endColumns) bool {
	if named.Rank != stemmedEnds || !columnOf(l.body, named.Source).numeric() || hasWord(l.name(named.Source), nounWords) {
		return false
	}
	_, second, shared := bestOverlap(l.body, endCandidates(l))
	return shared > 0 && second < min(named.Source, named.Target)
}

// chosenColumn resolves an option to a column, or to -1 if it is not set.
func chosenColumn(b *builder.Builder, nameOrNumber string, l layout, columns []string) int {
	if nameOrNumber == "" {
		return -1
	}
	if n, ok := cell.Natural(nameOrNumber); ok && n >= 1 && n <= len(columns) {
		return n - 1
	}
	if i := ColumnNamed(l.names, nameOrNumber); i >= 0 {
		return i
	}
	if i := ColumnNamed(columns, nameOrNumber); i >= 0 {
		return i
	}
	b.FailFile(fmt.Errorf("the table has no column %s; it has %s", cell.Quote(nameOrNumber), cell.Shorten(cell.List(columns), 300)))
	return -1
}

func noticeEnds(b *builder.Builder, l layout, source, target int) {
	assumef(b, "Took %s and %s for the ends of each edge. To use others, choose the source and target columns (--source, --target).",
		describeColumn(l.names, source), describeColumn(l.names, target))
}

func describeColumn(names []string, i int) string {
	if i < len(names) && names[i] != "" {
		return cell.Quote(names[i])
	}
	return "column " + strconv.Itoa(i+1)
}

// endCandidates lists the columns that may hold ids.
func endCandidates(l layout) (columns []int) {
	const most = 12
	for i := 0; i < max(len(l.names), UsualWidth(l.body)) && len(columns) < most; i++ {
		name := l.name(i)
		isIndex := i == 0 && l.header != nil && len(l.names) > 2 && (indexName.MatchString(name) || countsRows(l.body, 0) && hasWord(name, indexWords))
		values := columnOf(l.body, i)
		isMeasure := values.count(cell.IsFraction) > 0 && (i > 1 || !values.all(isWholeNumber)) || l.header != nil && len(values) > 0 && values.all(cell.IsTime)
		if !isIndex && !hasWord(name, attributeWords) && !isMeasure {
			columns = append(columns, i)
		}
	}
	return columns
}

// otherEnd finds the partner of the one end that is known.
func otherEnd(b *builder.Builder, l layout, known int, named endColumns) int {
	if named.Rank > noEnds && (known == named.Source || known == named.Target) {
		return named.Source + named.Target - known
	}
	candidates := slices.DeleteFunc(endCandidates(l), func(i int) bool { return i == known })
	if len(candidates) == 0 {
		b.FailFile(fmt.Errorf("%s holds one end of each edge, but no column seems to hold the other; choose the source and target columns (--source, --target)",
			describeColumn(l.names, known)))
		return -1
	}
	other := slices.MaxFunc(candidates, func(i, j int) int { return overlap(l.body, known, i) - overlap(l.body, known, j) })
	if len(b.Preview.Columns) > 2 {
		noticeEnds(b, l, known, other)
	}
	return other
}

// guessEnds takes the first two columns that could hold ids, unless they share
// no value and two others do.
func guessEnds(b *builder.Builder, l layout) (source, target int) {
	lone := slices.IndexFunc(l.names, func(name string) bool {
		words := nameWords(name)
		return len(words) == 1 && (sourceWords[words[0]] || targetWords[words[0]])
	})
	// Behind two likelier columns, a Source that shares no value says where the row came from.
	candidates := endCandidates(l)
	if slices.Index(candidates, lone) >= 2 && sourceWords[nameWords(l.name(lone))[0]] && !slices.ContainsFunc(candidates, func(i int) bool { return overlap(l.body, lone, i) > 0 }) {
		lone = -1
	}
	if lone >= 0 {
		other := otherEnd(b, l, lone, endColumns{})
		return min(lone, other), max(lone, other)
	}
	source, target = 0, 1
	if len(candidates) >= 2 {
		source, target = candidates[0], candidates[1]
		if i, j, shared := bestOverlap(l.body, candidates); shared > 0 && overlap(l.body, source, target) == 0 {
			source, target = i, j
		}
	}
	if len(b.Preview.Columns) > 2 {
		noticeEnds(b, l, source, target)
	}
	return source, target
}

// bestOverlap returns the two text columns that share the most values. It skips numeric
// columns, which overlap by chance, and pairs that often agree, as the classes of two ends do.
func bestOverlap(rows []row, columns []int) (first, second, shared int) {
	columns = slices.DeleteFunc(slices.Clone(columns), func(i int) bool {
		values := columnOf(rows, i)
		return values.numeric() || values.all(func(text string) bool { return cell.IsBoolean([]byte(text)) })
	})
	for k, i := range columns {
		for _, j := range columns[k+1:] {
			if n := overlap(rows, i, j); n > shared && 4*loops(rows, i, j) <= len(rows) {
				first, second, shared = i, j, n
			}
		}
	}
	return first, second, shared
}

// headerlessEnds takes the first two columns, unless two others share values and these do not.
func headerlessEnds(b *builder.Builder, l layout) (source, target int) {
	if UsualWidth(l.body) < 3 {
		return 0, 1
	}
	if columnOf(l.body, 1).all(isInteraction) && overlap(l.body, 0, 1) == 0 && !columnOf(l.body, 2).numeric() {
		noticeEnds(b, l, 0, 2)
		return 0, 2
	}
	candidates := endCandidates(l)
	if overlap(l.body, 0, 1) == 0 && !slices.Equal(candidates, []int{0, 1}) {
		if i, j, shared := bestOverlap(l.body, candidates); shared > 0 {
			noticeEnds(b, l, i, j)
			return i, j
		}
	}
	// The first column may be the edge's number or its time, and the third an end.
	const enoughRows = 10
	unlikeAnEnd := countsRows(l.body, 0) || overlap(l.body, 0, 1) == 0 && overlap(l.body, 1, 2) > 0
	if slices.Contains(candidates, 2) && (len(l.body) >= enoughRows && unlikeAnEnd || !slices.Contains(candidates, 0)) {
		noticeEnds(b, l, 0, 1)
	}
	return 0, 1
}

func isWholeNumber(text string) bool {
	_, ok := cell.WholeNumber(text)
	return ok
}
