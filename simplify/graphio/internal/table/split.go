package table

import (
	"bytes"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A Dialect is a way to cut lines into cells.
type Dialect struct {
	// Separator is a byte, or one of spaces and wideSpaces.
	Separator    byte
	SingleQuotes bool   // whether they work like double quotes
	long         string // the whole of a separator of several bytes
	backslashes  bool   // whether they escape a quote inside a quoted cell
	// boxed says that the table is drawn with bars and rules, as in Markdown and SQL shells.
	boxed bool
	// beforeRemark is the number of cells after which the rest of a line is one, or 0.
	beforeRemark int
	hardSpaces   bool // whether a no-break space separates like any other
}

const (
	Spaces     = ' ' // any run of spaces and tabs
	wideSpaces = 0   // the same but for a lone space, as between aligned columns
)

var noBreakSpace = []byte("\u00a0")

func (d Dialect) spaced() bool { return d.Separator == Spaces || d.Separator == wideSpaces }

// A Splitter cuts lines into trimmed cells. It follows RFC 4180, and takes a
// quote literally where that forbids one.
type Splitter struct {
	Dialect
	in       *source.Input
	Cells    [][]byte
	unquoted []byte // backs the quoted cells
	// hasDict says that the last cell is a Python dictionary, as NetworkX writes.
	hasDict  bool
	quoted   uint64 // a bit for each of the first 64 cells
	fellBack bool   // whether some cell needed the other way to escape a quote
	wasted   int    // bytes searched in vain for a closing quote
}

// Words returns a splitter for fields that are separated by white space.
func Words(in *source.Input) *Splitter { return NewSplitter(in, Dialect{Separator: Spaces}) }

func NewSplitter(in *source.Input, d Dialect) *Splitter { return &Splitter{Dialect: d, in: in} }

// Split returns the cells of the row that starts with the line just read. They
// are valid until the next read.
func (s *Splitter) Split(line []byte) [][]byte {
	if s.cut(line) {
		return s.Cells
	}
	row, text := append(bytes.Clone(line), '\n'), s.in.Excerpt()
	if !s.spaced() {
		more, lines := s.closingLines()
		if s.wasted += len(more); len(row)+len(more) > s.in.Limits.LineBytes+1 && !s.in.SkipBadRows || s.wasted > maxWasted {
			s.in.FailAt(s.in.Line, text, s.in.Limits.LineError("the quoted cell that opens here"))
			return nil
		}
		if lines > 0 && s.cut(append(row, more...)) {
			for range lines {
				s.in.NextLine()
			}
			s.wasted -= len(more)
			return s.Cells
		}
	}
	s.in.BadRowf("a quote opens here and never closes")
	return nil
}

// maxWasted keeps the time linear in a file with many stray quotes.
const maxWasted = 1 << 30

// closingLines looks ahead to the line that balances an open quote. It returns the text that
// it searched, and the number of lines or, if none closes the quote, 0.
func (s *Splitter) closingLines() (text []byte, lines int) {
	for size, start := 1<<10, 0; ; {
		text = s.in.Ahead(size)
		line, _, ended := bytes.Cut(text[start:], []byte("\n"))
		switch more := len(text) == size; {
		case !ended && more && size <= s.in.Limits.LineBytes:
			size *= 2
		case (ended || !more) && s.countQuotes(line)%2 == 1:
			return text[:start+len(line)], lines + 1
		case !ended:
			return text, 0
		default:
			start, lines = start+len(line)+1, lines+1
		}
	}
}

func (s *Splitter) countQuotes(line []byte) int {
	if s.backslashes {
		return bytes.Count(line, []byte(`"`)) - bytes.Count(line, []byte(`\"`))
	}
	return bytes.Count(line, []byte(`"`))
}

// isQuoted reports whether cell i of the last row had quotes, which make it text whatever it says.
func (s *Splitter) isQuoted(i int) bool { return s.quoted>>i&1 != 0 }

// cut fills s.cells, and reports false if a double quote is left open.
func (s *Splitter) cut(rest []byte) bool {
	s.Cells, s.unquoted, s.hasDict, s.quoted = s.Cells[:0], s.unquoted[:0], false, 0
	if s.boxed {
		s.cutBoxed(rest)
		return true
	}
	if s.hardSpaces {
		rest = bytes.ReplaceAll(rest, noBreakSpace, []byte(" "))
	}
	if s.cutPlain(rest) {
		return true
	}
	s.Cells = s.Cells[:0]
	spaced := s.spaced()
	for {
		rest = s.skipPadding(rest)
		if len(rest) == 0 {
			if !spaced {
				s.Cells = append(s.Cells, nil)
			}
			return true
		}
		end := -1
		switch c := rest[0]; {
		case s.beforeRemark > 0 && len(s.Cells) == s.beforeRemark:
			s.Cells = append(s.Cells, cell.Trim(rest))
			return true
		case c == '"' || c == '\'' && s.SingleQuotes:
			var open bool
			// Where one way to escape a quote gives no cell, the other may.
			if end, open = s.cutQuoted(rest, s.backslashes); end < 0 && !open && bytes.Contains(rest[:min(len(rest), 1024)], []byte(`\"`)) {
				end, _ = s.cutQuoted(rest, !s.backslashes)
				s.fellBack = s.fellBack || end >= 0
			}
			if end < 0 && open && c == '"' {
				return false
			}
		case c == '{' && len(s.Cells) == 2 && isDict(cell.Trim(rest)):
			s.Cells, s.hasDict = append(s.Cells, cell.Trim(rest)), true
			return true
		case c == '(' && spaced: // a tuple, as NetworkX names the vertices of a grid
			if i := bytes.IndexByte(rest[:min(len(rest), 80)], ')'); i > 0 && s.cellEnd(rest[i:]) == 1 {
				end = i + 1
				s.Cells = append(s.Cells, rest[:end])
			}
		case c == '#' && spaced && len(s.Cells) >= 2 && s.cellEnd(rest) == 1:
			return true // a comment after the cells
		}
		if end < 0 {
			end = s.cellEnd(rest)
			s.Cells = append(s.Cells, cell.Trim(rest[:end]))
		}
		if end == len(rest) {
			return true
		}
		rest = rest[end+max(1, len(s.long)):]
	}
}

// plainBytes marks the bytes that are never padding and never open a quote, a tuple or a comment.
var plainBytes = func() (plain [256]bool) {
	for c := byte('!'); c <= '~'; c++ {
		plain[c] = strings.IndexByte(`"'{(#`, c) < 0
	}
	return plain
}()

// cutPlain is cut in one pass, for the usual line: plain cells with one separator between
// them. It reports false for any other.
func (s *Splitter) cutPlain(line []byte) bool {
	if s.long != "" || s.Separator == wideSpaces || s.beforeRemark > 0 {
		return false
	}
	separator, cells, start := s.Separator, s.Cells, 0
	for i, c := range line {
		if c == separator && i > start {
			cells, start = append(cells, line[start:i]), i+1
		} else if c == separator || !plainBytes[c] {
			return false
		}
	}
	s.Cells = append(cells, line[start:])
	return start < len(line)
}

// cutBoxed cuts a row of a drawn table, which has no quotes and writes a bar in a cell as "\|".
func (s *Splitter) cutBoxed(line []byte) {
	const escapedBar = "\x00"
	line = bytes.ReplaceAll(cell.Trim(line), []byte(`\|`), []byte(escapedBar))
	for text := range bytes.SplitSeq(bytes.TrimSuffix(bytes.TrimPrefix(line, []byte("|")), []byte("|")), []byte("|")) {
		s.Cells = append(s.Cells, withoutEmphasis(cell.Trim(bytes.ReplaceAll(text, []byte(escapedBar), []byte("|")))))
	}
}

// withoutEmphasis removes Markdown's marks for bold or code around a whole cell.
func withoutEmphasis(text []byte) []byte {
	for _, mark := range [][]byte{[]byte("**"), []byte("`")} {
		if len(text) > 2*len(mark) && bytes.HasPrefix(text, mark) && bytes.HasSuffix(text, mark) && bytes.Count(text, mark) == 2 {
			text = text[len(mark) : len(text)-len(mark)]
		}
	}
	return text
}

func (s *Splitter) skipPadding(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s.Separator != '\t') {
		text = text[1:]
	}
	return text
}

