package graphio

import (
	"maps"
	"slices"
	"testing"
)

const direction = "Ignored the direction"

var graphMLCases = []readCase{
	{name: "keys and defaults", format: GraphML, text: `<?xml version="1.1"?><!-- hi -->
<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
<g:key id="c" for="node" attr.name="color" attr.type="string"><g:default>red</g:default></g:key>
<g:key id="w1" for="edge" attr.name="weight" attr.type="long"/><g:key id="w2" for="edge" attr.name="weight" attr.type="double"/>
<g:key id="k" attr.name="code" attr.type="string"/>
<g:graph edgedefault="directed">
<g:node id="a"><g:data key="k">12</g:data></g:node>
<g:edge source="a" target="b"><g:data key="w2"> 1.5 </g:data></g:edge>
<g:node id="b"><g:data key="c">#00F</g:data><g:data key="extra">R&D &amp; more</g:data></g:node>
<g:edge source="b" target="c" directed="false"><g:data key="w1">2</g:data></g:edge>
</g:graph></g:graphml>`,
		want:    `a{color=#ff0000,code="12"} b{color=#0000ff,extra=R&D & more} c{color=#ff0000} ` + abcWeighted,
		notices: notices(`such as "extra"`, `1 vertex ("c")`, "direction of 1 edge")},
	{name: "yEd", text: `<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/><graph>
<node id="g"><data key="d"><y:ProxyAutoBoundsNode><y:Realizers active="0">
<y:GroupNode><y:Geometry x="0" y="0" width="100" height="50"/><y:NodeLabel>Open</y:NodeLabel></y:GroupNode>
<y:GroupNode><y:Geometry x="9" y="9" width="9" height="9"/><y:NodeLabel>Closed</y:NodeLabel></y:GroupNode></y:Realizers></y:ProxyAutoBoundsNode></data>
<graph><node id="g::a"><data key="d"><y:ShapeNode><y:Geometry x="10" y="20" width="30" height="10"/><y:Fill color="#FFCC00"/>
<y:NodeLabel>Ann<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node></graph></node>
<edge source="g" target="g::a"/></graph></graphml>`,
		want: "g{x=50,y=-25,size=100,label=Open} g::a{x=25,y=-25,size=30,label=Ann,parent=g,color=#ffcc00} g-g::a"},
	{name: "Gephi's colours", text: `<graphml><key id="r" attr.type="int"/><key id="g" attr.type="int"/><key id="b" attr.type="int"/><graph>
<node id="a"><data key="r">255</data><data key="g">0</data><data key="b">16</data></node></graph></graphml>`, want: "a{color=#ff0010}"},
	{name: "a value of the wrong type", text: `<graphml><key id="n" attr.type="int"/><graph><node id="a"><data key="n">many</data></node><node id="a"/></graph><graph/></graphml>`,
		want: "a{n=many}", notices: notices("several graphs", "repeated vertex id", `declared integer, but holds "many"`)},
	{name: "declared encoding", text: "<?xml version='1.0' encoding='KOI8-R'?><graphml><graph><node id='\xe4\xc1'/></graph></graphml>", want: "Да"},
	{name: "entities stay shut", text: `<!DOCTYPE g [<!-- it's > --> <!ENTITY e SYSTEM "other.txt">]><graphml><graph><node id="&e;"/></graph></graphml>`, want: "&e;"},
	{name: "hyperedge", text: "<graphml><graph>\n<hyperedge/></graph></graphml>", err: "hyperedge", line: 2},
	{name: "no target", text: "<graphml><graph>\n<edge source='a' target=''/></graph></graphml>", err: "has no target", line: 2},
	{name: "cut short", text: "<graphml><graph>\n<node id='a'/>\n", err: "cut short", line: 2},
	{name: "no quotes", text: "<graphml><graph>\n<node id=a/>", err: "not of the form", line: 2},
	{name: "bare less-than", text: "<graphml><graph>\n<desc>1 <2</desc>", err: "&lt;", line: 2},
	{name: "mismatched", text: "<graphml><graph>\n<node id='a'>\n</graph></graphml>", err: "expected </node>", line: 3},
	{name: "web page", text: "<!DOCTYPE html><html><body>", err: "a web page"},
	{name: "other XML", text: `<?xml version="1.0"?><sbml/>`, err: "this XML is <sbml>"},
}

