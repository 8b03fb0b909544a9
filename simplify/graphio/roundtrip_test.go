package graphio

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// awkwardPieces are what one format or another would take for syntax.
var awkwardPieces = strings.Split(`a|b|7|07|-1|1.5|e0|é|藩|😀| |,|;|"|'|\|\N|\n|#|%|//|=|+|-|@|<|>|&|&amp;|]]>|{|}|{'|(|)|:|*vertices|`+
	`graph|node|source|target|id|sep=|true|NA|null|--|nodedef>`, "|")

func awkwardText(extra ...string) *rapid.Generator[string] {
	pieces := rapid.SampledFrom(append(append(extra, "|"), awkwardPieces...))
	return rapid.Map(rapid.SliceOfN(pieces, 1, 4), func(pieces []string) string { return strings.Join(pieces, "") })
}

var awkwardIDs = rapid.OneOf(awkwardText(), rapid.StringOfN(rapid.RuneFrom(nil, unicode.L, unicode.P, unicode.S), 1, 5, -1)).Filter(norm.NFC.IsNormalString)

// columnNames collide with the fields of the formats. Vertex attributes with a
// meaning are drawn apart, because reading gives them their usual form.
var columnNames = rapid.OneOf(awkwardText(), rapid.SampledFrom(strings.Fields(
	"id attr:id attr:attr:id ID Source source target from to key name weight pos pid viz data position attributes undirected group epsilon x y size")))

func drawColumns(t *rapid.T, rows int, names *rapid.Generator[string]) (columns []*graph.Column) {
	for _, name := range rapid.SliceOfNDistinct(names, 0, 4, rapid.ID).Draw(t, "names") {
		c := &graph.Column{Name: name, Kind: rapid.SampledFrom([]graph.Kind{graph.Text, graph.Integer, graph.Real, graph.Boolean}).Draw(t, "kind")}
		if name == "label" {
			c.Kind = graph.Text
		}
		sparse := rapid.Bool().Draw(t, "sparse")
		for row := range rows {
			switch {
			case sparse && rapid.Bool().Draw(t, "missing"):
			case name == "color":
				c.Kind = graph.Text
				c.SetText(row, fmt.Sprintf("#%06x", rapid.IntRange(0, 0xffffff).Draw(t, "color")))
			case c.Kind == graph.Text:
				c.SetText(row, awkwardText("\n", "\t").Draw(t, "text"))
			case c.Kind == graph.Integer:
				c.SetInteger(row, rapid.Int64().Draw(t, "integer"))
			case c.Kind == graph.Real:
				c.SetReal(row, rapid.Float64().Draw(t, "real"))
			default:
				c.SetBoolean(row, rapid.Bool().Draw(t, "boolean"))
			}
		}
		columns = append(columns, c)
	}
	return columns
}

func drawGraph(t *rapid.T) (*graph.Graph, map[string]any) {
	parts := graph.Parts{IDs: rapid.SliceOfNDistinct(awkwardIDs, 0, 7, rapid.ID).Draw(t, "ids")}
	for v := range int32(len(parts.IDs)) {
		for u := range v {
			if rapid.IntRange(0, 2).Draw(t, "joined") == 0 {
				parts.Edges = append(parts.Edges, [2]int32{u, v})
			}
		}
	}
	drawn := rapid.OneOf(columnNames, rapid.SampledFrom([]string{"label", "color", "x", "y", "weight"}))
	parts.VertexColumns, parts.EdgeColumns = drawColumns(t, len(parts.IDs), drawn), drawColumns(t, len(parts.Edges), drawn)
	g, _, err := graph.Build(parts)
	if err != nil {
		t.Fatal(err)
	}
	attributes := map[string]any{}
	for _, c := range drawColumns(t, 1, rapid.OneOf(columnNames, rapid.SampledFrom([]string{"nodes", "links", "directed", "creator"}))) {
		if c.Has(0) {
			attributes[c.Name] = c.Value(0)
		}
	}
	return g, attributes
}

// facts lists what a graph says, in a form that does not depend on the order of
// vertices or columns.
func facts(g *graph.Graph, withVertices, withEdges bool) map[string]any {
	facts := map[string]any{}
	add := func(subject string, columns []*graph.Column, row int) {
		facts[subject] = true
		for _, c := range columns {
			if c.Has(row) {
				facts[subject+" "+strconv.Quote(c.Name)] = c.Value(row)
			}
		}
	}
	for v := range int32(g.NumVertices()) {
		if withVertices {
			add(strconv.Quote(g.ID(v)), g.VertexColumns(), int(v))
		}
	}
	for e, ends := range g.Edges() {
		if u, v := g.ID(ends[0]), g.ID(ends[1]); withEdges {
			add(strconv.Quote(min(u, v))+"-"+strconv.Quote(max(u, v)), g.EdgeColumns(), e)
		}
	}
	return facts
}

