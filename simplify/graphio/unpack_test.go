package graphio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The packers write to memory, where nothing fails.

func gzipped(text string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	io.WriteString(w, text)
	w.Close()
	return out.String()
}

func zstdPacked(text string) string {
	w, _ := zstd.NewWriter(nil)
	defer w.Close()
	return string(w.EncodeAll([]byte(text), nil))
}

func xzPacked(text string) string {
	var out bytes.Buffer
	w, _ := xz.NewWriter(&out)
	io.WriteString(w, text)
	w.Close()
	return out.String()
}

// zipped takes names and contents in turn.
func zipped(files ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(files); i += 2 {
		f, _ := w.Create(files[i])
		io.WriteString(f, files[i+1])
	}
	w.Close()
	return out.String()
}

func tarred(files ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for i := 0; i < len(files); i += 2 {
		w.WriteHeader(&tar.Header{Name: files[i], Size: int64(len(files[i+1]))})
		io.WriteString(w, files[i+1])
	}
	w.Close()
	return out.String()
}

// bzipped is "a b\nb c\n". Go cannot write bzip2.
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x39\xfb\x69\x55\x00\x00\x02\x51\x00\x00\x10\x40\x00\x38\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x40\xe7\xed\xa5\x54"

func TestPacking(t *testing.T) {
	const text = "a b\nb c\n"
	long := gzipped(lines(50_000, func(int) string { return "a b" }))
	runCases(t, []readCase{
		{name: "gzip", file: "g.txt", text: gzipped(text), want: abc},
		{name: "gzip in parts", text: gzipped("a b\n") + gzipped("b c\n"), want: abc},
		{name: "bzip2", text: bzipped, want: abc},
		{name: "zstd", text: zstdPacked("graph { a -- b -- c }"), format: DOT, want: abc},
		{name: "plain, named as packed", file: "g.gz", text: text, want: abc},
		{name: "zip", text: zipped("g/", "", "readme.html", "<html>", "__MACOSX/g/._g.sif", "\x00", "g/g.sif", "a\n"), format: SIF, want: "a"},
		{name: "zip of two tables", text: zipped("nodes.csv", "id,n\na,1\nb,2\n", "edges.csv.gz", gzipped("from,to\na,b\n")),
			want: "a{n=1} b{n=2} a-b", notices: notices("vertex table from")},
		{name: "zip with more", text: zipped("features.csv", "", "edges.csv", text), want: abc, notices: notices("none of the other files")},
		{name: "zip of two graphs", text: zipped("one.txt", text, "two.txt", text), err: "several files that could be the graph (one.txt, two.txt)"},
		{name: "zip with a bad line", file: "g.zip", text: zipped("g.txt", "a b\nb c\nd\ne f\n"), err: "g.zip/g.txt, line 3", line: 3},
		{name: "empty zip", text: zipped(), err: "no data file"},
		{name: "KONECT's archive", text: gzipped(tarred("g/README.g", "?", "g/meta.g", "?", "g/out.g", text)), want: abc},
		{name: "gzip cut short", text: long[:len(long)-6], err: "cut short", line: 50_000},
		{name: "gzip cut at its start", text: long[:5], err: "cut short"},
		{name: "zip cut short", text: zipped("g.txt", text)[:60], err: "damaged or cut short"},
		{name: "packed again and again", text: gzipped(gzipped(gzipped(gzipped(text)))), err: "packed more than 3 times"},
		{name: "xz", text: xzPacked(text), want: abc},
		{name: "xz cut short", text: xzPacked(text)[:20], err: "cut short"},
		{name: "PACE", file: "g.gr.xz", text: xzPacked("c roads\np tw 4 2\n1 2\n2 3\n"), format: DIMACS, want: "4 1-2 2-3"},
		{name: "7z", text: "7z\xbc\xaf", err: "unpack it"},
		{name: "xls", text: "\xd0\xcf\x11\xe0\xa1", err: "save it as .xlsx"},
		{name: "binary", text: "\x7fELF\x02\x01\x01" + strings.Repeat("\x00", 99), err: "a binary file"},
		{name: "pointer", text: "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n", err: "Git LFS"},
	})
}

