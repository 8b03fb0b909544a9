package graphio

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var fuzzLimits = Limits{UnpackedBytes: 1 << 20, LineBytes: 1 << 16, Depth: 30, Vertices: 2000, Edges: 10_000}

// checkRead holds any input to the contract: a clear error, or a graph that
// survives being written and read again.
func checkRead(t *testing.T, source Source, options Options) {
	options.Limits = fuzzLimits
	in, err := Read(t.Context(), source, options)
	if err != nil {
		if _, ok := errors.AsType[*Error](err); !ok || len(err.Error()) > 4000 || !utf8.ValidString(err.Error()) {
			t.Fatalf("unfit error: %q", err)
		}
		return
	}
	size := func(g *graph.Graph) [2]int { return [2]int{g.NumVertices(), g.NumEdges()} }
	if back := mustRead(t, written(t, in.Graph, JSON, in.Attributes), Options{}); size(back.Graph) != size(in.Graph) {
		t.Fatalf("read %s, and then %s", describe(in.Graph), describe(back.Graph))
	}
}

func fuzzFormat(f *testing.F, format Format) {
	for _, c := range formatCases[format] {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		odd := len(text)%2 == 1 // covers both ways with one argument
		checkRead(t, Source{Reader: strings.NewReader(text)}, Options{Format: format, SkipBadRows: odd, Directed: odd})
	})
}

func FuzzGraphML(f *testing.F)      { fuzzFormat(f, GraphML) }
func FuzzGEXF(f *testing.F)         { fuzzFormat(f, GEXF) }
func FuzzGML(f *testing.F)          { fuzzFormat(f, GML) }
func FuzzDOT(f *testing.F)          { fuzzFormat(f, DOT) }
func FuzzPajek(f *testing.F)        { fuzzFormat(f, Pajek) }
func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, MatrixMarket) }
func FuzzMETIS(f *testing.F)        { fuzzFormat(f, METIS) }
func FuzzDIMACS(f *testing.F)       { fuzzFormat(f, DIMACS) }
func FuzzGDF(f *testing.F)          { fuzzFormat(f, GDF) }
func FuzzTGF(f *testing.F)          { fuzzFormat(f, TGF) }
func FuzzJSON(f *testing.F)         { fuzzFormat(f, JSON) }

func FuzzUCINET(f *testing.F) { fuzzFormat(f, UCINET) }
func FuzzLGL(f *testing.F)    { fuzzFormat(f, LGL) }
func FuzzCX2(f *testing.F)    { fuzzFormat(f, CX2) }

// FuzzXML holds the scanner to encoding/xml, on every document that that accepts.
func FuzzXML(f *testing.F) {
	for _, c := range slices.Concat(graphMLCases, gexfCases) {
		f.Add(c.text)
	}
	f.Add(`<a b='"&#x41;>' c = ""><?pi >?>x<![CDATA[]<]]]>&lt;<p:b/></a >`)
	f.Fuzz(func(t *testing.T, document string) {
		want, ok := standardXML(document)
		if !ok {
			return
		}
		var got strings.Builder
		var visit func(s *scan.XML)
		visit = func(s *scan.XML) {
			var text []byte
			for e := range s.Walk(false, &text) {
				fmt.Fprintf(&got, "%q<%s %q>", text, e.Name, e.Attributes)
				text = nil
				visit(s)
			}
			fmt.Fprintf(&got, "%q</>", text)
		}
		in := source.TextInput([]byte(document))
		if visit(&scan.XML{In: in}); in.OK() && got.String() != want || !in.OK() && !source.IsLimit(in.Err.Err) {
			t.Errorf("read %s, %v\nwant %s", got.String(), in.Err, want)
		}
	})
}

