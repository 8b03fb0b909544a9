package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// isMarked reports whether a line starts with # or % and no space after it, as both a comment
// and an id may.
func isMarked(line []byte) bool {
	return len(line) > 1 && (line[0] == '#' || line[0] == '%') && strings.IndexByte(" \t#%", line[1]) < 0
}

var (
	firstCell = regexp.MustCompile(`^[^\s,;|]+`)
	// encodedStart matches the start of a percent-encoded name: a character beyond ASCII, or
	// punctuation with a letter or another escape after it.
	encodedStart = regexp.MustCompile(`^%([C-Fc-f][[:xdigit:]]%[89ABab][[:xdigit:]]|(2[[:xdigit:]]|3[A-F]|40|5[B-E]|60|7[B-E])\d*[\pL%_.]|[2357][A-F]\b)`)
)

// isComment is [source.IsComment], except for a line that starts with a percent-encoded name
// or a spreadsheet's error.
func isComment(line []byte, comments builder.Answer) bool {
	return source.IsComment(line) && (comments == builder.Yes || !encodedStart.Match(line) && !cell.IsNull(firstCell.Find(line)))
}

func isHashtag(text string) bool {
	return isMarked([]byte(text)) && text[0] == '#' && !cell.IsNull([]byte(text))
}

// hasHashtags reports whether the second column holds a hashtag, where it cannot start a comment.
func hasHashtags(text []byte, d Dialect) bool {
	return slices.ContainsFunc(bytes.SplitN(text, []byte("\n"), sniffLines), func(line []byte) bool {
		cells := cutLine(line[:min(len(line), 512)], d)
		return len(cells) > 1 && isHashtag(cells[1]) && (line[0] != '#' || isHashtag(cells[0]))
	})
}

// judgeMarks weighs the evidence that marked lines are rows. An id with a mark shares its
// other end with other rows; a row that was commented out has a known id after the mark; and
// the words of a remark appear nowhere else.
func judgeMarks(marked []row, s *Sample, isID func(string) bool) evidence {
	width, firstRow := UsualWidth(s.Rows), math.MaxInt
	if len(s.Rows) == 0 {
		width = UsualWidth(marked)
	} else {
		firstRow = s.Rows[0].line
	}
	marked = slices.DeleteFunc(slices.Clone(marked), func(r row) bool {
		return len(r.cells) < 2 || len(r.cells) != width || strings.HasSuffix(r.cells[0], ":") || NamedEnds(r.cells).Rank == plainEnds
	})
	numbered := len(s.Rows) > 0 && columnOf(s.Rows[min(1, len(s.Rows)-1):], 0).numeric()
	firsts, seconds := columnOf(marked, 0), columnOf(marked, 1)
	repeatsCount := !s.spaced() || len(marked) > len(s.Rows)
	switchedOff, supported, inside := 0, 0, 0
	for _, r := range marked {
		if id := r.cells[0][1:]; isID(id) || numbered && cell.IsNumber(id) {
			switchedOff++
			continue
		}
		if isID(r.cells[0]) || isID(r.cells[1]) || repeatsCount && (seconds[r.cells[1]] > 1 || firsts[r.cells[0]] > 1) {
			supported++
		}
		if r.line > firstRow {
			inside++
		}
	}
	switch {
	case switchedOff > 0 && switchedOff == len(marked):
		return against
	case numbered || 2*switchedOff > len(marked):
		return none
	case supported >= 2 && 2*supported >= len(marked):
		return clear
	case supported > 0 && (inside > 0 || !s.spaced()), inside >= 2 && !s.spaced(), len(marked)-switchedOff >= max(3, len(s.Rows)):
		return possible
	}
	return none
}
