// Package cell interprets single values: numbers, missing-value marks, colours
// and names. All formats share it, so a value means the same in each.
package cell

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ReservedPrefix goes before an attribute's name where a format uses that name
// for a field of its own. Reading takes it off again.
const ReservedPrefix = "attr:"

func isReserved(name string, reserved []string) bool {
	for strings.HasPrefix(name, ReservedPrefix) {
		name = name[len(ReservedPrefix):]
	}
	return slices.Contains(reserved, name)
}

func EscapeName(name string, reserved []string) string {
	if isReserved(name, reserved) {
		return ReservedPrefix + name
	}
	return name
}

func UnescapeName(name string, reserved []string) string {
	if rest, ok := strings.CutPrefix(name, ReservedPrefix); ok && isReserved(rest, reserved) {
		return rest
	}
	return name
}

// Shorten cuts text to about most bytes, between characters.
func Shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	for most > 0 && !utf8.RuneStart(text[most]) {
		most--
	}
	return text[:most] + "…"
}

// Quote shortens and quotes input for a message.
func Quote[T string | []byte](text T) string {
	return strconv.Quote(Shorten(string(text[:min(len(text), 61)]), 60))
}

func List[T ~string](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = Printable(string(item))
	}
	return strings.Join(texts, ", ")
}

// Printable replaces control characters, so that input cannot inject terminal escapes.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return utf8.RuneError
		}
		return c
	}, text)
}

// Trim removes the space around a cell, with the no-break spaces and stray
// byte-order marks that pasting and joining files leave behind.
func Trim(text []byte) []byte {
	if n := len(text); n == 0 || text[0]-'!' < 0x5f && text[n-1]-'!' < 0x5f {
		return text
	}
	return bytes.Trim(text, " \t\n\u00a0\u200b\u3000\ufeff")
}

func WordSet(words string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(words) {
		set[word] = true
	}
	return set
}

// CutWord cuts off the first word, which may be in double quotes.
func CutWord(line []byte) (word, rest []byte) {
	if len(line) > 0 && line[0] == '"' {
		if word, rest, ok := bytes.Cut(line[1:], []byte(`"`)); ok && (len(rest) == 0 || rest[0] == ' ' || rest[0] == '\t') {
			return word, Trim(rest)
		}
	}
	if end := bytes.IndexAny(line, " \t"); end >= 0 {
		return line[:end], Trim(line[end:])
	}
	return line, nil
}

func Unquote(text []byte) []byte {
	if word, rest := CutWord(text); len(rest) == 0 {
		return word
	}
	return text
}

var timestamp = regexp.MustCompile(`^(\d{4}[-/]\d\d[-/]\d\d|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d(:\d\d|$))`)

// IsTime reports whether text starts with a date or a time of day.
func IsTime(text string) bool { return timestamp.MatchString(text) }
