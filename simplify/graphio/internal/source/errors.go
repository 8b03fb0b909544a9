package source

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A Fault is the first failure of an [Input].
type Fault struct {
	Name   string
	Line   int // 0 for a fault of the whole file
	Text   string
	Err    error
	BadRow bool // whether SkipBadRows would have passed over it
}

// Limits mirrors graphio.Limits, which documents the fields.
type Limits struct {
	UnpackedBytes                     int64
	LineBytes, Depth, Vertices, Edges int
}

// DefaultLimits returns limits under which a refusal takes less than 2 GiB.
func DefaultLimits() Limits {
	return Limits{UnpackedBytes: 1 << 30, LineBytes: 16 << 20, Depth: 200, Vertices: 5_000_000, Edges: 20_000_000}
}

func (l Limits) OrDefault() Limits {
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

	excess string // what exceeded the limit
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s, the limit set by --%s", e.excess, e.Limit)
}

func IsLimit(err error) bool {
	_, ok := errors.AsType[*LimitError](err)
	return ok
}

func (l Limits) UnpackedError(what string) error {
	return &LimitError{"max-unpacked", l.UnpackedBytes, what + " more than " + words.Bytes(l.UnpackedBytes)}
}

func (l Limits) LineError(what string) error {
	return &LimitError{"max-line", int64(l.LineBytes), what + " is longer than " + words.Bytes(int64(l.LineBytes))}
}

func (l Limits) depthError() error {
	return &LimitError{"max-depth", int64(l.Depth), "the file nests deeper than " + words.Count(l.Depth, "level", "levels")}
}

func (l Limits) VerticesError(verb string) error {
	return &LimitError{"max-vertices", int64(l.Vertices), "the file " + verb + " more than " + VertexCount(l.Vertices)}
}

func (l Limits) EdgesError(verb string) error {
	return &LimitError{"max-edges", int64(l.Edges), "the file " + verb + " more than " + EdgeCount(l.Edges)}
}

func VertexCount(n int) string { return words.Count(n, "vertex", "vertices") }

func EdgeCount(n int) string { return words.Count(n, "edge", "edges") }

// A Tally counts occurrences of one anomaly, and keeps the first as an example for a notice.
type Tally struct {
	Count int
	First string
	line  int
}

func (t *Tally) Add(example []byte, line int) {
	if t.Count++; t.Count == 1 {
		t.First, t.line = cell.Quote(example), line
	}
}

// Describe writes, say, `3 rows (the first is "a", line 7)`.
func (t *Tally) Describe(one, many string) string {
	example := t.First
	if t.Count > 1 {
		example = "the first is " + example
	}
	if t.line > 0 {
		example += ", line " + strconv.Itoa(t.line)
	}
	return words.Count(t.Count, one, many) + " (" + example + ")"
}
