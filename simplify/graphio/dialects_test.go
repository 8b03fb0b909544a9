package graphio

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
)

const ignoredDirection = "Ignored the direction"

var jsonDialectCases = []readCase{
	{name: "VOSviewer", text: `{"network": {"items": [{"id": 1, "label": "A", "x": 0.5, "y": 1}, {"id": 2}], "links": [{"source_id": 1, "target_id": 2, "strength": 3}]}, "config": {}}`,
		want: "1{label=A,x=0.5,y=1} 1-2{strength=3}"},
	{name: "Kumu blueprint", text: `{"elements": [{"label": "a"}, {"label": "b"}], "connections": [{"from": "a", "to": "b"}]}`, format: JSON, want: "a{label=a} b{label=b} a-b"},
	{name: "Kumu export", text: `{"elements": [{"_id": "e1", "attributes": {"label": "A"}}, {"_id": "e2"}], "connections": [{"from": "e1", "to": "e2", "direction": "directed"}]}`,
		want: "e1{label=A} e1-e2{direction=directed}", notices: notices(ignoredDirection)},
	{name: "APOC", text: `{"type":"node","id":"0","properties":{"source":"x","target":"y","text":"` + strings.Repeat(" ", 5000) + `"}}
{"type":"node","id":"1"}
{"id":"0","type":"relationship","label":"R","start":{"id":"0"},"end":{"id":"1"},"properties":{"km":2}}`,
		want: "0{source=x,target=y,text=" + strings.Repeat(" ", 5000) + "} 0-1{id=\"0\",label=R,km=2}", notices: notices(ignoredDirection)},
	{name: "wrapped", text: `{"status": "ok", "results": [{"graph": {"nodes": ["a", "b"], "relationships": [{"startNode": "a", "endNode": "b"}]}}]}`, want: "a-b"},
	{name: "ends by name", text: `{"nodes": [{"id": 1, "name": "a"}, {"id": 2, "name": "b"}], "links": [{"source": "a", "target": "b"}]}`,
		want: "1{name=a} 2{name=b} 1-2", notices: notices(`by their "name"`)},
	{name: "ends that name nothing", text: `{"nodes": ["a", "b"], "links": [{"source": "x", "target": "y"}]}`, err: "no link names a node"},
	{name: "id in metadata", text: `{"graph": {"nodes": {"a": {"metadata": {"id": "z"}}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}`, want: "a{id=z} a-b"},
	{name: "attribute named edges", text: `{"graph": {"edges": [1, 2]}, "nodes": ["a", "b"], "links": [["a", "b"]]}`, want: "a-b"},
	{name: "hyperedge", text: `{"graph": {"nodes": {"a": {}}, "hyperedges": [{"nodes": ["a"]}]}}`, err: "hyperedge", line: 1},
}

var ucinetCases = []readCase{
	{name: "matrix", text: "dl n=3 format=fullmatrix\nlabels:\na,b\nc\ndata:\n0 1.5 0\n1.5 0 2 0 2\n0\n", format: UCINET, want: abcWeighted},
	{name: "embedded", text: "DL N = 3\nLABELS EMBEDDED\nDATA:\n a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", want: abc},
	{name: "lower half", text: "dl n=3, format=lowerhalf, diagonal absent\ndata:\n1\n0 1\n", want: "1-2 2-3"},
	{name: "Gephi's", text: "dl\nformat = edgelist1\nn = 3\nlabels:\nAnn Lee\nData Co\nCy\ndata:\n1 2 2.0\n", want: "Cy Ann Lee-Data Co{weight=2}"},
	{name: "edges by name", text: "dl n=3 format=edgelist1 labels embedded:\ndata:\na b\nb \"c\"\n", want: abc},
	{name: "node list", text: "dl n=4 format=nodelist1\ndata:\n1 2 3\n", want: "4 1-2 1-3"},
	{name: "two modes", text: "dl nr=2 nc=2\nrow labels:\na b\ndata:\n1 0\n1 1\n", want: "a-column 1 b-column 1 b-column 2"},
	{name: "two relations", text: "dl n=2 nm=2\nmatrix labels:\nx y\ndata:\n0 1\n1 0\n0 0\n0 0\n", want: "1-2", notices: notices("only the first")},
	{name: "cut short", text: "dl n=3\ndata:\n0 1 0\n", err: "cut short", line: 3},
	{name: "too few labels", text: "dl n=3\nlabels:\na b\ndata:\n", err: "has 2 labels"},
	{name: "number out of range", text: "dl n=2 format=edgelist1\ndata:\n1 3\n", err: "from 1 to 2", line: 3},
}

