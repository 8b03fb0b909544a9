package graphio

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

const (
	abc         = "a-b b-c"
	oneEdge     = "source,target\na,b\n"
	assumedEnds = "for the ends of each edge"
	asMatrix    = "read as a matrix"
	asAdjacency = "read as an adjacency list"
	abcWeighted = "a-b{weight=1.5} b-c{weight=2}"
)

func TestEdgeLists(t *testing.T) { runCases(t, edgeListCases) }

var edgeListCases = []readCase{
	{name: "SNAP", text: "# Directed graph: x.txt\r\n# Nodes: 3 Edges: 4\r\n# FromNodeId\tToNodeId\r\n0\t1\r\n1\t0\r\n1\t2\r\n2\t2\r\n",
		format: EdgeList, want: "0-1 1-2", notices: notices("direction of 4 edges", "1 loop", "1 repeated edge")},
	{name: "SNAP cut short", text: "# Nodes: 9 Edges: 12\n0 1\n1 2\n", want: "0-1 1-2", notices: notices("speaks of 12 edges, but the file has 2")},
	{name: "SNAP header and weights", text: "# FromNodeId\tToNodeId\n0\t1\t5\n1\t2\t6\n", want: "0-1{weight=5} 1-2{weight=6}"},
	{name: "KONECT", text: "% sym weighted\n% 2 3 3\n1 2 1.5 900\n2 3 2 901\n", want: "1-2{weight=1.5,column 4=900} 2-3{weight=2,column 4=901}"},
	{name: "KONECT bipartite", text: "% bip unweighted\n1 1\n2 1\n", want: "left 1-right 1 right 1-left 2", notices: notices("bipartite")},
	{name: "NetworkX", text: "a b {'weight': 1.5, 'kind': 'x, y: z'}\nb c {}\nc d {'weight': np.float64(2.0), 'at': [1, 2]}\n",
		want: "a-b{weight=1.5,kind=x, y: z} b-c c-d{weight=2,at=[1, 2]}"},
	{name: "NetworkX with commas", text: "a,b,{'weight': 1.5, 'n': 1}\nb,c,{'weight': 2, 'n': 2}\n", want: "a-b{weight=1.5,n=1} b-c{weight=2,n=2}"},
	{name: "NetworkX grid", text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", want: "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
	{name: "ids are text", text: "7 07\n07 007\n", want: "7-07 07-007"},
	{name: "accents stored apart", text: "a e\u0301\n\u00e9 b\n", want: "a-é é-b"},
	{name: "no-break space", text: "a b,c\nc,a\u00a0b\n", want: "a b-c c-a\u00a0b", notices: notices("are two vertices")},
	{name: "large numerals", text: "8388607 8388608\n8388608 99999999999999999999\n", want: "8388607-8388608 8388608-99999999999999999999"},
	{name: "ids like keywords", text: "# source\ttarget\ngraph\t[a]\n", want: "graph-[a]"},
	{name: "one edge", text: "1 2", want: "1-2"},
	{name: "triangle", text: "1 2\n2 3\n3 1\n", want: "1-2 1-3 2-3"},
	{name: "square by chance", text: "1 2 5\n2 3 7\n3 1 4\n", want: "1-2{weight=5} 1-3{weight=4} 2-3{weight=7}"},
	{name: "letters", text: "a b\nc d\nb c\n", want: "a-b b-c c-d"},
	{name: "letters above names", text: "a b\nAnn Bo\n", want: "Ann-Bo", notices: notices("read as a header")},
	{name: "letters below a header", text: "# from to\na b\nAnn Bo\n", want: "a-b Ann-Bo"},
	{name: "genes like a header", text: "BRCA1 BRCA2\nTP53 MDM2\n", want: "BRCA1-BRCA2 TP53-MDM2", notices: notices("was read as an edge")},
	{name: "header cut by spaces", text: "Source Node Target Node Weight\n1 2 5\n2 3 6\n", want: "1-2{weight=5} 2-3{weight=6}", notices: notices("Skipped 1 line")},
	{name: "header after a word", text: "# columns: from to km\n1 2 5\n", want: "1-2{km=5}"},
	{name: "comment moves the ends", text: "# time from to\n9 1 2\n", want: "1-2{time=9}", notices: notices(assumedEnds)},
	{name: "numbered names", text: "n1 n2\nn3 n4\nn4 n5\n", want: "n1-n2 n3-n4 n4-n5", notices: notices("was read as an edge")},
	{name: "tabs and spaces mixed", text: "a\tb\nb c\n", want: abc},
	{name: "spaces then a tab", text: "1 2\t5\n2 3\t6\n", want: "1-2{weight=5} 2-3{weight=6}"},
	{name: "names with spaces", text: "New York\tLos Angeles\nLos Angeles\tReno\n", want: "New York-Los Angeles Los Angeles-Reno"},
	{name: "quoted names", text: "\"New York\" Reno\nReno \"El Paso\"\n", want: "New York-Reno Reno-El Paso"},
	{name: "aligned names", text: "New York   Reno\nReno       El Paso\nReno       Waco\n", want: "New York-Reno Reno-El Paso Reno-Waco"},
	{name: "names cut by spaces", text: "Reno Waco\nNew York Reno\nWaco Yuma\n", err: "3 cells where most have 2", line: 2},
	{name: "decimal comma", text: "1 2 1,5\n2 3 2,25\n", want: "1-2{weight=1.5} 2-3{weight=2.25}"},
	{name: "decimal comma and names", text: "a b 1,5\nb c 2,0\n", want: abcWeighted},
	{name: "comments between and after", text: "a b # the first\n# a note\n\n// more\nb c\n", want: abc},
	{name: "edge in a comment", text: "a b\n#x y\nb c\n", want: abc, notices: notices("1 comment that looks like a row")},
	{name: "hashtags", text: "#go #rust\n#rust #c\n", want: "#go-#rust #rust-#c", notices: notices("2 rows that start like comments")},
	{name: "arrows", text: "a -> b\nb -> c\n", want: "a-b{interaction=->} b-c{interaction=->}", notices: notices("SIF")},
	{name: "some weights missing", text: "1 2 5\n2 3\n3 4 7\n1 4 9\n", want: "1-2{weight=5} 1-4{weight=9} 2-3 3-4{weight=7}", notices: notices("Most rows have 3 cells")},
	{name: "title", text: "My graph of roads\n1 2\n2 3\n", want: "1-2 2-3", notices: notices("Skipped 1 line")},
	{name: "title and header", text: "My graph of roads\nfoo bar\n1 2\n2 3\n", want: "1-2 2-3", notices: notices("Skipped 1 line", "read as a header")},
	{name: "count line", text: "4 3\n1 2\n2 3\n3 4\n", want: "1-2 2-3 3-4", notices: notices("read as counts")},
	{name: "count line and weights", text: "3 2\n0 1 5\n1 2 6\n", want: "0-1{weight=5} 1-2{weight=6}", notices: notices("read as counts")},
	{name: "count line of three", text: "3 3 2\n1 2 5\n2 3 6\n", want: "1-2{weight=5} 2-3{weight=6}", notices: notices("read as counts")},
	{name: "count line overridden", text: "4 3\n1 2\n2 3\n3 1\n1 4\n", options: Options{Header: HeaderYes}, want: "1-2 1-3 1-4 2-3"},
	{name: "count line is an edge", text: "3 2\n1 2\n1 3\n", options: Options{Header: HeaderNo}, want: "3-2 3-1 2-1"},
	{name: "lone count", text: "3\n1 2\n2 3\n", want: "1-2 2-3", notices: notices("Skipped 1 line")},
	{name: "words among numbers", text: "1 2\n2 3\nend here\n3 4\n4 5\n", want: "1-2 2-3 3-4 end-here 4-5", notices: notices(`except in 1 row ("end here", line 3)`)},
	{name: "prose among numbers", text: "1 2\n2 3\nthis is no edge\n3 4\n", err: "4 cells where most have 2", line: 3},
	{name: "one end", text: "1 2\n2 3\n4\n5 6\n", err: "needs two ends", line: 3},
	{name: "cut after one end", text: "1 2 5\n2 3 6\n3", err: "needs two ends", line: 3},
	{name: "one column", text: "a:b\nb:c\n", err: "needs two ends", line: 1},
	{name: "control character", text: "a b\nb \x1b[1mc\n", err: "control character", line: 2},
	{name: "empty", text: "", err: "the file is empty"},
	{name: "blank", text: "\ufeff \n\n", err: "the file is empty"},
	{name: "only comments", text: "# a graph\n# to come\n", err: "only comments"},
	{name: "code fence", text: "```text\na b\nb c\n```\n", want: abc},
	{name: "unknown format", text: "a b", options: Options{Format: "pdf"}, err: `cannot read the format "pdf"`},
}

func TestEdgeTables(t *testing.T) { runCases(t, edgeTableCases) }

var edgeTableCases = []readCase{
	{name: "plain", text: "source,target,weight\na,b,1.5\nb,c,2\n", format: CSV, want: abcWeighted},
	{name: "no header", text: "a,b,1.5\nb,c,2\n", want: abcWeighted},
	{name: "header only", text: "source,target\n", want: ""},
	{name: "semicolons", text: "Source;Target;weight\na;b;1,5\nb;c;2\n", want: abcWeighted},
	{name: "semicolons and no header", text: "a;b;1,5\nb;c;2,0\n", want: abcWeighted},
	{name: "sep line", text: "sep=:\nfrom:to\na:b\nb:c\n", want: abc},
	{name: "bars", text: "from|to\na|b\nb|c\n", want: abc},
	{name: "spaces around cells", text: " source , target \n a , \"b\" \nb\u00a0,c\n", want: abc},
	{name: "spaces inside quotes", text: "\"a\",\" b\"\n\"b \",\"c\"\n", want: abc},
	{name: "two spellings", text: "source,target\nAnn,Bo\nANN,Bo\n", want: "Ann-Bo Bo-ANN", notices: notices(`"Ann" and "ANN" are two`)},
	{name: "other separators inside quotes", text: "a,\"b;\"\n\"b;\",\"c;|\"\n", want: "a-b; b;-c;|"},
	{name: "semicolon inside the header", text: "source,target,\"a&amp;\"\n\"b;\",c,x\n", want: "b;-c{a&amp;=x}"},
	{name: "single quotes", text: "'a','b'\n'b','c'\n", want: abc},
	{name: "apostrophes", text: "'s-Hertogenbosch,Breda\nBreda,L'Aquila\n", want: "'s-Hertogenbosch-Breda Breda-L'Aquila"},
	{name: "quotes", text: "source,target,note\n\"Ng, J\",\"5\"\" disk\",\"two\nlines\"\n\"Big\" Al,\"Ng, J\",\n",
		want: "Ng, J-5\" disk{note=two\nlines} Ng, J-\"Big\" Al"},
	{name: "any order", text: "weight,TARGET,Source\n1.5,b,a\n2,c,b\n", want: abcWeighted},
	{name: "stems", text: "start_time,end_time,start_station,end_station\n1,2,a,b\n3,4,b,c\n", want: "a-b{start_time=1,end_time=2} b-c{start_time=3,end_time=4}"},
	{name: "two pairs", text: "source_type,target_type,source_id,target_id\nx,x,a,b\n", want: "a-b{source_type=x,target_type=x}"},
	{name: "STRING", text: "protein1 protein2 score\n9606.E1 9606.E2 490\n9606.E2 9606.E3 198\n", want: "9606.E1-9606.E2{score=490} 9606.E2-9606.E3{score=198}"},
	{name: "Neo4j", text: ":START_ID,role,:END_ID\na,x,b\nb,y,c\n", want: "a-b{role=x} b-c{role=y}"},
	{name: "OSMnx", text: "u,v,key,length\n1,2,0,5.5\n2,3,0,6\n", want: "1-2{key=0,length=5.5} 2-3{key=0,length=6}"},
	{name: "Gephi", text: "Source,Target,Type,Id\na,b,Directed,0\nb,c,Undirected,1\n", want: "a-b{Type=Directed,Id=0} b-c{Type=Undirected,Id=1}", notices: notices("direction of 1 edge")},
	{name: "edge ids first", text: "id,source,target\n1,a,b\n2,b,c\n", want: "a-b{id=1} b-c{id=2}"},
	{name: "title", text: "Friends, 2024,\n,,\nfrom,to,\na,b,\n,,\nb,c,\n", want: abc, notices: notices("Skipped 1 line")},
	{name: "title over unknown names", text: "Report,,\nwho,whom,km\na,b,1\nb,c,2\n", want: "a-b{km=1} b-c{km=2}", notices: notices(assumedEnds, "Skipped 1 line", "read as a header")},
	{name: "header behind a mark", text: "# exported today\n# target,source\nb,a\nc,b\n", want: abc},
	{name: "header right behind a mark", text: "#node1\tnode2\tscore\na\tb\t1\nb\tc\t2\n", want: "a-b{score=1} b-c{score=2}"},
	{name: "pandas", text: ",source,target\n0,a,b\n1,b,c\n", want: abc},
	{name: "pandas twice", text: "Unnamed: 0,who,whom\n0,a,b\n1,b,c\n", options: Options{Header: HeaderYes}, want: abc, notices: notices(assumedEnds)},
	{name: "pandas with unknown names", text: ",who,whom\n0,5,6\n1,6,7\n2,7,9\n", want: "5-6 6-7 7-9", notices: notices(assumedEnds, "read as a header")},
	{name: "pandas with no names", text: ",0,1\n0,5,6\n1,6,7\n2,7,9\n", want: "5-6 6-7 7-9", notices: notices(assumedEnds, "read as a header")},
	{name: "pandas with no names or index", text: "0,1\na,b\nb,c\n", want: abc, notices: notices("read as a header")},
	{name: "R write.csv", text: "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", want: abc},
	{name: "R write.table", text: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"5\" \"b\" \"c\"\n", want: abc},
	{name: "common nouns", text: "person,friend\na,b\nb,c\n", want: abc, notices: notices("read as a header")},
	{name: "unknown names", text: "wer,wen\na,b\nb,c\n", want: "wer-wen a-b b-c", notices: notices("--header yes")},
	{name: "unknown names confirmed", text: "wer,wen\na,b\nb,c\n", options: Options{Header: HeaderYes}, want: abc},
	{name: "ends by overlap", text: "year,topic,pilot,copilot\n1990,x,a,b\n1991,y,b,c\n", want: "a-b{year=1990,topic=x} b-c{year=1991,topic=y}", notices: notices(assumedEnds)},
	{name: "triples", text: "a,knows,b\nb,likes,c\n", want: "a-b{column 2=knows} b-c{column 2=likes}", notices: notices(assumedEnds)},
	{name: "header denied", text: "from,to\nto,fro\n", options: Options{Header: HeaderNo}, want: "from-to to-fro"},
	{name: "columns by name", text: "p,q,r\na,x,b\nb,y,c\n", options: Options{Source: "P", Target: "r"}, want: "a-b{q=x} b-c{q=y}"},
	{name: "columns by number", text: "0 5 6 1.5\n1 6 7 2\n", options: Options{Source: "2", Target: "3"}, want: "5-6{column 1=0,column 4=1.5} 6-7{column 1=1,column 4=2}"},
	{name: "one column chosen", text: "w,to,from\n1,b,a\n", options: Options{Target: "to"}, want: "a-b{w=1}"},
	{name: "no such column", text: "from,to\na,b\n", options: Options{Source: "src", Target: "to"}, err: `no column "src"; it has from, to`},
	{name: "same column twice", text: "from,to\na,b\n", options: Options{Source: "1", Target: "from"}, err: "both column 1"},
	{name: "no source column", text: "target,weight\na,1\nb,2\n", err: "no column seems to hold the other"},
	{name: "repeated names", text: "source,target,w,w\na,b,1,2\n", want: "a-b{w=1,w (2)=2}"},
	{name: "joined files", text: "source,target\na,b\n\ufeffsource,target\nb,c\n", want: abc, notices: notices("1 repeat of the header")},
	{name: "hashtag below a header", text: "source,target\n#go,a\n# a note, no more\na,b\n", want: "#go-a a-b", notices: notices("starts like a comment")},
	{name: "missing values", text: "source,target,weight\na,b,NA\nb,c,2\n", want: "a-b b-c{weight=2}"},
	{name: "missing end", text: "source,target\na,NA\nb,NA\n", want: "a-NA NA-b", notices: notices(`the id "NA"`)},
	{name: "ids made real", text: "source,target\n1,2.0\n2,3.0\n", want: "1-2 2-3", notices: notices("without their decimals")},
	{name: "types", text: "source,target,zip,on,big\na,b,01234,TRUE,12345678901234567890\nb,c,98765,false,1\n",
		want: `a-b{zip="01234",on=true,big="12345678901234567890"} b-c{zip="98765",on=false,big="1"}`},
	{name: "thousands", text: "source,target,m\na,b,\"1,234.5\"\nb,c,7\n", want: "a-b{m=1234.5} b-c{m=7}"},
	{name: "thousands with points", text: "source;target;m\na;b;1.234,5\nb;c;1 000\n", want: "a-b{m=1234.5} b-c{m=1000}"},
	{name: "thousand or fraction", text: "source,target,m\na,b,\"1,234\"\n", want: "a-b{m=1234}", notices: notices("separators of thousands")},
	{name: "fraction or thousand", text: "source;target;m\na;b;1,234\n", want: "a-b{m=1.234}", notices: notices("decimal commas")},
	{name: "point with semicolons", text: "source;target;m\na;b;1.234\n", want: "a-b{m=1.234}", notices: notices("decimal points")},
	{name: "empty source", text: "source,target\na,b\n,c\n", err: "has no source", line: 3},
	{name: "empty target in row 1", text: "a,\nb,c\nc,d\n", err: "has no target", line: 1},
	{name: "total row", text: "source,target,n\na,b,1\nTotal,,1\n", err: "has no target", line: 3},
	{name: "unquoted comma", text: "source,target\na,b\nNg, J,b\n", err: "3 cells and the header only 2", line: 3},
	{name: "open quote", text: "source,target\na,b\nb,\"c\nc,d\n", err: "never closes", line: 3},
	{name: "two stray quotes", text: "source,target\n\"a,b\nb,c\n\"c,d\n", err: "never closes", line: 2},
	{name: "cut in the last row", text: "source,target,n\na,b,1\nb,c,\nc,d", err: "cut short", line: 4},
}

func TestOtherTables(t *testing.T) { runCases(t, otherTableCases) }

var otherTableCases = []readCase{
	{name: "matrix", text: ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", format: Matrix, want: abc, notices: notices(asMatrix)},
	{name: "matrix with a corner", text: "name;a;b;c\na;;1,5;\nb;;;2\nc;;;\n", want: abcWeighted, notices: notices(asMatrix)},
	{name: "matrix with no corner", text: "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", want: abc, notices: notices(asMatrix)},
	{name: "matrix with rows in another order", text: ",a,b,c\nc,0,1,0\nb,1,0,1\na,0,1,0\n", want: abc, notices: notices(asMatrix)},
	{name: "matrix with only a header", text: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", want: abc, notices: notices(asMatrix)},
	{name: "matrix from pandas", text: ",0,1,2\n0,0.0,1.0,0.0\n1,1.0,0.0,1.0\n2,0.0,1.0,0.0\n", want: "0-1 1-2", notices: notices(asMatrix)},
	{name: "matrix from R", text: "\"\",\"X1\",\"a.b\"\n\"1\",0,1\n\"a b\",1,0\n", want: "X1-a.b", notices: notices(asMatrix)},
	{name: "matrix with no labels", text: "0 1 0 0\n1 0 3 0\n0 3 0 0\n0 0 0 0\n", want: "4 1-2{weight=1} 2-3{weight=3}", notices: notices(asMatrix)},
	{name: "matrix of two modes", text: ",tea,ball,fair\nAnn,1,0,1\nBo,0,1,1\n", want: "tea-Ann ball-Bo fair-Ann fair-Bo", notices: notices(asMatrix, "different names")},
	{name: "matrix with names in another case", text: ",a,b,c\nA,0,1,0\nB,1,0,1\nC,0,1,0\n", want: abc, notices: notices(asMatrix)},
	{name: "matrix with a bad entry", text: ",a,b,c\na,0,1,0\nb,1,0,#DIV/0!\nc,0,1,0\n", err: "is not a number", line: 3},
	{name: "matrix with a bad name", text: ",a,b,c\na,0,1,0\nz,1,0,1\nc,0,1,0\n", err: `no column for the row "z"`, line: 3},
	{name: "matrix with totals", text: ",a,b\na,0,1\nb,1,0\nTotal,1,1\n", want: "a-b", notices: notices(asMatrix, `the row "Total"`)},
	{name: "matrix with no rows", text: "# source target\n", options: Options{Format: Matrix}, err: "no data"},
	{name: "matrix chosen", text: "1 2\n0 4\n", options: Options{Format: Matrix}, want: "1-2{weight=2}", notices: notices("2 loops")},
	{name: "matrix cut short", text: ",a,b,c\na,0,1,0\nb,1,0,1\n", err: "after 2 of the matrix's 3 rows", line: 3},
	{name: "matrix with a short row", text: "0 1 0 0\n1 0 1 0\n0 1 0\n0 0 0 0\n", err: "3 entries", line: 3},

	{name: "adjacency", text: "1 2 3 4\n2 3\n5\n", format: AdjacencyList, want: "5 1-2 1-3 1-4 2-3", notices: notices(asAdjacency)},
	{name: "adjacency from NetworkX", text: "#-c\n# GMT Mon Jan  1 00:00:00 2024\n# \na b\nb c\nc\n", want: abc, notices: notices(asAdjacency)},
	{name: "adjacency on several lines", text: "# GMT Mon\na 1\nb {'weight': 1.5}\nb 1\nc {'weight': 2}\nc 0\nd 0\n", want: "d " + abcWeighted, notices: notices(asAdjacency)},
	{name: "adjacency by name", file: "g.adjlist.gz", text: "a b\nb c\nc\n", want: abc},
	{name: "adjacency with colons", text: "a: b\nb: a, c\nc: b\nd:\n", want: "d " + abc, notices: notices(asAdjacency)},
	{name: "adjacency of equal degrees", text: "1 2 4\n2 1 3\n3 2 4\n4 1 3\n", want: "1-2 1-4 2-3 4-3", notices: notices(asAdjacency)},
	{name: "adjacency of two widths", text: "a,b,c\nb,c\n", want: "a-b a-c b-c", notices: notices(asAdjacency)},
	{name: "adjacency denied", text: "1 2 3 4\n2 3\n3 4 5\n", options: Options{Source: "1", Target: "2"}, want: "1-2{weight=3,column 4=4} 2-3 3-4{weight=5}"},

	{name: "SIF", text: "a pp b c\nd\nb pd c\n", format: SIF, want: "d a-b{interaction=pp} a-c{interaction=pp} b-c{interaction=pd}", notices: notices("SIF")},
	{name: "SIF with tabs", file: "g.sif", text: "big a\tbinds to\tb\nlone one\n", want: "lone one big a-b{interaction=binds to}"},
	{name: "SIF with signs", file: "g.sif", text: "a 1 b\nb -1 c\n", want: `a-b{interaction="1"} b-c{interaction="-1"}`},
	{name: "SIF with no target", file: "g.sif", text: "a pp b\nb pp c\nc pp", err: "no target", line: 3},
	{name: "edge list named SIF", file: "g.sif", text: "a b 1.5\nb c 2\n", want: abcWeighted},
	{name: "CSV named SIF", file: "g.sif", text: "a,b\nb,c\n", want: abc},
	{name: "edges with kinds", text: "a b friend\nb c foe\n", want: "a-b{weight=friend} b-c{weight=foe}"},

	{name: "vertex table", text: "Id,Label,Degree\n1,Ann,2\n2,Bo,1\n", format: NodesCSV, want: "1{label=Ann,Degree=2} 2{label=Bo,Degree=1}", notices: notices("This is a vertex table")},
	{name: "vertex table of names", text: "name,club\nAnn,x\nBo,x\n", want: "Ann{club=x} Bo{club=x}", notices: notices("This is a vertex table")},
	{name: "vertex table with times", text: "id,label,start,end\n1,a,5,7\n2,b,7,9\n", want: "1{label=a,start=5,end=7} 2{label=b,start=7,end=9}", notices: notices("This is a vertex table")},
	{name: "names and friends", text: "name,friend\na,b\nb,c\n", want: abc, notices: notices("read as a header")},
}

func TestVertexTableBesideEdges(t *testing.T) { runCases(t, vertexTableCases) }

var vertexTableCases = []readCase{
	{name: "attributes", text: oneEdge, nodes: "Id;Label;X;Y;Colour\nz;Zed;;;\na;Ann;1,5;2;Red\nb;7;0;0;#0F0\n",
		want: `a{label=Ann,x=1.5,y=2,color=#ff0000} b{label="7",x=0,y=0,color=#00ff00} z{label=Zed} a-b`},
	{name: "edges use the names", text: oneEdge, nodes: "id,name\n1,a\n2,b\n", want: "a{id=1} b{id=2} a-b", notices: notices(`Took "name"`)},
	{name: "index and title", text: oneEdge, nodes: "People\n,who,age\n0,a,30\n1,b,31\n", want: "a{age=30} b{age=31} a-b", notices: notices(`Took "who"`, "Skipped 1 line")},
	{name: "no header", text: oneEdge, nodes: "a Ann\nb Bo\n", want: "a{label=Ann} b{label=Bo} a-b"},
	{name: "places with no header", text: "0 1\n", nodes: "0 1.5 2\n1 3 4\n", want: "0{x=1.5,y=2} 1{x=3,y=4} 0-1", notices: notices("id, x and y")},
	{name: "only ids", text: oneEdge, nodes: "id\na\nb\nc d\n", want: "c d a-b"},
	{name: "repeated and missing", text: oneEdge, nodes: "id,n\na,1\na,2\n", want: "a{n=2} a-b", notices: notices(`1 repeated vertex id ("a", line 3)`, `1 vertex ("b")`)},
	{name: "beside another format", text: "graph {a -- b}", nodes: "id,n\na,1\nb,2\n", want: "a{n=1} b{n=2} a-b"},
	{name: "nothing in common", text: oneEdge, nodes: "id\nz\n", want: "z a-b", notices: notices("No id in the vertex table", "2 vertices")},
	{name: "no id", text: oneEdge, nodes: "id,n\na,1\n,2\n", err: "nodes, line 3: the vertex has no id", line: 3},
	{name: "edge table", text: oneEdge, nodes: oneEdge, err: "this is an edge table"},
	{name: "not a table", text: oneEdge, nodes: `{"nodes": []}`, err: "must be a table"},
}

func TestFirstColumnInDoubt(t *testing.T) {
	for name, row := range map[string]func(i int) string{
		"edge numbers": func(i int) string { return fmt.Sprint(i, i%7, i%5, 1.5) },
		"times":        func(i int) string { return fmt.Sprint(1_300_000_000+i/2*20, i%7, i%5) },
	} {
		if in := mustRead(t, lines(20, row), Options{}); !in.Table.Assumed || !strings.Contains(in.Notices[0], assumedEnds) {
			t.Errorf("%s: notices %q", name, in.Notices)
		}
	}
}

func TestLengthsByColumnNumber(t *testing.T) {
	for text, column := range map[string]string{
		"a b 2.5\nb c 4\na b 1.5\n":                         "3",
		",km,from,to\n0,2.5,a,b\n1,4,b,c\n2,1.5,b,a\n":      "2",
		"a b {'d': 2.5}\nb c {'d': 4}\nb a {'d': 1.5}\n":    "3",
		"3 3\n1 2 2.5\n2 3 4\n2 1 1.5\n":                    "weight",
		"p sp 3 3\na 1 2 2.5\na 2 3 4\na 2 1 1.5\n":         "3",
		"*Vertices 3\n*Arcs\n1 2 2.5\n2 3 4\n2 1 1.5 c Red": "3",
	} {
		g, err := mustRead(t, text, Options{}).Graph.WithLengths(column)
		if err != nil {
			t.Fatal(err)
		}
		if first, second := g.Measure().Value(g.Length(0, 1)), g.Measure().Value(g.Length(1, 2)); first != 1.5 || second != 4 {
			t.Errorf("%q: lengths %v and %v, want 1.5 and 4", text, first, second)
		}
	}
}

// TestPreviewReadsBackTheSame passes what a Table shows back as options, as a
// form does that the user leaves alone.
func TestPreviewReadsBackTheSame(t *testing.T) {
	for text, want := range map[string]Table{
		"Title\n,to,from\n0,a,b\n":   {Columns: []string{"column 1", "to", "from"}, Rows: [][]string{{"0", "a", "b"}}, Source: 3, Target: 2, Header: true},
		"# from to\n1 2\n":           {Columns: []string{"from", "to"}, Rows: [][]string{{"1", "2"}}, Source: 1, Target: 2, Header: true},
		"My own graph\n1 2\n2 3\n":   {Columns: []string{"column 1", "column 2"}, Rows: [][]string{{"1", "2"}, {"2", "3"}}, Source: 1, Target: 2},
		"p,q\nr,s\n":                 {Columns: []string{"column 1", "column 2"}, Rows: [][]string{{"p", "q"}, {"r", "s"}}, Source: 1, Target: 2, Assumed: true},
		"# a graph\n3 2\n1 2\n1 3\n": {Columns: []string{"column 1", "column 2"}, Rows: [][]string{{"1", "2"}, {"1", "3"}}, Source: 1, Target: 2, Header: true, Assumed: true},
		"3 2\n1 2 5\n1 3 6\n":        {Columns: []string{"column 1", "column 2", "column 3"}, Rows: [][]string{{"1", "2", "5"}, {"1", "3", "6"}}, Source: 1, Target: 2, Header: true, Assumed: true},
	} {
		in := mustRead(t, text, Options{})
		if !reflect.DeepEqual(*in.Table, want) {
			t.Errorf("%q: table %+v\nwant %+v", text, *in.Table, want)
		}
		options := Options{Source: strconv.Itoa(want.Source), Target: strconv.Itoa(want.Target), Header: HeaderNo}
		if want.Header {
			options.Header = HeaderYes
		}
		if again := mustRead(t, text, options); describe(again.Graph) != describe(in.Graph) || again.Table.Assumed {
			t.Errorf("%q: confirmed, it reads %s %q, not %s", text, describe(again.Graph), again.Notices, describe(in.Graph))
		}
	}
}

// TestRowsBeyondTheSample checks that nothing rests on the first rows alone.
func TestRowsBeyondTheSample(t *testing.T) {
	const n = 66_000 // past the head, and past one block of edges
	rows := lines(n, func(i int) string { return fmt.Sprintf("v%d,v%d,%d", i, i+1, i) })
	g := mustRead(t, "source,target,code\n"+rows+"v0,end,007\n", Options{}).Graph
	last, _ := g.Edge(0, n+1)
	if code := g.EdgeColumn("code"); g.NumEdges() != n+1 || code.Text(last) != "007" || code.Value(0) != "0" {
		t.Errorf("%d edges, with the codes %#v and %#v", g.NumEdges(), code.Value(0), code.Value(last))
	}
	runCases(t, []readCase{
		{name: "bad row", text: rows + "v0\n", err: "needs two ends", line: n + 1},
		{name: "long comments", text: strings.Repeat("# "+strings.Repeat("-", 1000)+"\n", 1100) + "a,b\nb,c\n", want: abc},
	})

	counted := mustRead(t, fmt.Sprintln(n+1, n)+lines(n, func(i int) string { return fmt.Sprint(i, i+1, i) }), Options{}).Graph
	if counted.NumEdges() != n || counted.ID(0) != "0" || counted.EdgeColumn("weight").Text(n-1) != strconv.Itoa(n-1) {
		t.Errorf("after a count line: %d edges, starting from %s", counted.NumEdges(), counted.ID(0))
	}
}
