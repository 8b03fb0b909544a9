package table

import (
	"bytes"
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A rowReader yields the rows of data in a table.
type rowReader struct {
	*Splitter
	builder     *builder.Builder
	sample      *Sample
	skipThrough int
	header      string // its text, which concatenated files repeat
	// markedRows says that a row may start like a comment, if no space follows the mark.
	markedRows bool
	width      int // of most rows
	// atFoot says that the current row is the last.
	atFoot      bool
	quotedAbove uint64 // Splitter.quoted for the row before

	commentedOut, marked, headers, footnotes source.Tally
	doubtful                                 []row // the first of commentedOut
}

// newRowReader prepares to read the data rows, with a notice of any titles above them.
func newRowReader(b *builder.Builder, s *Sample, l layout) *rowReader {
	rows := &rowReader{Splitter: NewSplitter(b.Input, s.Dialect), builder: b, sample: s, skipThrough: s.skipThrough, markedRows: s.hashtags, width: UsualWidth(l.body)}
	if titles := slices.Concat(s.heading, l.titles); len(titles) > 0 {
		rows.skipThrough = titles[len(titles)-1].line
		b.Noticef("Skipped %s above the table, starting with %s.", words.Count(len(titles), "line", "lines"), cell.Quote(titles[0].text))
	}
	if l.header != nil {
		rows.skipThrough = max(rows.skipThrough, l.header.line)
		if !l.commented {
			// CSV has no comments, so below its header "#go" is more likely a name.
			rows.header, rows.markedRows = l.header.text, s.hashtags || !s.spaced() && !s.commentedOut && b.Options.Comments != builder.Yes
			rows.width = max(rows.width, len(l.names))
		}
	}
	if l.doubtful {
		assumef(b, "Line %d (%s) was read as a header. If it is data, set the header to no (--header no).", l.header.line, cell.Quote(l.header.text))
	}
	return rows
}

// all yields each row's cells, without empty ones at the end.
func (rows *rowReader) all(yield func(cells [][]byte) bool) {
	b, afterBlank := rows.builder, false
	for line, ok := b.NextLine(); ok; line, ok = b.NextLine() {
		if b.Buffered() < footSize {
			line = bytes.Clone(line)
			rows.atFoot, b.Current = nothingBelow(b.Input), line
		}
		bare := cell.Trim(line)
		switch {
		case b.Line <= rows.skipThrough || b.Line == rows.sample.underline:
		case rows.boxed && !bytes.ContainsRune(bare, '|'):
			if rule.Match(bare) {
				continue
			}
			rows.skipBelowBox()
		case len(bare) == 0:
			afterBlank = true
		case rows.boxed && rule.Match(bare), !rows.boxed && source.IsComment(bare) && rows.skipsComment(bare):
		case string(bare) == rows.header:
			rows.headers.Add(bare, b.Line)
		case afterBlank && rows.atFoot && footnote.Match(bare):
			rows.footnotes.Add(bare, b.Line)
		default:
			rows.quotedAbove = rows.quoted
			cells := rows.Split(line)
			if rows.sample.kept != nil {
				// Cells beyond the sample's width stay, so that the row is refused.
				cells = append(selectCells(cells, rows.sample.kept), cells[min(rows.sample.wholeWidth, len(cells)):]...)
			}
			if cells = WithoutEmptyTail(cells); afterBlank && rows.startsAnotherTable(cells) {
				b.Failf("a second table starts here; save each in a file or a sheet of its own, and give one of vertices as the vertex table (--nodes)")
			} else if afterBlank = len(cells) == 0; !afterBlank && !yield(cells) {
				return
			}
		}
	}
	rows.finish()
}

// skipBelowBox passes over the text that follows a drawn table.
func (rows *rowReader) skipBelowBox() {
	b, end := rows.builder, rows.builder.Line-1
	for line, ok := b.NextLine(); ok; line, ok = b.NextLine() {
		if bytes.ContainsRune(line, '|') {
			b.Noticef("Read the first table, which ends on line %d, and nothing below it.", end)
		}
	}
}

// skipsComment decides on a line that starts like a comment, and counts the doubtful ones.
func (rows *rowReader) skipsComment(line []byte) bool {
	b := rows.builder
	if !isComment(line, b.Options.Comments) {
		return false
	}
	if !isMarked(line) || b.Options.Comments != builder.Auto {
		return !isMarked(line) || b.Options.Comments == builder.Yes
	}
	rows.cut(line)
	switch fits := len(rows.Cells) == rows.width || len(WithoutEmptyTail(rows.Cells)) == rows.width; {
	case rows.markedRows && (fits || len(rows.Cells) > 1):
		rows.marked.Add(line, b.Line)
		return false
	case fits:
		if rows.commentedOut.Add(line, b.Line); len(rows.doubtful) < SampleRows {
			rows.doubtful = append(rows.doubtful, newRow(cutLine(line[:min(len(line), 4096)], rows.Dialect), b.Line, nil))
		}
	}
	return true
}

// finish judges the skipped comments again, now that every id is known, and adds notices.
func (rows *rowReader) finish() {
	b := rows.builder
	if rows.commentedOut.Count > 0 {
		described := rows.commentedOut.Describe("comment that looks like a row", "comments that look like rows")
		if b.Options.Format != EdgeList && !b.ReadingNodes && judgeMarks(rows.doubtful, rows.sample, func(id string) bool { return b.Find([]byte(id)) >= 0 }) >= possible {
			b.Ask("the file has "+described, builder.Choose("as rows whose ids start with # or %", "comments", "no"), builder.Choose("as comments", "comments", "yes"))
		}
		b.Noticef("Skipped %s. If an id starts with # or %%, set comments to no (--comments no).", described)
	}
	if rows.marked.Count > 0 {
		assumef(b, "Read %s as data. To skip such lines, set comments to yes (--comments yes).", rows.marked.Describe("row that starts like a comment", "rows that start like comments"))
	}
	if rows.footnotes.Count > 0 {
		b.Noticef("Skipped %s below the table.", rows.footnotes.Describe("note", "notes"))
	}
	if rows.headers.Count > 0 {
		b.Noticef("Skipped %s.", rows.headers.Describe("repeat of the header", "repeats of the header"))
	}
}
