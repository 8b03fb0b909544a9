package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A rowReader yields the rows of data in a table.
type rowReader struct {
	*Splitter
	builder     *builder.Builder
	skipThrough int
	header      string // its text, which concatenated files repeat
	// markedRows says that a row may start like a comment, if no space follows the mark.
	markedRows bool
	width      int // of most rows
}

// newRowReader prepares to read the data rows, with a notice of any titles above them.
func newRowReader(b *builder.Builder, s *Sample, l layout) *rowReader {
	rows := &rowReader{Splitter: NewSplitter(b.Input, s.Dialect), builder: b, skipThrough: s.skipThrough, markedRows: s.hashtags, width: UsualWidth(l.body)}
	if n := len(l.titles); n > 0 {
		rows.skipThrough = l.titles[n-1].line
		b.Noticef("Skipped %s above the table, starting with %s.", words.Count(n, "line", "lines"), cell.Quote(l.titles[0].text))
	}
	if l.header != nil {
		rows.skipThrough = max(rows.skipThrough, l.header.line)
		if !l.commented {
			// CSV has no comments, so below its header "#go" is more likely a name.
			rows.header, rows.markedRows = l.header.text, s.hashtags || !s.spaced()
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
	b := rows.builder
	var commentedOut, marked, headers source.Tally
	for line, ok := b.NextLine(); ok; line, ok = b.NextLine() {
		bare := cell.Trim(line)
		if b.Line <= rows.skipThrough || len(bare) == 0 {
			continue
		}
		if source.IsComment(bare) {
			if !rows.isMarkedRow(bare) {
				continue
			}
			if !rows.markedRows {
				commentedOut.Add(bare, b.Line)
				continue
			}
			marked.Add(bare, b.Line)
		}
		if string(bare) == rows.header {
			headers.Add(bare, b.Line)
		} else if cells := WithoutEmptyTail(rows.Split(line)); len(cells) > 0 && !yield(cells) {
			return
		}
	}
	if commentedOut.Count > 0 {
		b.Noticef("Skipped %s. To keep an id that starts with # or %%, put it in double quotes.", commentedOut.Describe("comment that looks like a row", "comments that look like rows"))
	}
	if marked.Count > 0 {
		b.Noticef("Read %s as data. To make a comment, put a space after the mark.", marked.Describe("row that starts like a comment", "rows that start like comments"))
	}
	if headers.Count > 0 {
		b.Noticef("Skipped %s.", headers.Describe("repeat of the header", "repeats of the header"))
	}
}

// isMarkedRow reports whether a line that starts like a comment has the form of a row.
func (rows *rowReader) isMarkedRow(line []byte) bool {
	if len(line) < 2 || strings.IndexByte(" \t#%", line[1]) >= 0 || line[0] == '/' {
		return false
	}
	rows.cut(line)
	return len(rows.Cells) == rows.width || len(WithoutEmptyTail(rows.Cells)) == rows.width || rows.markedRows && len(rows.Cells) > 1
}

// A columnStore puts a row's cells into attributes, which it adds as it needs them.
type columnStore struct {
	set        *builder.AttributeSet
	names      []string
	skip       []int // the columns of ids
	attributes []*builder.Attribute
	// unnamed gives the names of the first columns that have none.
	unnamed      []string
	decimalComma bool
}

func newColumnStore(set *builder.AttributeSet, s *Sample, l layout, skip ...int) *columnStore {
	if len(l.names) > 0 && indexName.MatchString(l.names[0]) && len(columnOf(l.body, 0)) == len(l.body) && columnOf(l.body, 0).all(cell.IsNatural) {
		skip = append(skip, 0)
	}
	store := &columnStore{set: set, names: l.names, skip: skip, decimalComma: s.Separator == ';'}
	store.grow(len(l.names))
	return store
}

func (c *columnStore) grow(width int) {
	for i := len(c.attributes); i < width && c.set.OK(); i++ {
		var a *builder.Attribute
		if !slices.Contains(c.skip, i) {
			name := "column " + strconv.Itoa(i+1)
			if i < len(c.names) && c.names[i] != "" {
				name = cell.UnescapeName(c.names[i], TableFields)
			} else if i >= len(c.names) && len(c.unnamed) > 0 {
				name, c.unnamed = c.unnamed[0], c.unnamed[1:]
			}
			if a = c.set.Named(name); a.Position > 0 {
				a = c.set.Fresh(name)
			}
			a.Position, a.DecimalComma = i+1, c.decimalComma
		}
		c.attributes = append(c.attributes, a)
	}
}

func (c *columnStore) store(row int32, cells [][]byte) {
	if len(cells) > len(c.attributes) {
		c.grow(len(cells))
	}
	for i, a := range c.attributes[:min(len(cells), len(c.attributes))] {
		if a != nil {
			a.Set(row, cells[i])
		}
	}
}

// CheckWidth refuses a row that is wider than the header: its cells have shifted.
func CheckWidth(b *builder.Builder, cells [][]byte, width int) {
	if len(cells) > width {
		b.Failf("the row has %d cells and the header only %d; a cell that holds the separator needs double quotes", len(cells), width)
	}
}
