package graphio

import (
	"fmt"
	"testing"
)

// These are tables as people keep them, each kind beside the ordinary files that resemble it.

const (
	leftOutSums = "holds the sums of the rows above"
	onlyNodes   = "This is a vertex table"
	asKeyed     = "Each row was read as a vertex, and as edges"
	asRemarks   = "read as a remark"
)

func TestMargins(t *testing.T) { runCases(t, marginCases) }

var marginCases = []readCase{
	{name: "totals below vertices", text: oneEdge, nodes: "id,n,mean\na,1,4\nb,2,6\nTotal,3,5\n\n", want: "a{n=1,mean=4} b{n=2,mean=6} a-b", notices: notices(leftOutSums)},
	{name: "totals with no id", text: oneEdge, nodes: "town;id;n\nAlby;a;1,5\nBoda;b;2\nSumme;;3,5\n", want: "a{town=Alby,n=1.5} b{town=Boda,n=2} a-b", notices: notices(leftOutSums)},
	{name: "Total has an edge", text: "a Total\n", nodes: "id,n\na,1\nb,2\nTotal,3\n", want: "a{n=1} Total{n=3} b{n=2} a-Total"},
	{name: "Total is no sum", text: oneEdge, nodes: "id,n\na,1\nb,2\nTotal,7\n", want: "a{n=1} b{n=2} Total{n=7} a-b", notices: notices("was read as a vertex")},
	{name: "Total is not last", text: oneEdge, nodes: "id,n\na,1\nb,2\nTotal,3\nc,4\n", want: "a{n=1} b{n=2} Total{n=3} c{n=4} a-b"},
	{name: "Total in quotes", text: oneEdge, nodes: "id,n\na,1\nb,2\n\"Total\",3\n", want: "a{n=1} b{n=2} Total{n=3} a-b"},
	{name: "totals below edges", text: "from,to,weight\na,b,1.5\nb,c,2\nAll,All,3.5\n", want: abcWeighted, notices: notices(leftOutSums)},
	{name: "totals below a list", text: "a b 1.5\nb c 2\nTotal 3.5\n", want: abcWeighted, notices: notices(leftOutSums)},
	{name: "an edge from Total", text: "a b 1\nb c 2\nTotal c 3\n", want: "a-b{weight=1} b-c{weight=2} c-Total{weight=3}"},
	{name: "footnote", text: "from,to\na,b\nb,c\n\nSource: census, 1990\n", want: abc, notices: notices("1 note")},
	{name: "SQL shell with no bars", text: "src dst\n--- ---\na   b\nb   c\n\n(2 rows affected)\n", want: abc, notices: notices("1 note")},
	{name: "second table", text: oneEdge + "\nid,label\na,Ann\n", err: "a second table starts here", line: 4},
	{name: "ids like a header", text: oneEdge + "\nid,ego\n", want: "a-b id-ego"},
	{name: "heading above lists", text: "Who knows whom,,\n,,\na,b,c\nb,c\n", want: "a-b a-c b-c", notices: notices(asAdjacency, "Skipped 1 line")},
	{name: "heading above a spaced matrix", text: "Trade between towns\n\n  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", want: abc, notices: notices(asMatrix, "Skipped 1 line")},
	{name: "heading above SIF", text: "Yeast screen\n\na\tpp\tb\nb\tpd\tc\n", want: "a-b{interaction=pp} b-c{interaction=pd}", notices: notices("SIF", "Skipped 1 line")},
	{name: "GDF from a spreadsheet", text: "Our club;\n\"nodedef>name\";\"n INT\"\na;1\nb;2\n\"edgedef>node1\";\"node2\"\na;b\n", format: GDF, want: "a{n=1} b{n=2} a-b", notices: notices("Skipped 1 line")},
	{name: "two headers in Markdown", text: "| Ends | |\n|-|-|\n| from | to |\n| a | b |\n| b | c |\n", want: abc, notices: notices("Skipped 1 line")},
	{name: "header in JSON", text: `[["from","to"],["a","b"],["b","c"]]`, want: abc, notices: notices("read as a header")},
}

