// Package pajek reads Pajek networks and projects.
package pajek

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

var Format = format.Format{
	Name: "pajek", Extensions: []string{".net", ".paj"},
	Signature: format.Matches(`(?i)^([*%].*\n|[^"\n]*\n)*[ \t]*\*(vertices[ \t]*(\d|\n|$)|(arcs|edges)(list)?[ \t]*(:|\n|$))`),
	Read:      read,
}

// A Builder reads a Pajek network, or the first one in a project.
type reader struct {
	*builder.Builder
	split   *table.Splitter
	section string // in lower case, without the star
	// count is the declared number of vertices, and firstMode that of the rows
	// of a two-mode network, or 0.
	count, firstMode int
	sawVertices      bool
	labels           map[string]int32 // made when an edge first names a label
	entries          int              // of the current matrix
}

func read(b *builder.Builder) {
	p := &reader{Builder: b, split: table.Words(b.Input)}
	sawEdges := false
	for line, ok := b.NextContent("%"); ok; line, ok = b.NextContent("%") {
		if line[0] == '*' {
			if p.endSection(); !p.startSection(line) {
				break
			}
			continue
		}
		switch p.section {
		case "vertices":
			p.vertexLine(line)
		case "arcs", "edges":
			p.edgeLine(p.split.Split(line))
		case "arcslist", "edgeslist":
			p.listLine(p.split.Split(line))
		case "matrix":
			p.matrixLine(p.split.Split(line))
		}
		sawEdges = sawEdges || p.section != "vertices" && p.section != ""
	}
	p.endSection()
	if !p.sawVertices && b.NumEdges() == 0 {
		b.Failf(`a Pajek file needs a line "*Vertices" or "*Edges"`)
	} else if !sawEdges && b.NumVertices() > 0 {
		b.Noticef("The file lists no edges, so the graph has only vertices.")
	}
}

// startSection reports false at the start of a second network.
func (p *reader) startSection(line []byte) bool {
	word, rest := cell.CutWord(line[1:])
	name, _, _ := strings.Cut(strings.ToLower(string(word)), ":")
	switch name {
	case "network", "vertices":
		if p.section == "other" && name == "vertices" {
			return true // a partition or a vector has its own *Vertices line
		}
		if p.sawVertices {
			p.NoticeLaterGraphs()
			return false
		}
		if name == "network" {
			p.GraphData.Named("name").Set(0, rest)
			name = ""
			break
		}
		p.sawVertices = true
		if counts := p.split.Split(rest); len(counts) > 0 {
			p.count = p.DeclaredCount(counts[0])
			if len(counts) > 1 {
				p.firstMode, _ = cell.Natural(counts[1])
			}
			p.CheckCounts(p.count, 0)
		}
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		p.entries = 0
	case "partition", "vector", "permutation", "cluster", "hierarchy", "description":
		p.Noticef("Skipped the section *%s.", name)
		name = "other"
	default:
		p.Failf("this kind of Pajek section cannot be read")
	}
	p.section = name
	return true
}

func (p *reader) endSection() {
	switch rows, columns := p.matrixSize(); {
	case p.section == "vertices" && p.NumVertices() < p.count:
		p.DeclareNumbered(p.count) // a vertex needs no line
	case p.section == "matrix" && p.entries < rows*columns:
		p.Failf("the matrix ends after %d of its %d entries", p.entries, rows*columns)
	}
}

// vertexLine reads a number, a label, up to three coordinates and named parameters.
func (p *reader) vertexLine(line []byte) {
	id, rest := cell.CutWord(line)
	if _, ok := cell.Natural(id); !ok {
		p.BadRowf("a vertex's line starts with its number")
		return
	}
	v := p.Declare(cell.Integer(id))
	label, rest := cutLabel(rest)
	p.VertexData.Named("label").Set(v, label)
	fields, places := p.split.Split(rest), 0
	for places < min(3, len(fields)) && cell.IsNumber(string(fields[places])) {
		places++
	}
	if places >= 2 {
		p.VertexData.Named("x").Set(v, fields[0])
		p.VertexData.Named("y").Set(v, cell.Negate(fields[1]))
	}
	if fields = fields[places:]; len(fields)%2 == 1 {
		p.VertexData.Named("shape").Set(v, fields[0])
		fields = fields[1:]
	}
	storeParameters(&p.VertexData, v, fields, "ic")
}

