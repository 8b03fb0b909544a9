// Package source turns a file into text: it unpacks archives, decodes character
// encodings, enforces the size limits and records where reading failed.
package source

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// An Input is decoded text, read by line or by byte, with its line number. Its error is
// sticky, like a bufio.Scanner's: after the first failure it reports the end of the text, so
// parsers need no check at every step.
type Input struct {
	Name    string
	Limits  Limits
	Err     *Fault
	Notices []string
	// SkipBadRows makes BadRowf record a row in Skipped, and go on.
	SkipBadRows bool
	Skipped     Skipped
	Context     context.Context
	layers      int // open compression and archive layers

	source    io.Reader // nil once it has ended
	sourceErr error     // how it ended, reported when the text before it is used up
	buffer    []byte
	pos       int
	Line      int    // of the last byte read
	LineEnded bool   // whether that byte was a newline
	Current   []byte // the last whole line read; nil when reading by byte
}

const (
	EndOfText = -1
	ReadSize  = 256 << 10
	// excerptSize is how much of a line an error shows.
	excerptSize = 120
)

func (in *Input) start(source io.Reader) {
	in.source, in.sourceErr, in.buffer, in.Current = source, nil, nil, nil
	in.pos, in.Line, in.LineEnded = 0, 0, true
}

// TextInput reads text that is already in memory.
func TextInput(text []byte) *Input {
	return &Input{Limits: Limits{LineBytes: len(text) + 1}.OrDefault(), buffer: text, LineEnded: true}
}

func (in *Input) OK() bool { return in.Err == nil }

// Failf records a fault at the place last read.
func (in *Input) Failf(format string, args ...any) { in.Fail(fmt.Errorf(format, args...)) }

func (in *Input) Fail(cause error) { in.FailAt(in.Line, in.Excerpt(), cause) }

// FailFile records a fault of the file as a whole.
func (in *Input) FailFile(cause error) { in.FailAt(0, "", cause) }

func (in *Input) FailAt(line int, text string, cause error) {
	if in.Err == nil {
		in.Err = &Fault{Name: in.Name, Line: line, Text: text, Err: cause}
	}
	in.source, in.sourceErr, in.pos = nil, nil, len(in.buffer)
}

// FailCut reports a file that ends too soon.
func (in *Input) FailCut(format string, args ...any) {
	in.Failf("the file seems cut short: it ends "+format, args...)
}

func (in *Input) Excerpt() string {
	text := in.Current
	if text == nil && in.pos > 0 {
		last := in.pos - 1
		start := max(bytes.LastIndexByte(in.buffer[:last], '\n')+1, last-excerptSize/2)
		text, _, _ = bytes.Cut(in.buffer[start:], []byte("\n"))
	}
	text = bytes.TrimSpace(text)
	return cell.Shorten(strings.ToValidUTF8(string(text[:min(len(text), 2*excerptSize)]), ""), excerptSize)
}

// fill reads more text, and reports whether there was any. It keeps the unread
// text, and enough before it for an excerpt.
func (in *Input) fill() bool {
	if in.source == nil {
		return false
	}
	if drop := in.pos - excerptSize; drop > 0 {
		in.Current = bytes.Clone(in.Current[:min(len(in.Current), 2*excerptSize)])
		in.buffer, in.pos = in.buffer[:copy(in.buffer, in.buffer[drop:])], excerptSize
	}
	held := len(in.buffer)
	in.buffer = slices.Grow(in.buffer, max(4096, min(held*8, ReadSize), held-in.pos))
	n, err := io.ReadAtLeast(in.source, in.buffer[held:cap(in.buffer)], 1)
	in.buffer = in.buffer[:held+n]
	if err != nil {
		in.source = nil
		if err != io.EOF {
			in.sourceErr = err
		}
	}
	return n > 0
}

// ended reports the error, if any, that stopped the source.
func (in *Input) ended() {
	if IsLimit(in.sourceErr) {
		in.FailFile(in.sourceErr)
	} else if in.sourceErr != nil {
		in.Fail(in.sourceErr)
	}
}

// Ahead returns the next n bytes, or all that are left, without reading them.
func (in *Input) Ahead(n int) []byte {
	for len(in.buffer)-in.pos < n && in.fill() {
	}
	return in.buffer[in.pos:min(in.pos+n, len(in.buffer))]
}

// Buffered returns the number of bytes that Ahead can give without moving the text last read.
func (in *Input) Buffered() int { return len(in.buffer) - in.pos }

// NextLine returns the next line without its end. It is valid until the next read.
func (in *Input) NextLine() ([]byte, bool) {
	length := bytes.IndexByte(in.buffer[in.pos:], '\n')
	for length < 0 {
		searched := len(in.buffer) - in.pos
		if searched > in.Limits.LineBytes || !in.fill() {
			length = searched
		} else if i := bytes.IndexByte(in.buffer[in.pos+searched:], '\n'); i >= 0 {
			length = searched + i
		}
	}
	end := in.pos + length
	if in.pos < len(in.buffer) {
		in.Line++
		in.Current, in.LineEnded = in.buffer[in.pos:end], end < len(in.buffer)
	}
	switch {
	case length > in.Limits.LineBytes:
		in.Fail(in.Limits.LineError("the line"))
		return nil, false
	case end < len(in.buffer):
		in.pos = end + 1
		return in.Current, true
	}
	in.pos = end
	in.ended()
	return in.Current, length > 0 && in.OK()
}

// NextContent returns the next line, trimmed, that is neither blank nor starts
// with one of the comment marks.
func (in *Input) NextContent(commentMarks string) ([]byte, bool) {
	for {
		line, ok := in.NextLine()
		if line = cell.Trim(line); !ok || len(line) > 0 && strings.IndexByte(commentMarks, line[0]) < 0 {
			return line, ok
		}
	}
}

// Peek returns the next byte without reading it, or endOfText.
func (in *Input) Peek() int {
	if in.pos < len(in.buffer) {
		return int(in.buffer[in.pos])
	}
	return in.peekBeyond()
}

// peekBeyond is separate so that Peek can be inlined.
func (in *Input) peekBeyond() int {
	if in.fill() {
		return int(in.buffer[in.pos])
	}
	in.ended()
	return EndOfText
}

// Next reads a byte, or returns endOfText.
func (in *Input) Next() int {
	c := in.Peek()
	if c != EndOfText {
		in.pos++
		if in.LineEnded {
			in.Line++
		}
		in.LineEnded = c == '\n'
	}
	return c
}

// Noticef tells the user, once, what was assumed or left out.
func (in *Input) Noticef(format string, args ...any) {
	if notice := fmt.Sprintf(format, args...); !slices.Contains(in.Notices, notice) {
		in.Notices = append(in.Notices, notice)
	}
}

// LeaveText says that the text has been read, so a later failure names no line.
func (in *Input) LeaveText() { in.start(bytes.NewReader(nil)) }
