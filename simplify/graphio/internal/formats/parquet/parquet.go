// Package parquet reads a Parquet or GeoParquet file as an edge table or a vertex table.
package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

const name = "parquet"

var Format = format.Format{
	Name: name, Extensions: []string{".parquet", ".geoparquet", ".pq"}, MediaType: "application/vnd.apache.parquet",
	Magic: isParquet, ReadBinary: read,
}

// isParquet also wants a byte that no text has, since "PAR1" is a gene's name too.
func isParquet(head []byte) bool {
	return source.StartsWith("PAR1", "PARE")(head) &&
		slices.ContainsFunc(head, func(c byte) bool { return c < ' ' && c != '\t' && c != '\n' && c != '\r' })
}

// read hands the rows to the table reader as CSV, so that both choose the ends and
// type the values by the same rules.
func read(b *builder.Builder, whole *io.SectionReader) {
	file, err := open(whole, b.Limits)
	if err != nil {
		b.FailFile(err)
		return
	}
	shapes := newGeometry(file)
	text := newRows(file, shapes, b.Limits)
	defer text.close()

	chosen := b.Options
	if b.Options.Header = builder.Yes; chosen.Format == name {
		b.Options.Format = ""
	}
	b.Options.Comments = builder.No
	sample := table.TakeSample(b, b.Replace(text), table.Dialect{Separator: ','})
	switch {
	case !b.OK():
	case b.ReadingNodes:
		table.AddVertices(b, sample)
	default:
		table.ReadSample(b, sample)
		if b.Format = name; b.OK() && shapes != nil && b.Preview != nil && b.NumEdges() > 0 {
			shapes.placeEnds(b, newRows(file, nil, b.Limits))
		}
	}
	b.Options = chosen
	if text.err != nil && text.err != io.EOF && b.Context.Err() == nil { // it explains whatever the table reader made of it
		b.Err = nil
		b.FailFile(text.err)
	}
}

// open reads the footer, and checks what it declares against the limits.
func open(whole *io.SectionReader, limits source.Limits) (file *parquet.File, err error) {
	defer explain(&err)
	var tail [8]byte // the footer's size, and the mark again
	switch _, err := whole.ReadAt(tail[:], whole.Size()-8); {
	case err != nil || !bytes.HasPrefix(tail[4:], []byte("PAR")):
		return nil, io.ErrUnexpectedEOF
	case string(tail[4:]) == "PARE":
		return nil, errEncrypted
	case int64(binary.LittleEndian.Uint32(tail[:])) > whole.Size():
		return nil, errors.New("its footer is larger than the file")
	}
	if file, err = parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err != nil {
		return nil, err
	}
	if columns := len(file.Schema().Columns()); columns == 0 || columns > source.MaxFields {
		return nil, fmt.Errorf("it has %d columns", columns)
	}
	var rows, size float64
	for _, group := range file.Metadata().RowGroups {
		rows += float64(max(group.NumRows, 0))
		for _, column := range group.Columns {
			size += float64(max(column.MetaData.TotalUncompressedSize, 0))
			if err := checkPages(whole, &column.MetaData); err != nil {
				return nil, err
			}
		}
	}
	switch {
	case size > float64(limits.UnpackedBytes):
		return nil, limits.UnpackedError("the file unpacks to")
	case rows > float64(max(limits.Edges, limits.Vertices)):
		return nil, limits.EdgesError("declares")
	}
	return file, nil
}

var errEncrypted = errors.New("this Parquet file is encrypted")

// explain turns an error of package parquet into a message for the user. That
// package also panics on some damaged files.
func explain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	switch e := *err; {
	case e == nil, e == io.EOF, e == errEncrypted, source.IsLimit(e):
	case errors.Is(e, io.ErrUnexpectedEOF):
		*err = errors.New("the file seems cut short: its Parquet data ends too soon")
	default:
		*err = fmt.Errorf("the Parquet data is damaged (%s)", cell.Shorten(cell.Printable(e.Error()), 200))
	}
}
