package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// cellsBeforeRemark returns the number of cells before free text, if lines are two ids, perhaps
// a number, and then a remark. Otherwise it returns 0. Unlike the words of prose or of an
// adjacency list, the ids recur at both ends and seldom later in a line. If the user has said
// that the lines are edges, the ids need not recur.
func cellsBeforeRemark(lines [][]byte, chosen bool) int {
	var rows []row
	for _, line := range lines {
		text, _, _ := bytes.Cut(line, []byte(" # "))
		words := strings.Fields(string(text))
		if len(words) < 2 || bytes.ContainsRune(line, '\t') || strings.ContainsAny(words[0]+words[1], `,;|"'(`) || hasColon(words[0]) || len(words) > 2 && words[2][0] == '{' {
			return 0
		}
		rows = append(rows, row{cells: words, width: len(words)})
	}
	before := 2
	if columnOf(rows, 2).numeric() {
		before = 3
	}
	if slices.ContainsFunc(rows, func(r row) bool { return strings.HasPrefix(r.cell(before), `"`) }) {
		return 0 // quotes make a remark one cell already
	}
	isCommon := func(word string) bool { return len(word) > 1 && commonWords[strings.ToLower(word)] }
	long := count(rows, func(r row) bool { return len(r.cells) > before+1 })
	worded := count(rows, func(r row) bool {
		return len(r.cells) > before+1 && (slices.ContainsFunc(r.cells[before:], isCommon) || sentenceEnd.MatchString(r.cells[len(r.cells)-1]))
	})
	ids, later := valuesOf(rows, 0, 2), valuesOf(rows, before, lastColumn)
	recurring := ids.count(func(id string) bool { return ids[id] > 1 })
	linked := overlap(rows, 0, 1) > 0 && 4*recurring >= len(ids) && ids.count(isCommon) == 0 && 3*ids.shared(later) <= len(ids)
	numbered := ids.numeric() && ids.count(cell.IsFraction) == 0
	// Words that line up in several rows are columns, such as the codes "de" and "it".
	sentences := worded > 0 && 2*worded >= long && (len(rows) < 4 || !isEven(rows))
	// Without the marks of sentences, the ids must stand well apart from words that vary in number.
	phrases := linked && 3*recurring >= 2*len(ids) && ids.shared(later) == 0 && !isEven(rows) && later.all(plainWord.MatchString)
	if chosen && sentences || (sentences && (linked || numbered) || phrases) && 4*long >= len(rows) && !startsWithTime(rows) {
		return before
	}
	return 0
}