func TestTotalsBeyondTheSample(t *testing.T) {
	const n = 150_000
	rows := lines(n, func(i int) string { return fmt.Sprintf("v%d,v%d,2", i, i+1) })
	if in := mustRead(t, fmt.Sprintf("from,to,n\n%sTotal,,%d", rows, 2*n), Options{}); in.Graph.NumVertices() != n+1 {
		t.Errorf("%d vertices: %q", in.Graph.NumVertices(), in.Notices)
	}
}

func TestReferences(t *testing.T) { runCases(t, referenceCases) }

var referenceCases = []readCase{
	{name: "parents", text: "id,parent_id\n1,\n2,1\n3,2\n9,NULL\n", want: "9 1-2 2-3", notices: notices(asKeyed)},
	{name: "parents from pandas", text: ",id,label,parent_id\n0,1,Top,\n1,2,Low,1.0\n", want: "1{label=Top} 2{label=Low} 1-2{label=Low}", notices: notices(asKeyed)},
	{name: "0 for none", text: "id,parent\n1,0\n2,1\n", want: "1-2", notices: notices(asKeyed, "No row has the id 0")},
	{name: "0 kept", text: "id,parent\n1,0\n2,1\n", options: Options{Format: EdgeList}, want: "1-0 1-2"},
	{name: "0 for a row", text: "id,parent\n0,-1\n1,0\n", want: "0-1", notices: notices(asKeyed, "No row has the id -1")},
	{name: "two parents", text: "id,father,mother\na,,\nc,,\nb,a,c\n", want: "a-b c-b", notices: notices(asKeyed)},
	{name: "by name", text: "id,name,reports_to\n1,a,\n2,b,a\n", want: "a{id=1} b{id=2} a-b{id=2}", notices: notices(asKeyed)},
	{name: "a root among named ends", text: "child,parent\na,\nb,a\nc,b\n", want: abc},
	{name: "chosen", text: "id,parent_id\n1,\n2,1\n", options: Options{Source: "1", Target: "2"}, want: "1-2"},
	{name: "denied", text: "id,parent_id\n1,\n2,1\n", options: Options{Format: NodesCSV}, want: "1 2{parent_id=1}"},
	{name: "lists", text: "id,neighbours\n1,2;3\n2,1\n3,1\n", err: "--split ';'"},
	{name: "unknown name", text: "id,buddy\nal,bo\nbo,cy\ncy,al\n", err: "may hold the ids of other rows"},
	{name: "perhaps an edge's id", text: "id,user_id,friend_id\n1,1,2\n2,1,3\n3,2,3\n", err: "--source 2 --target 3"},
	{name: "counts", text: "id,friends\n1,2\n2,1\n", want: "1{friends=2} 2{friends=1}", notices: notices(onlyNodes)},
	{name: "outsiders", text: "id,manager\na,Zed\nb,Zed\n", want: "a{manager=Zed} b{manager=Zed}", notices: notices(onlyNodes)},
	{name: "as the vertex table", text: oneEdge, nodes: "id,parent\na,\nb,a\n", want: "b{parent=a} a-b"},
}

func TestRemarks(t *testing.T) { runCases(t, remarkCases) }