// sameValue lets a whole real come back as an integer. In a table, which has no
// types, text that spells a value may come back as that value, or as none.
func sameValue(want, got any, untyped bool) bool {
	if whole, ok := got.(int64); ok {
		if real, ok := want.(float64); ok {
			return real == float64(whole)
		}
	}
	if text, ok := want.(string); ok && untyped && want != got {
		x, err := strconv.ParseFloat(strings.NewReplacer(",", ".", " ", "", "'", "").Replace(text), 64)
		return got == nil && cell.IsBlank(text) || fmt.Sprint(got) == text || err == nil && sameValue(x, got, false)
	}
	return want == got
}

func checkFacts(t *rapid.T, want, got map[string]any, untyped bool, written string) {
	for _, fact := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))) {
		if !sameValue(want[fact], got[fact], untyped) {
			t.Fatalf("%s: wrote %#v, read %#v, in:\n%s", fact, want[fact], got[fact], written)
		}
	}
}

func written(t interface{ Fatal(...any) }, g *graph.Graph, f Format, attributes map[string]any) string {
	var out bytes.Buffer
	if err := Write(&out, g, f, attributes); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestRoundTrip(t *testing.T) {
	for _, format := range WriteFormats() {
		t.Run(string(format), rapid.MakeCheck(func(t *rapid.T) {
			g, attributes := drawGraph(t)
			text := written(t, g, format, attributes)
			source := Source{Reader: strings.NewReader(text)}
			if format == NodesCSV { // with attributes "from" and "to", only its name tells
				source.Name = "graph" + format.Extension()
			}
			in, err := Read(t.Context(), source, Options{Split: "no"})   // an id such as "a|b" beside "a" and "b" gets a question
			if err != nil || in.Format != format && format != NetworkX { // which is read as any node-link JSON
				t.Fatalf("read as %+v: %v, in:\n%s", in, err, text)
			}
			withVertices, withEdges := format != CSV && format != EdgeList, format != NodesCSV
			isTable := !withVertices || !withEdges
			checkFacts(t, facts(g, withVertices, withEdges), facts(in.Graph, withVertices, withEdges), isTable, text)
			if !isTable {
				checkFacts(t, attributes, in.Attributes, false, text)
			}
		}))
	}
}

func TestRoundTripOfBothTables(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := drawGraph(t)
		edges, nodes := written(t, g, CSV, nil), written(t, g, NodesCSV, nil)
		in, err := Read(t.Context(), Source{Reader: strings.NewReader(edges)}, Options{Split: "no", Nodes: &Source{Reader: strings.NewReader(nodes)}})
		if err != nil {
			t.Fatalf("%v, in:\n%s\n%s", err, edges, nodes)
		}
		checkFacts(t, facts(g, true, true), facts(in.Graph, true, true), true, edges+nodes)
	})
}

// TestTablesHoldNoFormulas reads the tables with a strict RFC 4180 parser.
func TestTablesHoldNoFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := drawGraph(t)
		for _, format := range []Format{CSV, NodesCSV} {
			rows, err := csv.NewReader(strings.NewReader(written(t, g, format, nil))).ReadAll()
			if err != nil {
				t.Fatal(err)
			}
			for _, cell := range slices.Concat(rows...) {
				cell = strings.TrimLeft(cell, " ")
				if _, err := strconv.ParseFloat(cell, 64); err != nil && strings.IndexAny(cell, "=+-@\t\r") == 0 {
					t.Fatalf("a spreadsheet would run the cell %q", cell)
				}
			}
		}
	})
}

func TestNodeLinkShape(t *testing.T) {
	g := mustRead(t, "1 2 1.5\n", Options{Nodes: &Source{Reader: strings.NewReader("id,x,y\n1,0.5,-2\n2,3,4\n")}}).Graph
	type method string
	const want = `{
"directed": false,
"multigraph": false,
"graph": {"epsilon": 3, "method": "cover"},
"nodes": [
{"id": "1", "x": 0.5, "y": -2},
{"id": "2", "x": 3, "y": 4}
],
"links": [
{"source": "1", "target": "2", "weight": 1.5}
]
}
`
	if got := written(t, g, JSON, map[string]any{"method": method("cover"), "epsilon": 3}); got != want {
		t.Errorf("wrote %s", got)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, fmt.Errorf("disk full") }

func TestWriteReportsErrors(t *testing.T) {
	g := mustRead(t, "a b\n", Options{}).Graph
	for _, format := range WriteFormats() {
		if err := Write(fullDisk{}, g, format, nil); fmt.Sprint(err) != "disk full" {
			t.Errorf("%s to a full disk: %v", format, err)
		}
	}
	if err := Write(fullDisk{}, g, GML, nil); !strings.Contains(fmt.Sprint(err), "choose one of json") {
		t.Errorf("a format that is only read: %v", err)
	}
	if err := Write(fullDisk{}, g, JSON, map[string]any{"list": []int{1}}); !strings.Contains(fmt.Sprint(err), `"list"`) {
		t.Errorf("an attribute that is a list: %v", err)
	}
}