var gexfCases = []readCase{
	{name: "version 1.3", format: GEXF, text: `<gexf xmlns="http://gexf.net/1.3" xmlns:viz="v"><graph defaultedgetype="directed" mode="dynamic">
<attributes class="node"><attribute id="0" title="old" type="boolean"><default>true</default></attribute><attribute id="1" title="tags" type="liststring"/></attributes>
<nodes count="3"><node id="a" label="Ann"><attvalues><attvalue for="0" value="false"/><attvalue for="1" value="[x, y]"/></attvalues>
<viz:color hex="#FF0022"/><viz:position x="1" y="2.5" z="0"/><viz:size value="3"/>
<nodes><node id="b"><viz:color r="0" g="1" b="255" a="0.5"/></node></nodes></node><node id="c" pid="b"/></nodes>
<edges><edge source="a" target="b" weight="1.5"/><edge source="b" target="c" type="undirected" label="x"><attvalues><attvalue for="n" value="4"/></attvalues></edge></edges>
</graph></gexf>`,
		want:    "a{old=false,tags=[x, y],label=Ann,color=#ff0022,x=1,y=2.5,size=3} b{old=true,color=#0001ff,parent=a} c{old=true,parent=b} a-b{weight=1.5} b-c{weight=1,label=x,n=4}",
		notices: notices("changes over time", `such as "n"`, "direction of 1 edge")},
	{name: "no id", text: "<gexf><graph><nodes>\n<node label='a'/></nodes></graph></gexf>", err: "<node> has no id", line: 2},
}

var gmlCases = []readCase{
	{name: "drawn", format: GML, text: `Creator "yFiles" Version 2.2
# a comment
graph [ directed 1
  node [ id 1 label "Zoë &amp; Jos&#233;&copy" graphics [ x 1.5 y 2 w 30 fill "#FF0000" outline "#000000" ] home [ zip "01" ] ]
  edge [ source 1 target 2 value 2.5 graphics [ Line [ point [ x 1 y 1 ] ] ] ]
  node [ id 2 ]
]`, want: `1{label=Zoë & José&copy,x=1.5,y=-2,size=30,color=#ff0000,home.zip="01"} 1-2{value=2.5}`, notices: notices(direction)},
	{name: "Gephi", text: `graph [ Creator "Gephi" node [ id "a" graphics [ x 1 y 2 ] ] ]`, want: "a{x=1,y=2}"},
	{name: "a list from NetworkX", text: `graph [ node [ id 0 pos 1.5 pos 2 ] ]`, want: "0{pos=[1.5,2]}"},
	{name: "cut short", text: "graph [\n node [ id 1 ]\n node [ id", err: "cut short", line: 3},
	{name: "open quote", text: "graph [\n node [ id 1 label \"a ]\n]\n", err: "never closes", line: 2},
	{name: "no target", text: "graph [\n edge [ source 1 ]\n]", err: `needs a "source" and a "target"`, line: 2},
}

var dotCases = []readCase{
	{name: "statements", format: DOT, text: `/* a graph */ strict DiGraph "my graph" { // to the line's end
# 1 "from cpp"
  rankdir=LR; a:p:n -> b -> {c; d} [weight=2][color=red]
  "e" + "f" -> -1.5; g, h -> "x\"y\
z"
}`, want: `a-b{weight=2,color=red} b-c{weight=2,color=red} b-d{weight=2,color=red} ef--1.5 g-x"yz h-x"yz`, notices: notices("direction of 6 edges")},
	{name: "defaults keep to their scope", text: `graph { a; node [n=1]; b; { node [n=2]; edge [w=5]; c -- a }; d -- b; node [n=""]; e }`,
		want: "b{n=1} c{n=2} d{n=1} e a-c{w=5} b-d"},
	{name: "a subgraph reopened", text: `graph { subgraph s { a }; subgraph s { b -- c } -- d }`, want: "a-d b-c b-d c-d"},
	{name: "drawn", text: `graph { node [label="\N"]; a [label="\N:\nAnn", pos="1,2.5!", fillcolor=Red]; b [label=<<b>Bo</b> &amp; co>]; "node" }`,
		want: "a{label=a:\nAnn,x=1,y=2.5,color=#ff0000} b{label=Bo & co} node"},
	{name: "empty", text: "graph{}", format: DOT},
	{name: "two graphs", text: "graph { a } graph { b }", want: "a", notices: notices("several graphs")},
	{name: "words before", text: "Here it is:\ndigraph G {\n a -> b\n}\n", err: `starts with "graph"`, line: 1},
	{name: "hyphen", text: "graph {\n well-known -- b }", err: "a name with a hyphen", line: 2},
	{name: "cut short", text: "graph {\n a -- b;\n b --", err: "cut short", line: 3},
	{name: "open quote", text: "graph {\n a -- \"b;\n}\n", err: "never closes", line: 2},
	{name: "empty end", text: "graph {\n a -- \"\" }", err: "id is empty", line: 2},
}