var remarkCases = []readCase{
	{name: "sentences", text: "al bo met, by chance, at the fair.\nbo cy said \"hello to him\ncy al\n",
		want: `al-bo{remark=met, by chance, at the fair.} al-cy bo-cy{remark=said "hello to him}`, notices: notices(asRemarks)},
	{name: "after a weight", text: "1 2 5 shut in the winter\n2 3 7 toll\n", want: "1-2{weight=5,remark=shut in the winter} 2-3{weight=7,remark=toll}", notices: notices(asRemarks)},
	{name: "phrases", text: "al bo old school friends\nbo cy cousins\ncy al met once\n",
		want: "al-bo{remark=old school friends} al-cy{remark=met once} bo-cy{remark=cousins}", notices: notices(asRemarks)},
	{name: "no id recurs", text: "al bo met at the fair.\ncy di work in the mill.\n", err: "looks like prose"},
	{name: "no id recurs, chosen", text: "al bo met at the fair.\ncy di work in a mill.\n", options: Options{Format: EdgeList},
		want: "al-bo{remark=met at the fair.} cy-di{remark=work in a mill.}", notices: notices(asRemarks, "was read as an edge")},
	{name: "in quotes", text: "1 2 \"shut in the winter\"\n2 3 toll\n", want: "1-2{weight=shut in the winter} 2-3{weight=toll}"},
	{name: "columns of codes", text: "1 2 de it\n2 3 it is\n3 4 is la\n4 5 la de\n", options: Options{Source: "1", Target: "2"},
		want: "1-2{weight=de,column 4=it} 2-3{weight=it,column 4=is} 3-4{weight=is,column 4=la} 4-5{weight=la,column 4=de}"},
	{name: "verse", text: "we are on the road\nare we at the end\nwe go on and on\n", err: "looks like prose"},
}

func TestMatrixAmongOtherColumns(t *testing.T) { runCases(t, matrixColumnCases) }

var matrixColumnCases = []readCase{
	{name: "remarks", text: ",a,b,c,note\na,0,1,0,ok\nb,1,0,1,\nc,0,1,0,new\n", want: abc, notices: notices(asMatrix, `beside the matrix, in "note"`)},
	{name: "groups", text: "name,team,a,b,c\na,red,0,1,0\nb,blue,1,0,1\nc,red,0,1,0\n", want: abc, notices: notices(asMatrix, `in "team"`)},
	{name: "spaced", text: "a b c note\na 0 1 0 ok\nb 1 0 1 ok\nc 0 1 0 new\n", want: abc, notices: notices(asMatrix, `in "note"`)},
	{name: "numbers", text: "name,age,a,b,c\na,30,0,1,0\nb,41,1,0,1\nc,52,0,1,0\n", err: `none for the column "age"`, line: 4},
	{name: "off the corner", text: ",,,,\n,,a,b,c\n,a,0,1,0\n,b,1,0,1\n,c,0,1,0\n", want: abc, notices: notices(asMatrix)},
	{name: "two headers", text: "Towns,Trade,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", want: abc, notices: notices(asMatrix, "Skipped 1 line")},
	{name: "two modes", text: "guest,tea,ball,fair,note\nal,1,0,1,ok\nbo,0,1,1,\ncy,1,1,0,new\n", err: "--from matrix"},
	{name: "two modes and a bad entry", text: "guest,tea,ball,fair\nal,1,0,1\nbo,0,?,1\ncy,1,1,0\ndi,0,0,1\n", err: `"?" is not a number`, line: 3},
	{name: "accents stored apart", text: ",é,b,c\ne\u0301,0,1,0\nb,1,0,1\nc,0,1,0\n", want: "é-b b-c", notices: notices(asMatrix)},
	{name: "bold names", text: "| | a | b | c |\n|-|-|-|-|\n| **a** | 0 | 1 | 0 |\n| **b** | 1 | 0 | 1 |\n| `c` | 0 | 1 | 0 |\n", want: abc, notices: notices(asMatrix)},
}

func TestMisleadingIDs(t *testing.T) { runCases(t, misleadingCases) }

