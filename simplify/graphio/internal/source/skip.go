package source

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A SkippedRow is a row, or an element, that was left out.
type SkippedRow struct {
	Line         int
	Text, Reason string
}

// Skipped counts the bad rows, and holds the first maxSkipped.
type Skipped struct {
	Count int
	Rows  []SkippedRow
	last  SkippedRow
}

const maxSkipped = 10_000

// BadRowf reports a fault that spoils only the current row. The caller must go on to the next
// row: if bad rows are not skipped, there is none.
func (in *Input) BadRowf(format string, args ...any) {
	row, s := SkippedRow{Line: in.Line, Text: in.Excerpt()}, &in.Skipped
	switch {
	case !in.OK() || s.Count > 0 && row == s.last: // a second fault of the same row
	case !in.SkipBadRows:
		in.Failf(format, args...)
		in.Err.BadRow = true
	default:
		if s.Count, s.last = s.Count+1, row; s.Count <= maxSkipped {
			row.Reason = fmt.Sprintf(format, args...)
			s.Rows = append(s.Rows, row)
		}
	}
}

// NoticeSkipped lists the first bad rows in full, and the lines of some more.
func (in *Input) NoticeSkipped() {
	const inFull, byLine = 10, 100
	s := in.Skipped
	for _, row := range s.Rows[:min(len(s.Rows), inFull)] {
		in.Noticef("Skipped line %d (%s): %s.", row.Line, cell.Quote(row.Text), row.Reason)
	}
	if s.Count <= inFull {
		return
	}
	var lines []string
	for _, row := range s.Rows[inFull:min(len(s.Rows), byLine)] {
		lines = append(lines, strconv.Itoa(row.Line))
	}
	if s.Count > byLine {
		lines = append(lines, "…")
	}
	in.Noticef("Skipped %s bad rows in all. The other lines are %s.", words.Number(s.Count), strings.Join(lines, ", "))
}
