package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// chooseEnds returns the columns of the ends, counted from 0: those in the
// options, or those that the header names, or else the likeliest.
func chooseEnds(b *builder.Builder, l layout) (source, target int) {
	named := NamedEnds(l.names)
	source, target = chosenColumn(b, b.Options.Source, l), chosenColumn(b, b.Options.Target, l)
	switch {
	case source >= 0 && source == target:
		b.FailFile(fmt.Errorf("the source and the target are both column %d; choose two different columns", source+1))
	case source >= 0 && target >= 0:
	case source >= 0:
		target = otherEnd(b, l, source, named)
	case target >= 0:
		source = otherEnd(b, l, target, named)
	case named.Rank > noEnds:
		source, target = named.Source, named.Target
		if named.Rank < plainEnds && named.rivals > 0 || l.commented && max(source, target) > 1 {
			noticeEnds(b, l, source, target)
		}
	case l.header == nil:
		source, target = headerlessEnds(b, l)
	default:
		source, target = guessEnds(b, l)
	}
	return source, target
}

// chosenColumn resolves an option to a column, or to -1 if it is not set.
func chosenColumn(b *builder.Builder, nameOrNumber string, l layout) int {
	if nameOrNumber == "" {
		return -1
	}
	if n, ok := cell.Natural(nameOrNumber); ok && n >= 1 && n <= len(b.Preview.Columns) {
		return n - 1
	}
	if i := ColumnNamed(l.names, nameOrNumber); i >= 0 {
		return i
	}
	if i := ColumnNamed(b.Preview.Columns, nameOrNumber); i >= 0 {
		return i
	}
	b.FailFile(fmt.Errorf("the table has no column %s; it has %s", cell.Quote(nameOrNumber), cell.Shorten(cell.List(b.Preview.Columns), 300)))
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
		name := ""
		if i < len(l.names) {
			name = l.names[i]
		}
		isIndex := i == 0 && l.header != nil && len(l.names) > 2 && (indexName.MatchString(name) || countsRows(l.body, 0) && hasWord(name, indexWords))
		if !isIndex && !hasWord(name, attributeWords) && columnOf(l.body, i).count(cell.IsFraction) == 0 {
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
	if lone >= 0 {
		other := otherEnd(b, l, lone, endColumns{})
		return min(lone, other), max(lone, other)
	}
	source, target = 0, 1
	if candidates := endCandidates(l); len(candidates) >= 2 {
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
// columns, which overlap by chance.
func bestOverlap(rows []row, columns []int) (first, second, shared int) {
	columns = slices.DeleteFunc(slices.Clone(columns), func(i int) bool {
		values := columnOf(rows, i)
		return values.numeric() || values.all(func(text string) bool { return cell.IsBoolean([]byte(text)) })
	})
	for k, i := range columns {
		for _, j := range columns[k+1:] {
			if n := overlap(rows, i, j); n > shared {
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