var pajekCases = []readCase{
	{name: "drawn", format: Pajek, text: "% note\n*Network n\n*Vertices 4\n1 \"Ann Lee\" 0.1 0.2 0.5 box ic Red\n2 \"\"\n3 Cy\n*Arcs :1 \"likes\"\n1 2 1.5 l \"a b\"\n*Edges\n2 3\n",
		want: "1{label=Ann Lee,x=0.1,y=-0.2,shape=box,color=#ff0000} 3{label=Cy} 4 1-2{weight=1.5,label=a b} 2-3{weight=1}", notices: notices("direction of 1 edge")},
	{name: "no vertex lines", text: "*Vertices 3\n*Edgeslist\n1 2 4\n", want: "3 1-2 1-4", notices: notices(`1 vertex ("4")`)},
	{name: "from zero", text: "*vertices 2\n0 a\n1 b\n*edges\n0 1\n", want: "0{label=a} 1{label=b} 0-1"},
	{name: "ends by label", text: "*vertices 2\n1 a\n2 b\n*edges\na b\n", want: "1{label=a} 2{label=b} 1-2"},
	{name: "two modes", text: "*Vertices 4 1\n*Matrix\n1 0\n2\n", want: "3 1-2{weight=1} 1-4{weight=2}"},
	{name: "project", text: "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n*Network b\n*Vertices 9\n", want: "1-2", notices: notices("*partition", "several graphs")},
	{name: "matrix cut short", text: "*Vertices 2\n*Matrix\n0 1\n", err: "after 2 of its 4 entries", line: 3},
	{name: "one end", text: "*Vertices 2\n*Edges\n1", err: "two ends", line: 3},
}

var matrixMarketCases = []readCase{
	{name: "symmetric", format: MatrixMarket, text: "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 2\n2 1 1.5\n3 2 0\n", want: "4 1-2{weight=1.5} 2-3{weight=0}"},
	{name: "not square", text: "%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", want: "column 2 row 1-column 1", notices: notices("not square")},
	{name: "complex", text: "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 3 4\n", want: "1-2{weight=3,imaginary=4}"},
	{name: "array", text: "%%MatrixMarket matrix array real general\n2 2\n0\n5\n0\n0\n", want: "1-2{weight=5}"},
	{name: "skew array", text: "%%MatrixMarket matrix array real skew-symmetric\n3 3\n2\n0\n3\n", want: "1-2{weight=2} 2-3{weight=3}"},
	{name: "cut short", text: "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", err: "after 1 of the 2 entries", line: 3},
	{name: "out of range", text: "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 2\n", err: "from 1 to 3", line: 3},
}

var metisCases = []readCase{
	{name: "blank lines", format: METIS, text: "% note\n5 2\n3\n\n1 4\n3\n", want: "2 5 1-3 3-4", notices: notices("read as METIS")},
	{name: "all weights", file: "g.graph", text: "2 1 111 2\n9 1 2 2 7\n8 3 4 1 7\n", want: "1{size=9,weight 1=1,weight 2=2} 2{size=8,weight 1=3,weight 2=4} 1-2{weight=7}"},
	{name: "edge list named METIS", file: "g.graph", text: "3 1\n1 2\n2 4\n4 5\n5 3\n", format: EdgeList, want: "3-1 3-5 1-2 2-4 4-5"},
	{name: "cut short", text: "6 9\n2 3 4\n1 3 4\n1 2 4\n1 2 3 5\n", err: "after 4 of its 6 lines", line: 5},
	{name: "a faulty line", text: "5 7\n2 3 4\n1 3 4\n1 2 4\n1 2 3 five\n4\n", err: `"five" is not a vertex number`, line: 5},
	{name: "out of range", options: Options{Format: METIS}, text: "2 1\n2\n0\n", err: "from 1 to 2", line: 3},
}

