// Package ucinet reads the DL language of UCINET.
package ucinet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

var Format = format.Format{
	Name: "dl", Extensions: []string{".dl"},
	Signature: format.Matches(`(?i)^dl[\s,]+(n|nr|nc|nm|format)\s*(=|\d+[\s,]+[a-z])`),
	Read:      read,
}

// A side holds the rows or the columns. In a network of one mode they are the same side.
type side struct {
	count    int
	labels   []string
	embedded bool // whether the data names its members, rather than numbering them
	prefix   string
	vertices []int32
}

type reader struct {
	*builder.Builder
	rows, columns *side
	layout        string // such as "fullmatrix" or "edgelist1"
	noDiagonal    bool
	matrices      int
}

var (
	token = regexp.MustCompile(`"[^"]*"|[^\s,"]+`)
	// keyword matches a phrase of the header: a setting and its value, "data", or whose labels and where.
	keyword = regexp.MustCompile(`(?i)^[\s,]*(?:dl\b|(n[rcm]?|format|diagonal)(?:\s*=\s*|\s+)(\w+)|(data)\s*:?|(row|col|column|matrix|level)?\s*labels\s*(embedded\b:?|:))`)
)

func tokens(line []byte) [][]byte {
	words := token.FindAll(line, -1)
	for i, word := range words {
		words[i] = bytes.Trim(word, `"`)
	}
	return words
}

func read(b *builder.Builder) {
	r := &reader{Builder: b, rows: &side{}, columns: &side{}, layout: "fullmatrix"}
	rest := r.header()
	if r.columns.count == 0 && !strings.HasSuffix(r.layout, "2") { // one mode
		if r.rows.labels == nil {
			r.rows.labels = r.columns.labels
		}
		r.rows.embedded = r.rows.embedded || r.columns.embedded && !strings.HasSuffix(r.layout, "matrix")
	}
	r.addSides()
	if r.matrices > 1 {
		b.NoticeLaterGraphs()
	}
	switch r.layout {
	case "fullmatrix", "lowerhalf", "upperhalf":
		r.matrix(rest)
	case "edgelist1", "edgelist2", "nodelist1", "nodelist2":
		r.list(rest)
	default:
		b.FailFile(fmt.Errorf("the UCINET DL format %s cannot be read; save the data as fullmatrix, edgelist1 or nodelist1", cell.Quote(r.layout)))
	}
}

