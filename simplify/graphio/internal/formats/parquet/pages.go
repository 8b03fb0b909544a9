package parquet

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

var errPageSize = errors.New("a page is larger than its column")

// checkPages compares each page's header with what the footer says of its column.
// Package parquet allocates whatever a header asks for, so one damaged byte could
// otherwise cost gigabytes.
func checkPages(whole *io.SectionReader, column *format.ColumnMetaData) error {
	start := column.DataPageOffset
	if column.DictionaryPageOffset > 0 {
		start = min(start, column.DictionaryPageOffset)
	}
	if start < 0 || column.TotalCompressedSize < 0 || column.TotalCompressedSize > whole.Size()-start {
		return errors.New("a column lies outside the file")
	}
	pages := io.NewSectionReader(whole, start, column.TotalCompressedSize)
	decoder := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(pages))
	for at, values := int64(0), column.NumValues; at < pages.Size() && values > 0; {
		var h format.PageHeader
		if err := decoder.Decode(&h); err != nil {
			return errors.New("a page's header cannot be read")
		}
		count, entries := int64(max(h.DataPageHeader.V.NumValues, h.DataPageHeaderV2.V.NumValues)), int64(h.DictionaryPageHeader.V.NumValues)
		at, _ = pages.Seek(int64(max(h.CompressedPageSize, 0)), io.SeekCurrent) // forward cannot fail
		size := int64(h.UncompressedPageSize)
		if values -= max(count, 0); at > pages.Size() || size > column.TotalUncompressedSize || values < 0 || entries > 8*size {
			return errPageSize
		}
	}
	return nil
}
