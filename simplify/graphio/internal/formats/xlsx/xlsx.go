// Package xlsx reads Excel workbooks.
package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

var Format = format.Format{
	Name: "xlsx", Extensions: []string{".xlsx"}, MediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	Members:     func(names []string) bool { return slices.Contains(names, workbookPart) },
	ReadArchive: read,
}

const (
	workbookPart = "xl/workbook.xml"
	// The size of a sheet in ECMA-376.
	maxSheetRows, maxSheetColumns = 1 << 20, 1 << 14
	maxDigits                     = 15 // that Excel shows
)

// A workbook hands each sheet's stored values to the table reader, as CSV.
//
// On 100,000 rows Excelize's streaming reader takes 2.2 times as long and allocates 5 times
// as much, and it ends a damaged sheet early without an error.
type workbook struct {
	*builder.Builder
	archive *source.Archive
	enough  bool     // ends the scan of a part early
	strings [][]byte // those that cells share
}

type sheet struct{ name, part string }

func read(b *builder.Builder, archive *source.Archive) {
	w := &workbook{Builder: b, archive: archive}
	var sheets []sheet
	var parts []table.Part
	for _, s := range w.sheets() {
		if start := w.sample(s, table.SampleRows); len(start.Rows) > 0 {
			sheets, parts = append(sheets, s), append(parts, table.Part{Name: s.name, Sample: start})
			b.Keep(start.Size())
		}
	}
	if len(sheets) == 0 || !b.OK() {
		b.FailFile(errors.New("the workbook is empty"))
		return
	}
	if b.ReadingNodes {
		table.AddVertices(b, w.sample(sheets[max(0, table.ChooseVertices(b, parts, -1))], maxSheetRows))
		return
	}
	graph := table.ChooseGraph(b, parts, "workbook", "sheet")
	if graph < 0 {
		return
	}
	table.ReadSample(b, w.sample(sheets[graph], maxSheetRows))
	b.Format = "xlsx"
	if nodes := table.ChooseVertices(b, parts, graph); nodes >= 0 && !b.Options.HasNodes && b.OK() {
		b.Noticef("Took the edges from the sheet %s and the vertex table from %s.", cell.Quote(sheets[graph].name), cell.Quote(sheets[nodes].name))
		table.AddVertices(b, w.sample(sheets[nodes], maxSheetRows))
	} else if len(sheets) > 1 && b.Options.Sheet == "" {
		b.Noticef("Read the sheet %s and no other. To read another, name it (--sheet).", cell.Quote(sheets[graph].name))
	}
}

// scan walks one of the workbook's XML files, if it is there.
func (w *workbook) scan(part string, visit func(s *scan.XML, e scan.Element)) (found bool) {
	w.enough = false
	found = w.OpenPart(w.archive, part, func() {
		s := &scan.XML{In: w.Input}
		for e := range s.Descendants() {
			if visit(s, e); w.enough {
				break
			}
		}
	})
	if !w.OK() && !source.IsLimit(w.Err.Err) && w.Err.Line > 0 {
		w.Err = &source.Fault{Name: w.Name, Err: fmt.Errorf("the workbook is damaged in %s: %w", cell.Printable(part), w.Err.Err)}
	}
	return found
}

// sheets lists the visible worksheets, and reads the strings that they share.
func (w *workbook) sheets() (sheets []sheet) {
	parts, sharedStrings := map[string]string{}, "xl/sharedStrings.xml"
	w.scan("xl/_rels/workbook.xml.rels", func(_ *scan.XML, e scan.Element) {
		part := e.Get("Target")
		if !strings.HasPrefix(part, "/") {
			part = path.Join("/xl", part)
		}
		w.Keep(len(part) + len(e.Get("Id")) + 64)
		switch path.Base(e.Get("Type")) {
		case "worksheet":
			parts[e.Get("Id")] = part[1:]
		case "sharedStrings":
			sharedStrings = part[1:]
		}
	})
	w.scan(workbookPart, func(_ *scan.XML, e scan.Element) {
		if part := parts[e.Get("id")]; e.Name == "sheet" && part != "" && !strings.HasSuffix(strings.ToLower(e.Get("state")), "hidden") {
			delete(parts, e.Get("id"))
			sheets = append(sheets, sheet{cell.Shorten(e.Get("name"), 100), part})
		}
	})
	w.scan(sharedStrings, func(s *scan.XML, e scan.Element) {
		if e.Name == "si" {
			text := richText(s)
			w.Keep(len(text) + 64)
			w.strings = append(w.strings, text)
		}
	})
	return sheets
}