var shortLayouts = map[string]string{"fm": "fullmatrix", "lh": "lowerhalf", "uh": "upperhalf", "el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}

// header reads up to "data:", and returns the rest of that line.
func (r *reader) header() []byte {
	var labelled *side
	var lines []string // of its labels
	for line, ok := r.NextContent(""); ok; line, ok = r.NextContent("") {
		for len(line) > 0 {
			match := keyword.FindSubmatch(line)
			if match == nil || labelled != nil && !bytes.ContainsAny(match[0], ":=") && match[5] == nil {
				if labelled == nil {
					r.Failf("this is no part of a UCINET DL header")
					return nil
				}
				r.Keep(2*len(line) + 16*len(tokens(line)))
				// Gephi writes a label per line, with no quotes around its spaces.
				labelled.labels, lines = append(labelled.labels, table.ToStrings(tokens(line))...), append(lines, string(cell.Unquote(line)))
				break
			}
			if labelled != nil && len(lines) == cmp.Or(labelled.count, r.rows.count) && len(labelled.labels) > len(lines) {
				labelled.labels = lines
			}
			if line, lines = cell.Trim(line[len(match[0]):]), nil; match[3] != nil {
				return line
			}
			labelled = r.setting(strings.ToLower(string(match[1])+string(match[4])), strings.ToLower(string(match[2])+string(match[5])))
		}
	}
	r.FailCut(`before "data:"`)
	return nil
}

// setting applies a phrase of the header, and returns the side whose labels follow, or nil.
func (r *reader) setting(name, value string) *side {
	switch name {
	case "n", "nr":
		r.rows.count = r.DeclaredCount([]byte(value))
	case "nc":
		r.columns.count = r.DeclaredCount([]byte(value))
	case "nm":
		r.matrices = r.DeclaredCount([]byte(value))
	case "format":
		r.layout = cmp.Or(shortLayouts[value], value)
	case "diagonal":
		r.noDiagonal = value == "absent"
	case "matrix", "level":
		return &side{}
	default:
		if strings.HasPrefix(value, "embedded") {
			r.rows.embedded = r.rows.embedded || name == "" || name == "row"
			r.columns.embedded = r.columns.embedded || name != "row"
		} else if value == ":" && strings.HasPrefix(name, "col") {
			return r.columns
		} else if value == ":" {
			return r.rows
		}
	}
	return nil
}

// addSides adds the vertices that the header names or counts.
func (r *reader) addSides() {
	if !r.CheckCounts(r.rows.count+r.columns.count, 0) {
		return
	}
	if r.columns.count > 0 {
		r.rows.prefix, r.columns.prefix = "row ", "column "
		r.addSide(r.rows)
		r.addSide(r.columns)
		return
	}
	r.addSide(r.rows)
	r.columns = &side{count: r.rows.count, vertices: r.rows.vertices, embedded: r.columns.embedded}
}

func (r *reader) addSide(s *side) {
	if s.labels != nil && len(s.labels) != s.count {
		r.FailFile(fmt.Errorf("the UCINET DL header declares %s, but has %s labels", source.VertexCount(s.count), words.Number(len(s.labels))))
	}
	for i := 0; i < s.count && r.OK() && (s.labels != nil || !s.embedded && (s.prefix != "" || !r.columns.embedded)); i++ {
		id := strconv.Itoa(i + 1)
		if s.labels != nil {
			id = s.labels[i]
		}
		s.vertices = append(s.vertices, r.named(s, []byte(id)))
	}
}

// named keeps the numbers of two modes apart.
func (r *reader) named(s *side, id []byte) int32 {
	if cell.IsNatural(string(id)) {
		id = append([]byte(s.prefix), id...)
	}
	return r.Vertex(id)
}

// member finds a vertex by its number or its label.
func (r *reader) member(s *side, word []byte) int32 {
	if s.embedded || !cell.IsNatural(string(word)) {
		return r.named(s, word)
	}
	if i := r.Numbered(word, len(s.vertices)); i != builder.None {
		return s.vertices[i]
	}
	return builder.None
}

// list reads an edge per line, or a vertex and its neighbours. A "!" ends the first relation.
func (r *reader) list(line []byte) {
	isEdges := strings.HasPrefix(r.layout, "edge")
	for ok := r.OK(); ok && string(line) != "!"; line, ok = r.NextContent("") {
		fields := tokens(line)
		if len(fields) == 0 {
			continue
		}
		u := r.member(r.rows, fields[0])
		if isEdges && len(fields) > 3 {
			r.BadRowf("an edge's line holds two ends and perhaps a weight; a label with spaces needs double quotes")
		} else if isEdges && len(fields) == 3 {
			r.AddEntry(u, r.member(r.columns, fields[1]), fields[2])
		} else {
			for _, field := range fields[1:] {
				r.Edge(u, r.member(r.columns, field), builder.Unstated)
			}
		}
	}
}

// matrix reads entries row by row, wherever the lines break.
func (r *reader) matrix(line []byte) {
	pending := tokens(line)
	next := func() []byte {
		for len(pending) == 0 {
			line, ok := r.NextContent("")
			if !ok {
				r.FailCut("before the matrix is complete")
				return nil
			}
			pending = tokens(line)
		}
		word := pending[0]
		pending = pending[1:]
		return word
	}
	if r.Mirrored = true; r.layout != "fullmatrix" {
		r.Direction = builder.TwoWay
	}
	if r.columns.embedded {
		r.columns.vertices = nil
		for j := 0; j < r.columns.count && r.OK(); j++ {
			r.columns.vertices = append(r.columns.vertices, r.named(r.columns, next()))
		}
		if r.rows.vertices == nil && !r.rows.embedded {
			r.rows.vertices = r.columns.vertices
		}
	}
	if r.columns.vertices == nil && r.rows.count > 0 {
		r.FailFile(errors.New("the UCINET DL matrix has labels in its rows, and none for its columns"))
	}
	for i := 0; i < r.rows.count && r.OK(); i++ {
		var u int32
		if r.rows.embedded {
			u = r.named(r.rows, next())
		} else {
			u = r.rows.vertices[i]
		}
		for j := 0; j < len(r.columns.vertices) && r.OK(); j++ {
			if omitted := j == i && r.noDiagonal || j > i && r.layout == "lowerhalf" || j < i && r.layout == "upperhalf"; !omitted {
				r.AddEntry(u, r.columns.vertices[j], next())
			}
		}
	}
	if _, more := r.NextContent(""); r.matrices <= 1 && (more || len(pending) > 0) {
		r.Failf("the matrix has more entries than its %d rows hold", r.rows.count)
	}
}
