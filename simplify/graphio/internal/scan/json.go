package scan

import (
	"bytes"
	"encoding/json"
	"iter"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A JSON streams JSON (RFC 8259). Unlike encoding/json it knows the
// line, and takes what Python and people add: NaN, Infinity, comments and
// trailing commas.
type JSON struct {
	*source.Input
	depth int
}

type Kind byte

const (
	Null    Kind = iota
	Literal      // a number or a boolean
	String
	Nested // an array or an object, as compact JSON
)

var (
	jsonStringBytes = source.BytesExcept("\"\\\n")
	jsonWordBytes   = source.BytesExcept(" \t\n,:[]{}\"/")
)

// items steps through an array or an object; the loop's body reads each item.
func (s *JSON) items(opening, closing string) iter.Seq[int] {
	return func(yield func(int) bool) {
		if s.SkipComments(); !s.Skip(opening) {
			s.Unexpected(strconv.Quote(opening))
			return
		}
		s.depth++
		defer func() { s.depth-- }()
		for i := 0; s.CheckDepth(s.depth); i++ {
			if s.SkipComments(); s.Skip(closing) || !yield(i) {
				return
			}
			if s.SkipComments() != int(closing[0]) && !s.Skip(",") {
				s.Unexpected(`"," or "` + closing + `"`)
			}
		}
	}
}

func (s *JSON) Elements() iter.Seq[int] { return s.items("[", "]") }

// Members yields an object's keys; the loop's body reads each value.
func (s *JSON) Members() iter.Seq[string] {
	return func(yield func(string) bool) {
		var buffer [64]byte
		for range s.items("{", "}") {
			key := string(s.appendString(buffer[:0]))
			if s.SkipComments(); !s.Skip(":") {
				s.Unexpected(`":"`)
			}
			if s.SkipComments(); !s.OK() || !yield(key) {
				return
			}
		}
	}
}

// AppendValue reads any value and appends its text.
func (s *JSON) AppendValue(text []byte) ([]byte, Kind) {
	switch s.SkipComments() {
	case '"':
		return s.appendString(text), String
	case '[', '{':
		return s.appendCompact(text), Nested
	}
	start := len(text)
	text = s.AppendWhile(text, jsonWordBytes)
	switch word := text[start:]; string(word) {
	case "":
		s.Unexpected("a value")
	case "null", "NaN":
		return text[:start], Null
	case "true", "false", "Infinity", "-Infinity":
	default:
		if _, whole := cell.Natural(word); !whole && !cell.IsNumber(string(word)) {
			s.Failf("%s is not a JSON value; text needs double quotes", cell.Quote(word))
		}
	}
	return text, Literal
}

func (s *JSON) appendCompact(text []byte) []byte {
	switch s.SkipComments() {
	case '"':
		return s.CheckLength(AppendString(text, string(s.appendString(nil))))
	case '[':
		text = append(text, '[')
		for range s.Elements() {
			text = append(s.appendCompact(text), ',')
		}
		return s.CheckLength(append(bytes.TrimSuffix(text, []byte(",")), ']'))
	case '{':
		text = append(text, '{')
		for key := range s.Members() {
			text = append(AppendString(text, key), ':')
			text = append(s.appendCompact(text), ',')
		}
		return s.CheckLength(append(bytes.TrimSuffix(text, []byte(",")), '}'))
	}
	text, kind := s.AppendValue(text)
	if kind == Null {
		return s.CheckLength(append(text, "null"...))
	}
	return text
}

// SkipValue reads a value of any size and keeps nothing.
func (s *JSON) SkipValue() {
	switch s.SkipComments() {
	case '[':
		for range s.Elements() {
			s.SkipValue()
		}
	case '{':
		for range s.Members() {
			s.SkipValue()
		}
	default:
		s.AppendValue(nil)
	}
}

func (s *JSON) appendString(text []byte) []byte {
	if !s.Skip(`"`) {
		s.Unexpected("a name in double quotes")
	}
	for s.OK() {
		text = s.AppendWhile(text, jsonStringBytes)
		switch s.Next() {
		case '"':
			return text
		case '\\':
			text = utf8.AppendRune(text, s.escape())
		case '\n':
			s.Failf("a string has no closing quote")
		default:
			s.FailCut("inside a string")
		}
	}
	return text
}

// escape reads what follows a backslash.
func (s *JSON) escape() rune {
	c := s.Next()
	if i := bytes.IndexByte([]byte(`"\/bfnrt`), byte(c)); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i])
	}
	if c != 'u' {
		s.Failf(`a string has an unknown escape; write a backslash as \\`)
		return 0
	}
	first := s.codeUnit()
	if utf16.IsSurrogate(first) && s.Skip(`\u`) {
		return utf16.DecodeRune(first, s.codeUnit())
	}
	return first
}

func (s *JSON) codeUnit() rune {
	digits := string(s.Ahead(4))
	unit, err := strconv.ParseUint(digits, 16, 16)
	if err != nil || len(digits) < 4 || !s.Skip(digits) {
		s.Failf(`\u in a string needs four hexadecimal digits`)
	}
	return rune(unit)
}

func AppendString(out []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' {
			escaped, _ := json.Marshal(text) // a string always marshals
			return append(out, escaped...)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}
