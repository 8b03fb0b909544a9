package source

import (
	"bytes"
	"errors"
	"io"
	"regexp"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// headSize is how much text detection looks at.
const headSize = 1 << 20

// A Head is the start of the text, cut at a line end if it has one.
type Head struct {
	Text     []byte
	Complete bool // whether that is all of it
}

// PeekHead returns the head without consuming it, and fails on an empty file. It skips leading
// comments that fill a whole head.
func (in *Input) PeekHead() Head {
	for in.OK() {
		text := in.Ahead(headSize + 1)
		h := Head{text, len(text) <= headSize}
		if h.Complete {
			blankCodeFence(text)
		} else if end := bytes.LastIndexByte(text, '\n'); end >= 0 {
			h.Text = text[:end+1]
		}
		switch {
		case h.Complete && len(cell.Trim(text)) == 0:
			in.ended()
			in.FailFile(errors.New("the file is empty"))
		case h.Complete || len(afterComments(h.Text)) > 0:
			return h
		default:
			for range max(1, bytes.Count(h.Text, []byte("\n"))) {
				in.NextLine()
			}
			in.Current = nil // the parser may go on by byte
		}
	}
	return Head{}
}

var codeFence = regexp.MustCompile("(?m)^```\\w*[ \t]*$")

// blankCodeFence erases the Markdown around text that was pasted from a chat.
func blankCodeFence(text []byte) {
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("```")) {
		for _, span := range codeFence.FindAllIndex(text, -1) {
			copy(text[span[0]:], bytes.Repeat([]byte(" "), span[1]-span[0]))
		}
	}
}

// afterComments skips blank lines and every kind of comment at the start.
func afterComments(text []byte) []byte {
	for {
		switch text = bytes.TrimLeft(text, " \t\n"); {
		case IsComment(text):
			_, text, _ = bytes.Cut(text, []byte("\n"))
		case bytes.HasPrefix(text, []byte("/*")) && bytes.Contains(text, []byte("*/")):
			_, text, _ = bytes.Cut(text, []byte("*/"))
		default:
			return text
		}
	}
}

// IsComment reports whether a line starts with #, % or //.
func IsComment(line []byte) bool {
	return len(line) > 0 && (line[0] == '#' || line[0] == '%' || len(line) > 1 && line[0] == '/' && line[1] == '/')
}

// Content returns up to 8 KiB from after the leading comments.
func (h Head) Content() []byte {
	content := afterComments(h.Text)
	return content[:min(len(content), 8<<10)]
}

// Replace makes generated UTF-8 text the input, and returns its head.
func (in *Input) Replace(text io.Reader) Head {
	in.start(in.guard(text))
	start := in.Ahead(headSize + 1)
	return Head{start[:bytes.LastIndexByte(start, '\n')+1], len(start) <= headSize}
}
