package source

import (
	"bytes"
	"strings"
)

// Skip reads the given text if it comes next.
func (in *Input) Skip(text string) bool {
	if in.Peek() != int(text[0]) || len(text) > 1 && string(in.Ahead(len(text))) != text {
		return false
	}
	for range len(text) {
		in.Next()
	}
	return true
}

// SkipSpace passes white space and returns the byte after it, unread.
func (in *Input) SkipSpace() int {
	for {
		if c := in.Peek(); c != ' ' && c != '\n' && c != '\t' {
			return c
		}
		in.Next()
	}
}

// SkipPast reads up to and including the given text, and reports whether it came.
func (in *Input) SkipPast(text string) bool {
	for !in.Skip(text) {
		if in.Next() == EndOfText {
			return false
		}
	}
	return true
}

// SkipComments skips white space and C or shell comments, and returns the next byte, unread.
func (in *Input) SkipComments() int {
	for {
		switch c := in.SkipSpace(); {
		case c == '#' || c == '/' && in.Skip("//"):
			in.SkipPast("\n")
		case c == '/' && in.Skip("/*"):
			if !in.SkipPast("*/") {
				in.FailCut("inside a comment")
			}
		default:
			return c
		}
	}
}

// A ByteSet marks the bytes that belong to a token.
type ByteSet [256]bool

func BytesWhere(belongs func(c byte) bool) (set *ByteSet) {
	set = new(ByteSet)
	for c := range set {
		set[c] = belongs(byte(c))
	}
	return set
}

func BytesExcept(ends string) *ByteSet {
	return BytesWhere(func(c byte) bool { return strings.IndexByte(ends, c) < 0 })
}

// AppendWhile reads bytes as long as they are in the set, and appends them to token.
func (in *Input) AppendWhile(token []byte, set *ByteSet) []byte {
	for c := in.Peek(); c != EndOfText && set[c]; c = in.Peek() {
		start, end := in.pos, in.pos+1
		for end < len(in.buffer) && set[in.buffer[end]] {
			end++
		}
		if in.LineEnded {
			in.Line++
		}
		if set['\n'] {
			in.Line += bytes.Count(in.buffer[start:end-1], []byte("\n"))
		}
		in.pos, in.LineEnded = end, in.buffer[end-1] == '\n'
		token = in.CheckLength(append(token, in.buffer[start:end]...))
	}
	return in.CheckLength(token)
}

func (in *Input) CheckLength(token []byte) []byte {
	in.CheckSize(len(token))
	return token
}

func (in *Input) CheckSize(size int) {
	if size > in.Limits.LineBytes {
		in.Fail(in.Limits.LineError("a value or a list of values"))
	}
}

// CheckDepth reports whether parsing may go on at the given depth of nesting.
func (in *Input) CheckDepth(depth int) bool {
	if depth > in.Limits.Depth {
		in.Fail(in.Limits.depthError())
	}
	return in.OK()
}

// Unexpected reports that the next byte is not the wanted token.
func (in *Input) Unexpected(wanted string) {
	found := []rune(string(in.Ahead(4)))
	if in.Next() == EndOfText {
		in.FailCut("where %s should follow", wanted)
		return
	}
	in.Failf("expected %s, not %q", wanted, string(found[0]))
}

// These bound the memory of one vertex or edge while it is being read.
const (
	MaxFields    = 1 << 16
	MaxNameBytes = 1 << 10
)
