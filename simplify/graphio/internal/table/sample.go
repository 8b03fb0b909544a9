package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

const (
	SampleRows = 1000
	maxTitles  = 30
)

// A Sample is the start of a table, from which to judge how to read all of it.
type Sample struct {
	Dialect
	comments []row // those above the first row, without their marks
	Rows     []row
	complete bool // whether the table has no more rows
	// skipThrough is the last line of a "sep=" directive or of the text above a drawn table, or 0.
	skipThrough int
	// hashtags says that a line which starts like a comment may be a row.
	hashtags bool
	// commentedOut says that such lines are rows that someone has switched off.
	commentedOut bool
	// inDocument says that a drawn table has a paragraph above it.
	inDocument bool
	heading    []row // text above the table, which Rows lacks
	underline  int   // the line of dashes below the header, or 0
	// kept lists the columns that Rows holds, if not all wholeWidth, and otherColumns names the rest.
	kept         []int
	wholeWidth   int
	otherColumns []string
}

type row struct {
	cells []string // without empty ones at the end
	width int      // with them
	line  int      // the last, if a quoted cell spans several
	text  string
	// afterBlank says that an empty row parts it from an earlier one.
	afterBlank bool
}

func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

func (r row) filled() int { return count(r.cells, func(cell string) bool { return cell != "" }) }

// SampleText samples the builder's text, with the separator that fits it.
func SampleText(b *builder.Builder) *Sample {
	h := b.PeekHead()
	d := sniffDialect(b, h)
	d.backslashes = escapesQuotes(h.Text, d)
	return TakeSample(b, h, d)
}

// TakeSample cuts the head into rows without consuming it.
func TakeSample(b *builder.Builder, h source.Head, d Dialect) *Sample {
	s := &Sample{Dialect: d, hashtags: b.Options.Comments == builder.No || b.Options.Comments == builder.Auto && hasHashtags(h.Text, d)}
	marked := s.fill(b, h)
	if b.Options.Comments == builder.Auto && b.Options.Format != EdgeList && len(marked) > 0 {
		ends := valuesOf(s.Rows, 0, 2)
		switch judgeMarks(marked, s, ends.has) {
		case clear:
			s = &Sample{Dialect: d, hashtags: true}
			s.fill(b, h)
		case against:
			s.commentedOut = true
		}
	}
	s.dropHeading()
	return s
}

// fill reads the first rows, and returns the comments that could be rows too.
func (s *Sample) fill(b *builder.Builder, h source.Head) (marked []row) {
	in := source.TextInput(h.Text)
	in.Line, in.SkipBadRows, s.complete = b.Line, true, h.Complete
	split, above, blank := NewSplitter(in, s.Dialect), row{}, false
	for line, ok := in.NextLine(); ok; line, ok = in.NextLine() {
		if len(s.Rows) == SampleRows {
			s.complete = false
			break
		}
		bare := cell.Trim(line)
		switch {
		case s.boxed && len(s.Rows) == 0: // the header is the line above the first rule
			if rule.Match(bare) && strings.Contains(above.text, "|") {
				if len(above.cells) == 0 {
					above.cells = []string{""} // Markdown needs a header, so a table without one has it empty
				}
				s.Rows, s.skipThrough = []row{above}, above.line-1
			}
			s.inDocument = s.inDocument || len(s.Rows) == 0 && len(bytes.Fields(bare)) > 3 && !bytes.ContainsAny(bare, "|#")
			above = newRow(cutLine(bare, s.Dialect), in.Line, bare)
		case s.boxed && rule.Match(bare):
		case s.boxed && !bytes.ContainsRune(bare, '|'):
			return nil
		case len(s.Rows) == 0 && separatorLine.Match(bare):
			s.skipThrough = in.Line
		case !s.boxed && isComment(bare, b.Options.Comments) && !(s.hashtags && isMarked(bare)):
			if isMarked(bare) && len(marked) < SampleRows {
				marked = append(marked, newRow(cutLine(bare, s.Dialect), in.Line, bare))
			}
			if text := cell.Trim(bytes.TrimLeft(bare, "#%/")); len(s.Rows) == 0 {
				s.comments = append(s.comments[:min(len(s.comments), SampleRows)], newRow(cutLine(text, s.Dialect), in.Line, text))
			}
		default:
			next := newRow(ToStrings(split.Split(line)), in.Line, bare)
			switch next.afterBlank = blank; {
			case len(next.cells) == 0:
				blank = len(s.Rows) > 0
			case len(s.Rows) == 1 && split.quoted == 0 && isUnderline(next.cells):
				s.underline = next.line
			case blank && footnote.Match(bare) && nothingBelow(in):
			default:
				s.Rows, blank = append(s.Rows, next), false
			}
		}
	}
	return marked
}

