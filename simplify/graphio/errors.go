package graphio

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gatemap/gatemap/simplify/internal/words"
)

// An Error says why a file could not be read, and where.
type Error struct {
	Name string
	// Line counts from 1, and is 0 if the fault lies in no one line. In a
	// spreadsheet it is the row.
	Line int
	// Text is the line, or the part of a long line around the fault.
	Text string
	// Table is set if the input had been recognised as a table.
	Table *Table
	// Err is the cause, which may be a [*LimitError].
	Err error
}

func (e *Error) Error() string {
	var place []string
	if e.Name != "" {
		place = append(place, e.Name)
	}
	if e.Line > 0 {
		place = append(place, "line "+strconv.Itoa(e.Line))
	}
	message := e.Err.Error()
	if len(place) > 0 {
		message = strings.Join(place, ", ") + ": " + message
	}
	if e.Text != "" {
		message += ". The line reads " + strconv.Quote(e.Text)
	}
	return message
}

func (e *Error) Unwrap() error { return e.Err }

// Limits bound what one file may cost. A field left at zero takes its default.
type Limits struct {
	// UnpackedBytes bounds a file's size after decompression. It also bounds the
	// memory that ids and attributes take, or 64 MiB does if that is more.
	UnpackedBytes int64
	// LineBytes bounds a line, or one value in formats where lines mean nothing.
	LineBytes int
	// Depth bounds nesting in XML, JSON, GML and DOT.
	Depth int
	// Vertices and Edges bound the counts before loops and repeats are dropped.
	Vertices, Edges int
}

// DefaultLimits returns limits under which a refusal takes less than 2 GiB.
func DefaultLimits() Limits {
	return Limits{UnpackedBytes: 1 << 30, LineBytes: 16 << 20, Depth: 200, Vertices: 5_000_000, Edges: 20_000_000}
}

func (l Limits) orDefault() Limits {
	d := DefaultLimits()
	return Limits{
		UnpackedBytes: limitOr(l.UnpackedBytes, d.UnpackedBytes, 1<<60),
		LineBytes:     limitOr(l.LineBytes, d.LineBytes, 1<<30),
		Depth:         limitOr(l.Depth, d.Depth, 100_000), // the parsers recurse
		Vertices:      limitOr(l.Vertices, d.Vertices, 1<<31-2),
		Edges:         limitOr(l.Edges, d.Edges, 1<<30-1),
	}
}

func limitOr[N int | int64](chosen, fallback, ceiling N) N {
	if chosen <= 0 {
		return fallback
	}
	return min(chosen, ceiling)
}

// A LimitError reports input past one of the [Limits].
type LimitError struct {
	// Limit is the flag that sets the limit: "max-unpacked", "max-line",
	// "max-depth", "max-vertices" or "max-edges".
	Limit string
	// Max is the limit's value.
	Max int64

	excess string // what went past it
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s, the limit set by --%s", e.excess, e.Limit)
}

func isLimit(err error) bool {
	_, ok := errors.AsType[*LimitError](err)
	return ok
}

func (l Limits) unpackedError(what string) error {
	return &LimitError{"max-unpacked", l.UnpackedBytes, what + " more than " + words.Bytes(l.UnpackedBytes)}
}

func (l Limits) lineError(what string) error {
	return &LimitError{"max-line", int64(l.LineBytes), what + " is longer than " + words.Bytes(int64(l.LineBytes))}
}

func (l Limits) depthError() error {
	return &LimitError{"max-depth", int64(l.Depth), "the file nests deeper than " + words.Count(l.Depth, "level", "levels")}
}

func (l Limits) verticesError(verb string) error {
	return &LimitError{"max-vertices", int64(l.Vertices), "the file " + verb + " more than " + vertexCount(l.Vertices)}
}

func (l Limits) edgesError(verb string) error {
	return &LimitError{"max-edges", int64(l.Edges), "the file " + verb + " more than " + edgeCount(l.Edges)}
}

func vertexCount(n int) string { return words.Count(n, "vertex", "vertices") }
func edgeCount(n int) string   { return words.Count(n, "edge", "edges") }

// shorten cuts text to about most bytes, between characters.
func shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	for most > 0 && !utf8.RuneStart(text[most]) {
		most--
	}
	return text[:most] + "…"
}

// quote sets a piece of the input in a message.
func quote[T string | []byte](text T) string {
	return strconv.Quote(shorten(string(text[:min(len(text), 61)]), 60))
}

func list[T ~string](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = printable(string(item))
	}
	return strings.Join(texts, ", ")
}

// printable keeps a name from the input from steering a terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return utf8.RuneError
		}
		return c
	}, text)
}
