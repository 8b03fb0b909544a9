// Package gdf reads the format of GUESS and Gephi.
package gdf

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

var Format = format.Format{
	Name: "gdf", Extensions: []string{".gdf"},
	Signature: format.Matches(`(?i)^(.*\n){0,5}"?(nodedef|edgedef)\s*>`),
	Read:      read,
}

var (
	gdfSection = regexp.MustCompile(`(?i)^("?)(node|edge)def\s*>`)
	// gdfColumn matches a name, then perhaps an SQL type and a default.
	gdfColumn = regexp.MustCompile(`(?is)^(.*?)(?:\s+(varchar|char|text|string|boolean|bool|bit|tinyint|smallint|integer|int|bigint|long|double|float|real)(?:\s*\(\d+\))?)?(?:\s+default\s+(.*))?$`)
)

// read reads the format of GUESS: a vertex table and an edge table, each
// below a header that starts "nodedef>" or "edgedef>".
func read(b *builder.Builder) {
	split := table.NewSplitter(b.Input, table.Dialect{Separator: ',', SingleQuotes: true})
	var attributes []*builder.Attribute // by column; nil for ids and direction
	from, target, direction := -1, -1, -1
	var titles source.Tally
	for line, ok := b.NextContent(""); ok; line, ok = b.NextContent("") {
		if start := gdfSection.FindSubmatch(line); start != nil {
			// A spreadsheet may have changed the separator, and put quotes around the first cell.
			split.Separator = table.SeparatorOf(line)
			definitions := table.ToStrings(table.WithoutEmptyTail(split.Split(slices.Concat(start[1], line[len(start[0]):]))))
			attributes, from, target, direction = gdfHeader(b, definitions, start[2][0]|' ' == 'e')
			continue
		}
		if from < 0 {
			if !source.IsComment(line) {
				titles.Add(line, b.Line)
			}
			continue
		}
		cells := table.WithoutEmptyTail(split.Split(b.Current))
		if !table.CheckWidth(b, cells, len(attributes)) || len(cells) == 0 {
			continue
		}
		var row int32
		switch {
		case max(from, target) >= len(cells):
			b.BadRowf("the row lacks a vertex id")
			continue
		case target < 0:
			row = b.Declare(cells[from])
		default:
			directed := builder.Unstated
			if direction >= 0 && direction < len(cells) {
				directed = builder.DirectionNamed(string(cells[direction]))
			}
			row = b.Edge(b.Vertex(cells[from]), b.Vertex(cells[target]), directed)
		}
		for i, cell := range cells {
			if attributes[i] != nil {
				attributes[i].Set(row, cell)
			}
		}
	}
	if from < 0 {
		b.FailFile(errors.New(`expected a line that starts with "nodedef>" or "edgedef>"`))
	}
	if titles.Count > 0 {
		b.Noticef("Skipped %s above the first header.", titles.Describe("line", "lines"))
	}
	if target < 0 {
		b.Noticef(`The file has no "edgedef>" section, so the graph has only vertices.`)
	}
}

func gdfHeader(b *builder.Builder, definitions []string, isEdges bool) (attributes []*builder.Attribute, source, target, direction int) {
	parts, names := make([][]string, len(definitions)), make([]string, len(definitions))
	for i, definition := range definitions {
		parts[i] = gdfColumn.FindStringSubmatch(definition)
		names[i] = strings.Trim(parts[i][1], `"'`)
	}
	set := &b.VertexData
	source, target, direction = 0, -1, -1
	if isEdges {
		set, target, direction = &b.EdgeData, 1, table.ColumnNamed(names, "directed")
		if ends := table.NamedEnds(names); ends.Rank >= table.PairedEnds {
			source, target = ends.Source, ends.Target
		}
	}
	attributes = make([]*builder.Attribute, len(definitions))
	for i, name := range names {
		if slices.Contains([]int{source, target, direction}, i) || !b.OK() {
			continue
		}
		a := set.Named(name)
		attributes[i], a.Position = a, i+1
		if kind, ok := builder.DeclaredKind(parts[i][2]); ok {
			a.As(kind)
		}
		if fallback := strings.Trim(parts[i][3], `"'`); fallback != "" {
			a.Fallback = []byte(fallback)
		}
	}
	return attributes, source, target, direction
}
