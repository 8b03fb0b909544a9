package table

import (
	"bytes"
	"errors"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A Dialect is a way to cut lines into cells.
type Dialect struct {
	// Separator is a byte, or one of spaces and wideSpaces.
	Separator    byte
	SingleQuotes bool // whether they work like double quotes
}

const (
	Spaces     = ' ' // any run of spaces and tabs
	wideSpaces = 0   // the same but for a lone space, as between aligned columns
)

func (d Dialect) spaced() bool { return d.Separator == Spaces || d.Separator == wideSpaces }

// A Splitter cuts lines into trimmed cells. It follows RFC 4180, and takes a
// quote literally where that forbids one.
type Splitter struct {
	Dialect
	in       *source.Input
	Cells    [][]byte
	unquoted []byte // backs the quoted cells
	// hasDict says that the last cell is a Python dictionary, as NetworkX writes.
	hasDict bool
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
	// A quoted cell continues to the line that balances the quotes.
	first, text, row := s.in.Line, s.in.Excerpt(), bytes.Clone(line)
	for !s.spaced() && len(row) <= s.in.Limits.LineBytes {
		more, ok := s.in.NextLine()
		if !ok {
			break
		}
		row = append(append(row, '\n'), more...)
		if bytes.Count(more, []byte(`"`))%2 == 0 {
			continue
		}
		if s.cut(row) {
			return s.Cells
		}
		break
	}
	cause := errors.New("a quote opens here and never closes")
	if len(row) > s.in.Limits.LineBytes {
		cause = s.in.Limits.LineError("the quoted cell that opens here")
	}
	s.in.FailAt(first, text, cause)
	return nil
}

// cut fills s.cells, and reports false if a double quote is left open.
func (s *Splitter) cut(rest []byte) bool {
	s.Cells, s.unquoted, s.hasDict = s.Cells[:0], s.unquoted[:0], false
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
		case c == '"' || c == '\'' && s.SingleQuotes:
			var open bool
			if end, open = s.cutQuoted(rest); open && c == '"' {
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
		rest = rest[end+1:]
	}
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
		if i := bytes.IndexByte(text, s.Separator); i >= 0 {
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
func (s *Splitter) cutQuoted(text []byte) (end int, open bool) {
	start, mark := len(s.unquoted), text[0]
	for end = 1; ; end++ {
		length := bytes.IndexByte(text[end:], mark)
		if length < 0 {
			return -1, true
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
