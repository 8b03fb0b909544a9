package shapefile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
)

// A field is a column of a dBASE table.
type field struct {
	name string
	kind byte
	size int
}

// readTable gives each of the features its row of a dBASE III table.
func readTable(r *bufio.Reader, set *lines.Set, features int, codePage string, ok func() bool) error {
	var header [32]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return err
	}
	rows, order := binary.LittleEndian.Uint32(header[4:]), binary.LittleEndian
	if int64(rows) != int64(features) {
		return fmt.Errorf("the table has %d rows for %d shapes, so one of the files is damaged", rows, features)
	}
	descriptors, row := make([]byte, max(0, int(order.Uint16(header[8:]))-len(header))), make([]byte, order.Uint16(header[10:]))
	if _, err := io.ReadFull(r, descriptors); err != nil {
		return err
	}
	decode := decoder(codePage)
	var fields []field
	width := 1 // the mark of a deleted row
	for d := descriptors; len(d) >= 32 && d[0] != '\r'; d = d[32:] {
		name, _, _ := bytes.Cut(d[:11], []byte{0})
		fields, width = append(fields, field{string(decode(name)), d[11], int(d[16])}), width+int(d[16])
	}
	if width > len(row) {
		return errors.New("the table's header is damaged")
	}
	for number := 0; number < features && ok(); number++ {
		if _, err := io.ReadFull(r, row); err != nil {
			return err
		}
		if row[0] == '*' {
			set.Delete(number)
			continue
		}
		var properties []lines.Property
		rest := row[1:]
		for _, f := range fields {
			if value := f.value(rest[:f.size]); len(value) > 0 {
				properties = append(properties, lines.Property{Name: f.name, Value: decode(value), IsText: f.kind == 'C' || f.kind == 'D'})
			}
			rest = rest[f.size:]
		}
		set.Describe(number, properties)
	}
	_, err := io.Copy(io.Discard, r) // the archive checks its sum at the end
	return err
}

// value returns a cell as text, or nil if it is empty or of a binary type.
func (f field) value(raw []byte) []byte {
	text := bytes.Trim(raw, " \x00")
	switch {
	case len(text) == 0:
	case f.kind == 'C', (f.kind == 'N' || f.kind == 'F') && text[0] != '*':
		return text
	case f.kind == 'D' && len(text) == 8 && string(text) != "00000000":
		return fmt.Appendf(nil, "%s-%s-%s", text[:4], text[4:6], text[6:])
	case f.kind == 'L' && text[0] != '?':
		return fmt.Append(nil, bytes.ContainsAny(text, "TtYy"))
	}
	return nil
}

// The Windows code pages that have other names on the web.
var codePageNames = map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "866": "ibm866", "65001": "utf-8"}

// decoder returns a function that copies text as UTF-8. Without a code page that
// it knows, text is UTF-8 if it can be, and otherwise Windows-1252.
func decoder(codePage string) func([]byte) []byte {
	number := strings.TrimLeft(strings.ToUpper(codePage), "ANSICP ")
	var declared encoding.Encoding
	for _, name := range []string{codePage, codePageNames[number], "windows-" + number, strings.Replace(number, "8859", "iso-8859-", 1)} {
		if e, err := htmlindex.Get(name); err == nil && declared == nil {
			declared = e
		}
	}
	legacy := cmp.Or(declared, encoding.Encoding(charmap.Windows1252)).NewDecoder()
	return func(text []byte) []byte {
		if declared == nil && utf8.Valid(text) {
			return bytes.Clone(text)
		}
		decoded, _ := legacy.Bytes(text) // what does not decode becomes U+FFFD
		return decoded
	}
}