var dimacsCases = []readCase{
	{name: "paths", format: DIMACS, text: "c note\np sp 3 1\nv 1 5 6\na 1 2 7\n", want: "1{x=5,y=6} 3 1-2{weight=7}", notices: notices(direction)},
	{name: "flow", text: "p min 2 1\nn 1 4\na 1 2 0 9 3\n", want: "1{value=4} 1-2{low=0,capacity=9,cost=3}", notices: notices(direction)},
	{name: "counted twice", text: "p edge 2 2\ne 1 2\n", want: "1-2", notices: notices("declares 2 edges, but has 1")},
	{name: "no problem line", text: "e 1 2\ne 2 3\ne 3 4\n", want: "1-2 2-3 3-4", notices: notices(`no "p" line`)},
	{name: "cut short", text: "p edge 3 3\ne 1 2\n", err: "after 1 of the 3 edges", line: 2},
	{name: "formula", text: "p cnf 3 2\n1 -3 0\n", err: "problem line of a graph", line: 1},
}

var gdfCases = []readCase{
	{name: "types", format: GDF, text: "nodedef>name VARCHAR,label VARCHAR(32),zip code VARCHAR,on BOOLEAN default true,color\n#a,'Lee, Ann',01,,'1,2,3'\nb,O'Hara,2,false\nedgedef> node1,node2,directed,weight DOUBLE\n#a,b,true,1.5\n",
		want: `#a{label=Lee, Ann,zip code="01",on=true,color=#010203} b{label=O'Hara,zip code="2",on=false} #a-b{weight=1.5}`, notices: notices(direction)},
	{name: "unquoted comma", text: "nodedef>name,label\na,Lee, Ann\n", err: "3 cells", line: 2},
	{name: "one end", text: "edgedef>node1,node2\na,b\nc", err: "lacks a vertex id", line: 3},
}

var tgfCases = []readCase{
	{name: "labels", format: TGF, text: "1 Ann Lee\n2\n\"a b\" \"Cy\"\n#\n1 2 knows well\n", want: "1{label=Ann Lee} a b{label=Cy} 1-2{label=knows well}"},
	{name: "edge list with an empty comment", text: "1 2\n2 3\n#\n3 4\n4 5\n", format: EdgeList, want: "1-2 2-3 3-4 4-5"},
	{name: "one end", file: "g.tgf", text: "1\n2\n#\n1", err: "two ends", line: 4},
}