// richText concatenates a string's runs, without Japanese phonetic guides.
func richText(s *scan.XML) (text []byte) {
	for e := range s.Descendants() {
		if e.Name == "t" {
			text = s.In.CheckLength(append(text, s.Text()...))
		} else if e.Name == "rPh" {
			s.Text()
		}
	}
	return unescape(text)
}

var escapedCharacter = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescape decodes the _x000D_ by which a workbook stores what XML cannot.
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escapedCharacter.ReplaceAllFunc(text, func(escape []byte) []byte {
		code, _ := strconv.ParseUint(string(escape[2:6]), 16, 16) // the pattern has checked the digits
		if code == '\r' {
			return nil
		}
		return utf8.AppendRune(nil, rune(code))
	})
}

// sample turns the first rows of a sheet into text, which becomes the reader's input.
func (w *workbook) sample(chosen sheet, rows int) *table.Sample {
	var blocks []io.Reader
	var block []byte
	line := 0
	found := w.scan(chosen.part, func(s *scan.XML, e scan.Element) {
		if e.Name != "row" {
			return
		}
		number, ok := cell.Natural(e.Get("r"))
		if !ok {
			number = line + 1
		}
		if number <= line || number > maxSheetRows {
			w.Failf("row %d is out of place", number)
			return
		}
		block = append(block, bytes.Repeat([]byte("\n"), number-line-1)...)
		block, line = append(w.appendRow(block, s), '\n'), number
		rows--
		if w.enough = rows < 0; len(block) > source.ReadSize {
			w.Keep(cap(block))
			blocks, block = append(blocks, bytes.NewReader(block)), nil
		}
	})
	if !found {
		w.FailFile(fmt.Errorf("the workbook is damaged: it lacks the sheet %s", cell.Quote(chosen.name)))
	}
	if !w.OK() {
		return &table.Sample{}
	}
	return table.TakeSample(w.Builder, w.Replace(io.MultiReader(append(blocks, bytes.NewReader(block))...)), table.Dialect{Separator: ','})
}

func (w *workbook) appendRow(text []byte, s *scan.XML) []byte {
	start, column, separators := len(text), 0, 0
	for entry := range s.Children() {
		column = max(column+1, columnNumber(entry.Get("r")))
		value := cell.Trim(w.cellValue(s, entry.Get("t")))
		isError := entry.Get("t") == "e"
		if isError && !cell.IsNull(value) {
			value = []byte("#ERROR!")
		}
		if column > maxSheetColumns {
			w.Failf("a cell is out of place")
		} else if len(value) > 0 {
			text = append(text, bytes.Repeat([]byte(","), column-1-separators)...)
			separators = column - 1
			if value := string(bytes.ReplaceAll(value, []byte("\n"), []byte(" "))); !isError && (strings.ContainsAny(value, `,"`) || source.IsComment([]byte(value)) || value[0] == '{') {
				text = append(text, `"`+strings.ReplaceAll(value, `"`, `""`)+`"`...)
			} else {
				text = append(text, value...)
			}
		}
		if len(text)-start > w.Limits.LineBytes {
			w.FailFile(w.Limits.LineError("a row"))
		}
	}
	return text
}

func (w *workbook) cellValue(s *scan.XML, kind string) (value []byte) {
	for e := range s.Children() {
		if e.Name == "is" {
			value = richText(s)
		} else if e.Name == "v" {
			value = s.Text()
		}
	}
	switch i, ok := cell.Natural(value); {
	case kind == "b" && ok:
		return fmt.Append(nil, i != 0)
	case (kind == "" || kind == "n") && len(value) > maxDigits && bytes.ContainsAny(value, ".Ee"):
		// Excel stores 2.2 as 2.2000000000000002, and shows the shortest form.
		if x, err := strconv.ParseFloat(string(value), 64); err == nil && math.Abs(x) < 1e21 && math.Abs(x) > 1e-7 {
			return strconv.AppendFloat(nil, x, 'f', -1, 64)
		}
		return value
	case kind == "str":
		return unescape(value)
	case kind != "s" || len(value) == 0:
		return value
	case ok && i < len(w.strings):
		return w.strings[i]
	}
	w.Failf("a cell refers to a string that is not there")
	return nil
}

// columnNumber returns 28 for "AB7", and 0 if there are no letters.
func columnNumber(reference string) (n int) {
	for i := 0; i < len(reference) && reference[i]-'A' <= 'Z'-'A' && n <= maxSheetColumns; i++ {
		n = n*26 + int(reference[i]-'A') + 1
	}
	return n
}