var lglCases = []readCase{
	{name: "weights", text: "# a\nb 1.5\n# b\nc 2\n# d\n", format: LGL, want: "d " + abcWeighted, notices: notices("read as LGL")},
	{name: "no weights", text: "# 1\n2\n3\n# 2\n3\n", want: "1-2 1-3 2-3", notices: notices("read as LGL")},
	{name: "by name", file: "g.lgl", text: "# 1\n2 7\n", want: "1-2{weight=7}"},
	{name: "numbers", text: "# 1\n2 7\n3 8\n# 2\n3 9\n", err: "--from lgl"},
	{name: "comments of one word", text: "# roads\n1 2\n2 3\n# ferries\n3 4\n", format: EdgeList, want: "1-2 2-3 3-4"},
}

var cx2Cases = []readCase{
	{name: "aliases and defaults", format: CX2, text: `[{"CXVersion": "2.0"}, {"attributeDeclarations": [{"nodes": {"name": {"d": "string", "a": "n"}}, "edges": {"km": {"d": "double", "v": 9}}}]},
{"nodes": [{"id": 0, "x": 1, "y": 2, "v": {"n": "A"}}, {"id": 1}]}, {"edges": [{"id": 0, "s": 0, "t": 1}]}, {"nodes": [{"id": 2}]}, {"status": [{"success": true}]}]`,
		want: "0{label=A,x=1,y=-2} 2 0-1{km=9}"},
	{name: "no end", text: `[{"CXVersion": "2.0"}, {"edges": [{"s": 0}]}]`, err: "id is empty", line: 1},
}