var misleadingCases = []readCase{
	{name: "NA among words", text: "from,to\nal,n/a\nbo,n/a\n", want: "al-n/a n/a-bo", notices: notices(`the id "n/a", and 2 edges`)},
	{name: "NA among quoted ids", text: "\"from\",\"to\"\n\"al\",\"bo\"\n\"bo\",NA\n", err: "holds NA", line: 3},
	{name: "NA in quotes", text: "\"from\",\"to\"\n\"ZA\",\"BW\"\n\"BW\",\"NA\"\n", want: "ZA-BW BW-NA", notices: notices(`the id "NA"`)},
	{name: "ids like a header, as written", text: "# source\ttarget\nfrom\tto\nto\tfro\n", want: "from-to to-fro"},
	{name: "rounded ids", text: "from,to\n4.51207E+15,4.51208E+15\n", err: "rounded long ids"},
	{name: "tuples", text: "(1, 2)\n(2, 3)\n", err: "as a program prints them"},
	{name: "lists in brackets", text: "0: [1, 2]\n1: [0, 2]\n2: [0, 1]\n", err: "as a program prints them"},
	{name: "names with brackets", text: "Io (moon),Sun\nSun,Eris (dwarf)\n", want: "Io (moon)-Sun Sun-Eris (dwarf)"},
	{name: "lists with spaces", text: "al\tbo cy\nbo\tcy al\ncy\tal\n", err: "--split space"},
	{name: "one name made of others", text: "ice\tice cream\ncream\tice cream\n", want: "ice-ice cream ice cream-cream"},
	{name: "no-break spaces between ids", text: "a\u00a0b\nb c\nc a\n", want: "a-b a-c b-c"},
	{name: "no-break spaces in ids", text: "El\u00a0Paso Reno\nReno Waco\n", want: "El\u00a0Paso-Reno Reno-Waco"},
	{name: "arrows and weights", text: "a -> b 3\nc -> d 4\n", want: "a-b{column 2=->,column 4=3} c-d{column 2=->,column 4=4}", notices: notices(assumedEnds)},
	{name: "measurements", text: "day,price\n1,3.5\n2,3.75\n3,3.25\n", err: "seems to hold measurements"},
	{name: "numbered edges", text: lines(9, func(i int) string { return fmt.Sprint(i, i, (i+3)%9, 0.5) }), err: "--source 2 --target 3"},
	{name: "edge index of reals", text: "0.0 0.0 1.0 2.0 3.0 3.0\n1.0 2.0 2.0 3.0 0.0 1.0\n", format: EdgeIndex,
		want: "0.0-1.0 0.0-2.0 0.0-3.0 1.0-2.0 1.0-3.0 2.0-3.0", notices: notices("Each column")},
	{name: "source last", text: "friend1,friend2,friend3,name\nb,c,d,a\nc,d,a,b\nd,a,b,c\na,b,c,d\n", want: "a-b a-c a-d b-c b-d c-d", notices: notices(`from "name"`, "repeated")},
	{name: "Neo4j vertices of words", text: "who:ID,:LABEL\nal,Person\nbo,Person\n", want: "al{:LABEL=Person} bo{:LABEL=Person}", notices: notices(onlyNodes)},
	{name: "numbered answers", text: "who,whom,q1,q2\nal,bo,1,0\nbo,cy,2,5\n", want: "al-bo{q1=1,q2=0} bo-cy{q1=2,q2=5}", notices: notices(assumedEnds)},
	{name: "paired names", text: "Winner,Loser\na,b\nb,c\n", want: abc},
	{name: "mesh", text: "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", err: "3D mesh"},
	{name: "GFA", text: "H\tVN:Z:1.0\nS\t1\tACG\n", err: "GFA"},
	{name: "small JSON matrix", text: "[[0, 1, 0],\n [1, 0, 2.5],\n [0, 2.5, 0.0]]\n", err: "a matrix in JSON"},
	{name: "JSON links that start like a matrix", text: "[[0,1],[2,0],[2,3]]", want: "0-1 0-2 2-3"},
	{name: "numbered names over wider rows", text: "1B,b1\n,,0\n,1\n,,1", err: "has no source", line: 2},
	{name: "TSPLIB", text: "NAME: five\nTYPE: TSP\nDIMENSION: 5\n", err: "TSPLIB"},
	{name: "gSpan", text: "t # 0\nv 0 C\nv 1 O\ne 0 1 2\n", err: "gSpan"},
}