// cutLabel is [cell.CutWord] for a label that may contain unescaped quotes.
func cutLabel(text []byte) (label, rest []byte) {
	if label, rest = cell.CutWord(text); bytes.HasPrefix(label, []byte(`"`)) {
		if end := bytes.LastIndexByte(text, '"'); end > 0 {
			return text[1:end], text[end+1:]
		}
	}
	return label, rest
}

// storeParameters keeps pairs of name and value, with Pajek's names for the
// colour and the label spelt out.
func storeParameters(set *builder.AttributeSet, row int32, fields [][]byte, color string) {
	for i := 0; i+1 < len(fields); i += 2 {
		name := string(fields[i])
		switch name {
		case color:
			name = "color"
		case "l":
			name = "label"
		case "x", "y", "label":
			name = cell.ReservedPrefix + name
		}
		set.Named(name).Set(row, fields[i+1])
	}
}

func (p *reader) edgeLine(fields [][]byte) {
	relation, fields := cutRelation(fields)
	if len(fields) < 2 {
		p.BadRowf("an edge needs two ends")
		return
	}
	row := p.Edge(p.end(fields[0]), p.end(fields[1]), builder.Stated(p.section == "arcs"))
	if relation != nil {
		p.EdgeData.Named("relation").Set(row, relation)
	}
	if fields = fields[2:]; len(fields) > 0 && cell.IsNumber(string(fields[0])) {
		p.DefaultWeight().Set(row, fields[0])
		fields = fields[1:]
	}
	storeParameters(&p.EdgeData, row, fields, "c")
}

// cutRelation takes off the "2:" that may start a line in a network of several relations.
func cutRelation(fields [][]byte) (relation []byte, rest [][]byte) {
	if len(fields) > 0 {
		if number, after, found := bytes.Cut(fields[0], []byte(":")); found && cell.IsNatural(string(number)) {
			if fields[0] = after; len(after) == 0 {
				fields = fields[1:]
			}
			return number, fields
		}
	}
	return nil, fields
}

func (p *reader) listLine(fields [][]byte) {
	_, fields = cutRelation(fields)
	for i := 1; i < len(fields); i++ {
		// A minus sign marks a negative tie.
		p.Edge(p.end(fields[0]), p.end(bytes.TrimPrefix(fields[i], []byte("-"))), builder.Stated(p.section == "arcslist"))
	}
}

// end finds a vertex by its number or, as some tools write, by its label.
func (p *reader) end(field []byte) int32 {
	if _, ok := cell.Natural(field); ok {
		return p.Vertex(cell.Integer(field))
	}
	if p.labels == nil {
		p.labels = map[string]int32{}
		for v, label := range p.VertexData.Named("label").Values() {
			p.labels[string(label)] = int32(v)
		}
	}
	if v, ok := p.labels[string(field)]; ok {
		return v
	}
	return p.Vertex(field)
}

func (p *reader) matrixSize() (rows, columns int) {
	if p.firstMode > 0 && p.firstMode < p.count {
		return p.firstMode, p.count - p.firstMode
	}
	return p.count, p.count
}

// matrixLine reads entries row by row, wherever the lines break.
func (p *reader) matrixLine(fields [][]byte) {
	rows, columns := p.matrixSize()
	p.Mirrored = true
	for _, entry := range fields {
		if p.entries >= rows*columns {
			p.Failf("the matrix has more than its %d entries", rows*columns)
			return
		}
		if string(entry) != "0" {
			i, j := p.entries/columns, p.count-columns+p.entries%columns
			p.AddEntry(p.Vertex([]byte(strconv.Itoa(i+1))), p.Vertex([]byte(strconv.Itoa(j+1))), entry)
		}
		p.entries++
	}
}
