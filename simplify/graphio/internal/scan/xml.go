// Package scan streams XML and JSON from a [source.Input].
package scan

import (
	"bytes"
	"encoding/xml"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// An XML walks XML 1.0 by local names. It expands no declared entities, and accepts a bare "&".
//
// encoding/xml takes twice as long just to tokenise 100,000 edges of GraphML as reading them
// with this does, and does not bound a token's size.
type XML struct {
	In     *source.Input
	open   []string // the names of the elements around the place
	empty  bool     // whether the last tag also closed its element
	buffer []byte
}

// An Element is a start tag. Its names have no prefixes.
type Element struct {
	Name       string
	Attributes [][2]string
}

func (e Element) Lookup(name string) (string, bool) {
	for _, a := range e.Attributes {
		if a[0] == name {
			return a[1], true
		}
	}
	return "", false
}

func (e Element) Get(name string) string {
	value, _ := e.Lookup(name)
	return value
}

// Children yields the elements inside the one just opened, or the root. What the
// loop's body leaves unread of each is skipped.
func (s *XML) Children() iter.Seq[Element] { return s.Walk(false, nil) }

// Descendants is children at every depth.
func (s *XML) Descendants() iter.Seq[Element] { return s.Walk(true, nil) }

// Text reads the element just opened to its end, and returns its own text.
func (s *XML) Text() (text []byte) {
	for range s.Walk(false, &text) {
	}
	return text
}

var (
	xmlTextBytes   = source.BytesExcept("<")
	xmlTagBytes    = source.BytesExcept(`<>"'`)
	xmlCDATABytes  = source.BytesExcept("]")
	xmlQuotedBytes = [...]*source.ByteSet{'"': source.BytesExcept(`"`), '\'': source.BytesExcept("'")}
	xmlNameEnds    = source.BytesWhere(func(c byte) bool { return c <= ' ' || strings.IndexByte(`="'/`, c) >= 0 })
)

// Walk also appends the element's own text to text, unless that is nil.
func (s *XML) Walk(deep bool, text *[]byte) iter.Seq[Element] {
	return func(yield func(Element) bool) {
		for depth := len(s.open); len(s.open) >= depth && s.In.OK(); {
			if s.empty {
				s.empty, s.open = false, s.open[:len(s.open)-1]
				continue
			}
			wanted := text != nil && len(s.open) == depth
			if s.buffer = s.In.AppendWhile(s.buffer[:0], xmlTextBytes); wanted {
				*text = s.In.CheckLength(append(*text, UnescapeXML(string(s.buffer))...))
			}
			if s.In.Next() == source.EndOfText {
				if len(s.open) > 0 {
					s.In.FailCut("inside <%s>", cell.Printable(s.open[len(s.open)-1]))
				}
				return
			}
			switch s.In.Peek() {
			case '/':
				s.endTag()
			case '!', '?':
				if data := s.declaration(); wanted {
					*text = s.In.CheckLength(append(*text, data...))
				}
			default:
				if e := s.startTag(); s.In.OK() && (deep || len(s.open) == depth+1) && !yield(e) {
					return
				}
			}
		}
	}
}

// tag reads to the next ">" that is outside quotes. If nests is set, it also
// stops at a "<", as in a document type, which holds declarations of its own.
func (s *XML) tag(nests bool) []byte {
	for tag := s.buffer[:0]; ; {
		tag = s.In.AppendWhile(tag, xmlTagBytes)
		switch c := s.In.Peek(); {
		case c == source.EndOfText:
			s.In.FailCut("inside a tag")
			return nil
		case c == '<' && nests:
			return tag
		case c == '<':
			s.In.Failf(`a tag has no ">", or text has a "<" that should be "&lt;"`)
			return nil
		case c == '>':
			s.In.Next()
			s.buffer = tag
			return tag
		default:
			tag = s.In.AppendWhile(append(tag, byte(s.In.Next())), xmlQuotedBytes[c])
			tag = append(tag, byte(s.In.Next()))
		}
	}
}

// declaration passes whatever starts with "<!" or "<?", and returns the text of
// a CDATA section.
func (s *XML) declaration() (data []byte) {
	closed := true
	switch {
	case s.In.Skip("?"):
		closed = s.In.SkipPast("?>")
	case s.In.Skip("!--"):
		closed = s.In.SkipPast("-->")
	case s.In.Skip("![CDATA["):
		for data = s.In.AppendWhile(nil, xmlCDATABytes); closed && !s.In.Skip("]]>"); data = s.In.AppendWhile(data, xmlCDATABytes) {
			data, closed = append(data, ']'), s.In.Next() != source.EndOfText
		}
	default:
		s.tag(true)
	}
	if !closed {
		s.In.FailCut("inside a comment, an instruction or a CDATA section")
	}
	return data
}

func (s *XML) endTag() {
	s.In.Next()
	name := localName(string(bytes.TrimSpace(s.tag(false))))
	if last := len(s.open) - 1; last < 0 {
		s.In.Failf("</%s> closes nothing", cell.Printable(name))
	} else if s.open[last] != name {
		s.In.Failf("expected </%s>, not </%s>", cell.Printable(s.open[last]), cell.Printable(name))
	} else {
		s.open = s.open[:last]
	}
}

func (s *XML) startTag() (e Element) {
	tag, empty := strings.CutSuffix(string(s.tag(false)), "/")
	name, rest := cutXMLName(tag)
	e = Element{localName(name), make([][2]string, 0, min(8, strings.Count(rest, "=")))}
	for name != "" && rest != "" {
		if name, rest = cutXMLName(rest); !strings.HasPrefix(rest, "=") {
			name = ""
			break
		}
		rest = trimXMLSpace(rest[1:])
		if rest == "" || rest[0] != '"' && rest[0] != '\'' || len(e.Attributes) > source.MaxFields {
			name = ""
			break
		}
		var value string
		value, rest, _ = strings.Cut(rest[1:], rest[:1])
		if rest = trimXMLSpace(rest); !strings.HasPrefix(name, "xmlns") {
			e.Attributes = append(e.Attributes, [2]string{localName(name), UnescapeXML(xmlLineBreaks(value))})
		}
	}
	if name == "" {
		s.In.Failf(`a tag is not of the form <name key="value">`)
		return e
	}
	if name = e.Name; len(tag) > source.MaxNameBytes {
		name = strings.Clone(name) // frees the rest of a huge tag
	}
	s.open, s.empty = append(s.open, name), empty
	s.In.CheckDepth(len(s.open))
	return e
}

func cutXMLName(text string) (name, rest string) {
	end := 0
	for end < len(text) && !xmlNameEnds[text[end]] {
		end++
	}
	if strings.Contains(text[:end], "\u00a0") { // pasted from a web page for a space
		return "", ""
	}
	return text[:end], trimXMLSpace(text[end:])
}

func trimXMLSpace(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\n' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

func localName(name string) string { return cell.Shorten(name[strings.IndexByte(name, ':')+1:], 200) }

// xmlLineBreaks makes spaces of them, as XML has it for an attribute's value.
func xmlLineBreaks(value string) string {
	if strings.IndexByte(value, '\n') < 0 && strings.IndexByte(value, '\t') < 0 {
		return value
	}
	return strings.ReplaceAll(strings.ReplaceAll(value, "\n", " "), "\t", " ")
}

var xmlEntities = map[string]string{"amp": "&", "lt": "<", "gt": ">", "quot": `"`, "apos": "'"}

// UnescapeXML expands references to characters, by number or by their names in
// XML and HTML.
func UnescapeXML(text string) string {
	if strings.IndexByte(text, '&') < 0 {
		return text
	}
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		if plain.WriteString(before); !found {
			return plain.String()
		}
		name, _, closed := strings.Cut(after[:min(len(after), 32)], ";")
		if character := xmlCharacter(name); closed && character != "" {
			plain.WriteString(character)
			text = after[len(name)+1:]
		} else {
			plain.WriteByte('&')
			text = after
		}
	}
}

func xmlCharacter(reference string) string {
	digits, numbered := strings.CutPrefix(reference, "#")
	if !numbered {
		if character, ok := xmlEntities[reference]; ok {
			return character
		}
		return xml.HTMLEntity[reference]
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	if code, err := strconv.ParseUint(digits, base, 32); err == nil && code <= utf8.MaxRune {
		return string(rune(code))
	}
	return ""
}

// Required returns an attribute that the element must have.
func (s *XML) Required(e Element, name string) []byte {
	value, ok := e.Lookup(name)
	if !ok || value == "" {
		s.In.BadRowf("the <%s> has no %s", e.Name, name)
	}
	return []byte(value)
}
