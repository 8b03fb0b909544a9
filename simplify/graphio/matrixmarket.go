package graphio

import (
	"bytes"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/internal/words"
)

// readMatrixMarket reads NIST's exchange format, sparse or dense. Each stored
// entry of a sparse matrix is an edge, even a zero.
func (r *reader) readMatrixMarket() {
	banner := []string{"coordinate"}
	if matrixMarketBanner.Match(r.ahead(200)) {
		line, _ := r.nextContent("")
		banner = strings.Fields(string(bytes.ToLower(line)))
	}
	dense := slices.Contains(banner, "array")
	general := !slices.ContainsFunc(banner, func(word string) bool { return strings.Contains(word, "symmetric") || word == "hermitian" })

	split := r.splitter(dialect{separator: spaces})
	line, _ := r.nextContent("%")
	sizes := split.split(line)
	if dense && len(sizes) != 2 || !dense && len(sizes) != 3 {
		r.failf("expected the counts of rows, columns and, unless the matrix is an array, entries; if the file has only edges, read it as an edge list (--from edgelist)")
		return
	}
	rows, columns, entries := r.declaredCount(sizes[0]), r.declaredCount(sizes[1]), 0
	if !dense {
		entries = r.declaredCount(sizes[2])
	}
	firstColumn := 0
	if rows != columns {
		firstColumn = rows
	}
	if !r.checkCounts(firstColumn+columns, entries) {
		return
	}
	if rows == columns {
		r.addNumbered("", rows)
	} else {
		r.addNumbered("row ", rows)
		r.addNumbered("column ", columns)
		r.noticef(`The matrix is not square, so each row and each column became a vertex: "row 1", "column 1" and so on.`)
	}
	if dense {
		r.readDenseEntries(rows, columns, firstColumn, general, slices.Contains(banner, "skew-symmetric"))
		return
	}
	values := []string{"weight"}
	if slices.Contains(banner, "complex") {
		values = append(values, "imaginary")
	}
	for line, ok := r.nextContent("%"); ok; line, ok = r.nextContent("%") {
		fields := split.split(line)
		if len(fields) < 2 {
			r.failf("an entry needs a row and a column")
			return
		}
		row := r.edge(r.numbered(fields[0], rows), int32(firstColumn)+r.numbered(fields[1], columns), general && rows == columns)
		storeFields(&r.edgeData, row, values, fields[2:])
	}
	if r.edgeTotal < entries {
		r.failCut("after %s of the %s entries that it declares", words.Number(r.edgeTotal), words.Number(entries))
	} else if r.edgeTotal > entries {
		r.noticeEdgeCount(entries)
	}
}

// readDenseEntries reads an entry a line, column by column. A symmetric matrix
// has only its lower triangle, and a skew one not even the diagonal.
func (r *reader) readDenseEntries(rows, columns, firstColumn int, general, skew bool) {
	r.mirrored = true
	for j := 0; j < columns && r.ok(); j++ {
		i := 0
		if skew {
			i = j + 1
		} else if !general {
			i = j
		}
		for ; i < rows; i++ {
			line, ok := r.nextContent("%")
			if !ok {
				r.failCut("in column %d of %d", j+1, columns)
				return
			}
			entry, _ := cutWord(line)
			r.addEntry(int32(i), int32(firstColumn+j), entry)
		}
	}
	if _, more := r.nextContent("%"); more {
		r.failf("the matrix has more entries than its %d rows and %d columns hold", rows, columns)
	}
}