func newRow(cells []string, line int, text []byte) row {
	return row{cells: WithoutEmptyTail(cells), width: len(cells), line: line, text: string(text)}
}

// UsualWidth returns the commonest number of cells above 1, and the least if
// several are. It is 1 if no row has more.
func UsualWidth(rows []row) int {
	counts, best := map[int]int{}, 1
	for _, r := range rows {
		if width := len(r.cells); width > 1 {
			if counts[width]++; counts[width] > counts[best] || counts[width] == counts[best] && width < best {
				best = width
			}
		}
	}
	return best
}

func widest(rows []row) (width int) {
	for _, r := range rows {
		width = max(width, r.width)
	}
	return width
}

// A valueSet counts the values in some cells.
type valueSet map[string]int

// valuesOf collects the cells from column first up to, but without, column end.
func valuesOf(rows []row, first, end int) valueSet {
	values := valueSet{}
	for _, r := range rows {
		for _, cell := range r.cells[min(first, len(r.cells)):min(end, len(r.cells))] {
			if cell != "" {
				values[cell]++
			}
		}
	}
	return values
}

const lastColumn = 1 << 30

func columnOf(rows []row, i int) valueSet { return valuesOf(rows, i, i+1) }

func (s valueSet) count(matches func(string) bool) (n int) {
	for value := range s {
		if matches(value) {
			n++
		}
	}
	return n
}

func (s valueSet) has(value string) bool { return s[value] > 0 }

func (s valueSet) shared(other valueSet) int { return s.count(other.has) }

func (s valueSet) all(matches func(string) bool) bool {
	for value := range s {
		if !matches(value) {
			return false
		}
	}
	return true
}

// numeric reports whether nearly all the values are numbers, and some are.
func (s valueSet) numeric() bool {
	numbers := s.count(cell.IsNumber)
	return numbers > 0 && len(s)-numbers-s.count(cell.IsBlank) <= len(s)/20
}

func every[T any](items []T, matches func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !matches(item) })
}

// countsRows reports whether a column rises by one from 0 or 1, like an index.
func countsRows(rows []row, column int) bool {
	for i, r := range rows {
		start, _ := cell.Natural(rows[0].cell(column))
		if n, ok := cell.Natural(r.cell(column)); !ok || start > 1 || n != start+i {
			return false
		}
	}
	return len(rows) > 1
}

// overlap counts the values that two columns share, as the ends of edges do. A
// column that merely repeats the other shares none.
func overlap(rows []row, i, j int) int {
	if 2*loops(rows, i, j) > len(rows) {
		return 0
	}
	return columnOf(rows, i).shared(columnOf(rows, j))
}

// loops counts the rows that have one value in both columns.
func loops(rows []row, i, j int) int {
	return count(rows, func(r row) bool { return r.cell(i) == r.cell(j) })
}

// likeness is the Jaccard index of two columns' values.
func likeness(rows []row, i, j int) float64 {
	shared := overlap(rows, i, j)
	return float64(shared) / float64(max(1, len(columnOf(rows, i))+len(columnOf(rows, j))-shared))
}

// Size estimates the sample's memory in bytes.
func (s *Sample) Size() (size int) {
	for _, r := range s.Rows {
		size += 2*len(r.text) + 16*r.width
	}
	return size
}