// TestSavedAnotherWay saves the first file of each format as editors do.
func TestSavedAnotherWay(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			text, _ = e.NewEncoder().String(text) // a failure shows as another graph
			return text
		}
	}
	ways := map[string]func(string) string{
		"byte-order mark":  encoded(unicode.UTF8BOM),
		"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, big":      encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, unmarked": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":     encoded(charmap.Windows1252),
		"CRLF":             func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
		"CR":               func(text string) string { return strings.ReplaceAll(text, "\n", "\r") },
		"DOS":              func(text string) string { return text + "\x1a" },
		"blank lines":      func(text string) string { return "\n \n" + text + "\n\n" },
		"zstd":             zstdPacked,
	}
	files := []readCase{{text: "source,target\nZoë,€\n€,Å\n", want: "Zoë-€ €-Å", format: CSV}}
	for _, cases := range formatCases {
		files = append(files, cases[0])
	}
	for way, save := range ways {
		var cases []readCase
		for _, c := range files {
			c.name, c.text = way+"/"+string(c.format), save(c.text)
			if strings.ToValidUTF8(c.text, "") != c.text && way == "Windows-1252" {
				c.notices = append(notices("Windows-1252"), c.notices...)
			}
			cases = append(cases, c)
		}
		runCases(t, cases)
	}
	runCases(t, []readCase{
		{name: "one stray byte", text: "a \xe9\né b\n", want: "a-é é-b", notices: notices("Windows-1252")},
		{name: "Shift JIS", text: "a \x90\xbe\n", err: "saving it as UTF-8", line: 1},
	})
}

// workbookOf has Excelize write sheets, each given as a name and its rows.
func workbookOf(t testing.TB, sheets ...any) string {
	book := excelize.NewFile()
	defer book.Close()
	for i := 0; i < len(sheets); i += 2 {
		name := sheets[i].(string)
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for r, row := range sheets[i+1].([][]any) {
			cell, _ := excelize.CoordinatesToCellName(1, r+1)
			if err := book.SetSheetRow(name, cell, &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// sheetParts are the files of a workbook with one sheet, for [zipped].
func sheetParts(rows, sharedStrings string) []string {
	return []string{
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="S" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="1" Type="x/worksheet" Target="/xl/s.xml"/></Relationships>`,
		"xl/sharedStrings.xml", "<sst>" + sharedStrings + "</sst>",
		"xl/s.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	}
}

const inlineRow = `<row><c t="inlineStr"><is><t>a</t></is></c><c t="s"><v>0</v></c><c r="D1"><f>1+1</f><v>2</v></c></row>`

func TestWorkbooks(t *testing.T) {
	edges := [][]any{{"Roads"}, {}, {nil, "To", "From", "km", "toll"}, {nil, "007", "Ng, J", 1.5, true}, {nil, " 007 ", 7, 2, false}}
	people := [][]any{{"Id", "Label"}, {"a", `say "hi"`}, {"b", "=1+1"}}
	pair := [][]any{{"source", "target"}, {"a", "b"}}
	const labelled = `a{label=say "hi"} b{label==1+1} a-b`
	runCases(t, []readCase{
		{name: "edges", text: workbookOf(t, "Sheet1", edges), format: XLSX, want: "Ng, J-007{km=1.5,toll=true} 007-7{km=2,toll=false}", notices: notices("Skipped 1 line")},
		{name: "two sheets", text: workbookOf(t, "Nodes", people, "Edges", pair), want: labelled, notices: notices(`vertex table from "Nodes"`)},
		{name: "after notes", text: workbookOf(t, "Sheet1", [][]any{{"See the next sheet"}}, "Data", pair), want: "a-b", notices: notices(`Read the sheet "Data"`)},
		{name: "as the vertex table", text: "a b\n", nodes: workbookOf(t, "Sheet1", people), want: labelled},
		{name: "matrix", text: workbookOf(t, "Sheet1", [][]any{{nil, "a", "b", "c"}, {"a", nil, 1}, {"b", nil, nil, 1}, {"c"}}), want: abc, notices: notices("matrix")},
		{name: "rich text", text: zipped(sheetParts(inlineRow, "<si><r><t>b</t></r><r><t>c</t></r><rPh><t>x</t></rPh></si>")...), want: "a-bc{column 4=2}"},
		{name: "empty end", text: workbookOf(t, "Sheet1", append(pair, nil, []any{nil, "c"})), err: "has no source", line: 4},
		{name: "empty", text: workbookOf(t), err: "the workbook is empty"},
		{name: "damaged", text: zipped(sheetParts(inlineRow+"<row><c></row>", "<si><t>b</t></si>")...), err: "damaged in xl/s.xml"},
		{name: "text", text: "a b", options: Options{Format: XLSX}, err: "not an xlsx workbook"},
	})
}
