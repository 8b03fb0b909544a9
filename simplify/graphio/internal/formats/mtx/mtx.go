// Package mtx reads Matrix Market files.
package mtx

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

var Format = format.Format{
	Name: "mtx", Extensions: []string{".mtx"},
	Signature: func(h source.Head) bool { return bannerLine.Match(h.Text) },
	Read:      read,
}

var bannerLine = regexp.MustCompile(`(?i)^\s*%+[ \t]*MatrixMarket\b`)

// read reads NIST's exchange format, sparse or dense. Each stored
// entry of a sparse matrix is an edge, even a zero.
func read(b *builder.Builder) {
	banner := []string{"coordinate"}
	if bannerLine.Match(b.Ahead(200)) {
		line, _ := b.NextContent("")
		banner = strings.Fields(string(bytes.ToLower(line)))
	}
	dense := slices.Contains(banner, "array")
	general := !slices.ContainsFunc(banner, func(word string) bool { return strings.Contains(word, "symmetric") || word == "hermitian" })

	split := table.Words(b.Input)
	line, _ := b.NextContent("%")
	sizes := split.Split(line)
	if dense && len(sizes) != 2 || !dense && len(sizes) != 3 {
		b.Failf("expected the counts of rows, columns and, unless the matrix is an array, entries; if the file has only edges, read it as an edge list (--from edgelist)")
		return
	}
	rows, columns, entries := b.DeclaredCount(sizes[0]), b.DeclaredCount(sizes[1]), 0
	if !dense {
		entries = b.DeclaredCount(sizes[2])
	}
	firstColumn := 0
	if rows != columns {
		firstColumn = rows
	}
	if !b.CheckCounts(firstColumn+columns, entries) {
		return
	}
	if rows == columns {
		b.AddNumbered("", rows)
	} else {
		b.AddNumbered("row ", rows)
		b.AddNumbered("column ", columns)
		b.Noticef(`The matrix is not square, so each row and each column became a vertex: "row 1", "column 1" and so on.`)
	}
	if !general {
		b.Direction = builder.TwoWay
	} else if rows == columns && !dense {
		b.Direction = builder.OneWay
	}
	if dense {
		readDenseEntries(b, rows, columns, firstColumn, general, slices.Contains(banner, "skew-symmetric"))
		return
	}
	values := []string{"weight"}
	if slices.Contains(banner, "complex") {
		values = append(values, "imaginary")
	}
	for line, ok := b.NextContent("%"); ok; line, ok = b.NextContent("%") {
		fields := split.Split(line)
		if len(fields) < 2 {
			b.BadRowf("an entry needs a row and a column")
			continue
		}
		if u, v := b.Numbered(fields[0], rows), b.Numbered(fields[1], columns); v != builder.None {
			b.EdgeData.SetFields(b.Edge(u, int32(firstColumn)+v, builder.Unstated), values, fields[2:])
		}
	}
	if b.NumEdges()+b.Skipped.Count < entries {
		b.FailCut("after %s of the %s entries that it declares", words.Number(b.NumEdges()), words.Number(entries))
	} else if b.NumEdges() > entries {
		b.NoticeEdgeCount(entries)
	}
}

// readDenseEntries reads an entry a line, column by column. A symmetric matrix
// has only its lower triangle, and a skew one not even the diagonal.
func readDenseEntries(b *builder.Builder, rows, columns, firstColumn int, general, skew bool) {
	b.Mirrored = true
	for j := 0; j < columns && b.OK(); j++ {
		i := 0
		if skew {
			i = j + 1
		} else if !general {
			i = j
		}
		for ; i < rows; i++ {
			line, ok := b.NextContent("%")
			if !ok {
				b.FailCut("in column %d of %d", j+1, columns)
				return
			}
			entry, imaginary := cell.CutWord(line)
			if x, _ := cell.ParseEntry(imaginary); x != 0 {
				b.EdgeData.SetFields(b.Edge(int32(i), int32(firstColumn+j), builder.Unstated), []string{"weight", "imaginary"}, [][]byte{entry, imaginary})
			} else {
				b.AddEntry(int32(i), int32(firstColumn+j), entry)
			}
		}
	}
	if _, more := b.NextContent("%"); more {
		b.Failf("the matrix has more entries than its %d rows and %d columns hold", rows, columns)
	}
}