// standardXML reports false also where encoding/xml departs from the standard:
// it keeps white space in values, and takes odd names and any "<!…>".
func standardXML(document string) (outline string, ok bool) {
	oddName := func(name xml.Name) bool {
		return strings.Contains(name.Local, ":") || len(name.Local) > 100 || strings.HasPrefix(name.Space+name.Local, "xmlns")
	}
	decoder, text := xml.NewDecoder(strings.NewReader(document)), ""
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case nil:
			return outline + fmt.Sprintf("%q</>", text), err == io.EOF && !strings.Contains(document, "\r")
		case xml.CharData:
			text += string(token)
		case xml.EndElement:
			outline, text = outline+fmt.Sprintf("%q</>", text), ""
		case xml.Directive:
			return "", false
		case xml.StartElement:
			var attributes [][2]string
			for _, a := range token.Attr {
				if a.Name.Space == "xmlns" || a.Name == (xml.Name{Local: "xmlns"}) {
					continue
				}
				if oddName(a.Name) || strings.ContainsAny(a.Value, "\t\n") {
					return "", false
				}
				attributes = append(attributes, [2]string{a.Name.Local, a.Value})
			}
			if oddName(token.Name) {
				return "", false
			}
			outline, text = outline+fmt.Sprintf("%q<%s %q>", text, token.Name.Local, attributes), ""
		}
	}
}

// FuzzTables covers detection and every kind of table, under every option.
func FuzzTables(f *testing.F) {
	for _, cases := range [][]readCase{edgeListCases, edgeTableCases, otherTableCases, vertexTableCases, doubtfulCases, cellCases,
		marginCases, referenceCases, remarkCases, matrixColumnCases, misleadingCases} {
		for i, c := range cases {
			f.Add(c.text, c.nodes, c.options.Source, uint16(i%2*i*i))
		}
	}
	shapes := []Format{"", EdgeList, CSV, NodesCSV, Matrix, AdjacencyList, SIF, METIS, TGF, EdgeIndex}
	f.Fuzz(func(t *testing.T, text, nodes, column string, settings uint16) {
		choice := uint8(settings)
		source, options := Source{Reader: strings.NewReader(text)}, Options{Source: column, Header: Header(choice % 3)}
		if shape := shapes[int(choice/6)%len(shapes)]; choice/3%2 == 0 {
			source.Name = "g" + shape.Extension()
		} else {
			options.Format = shape
		}
		for bit, setting := range [][2]string{{"skip-bad-rows", "yes"}, {"two-mode", "yes"}, {"two-mode", "no"}, {"split", "|"}, {"comments", "no"}, {"target", "2,3"}, {"separator", "::"}, {"node-id", "2"}} {
			if settings>>(8+bit)&1 == 1 {
				options.Set(setting[0], setting[1])
			}
		}
		if nodes != "" {
			options.Nodes = &Source{Reader: strings.NewReader(nodes)}
		}
		checkRead(t, source, options)
	})
}

// FuzzWorkbook varies the XML inside, which a fuzzer would not reach through the zip.
func FuzzWorkbook(f *testing.F) {
	f.Add(inlineRow+`<row r="5"><c r="A5" t="b"><v>1</v></c><c><v>1.5</v></c></row>`, "<si><t>b</t></si>")
	f.Fuzz(func(t *testing.T, rows, sharedStrings string) {
		checkRead(t, Source{Reader: strings.NewReader(zipped(sheetParts(rows, sharedStrings)...))}, Options{})
	})
}

// FuzzBytes covers unpacking, decoding and detection.
func FuzzBytes(f *testing.F) {
	const text = "a b\r\n\xe9 c\n"
	for _, seed := range []string{gzipped(text), bzipped, zstdPacked(text), xzPacked(text), zipped("g", text), zipped("e", oneEdge, "n", "id\na\n"), tarred("e", oneEdge, "n", "id\na\n"), tarred("g", text), "\xff\xfea\x00 \x00b\x00"} {
		f.Add(seed)
	}
	for _, cases := range formatCases {
		f.Add(cases[0].text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, Source{Reader: strings.NewReader(text)}, Options{}) })
}
