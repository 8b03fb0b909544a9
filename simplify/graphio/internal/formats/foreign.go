package formats

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A foreign format is one that people try and gatemap does not read. It is known by its first
// bytes, its text, its root element in XML or a member of its archive.
type foreign struct {
	is, advice string

	magic  func(head []byte) bool
	text   func(source.Head) bool
	roots  []string // in lower case
	member *regexp.Regexp
}

const (
	exportGraph   = "export the graph as GraphML, GEXF or a CSV table of edges"
	exportTriples = "export a CSV table with the subject as source and the object as target, for example from a SPARQL query"
	saveTable     = "save the edges as a CSV table"
)

var foreignFormats = []foreign{
	{is: "an old or encrypted Office file", advice: "save it as .xlsx or CSV, with no password", magic: source.StartsWith("\xd0\xcf\x11\xe0")},
	{is: "a 7z or RAR archive", advice: "unpack it, or use gzip, bzip2, xz, zstd or zip", magic: source.StartsWith("7z\xbc\xaf", "Rar!\x1a")},
	{is: "a picture or a document, not the data of a graph", advice: exportGraph, magic: source.StartsWith("%PDF-", "\x89PNG", "\xff\xd8\xff", "GIF87a", "GIF89a"), roots: []string{"svg"}},
	{is: "rich text", advice: "save it as plain text", magic: source.StartsWith(`{\rtf`)},
	{is: "a Git LFS pointer", advice: "fetch the file that it stands for", magic: source.StartsWith("version https://git-lfs")},
	{is: "a Python pickle", advice: "load it in Python and " + exportGraph, magic: source.StartsWith("\x80\x02c", "\x80\x03c", "\x80\x04\x95", "\x80\x05\x95"), member: regexp.MustCompile(`/data\.pkl$`)},
	{is: "a NumPy array", advice: "write it with numpy.savetxt or scipy.io.mmwrite", magic: source.StartsWith("\x93NUMPY"), member: regexp.MustCompile(`^(indptr|arr_0)\.npy$`)},
	{is: "an R data file", advice: "load it in R and " + exportGraph, magic: source.StartsWith("RDX2\n", "RDX3\n", "X\n\x00\x00\x00")},
	{is: "a MATLAB or HDF5 file", advice: "write the matrix in Matrix Market format, or " + saveTable, magic: source.StartsWith("MATLAB 5.0", "MATLAB 7.3", "\x89HDF")},
	{is: "one part of a shapefile", advice: "zip it together with its .dbf and .prj files", magic: source.StartsWith("\x00\x00\x27\x0a\x00\x00\x00\x00")},
	{is: "an SQLite database", advice: saveTable, magic: source.StartsWith("SQLite format 3\x00")},

	{is: "a Gephi project", advice: "in Gephi, choose File > Export > Graph file, and GEXF or GraphML", member: regexp.MustCompile(`^(Project|Workspace_\d+)_xml$`), roots: []string{"gephifile"}},
	{is: "a Cytoscape session", advice: "in Cytoscape, choose File > Export > Network to File, and Cytoscape.js JSON or GraphML", member: regexp.MustCompile(`^CytoscapeSession[^/]*/|(^|/)cysession\.xml$|\.cytable$`)},
	{is: "an office document of a kind that cannot be read", advice: "save the table as .xlsx or CSV", member: regexp.MustCompile(`^(mimetype|\[Content_Types\]\.xml|Index/Document\.iwa)$`)},

	{is: "a web page, not a graph", advice: "if it was downloaded, save the raw file instead", roots: []string{"html"},
		text: format.Matches(`(?i)^(<!--[^>]*-->\s*)*<(!doctype\s+html|html|head|body|title|div|h1|meta|script|center)[\s>]`)},
	{is: "a server's error message, not a graph", advice: "download the file again", roots: []string{"error"}},
	{is: "XGMML", advice: "in Cytoscape, export the network as Cytoscape.js JSON or GraphML", text: format.Matches(`^<(?s:.{0,1000})www\.cs\.rpi\.edu/XGMML`)},
	{is: "a draw.io diagram", advice: saveTable, roots: []string{"mxfile", "mxgraphmodel"}},
	{is: "RDF/XML", advice: exportTriples, roots: []string{"rdf"}},
	{is: "RDF in N-Triples or N-Quads", advice: exportTriples, text: format.Matches(`^(<[^>\s]+>|_:\S+)[ \t]+<[^>\s]+>[ \t]+\S.*\.[ \t]*(\n|$)`)},
	{is: "RDF in Turtle", advice: exportTriples,
		text: format.Matches(`^(?i:@?prefix\s+[\w.-]*:\s*<|@?base\s+<)|^(<[^>\s]*>|[\w-]*:[\w-]+)\s+(a|<[^>\s]*>|[\w-]*:[\w-]+)\s+\S.*[ >"][.;,][ \t]*(\n|$)`)},
	{is: "a Cypher script", advice: "run it in Neo4j and export with apoc.export.json.all or apoc.export.graphml.all",
		text: format.Matches(`(?i)^(:begin\s+|begin\s+)?((create|merge|match)\s*(\w+\s*=\s*)?\(\w*\s*[:{)]|create\s+(constraint|(\w+\s+)?index\b.*\bfor)\b|unwind\s+[\[$]|load\s+csv\b)`)},
	{is: "a Mermaid diagram", advice: "write its arrows as DOT, or " + saveTable,
		text: format.Matches(`^(---\n(.*\n)*?---\s+)?(mermaid\s+)?((flowchart|graph)[ \t]+(TB|TD|BT|LR|RL)[ \t]*(;|\n\s*[^\s{])|(flowchart|mindmap|(sequence|class|state|er)Diagram(-v2)?)[ \t]*\n)|^graph[ \t]*\n.*-->`)},
	{is: "a PlantUML diagram", advice: "write its arrows as DOT, or " + saveTable, text: format.Matches(`^@start(uml|mindmap)\b`)},
	{is: "a TNTP road network", advice: `save the rows below the line that starts with "~" as a table, with the columns source and target`,
		text: format.Matches(`(?i)^(~.*\s+)*<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>`)},
	{is: "igraph's printed summary of a graph, not an edge list", advice: `write the graph with write_graph(g, file, "graphml")`,
		text: format.Matches(`^(IGRAPH ([0-9a-f]+ )?[DU][-N][-W][-BT] |Vertices: \d+\s+Edges: \d+\s+Directed: )`)},
	{is: "NetworkX's printed summary of a graph, not an edge list", advice: "write the graph with write_graphml", text: format.Matches(`^(Multi)?(Di)?Graph (named .* )?with \d+ nodes and \d+ edges`)},
	{is: "Cytoscape's CX version 1", advice: "export the network as CX2 or Cytoscape.js JSON", text: format.Matches(`^\[\s*\{\s*"numberVerification"`)},
	{is: "a Tulip, LEDA or NetDraw file", advice: exportGraph, text: format.Matches(`(?i)^(\(tlp\b|LEDA\.GRAPH|\*node (data|properties))`)},
	{is: "a 3D mesh", advice: saveTable, text: format.Matches(`^(ply\nformat |OFF\s+\d+ \d+ \d+\n|((mtllib|o|g) .*\s+)*(v( +-?\d[\d.e+-]*){3,}\s+){3})`)},
	{is: "an assembly graph in GFA", advice: "save its L lines as a table, and choose columns 2 and 4 (--source, --target)", text: format.Matches(`^H\tVN:Z:`)},
	{is: "a matrix in JSON", advice: "save its rows as CSV or, if each is a link, choose JSON (--from json)", text: jsonMatrix},
	{is: "a TSPLIB problem", advice: saveTable, text: format.Matches(`^NAME *:.*\n(.*\n){0,5}DIMENSION *:`)},
	{is: "a set of graphs in the format of gSpan", advice: "save the e lines of one graph as a table, and choose columns 2 and 3 (--source, --target)", text: format.Matches(`^t (# )?\d+( \d+)?\nv \d+ `)},
	{is: "in the graph6 or sparse6 format", advice: exportGraph, text: format.Matches(`^>>(di)?(graph|sparse)6<<`)},
	{is: "a tree in the Newick or NEXUS format", advice: saveTable,
		text: func(h source.Head) bool { return bytes.HasPrefix(h.Text, []byte("#NEXUS")) || newickTree(h) }},
	{is: "an SQL script", advice: "run it, and " + saveTable, text: format.Matches(`(?i)^(--.*\s+)*((create|drop)\s+(table|database)\s+\S.*[(;]|insert\s+into\s+\S+.*values|begin transaction;|pragma \w+=)`)},
}

var newickTree = format.Matches(`^\([^\s;]*,(\S|, )*\)[^\s;]*;\s*$`)

// jsonMatrix matches three rows of three numbers with zeros on the diagonal, which would pass
// for weighted links. The reader itself refuses longer rows.
var jsonMatrix = format.Matches(strings.NewReplacer("Z", `\s*0(\.0*)?\s*`, "N", `\s*[\d.e+-]+\s*`, " ", `\s*`).Replace(
	`^\[ \[Z,N,N\] , \[N,Z,N\] , \[N,N,Z\] \] $`))

// refuse fails the input if some foreign format matches, and reports whether one did.
func refuse(in *source.Input, matches func(foreign) bool) bool {
	i := slices.IndexFunc(foreignFormats, matches)
	if i >= 0 {
		in.FailFile(errors.New("this is " + foreignFormats[i].is + "; " + foreignFormats[i].advice))
	}
	return i >= 0
}

func refuseBytes(in *source.Input, head []byte) {
	refuse(in, func(f foreign) bool { return f.magic != nil && f.magic(head) })
}
