package graphio

import (
	"errors"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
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
	// Err is the cause, which may be a [*LimitError] or a [*Question].
	Err error
	// BadRow says that [Options.SkipBadRows] would read on past this line.
	BadRow bool
}

// A Question is the cause of an [Error] if the file allows several readings. Its Doubt says what
// is unclear, and its Choices are the readings.
type Question = builder.Question

// A Choice is one answer to a [Question]. It has a Label, and the Settings to pass to [Options.Set].
type Choice = builder.Choice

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
func DefaultLimits() Limits { return Limits(source.DefaultLimits()) }

// A LimitError reports input past one of the [Limits].
type LimitError struct {
	// Limit is the flag that sets the limit: "max-unpacked", "max-line",
	// "max-depth", "max-vertices" or "max-edges".
	Limit string
	// Max is the limit's value.
	Max int64

	message string
}

func (e *LimitError) Error() string { return e.message }

// publicCause gives a limit's error the type that callers look for.
func publicCause(err error) error {
	if limit, ok := errors.AsType[*source.LimitError](err); ok {
		return &LimitError{limit.Limit, limit.Max, err.Error()}
	}
	return err
}
