package dot

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A identifier is an identifier of the DOT language. A quoted one keeps its
// backslashes, whose meaning depends on where it stands.
type identifier struct {
	text   []byte
	quoted bool
	html   bool
}

var (
	dotWordBytes = source.BytesWhere(func(c byte) bool {
		return c == '_' || c == '.' || c >= 0x80 || c-'0' <= 9 || (c|' ')-'a' <= 'z'-'a'
	})
	dotStringBytes = source.BytesExcept(`"\`)
	dotHTMLBytes   = source.BytesExcept("<>")
)

// is reports whether the id is the given keyword.
func (id identifier) is(keyword string) bool {
	return !id.quoted && len(id.text) == len(keyword) && strings.EqualFold(string(id.text), keyword)
}

// readID reads an identifier, and fails if something else comes.
func (d *reader) readID(wanted string) (id identifier) {
	c := d.SkipComments()
	if c != '"' && c != '<' {
		if start := d.Ahead(2); c == '-' && len(start) == 2 && dotWordBytes[start[1]] {
			id.text = append(id.text, byte(d.Next()))
		}
		if id.text = d.AppendWhile(id.text, dotWordBytes); id.text == nil {
			d.Unexpected(wanted)
		}
		return id
	}
	d.Next()
	first, text, closed := d.Line, d.Excerpt(), false
	id.quoted, id.html = true, c == '<'
	if id.html {
		id.text, closed = d.dotHTML()
	} else {
		id.text, closed = d.dotString()
	}
	if !closed {
		d.FailAt(first, text, errors.New("a string opens here and never closes"))
	}
	return id
}

// dotString reads to the closing quote, and on through strings joined by "+".
func (d *reader) dotString() (text []byte, closed bool) {
	for {
		text = d.AppendWhile(text, dotStringBytes)
		switch d.Next() {
		case source.EndOfText:
			return text, false
		case '"':
			if d.SkipComments() != '+' {
				return text, true
			}
			d.Next()
			if d.SkipComments(); !d.Skip(`"`) {
				d.Unexpected("a string")
			}
		default:
			if d.Skip(`"`) {
				text = append(text, '"')
			} else if d.Skip(`\`) {
				text = append(text, `\\`...)
			} else if !d.Skip("\n") {
				text = append(text, '\\')
			}
		}
	}
}

func (d *reader) dotHTML() (text []byte, closed bool) {
	for depth := 1; ; {
		text = d.AppendWhile(text, dotHTMLBytes)
		c := d.Next()
		if c == '<' {
			depth++
		} else if depth--; depth == 0 || c == source.EndOfText {
			return text, c != source.EndOfText
		}
		text = append(text, byte(c))
	}
}

// plain returns the text with doubled backslashes made single.
func (id identifier) plain() []byte {
	if id.html || bytes.IndexByte(id.text, '\\') < 0 {
		return id.text
	}
	return bytes.ReplaceAll(id.text, []byte(`\\`), []byte(`\`))
}

var htmlTags = regexp.MustCompile(`(\s*<[^>]*>\s*)+`)

// label returns the text that Graphviz would draw for the vertex with the given id.
func (id identifier) label(vertex string) []byte {
	if id.html {
		return cell.Trim([]byte(scan.UnescapeXML(htmlTags.ReplaceAllString(string(id.text), " "))))
	}
	var label []byte
	for i := 0; i < len(id.text); i++ {
		if id.text[i] != '\\' || i+1 == len(id.text) {
			label = append(label, id.text[i])
			continue
		}
		switch i++; id.text[i] {
		case 'n', 'l', 'r':
			label = append(label, '\n')
		case 'N':
			label = append(label, cell.Shorten(vertex, 256)...)
		default:
			label = append(label, id.text[i])
		}
	}
	return label
}