func TestCornersOfSpecifications(t *testing.T) {
	const sheet = `<row><c t="s"><v>0</v></c><c><v>0.30000000000000004</v></c></row><row><c><v>4.4000000000000004</v></c><c t="str"><v>p</v></c></row>`
	runCases(t, []readCase{
		{name: "Pajek relations and zeros", text: "*Vertices 2\n001\n002\n*Edges\n2: 1 02 5\n", want: "1-2{relation=2,weight=5}"},
		{name: "GML integers", text: `graph [node [id 007] node [id "07"] edge [source +7 target "07"]]`, want: "7-07"},
		{name: "DOT header", text: "strict/**/graph // why\n\"a \\\"b\\\"\"{a--b--c}", format: DOT, want: abc},
		{name: "DOT backslashes", text: `graph {"p\q" -- "p\\q"}`, want: `p\q-p\\q`},
		{name: "DOT strict", text: "strict graph {a -- b [w=1, k=2]; b -- a [w=3]}", want: "a-b{w=3,k=2}"},
		{name: "DOT scopes", text: "graph {subgraph x {subgraph s {a}} subgraph s {edge [w=4] c} subgraph s {b -- c} d -- subgraph s {}}", want: "a c-b{w=4} c-d b-d"},
		{name: "imaginary entry", text: "%%MatrixMarket matrix array complex general\n2 2\n0 0\n0 3\n0 0\n0 0\n", want: "1-2{weight=0,imaginary=3}"},
		{name: "xlsx escapes and digits", text: zipped(sheetParts(sheet, "<si><t>p_x000D_</t></si>")...), options: Options{Header: HeaderNo}, want: "p-0.30000000000000004 p-4.4"},
		{name: "xlsx error", text: zipped(sheetParts(sheet+`<row><c t="e"><v>#NAME?</v></c><c><v>1</v></c></row>`, "<si><t>p</t></si>")...), err: "holds #NAME?", line: 3},
	})
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"PREFIX x: <http://x/>\nx:a x:b x:c .":     "Turtle",
		"<a:1> <a:p> \"x\" .\n":                    "N-Triples",
		"// people\nMERGE (n:P {id: 1});":          "Cypher",
		"```mermaid\ngraph TD;\n  a-->b;\n```\n":   "Mermaid",
		"%% a note\nflowchart TB\na --- b\n":       "Mermaid",
		"<NUMBER OF NODES> 2\n<END OF METADATA>\n": "TNTP",
		"IGRAPH 3f2a UN-- 3 2 -- \n+ edges:\n":     "igraph",
		"<!DOCTYPE html>\n<p>Sign in<br>":          "web page",
		"<head><title>502</title></head>":          "web page",
		`[{"numberVerification": []}]`:             "CX version 1",
		"((a:1,b:2):1,c);\n":                       "Newick",
		"\x93NUMPY\x01\x00":                        "NumPy",
		zipped("Project_xml", "<p/>"):              "Gephi project",
		zipped("CytoscapeSession-9/3.version", ""): "Cytoscape session",
		"Not Found":                              "failed download",
		"429 Too Many Requests\n":                "failed download",
		"[12:00:01] ERROR no disk\n":             "a log",
		"Mar  3 09:00:00 box cron[12]: began\n":  "a log",
		"INFO starting\nWARN slow\n":             "a log",
		"Hello there.\nGood bye.\n":              "prose",
		"[db]\nhost=local\nport=5\n":             "settings",
		"host: example\nmode: fast\n":            "settings",
		"import os\nx = load(path)\nprint(x)\n":  "program code",
		"We walked from the ford to the mill.\n": "prose",
		"Der Weg war lang, und es regnete stark.\nAm Abend, endlich, kamen wir dort an.\n": "prose",
	} {
		if _, err := Read(t.Context(), Source{Reader: strings.NewReader(text)}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if got := describe(mustRead(t, "Not Found", Options{Format: EdgeList}).Graph); got != "Not-Found" {
		t.Errorf("forced, it reads %s", got)
	}
}

func TestPartsAreChosenByTheirHeaders(t *testing.T) {
	const people, both = "name,age\na,1\nb,2\n", "a{age=1} b{age=2} a-b"
	pair := [][]any{{"from", "to"}, {"a", "b"}}
	runCases(t, []readCase{
		{name: "zip", text: zipped("staff.csv", people, "info.json", `{"year": 1}`, "calls.csv", oneEdge), want: both, notices: notices(`vertex table from "staff.csv"`)},
		{name: "misleading names", text: tarred("edges.csv", people, "nodes.csv", oneEdge), want: both, notices: notices(`edges from "nodes.csv"`)},
		{name: "two graphs", text: tarred("may.csv", oneEdge, "june.csv", oneEdge), err: "--sheet june.csv"},
		{name: "chosen", text: tarred("may.csv", oneEdge, "x/june.csv", "from,to\nb,c\n"), options: Options{Sheet: "june.csv"}, want: "b-c"},
		{name: "chosen wrongly", text: zipped("a", oneEdge, "b", oneEdge), options: Options{Sheet: "c"}, err: `no file "c"; it has a, b`},
		{name: "text beside binary files", text: zipped("a.bin", strings.Repeat("\x00", 99), "a.txt", "p,q,r\n"), err: "is clearly a graph"},
		{name: "sheets", text: workbookOf(t, "Group Vertices", [][]any{{"Group", "Vertex"}, {"g", "a"}}, "Vertices", [][]any{{"Vertex", "age"}, {"a", 1}, {"b", 2}}, "Ties", pair),
			want: both, notices: notices(`vertex table from "Vertices"`)},
		{name: "two sheets of edges", text: workbookOf(t, "May", pair, "June 1", pair), err: "--sheet 'June 1'"},
	})
}

func TestSkipBadRows(t *testing.T) {
	for _, c := range []struct {
		text, want string
		lines      []int
	}{
		{"from,to\na,b\nz,\n,c\nx,y,w\n\"q,r\nb,c\n", "z " + abc, []int{3, 4, 5, 6}},
		{"from\tto\tn\na\tb\t1\nTotal\t\\N\t1\n", "a-b{n=1}", []int{3}},
		{"a b\nb \x1bc\nb c\n", abc, []int{2}},
		{",a,b\na,0,1\nb,?,0\n", "a-b", []int{3}},
		{"<graphml><graph><node id='a'/><node id='b'/>\n<edge source='a'/>\n<edge source='a' target='b'/></graph></graphml>", "a-b", []int{2}},
		{"<gexf><graph><nodes><node/>\n<node id='a'/><node id='b'/></nodes><edges><edge source='a' target='b'/></edges></graph></gexf>", "a-b", []int{1}},
		{"graph [node [id 1] node [id 2]\nedge [source 1]\nedge [source 1 target 2]]", "1-2", []int{2}},
		{"[[\"a\", \"b\"],\n{\"source\": \"a\", \"target\": null}]", "a-b", []int{2}},
		{"p edge 2 2\ne 1 x\ne 1 2\n", "1-2", []int{2}},
		{"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 9\n2 1\n", "1-2", []int{3}},
		{"*Vertices 2\n*Edges\n1\n1 2\n", "1-2", []int{3}},
	} {
		_, err := Read(t.Context(), Source{Reader: strings.NewReader(c.text)}, Options{})
		if failure, ok := errors.AsType[*Error](err); !ok || !failure.BadRow || failure.Line != c.lines[0] {
			t.Errorf("%q: unasked, it gives %v", c.text, err)
		}
		in := mustRead(t, c.text, Options{SkipBadRows: true})
		var lines []int
		for _, row := range in.Skipped {
			lines = append(lines, row.Line)
		}
		if got := describe(in.Graph); got != c.want || fmt.Sprint(lines) != fmt.Sprint(c.lines) || !strings.Contains(fmt.Sprint(in.Notices), fmt.Sprint("Skipped line ", c.lines[0])) {
			t.Errorf("%q: read %s without lines %v: %q", c.text, got, lines, in.Notices)
		}
	}
	many := mustRead(t, oneEdge+lines(20_000, func(i int) string { return fmt.Sprint(",", i) }), Options{SkipBadRows: true})
	if many.NumSkipped != 20_000 || len(many.Skipped) != 10_000 || len(many.Notices) != 11 {
		t.Errorf("skipped %d, listed %d, with %d notices", many.NumSkipped, len(many.Skipped), len(many.Notices))
	}
	runCases(t, []readCase{{name: "nothing left", text: "from,to\n,a\n", options: Options{SkipBadRows: true}, err: "no edge is left", line: 2}})
}

// TestDirection reads a to b, and b with c both ways, in each format that can say so.
func TestDirection(t *testing.T) {
	arcs := func(in *Import) (text string) {
		g := in.Graph
		for u := range int32(g.NumVertices()) {
			for v := range int32(g.NumVertices()) {
				if _, ok := g.ArcLength(u, v); ok {
					text += fmt.Sprint(u, ">", v, " ")
				}
			}
		}
		return text
	}
	const mixed, twoWay = "0>1 1>2 2>1 ", "0>1 1>0 1>2 2>1 "
	for text, want := range map[string]string{
		"a b\nb c\nc b\n": mixed,
		"Source,Target,Type\na,b,Directed\nb,c,Undirected\n":                         mixed,
		"0 1 0\n0 0 1\n0 1 0\n":                                                      mixed,
		"*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n":                                     mixed,
		"p sp 3 2\na 1 2\ne 2 3\n":                                                   mixed,
		"digraph {a -> b -> c -> b}":                                                 mixed,
		"nodedef>name\na\nb\nc\nedgedef>node1,node2,directed\na,b,true\nb,c,false\n": mixed,
		"<graphml><graph edgedefault='directed'><edge source='a' target='b'/><edge source='b' target='c' directed='false'/></graph></graphml>": mixed,
		"<gexf><graph><edges><edge source='a' target='b' type='directed'/><edge source='b' target='c'/></edges></graph></gexf>":                mixed,
		`{"options": {"type": "mixed"}, "edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "undirected": true}]}`:        mixed,
		"%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 2\n":                                                             mixed,
		"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n":                                                                twoWay,
		"% sym unweighted\n1 2\n2 3\n":                              twoWay,
		"graph [edge [source 1 target 2] edge [source 2 target 3]]": twoWay,
		`{"directed": false, "links": [["a", "b"], ["b", "c"]]}`:    twoWay,
	} {
		in := mustRead(t, text, Options{Directed: true})
		if got := arcs(in); got != want || arcs(mustRead(t, text, Options{})) != twoWay {
			t.Errorf("%q: arcs %s, want %s", text, got, want)
		}
		for _, f := range WriteFormats() {
			if f == NodesCSV || in.Graph.EdgeColumn("type") != nil && f == CSV {
				continue
			}
			if back := mustRead(t, written(t, in.Graph, f, nil), Options{AsDeclared: true}); arcs(back) != want || !back.DeclaresDirection {
				t.Errorf("%q through %s: arcs %s, want %s", text, f, arcs(back), want)
			}
		}
	}
}

func TestAddVertexTable(t *testing.T) {
	g := mustRead(t, `{"nodes": [{"id": "a", "n": 1}, {"id": "b", "k": 2}], "links": [["a", "b"]]}`, Options{}).Graph
	in, err := AddVertexTable(t.Context(), g, Source{Reader: strings.NewReader("id,n\nz,5\nb,7\n")}, Options{})
	if err != nil || describe(in.Graph) != "b{k=2,n=7} a-b" || !strings.Contains(in.Notices[0], `1 id ("z")`) {
		t.Errorf("got %+v, %v", in, err)
	}
	if _, err := AddVertexTable(t.Context(), g, Source{Reader: strings.NewReader("id,n\nz,5\n")}, Options{}); err == nil {
		t.Error("a table that names no vertex was taken")
	}
}

func TestSparseAttributesCostTheirValues(t *testing.T) {
	const n = 30_000
	text := `{"links": [], "nodes": [` + lines(n, func(i int) string { return fmt.Sprintf(`{"id": %d, "a%d": "x"},`, i, i%1000) }) + "]}"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	g := mustRead(t, text, Options{}).Graph
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 2000*n || g.VertexColumn("a999").Text(n-1) != "x" {
		t.Errorf("allocated %d bytes for %d values", allocated, n)
	}
}