var jsonCases = []readCase{
	{name: "NetworkX", format: JSON, text: `{"directed": true, "graph": {}, "links": [{"source": 2, "target": 1, "w": NaN}],
"nodes": [{"id": 1, "zip": "01", "at": [1, {"k": null}]}, {"id": 2, "name": "\u00e9\ud83d\ude00\n"}]}`,
		want: "1{zip=\"01\",at=[1,{\"k\":null}]} 2{name=é😀\n} 1-2", notices: notices(direction)},
	{name: "d3 by place", text: `{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "a"}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}`,
		want: "a{name=a} b{name=b} 2{name=a} a-b b-2"},
	{name: "d3 by name", text: `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b"}]}`, want: "a{name=a} b{name=b} a-b"},
	{name: "d3 after a simulation", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a", "x": 1}, "target": {"id": "b"}}]}`, want: "a-b"},
	{name: "NetworkX 1", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`, want: "a-b", notices: notices("places in the list")},
	{name: "NetworkX tuples", text: `{"nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "edges": [{"source": [0, 0], "target": [0,1]}]}`, want: "[0,0]-[0,1]"},
	{name: "NetworkX adjacency", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b", "w": 2}], [{"id": "a", "w": 2}]]}`, want: "a-b{w=2}"},
	{name: "graphology", text: `{"options": {"type": "directed"}, "nodes": [{"key": "a", "attributes": {"id": 5, "color": "rgb(1, 2, 3)"}}, {"key": "b"}],
"edges": [{"source": "a", "target": "b", "undirected": true, "attributes": {"source": "web"}}]}`, want: "a{id=5,color=#010203} a-b{source=web}"},
	{name: "vis.js", text: `{"nodes": [{"id": 1}, {"id": 2}], /* by hand */ "edges": [{"from": 1, "to": 2}, {"from": 2, "to": 9},]}`, want: "1-2 2-9", notices: notices(`1 vertex ("9")`)},
	{name: "JSON Graph Format", text: `{"graph": {"nodes": {"a": {"label": "Ann"}, "b": {}}, "edges": [{"source": "a", "target": "b", "metadata": {"w": 1}}]}}`, want: "a{label=Ann} a-b{w=1}"},
	{name: "records", text: `[{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]`, want: abc},
	{name: "a record a line", text: "{\"source\": \"a\", \"target\": \"b\"}\n{\"source\": \"b\", \"target\": \"c\"}\n", want: abc},
	{name: "pairs", text: `[["a", "b", 1.5], ["b", "c", {"weight": 2}]]`, want: abcWeighted},
	{name: "records with unknown names", text: `[{"who": "a", "whom": "b"}]`, err: `neither an "id" nor a "source" and a "target"`, line: 1},
	{name: "rows of a matrix", text: `[[0, 1, 0, 0], [1, 0, 1, 0]]`, err: "a source, a target and perhaps a weight", line: 1},
	{name: "Cytoscape", format: Cytoscape, text: `{"elements": {"nodes": [{"data": {"id": "1", "SUID": 1, "name": "Ann"}, "position": {"x": 1, "y": 2}, "selected": false}],
"edges": [{"data": {"id": "e", "source": "1", "target": "2", "w": 3}}]}}`, want: "1{SUID=1,name=Ann,x=1,y=-2,label=Ann} 1-2{w=3}", notices: notices("1 vertex")},
	{name: "Cytoscape.js", format: Cytoscape, text: `[{"data": {"id": "a"}}, {"group": "edges", "data": {"source": "a", "target": "b"}}, {"group": "nodes", "data": {"id": "b", "from": "x", "to": "y"}}]`, want: "b{from=x,to=y} a-b"},
	{name: "only nodes", text: `{"nodes": ["a"], "arcs": []}`, want: "a", notices: notices(`no "links"`)},
	{name: "no graph", text: `{"type": "Catalogue", "items": []}`, err: "holds no graph"},
	{name: "null end", text: "{\"links\": [\n{\"source\": 1, \"target\": null}]}", err: "an end of a link is empty", line: 2},
	{name: "control character", text: "{\"nodes\": [\n{\"id\": \"a\\u0000\"}]}", err: "control character", line: 2},
	{name: "JavaScript", text: "var graph = {\n\"nodes\": []};", err: `expected "{"`, line: 1},
	{name: "single quotes", text: "{'nodes': []}", err: "double quotes", line: 1},
	{name: "cut short", text: "{\"nodes\": [\n{\"id\": 1},", err: "cut short", line: 2},
}

// formatCases also seed the fuzz targets.
var formatCases = map[Format][]readCase{
	GraphML: graphMLCases, GEXF: gexfCases, GML: gmlCases, DOT: dotCases, Pajek: pajekCases, MatrixMarket: matrixMarketCases,
	METIS: metisCases, DIMACS: dimacsCases, GDF: gdfCases, TGF: tgfCases, JSON: slices.Concat(jsonCases, jsonDialectCases),
	UCINET: ucinetCases, LGL: lglCases, CX2: cx2Cases,
}

func TestFormats(t *testing.T) {
	for format, cases := range formatCases {
		t.Run(string(format), func(t *testing.T) { runCases(t, cases) })
	}
}

// TestTruncationIsRefused cuts files whose format marks their end, at every byte.
func TestTruncationIsRefused(t *testing.T) {
	for _, format := range []Format{GraphML, GEXF, GML, DOT, JSON} {
		text := formatCases[format][0].text
		for end := range len(text) {
			c := readCase{text: text[:end], options: Options{Format: format}}
			if in, err := c.read(t); err == nil {
				t.Fatalf("%s cut to %q reads as %s", format, c.text, describe(in.Graph))
			}
		}
	}
}

func TestGraphAttributes(t *testing.T) {
	want := map[string]any{"name": "roads", "year": int64(1999)}
	for _, text := range []string{
		`{"graph": {"name": "roads", "year": 1999, "bounds": [1, 2]}, "nodes": []}`,
		`graph [ name "roads" year 1999 directed 0 ]`,
		`graph { name=roads; graph [year=1999]; subgraph { name=other } }`,
		`<graphml><key id="name"/><key id="year"/><graph><data key="name">roads</data><data key="year">1999</data></graph></graphml>`,
	} {
		if got := mustRead(t, text, Options{}).Attributes; !maps.Equal(got, want) {
			t.Errorf("%s: attributes %v", text, got)
		}
	}
}

func TestUndeclared(t *testing.T) {
	for text, want := range map[string][]string{
		`{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}`: {"b"},
		`{"nodes": [], "links": [{"source": "a", "target": "b"}]}`:            {"a", "b"},
		`<graphml><graph><edge source="a" target="b"/></graph></graphml>`:     {"a", "b"},
		"a b\n": nil,
	} {
		if got := mustRead(t, text, Options{}).Undeclared; !slices.Equal(got, want) {
			t.Errorf("%s: undeclared %q, want %q", text, got, want)
		}
	}
}