// cellEnd returns the place of the next separator, or the text's length.
func (s *Splitter) cellEnd(text []byte) int {
	if !s.spaced() {
		i := bytes.IndexByte(text, s.Separator)
		if s.long != "" {
			i = bytes.Index(text, []byte(s.long))
		}
		if i >= 0 {
			return i
		}
		return len(text)
	}
	for i, c := range text {
		if c == '\t' || c == ' ' && (s.Separator == Spaces || i+1 < len(text) && text[i+1] == ' ') {
			return i
		}
	}
	return len(text)
}

// cutQuoted adds the quoted cell at the start of text, and returns the place of
// the separator after it. It returns -1 if the quotes do not enclose a cell.
func (s *Splitter) cutQuoted(text []byte, backslashes bool) (end int, open bool) {
	start, mark, next := len(s.unquoted), text[0], 0 // next is the index of the next mark
	for end = 1; ; end++ {
		if end > next {
			next = end + bytes.IndexByte(text[end:], mark)
		}
		length := next - end
		if length < 0 {
			return -1, true
		}
		if backslashes {
			if i := bytes.IndexByte(text[end:end+length], '\\'); i >= 0 {
				s.unquoted = append(s.unquoted, text[end:end+i]...)
				if end += i + 1; text[end] != mark && text[end] != '\\' {
					s.unquoted = append(s.unquoted, '\\')
				}
				s.unquoted = append(s.unquoted, text[end])
				continue
			}
		}
		s.unquoted = append(s.unquoted, text[end:end+length]...)
		if end += length + 1; end == len(text) || text[end] != mark {
			break
		}
		s.unquoted = append(s.unquoted, mark)
	}
	junk := s.cellEnd(text[end:])
	if len(cell.Trim(text[end:end+junk])) > 0 {
		// If they span lines, the two quotes are unrelated.
		return -1, bytes.IndexByte(text[:end], '\n') >= 0
	}
	value := s.unquoted[start:]
	if len(value) > 0 && value[0] == '\'' && NeedsApostrophe(string(value)) {
		value = value[1:]
	} else {
		value = cell.Trim(value)
	}
	s.quoted |= 1 << len(s.Cells)
	s.Cells = append(s.Cells, value)
	return end + junk, false
}

// WithoutEmptyTail drops the empty cells that spreadsheets pad rows with.
func WithoutEmptyTail[T string | []byte](cells []T) []T {
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// NeedsApostrophe reports whether a spreadsheet would run the text as a formula, or a reader
// trim it. Leading apostrophes are ignored, so that reading can always remove exactly one.
func NeedsApostrophe(text string) bool {
	bare := strings.TrimLeft(text, "'")
	isFormula := bare != "" && strings.ContainsAny(bare[:1], "=+-@\r") && (!cell.IsNumber(bare) || strings.ContainsAny(bare, ",Ii"))
	return isFormula || len(cell.Trim([]byte(bare))) < len(bare)
}
