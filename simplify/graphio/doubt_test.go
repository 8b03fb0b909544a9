package graphio

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestDoubtfulTables(t *testing.T) { runCases(t, doubtfulCases) }

var doubtfulCases = []readCase{
	{name: "lists", text: "from,to\na,b;c\nb,c\n", err: "--split ';'"},
	{name: "lists, split", text: "from,to,n\na,\"['b', 'c']\",1\n", options: Options{Split: ","}, want: "a-b{n=1} a-c{n=1}"},
	{name: "lists, kept", text: "from,to\na,b;c\nb,c\n", options: Options{Split: "no"}, want: "a-b;c b-c"},
	{name: "ids with bars", text: "sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n", want: "sp|P1|A-sp|P2|B sp|P2|B-sp|P3|C"},
	{name: "two modes", text: "userId,movieId\n1,1\n2,1\n", want: "user 1-movie 1 movie 1-user 2", notices: notices("number different things")},
	{name: "two modes, perhaps", text: "bee_id,plant_id\n1,2\n2,3\n", err: "--two-mode yes"},
	{name: "two modes, denied", text: "user,item\n1,2\n2,3\n", options: Options{TwoMode: No}, want: "1-2 2-3"},
	{name: "two roles", text: "employee_id,manager_id\n2,1\n3,2\n", want: "2-1 2-3"},
	{name: "Neo4j id spaces", text: ":START_ID(P),:END_ID(F),n:int,code:string\n1,1,2,3\n", want: `P 1-F 1{n=2,code="3"}`, notices: notices("different things")},
	{name: "chosen targets", text: "who,age,x,y\na,9,b,c\nd,8,,\n", options: Options{Source: "who", Target: "x,y"}, want: "d a-b{age=9} a-c{age=9}"},
	{name: "origin of the row", text: "Drug,Target,Source\nd1,p1,lab\nd2,p1,lab\n", err: "--source 1 --target 2"},
	{name: "dates first", text: "2024-01-02 10:00 a b\n2024-01-02 10:05 b c\n", want: "a-b{column 1=2024-01-02,column 2=10:00} b-c{column 1=2024-01-02,column 2=10:05}", notices: notices(assumedEnds)},
	{name: "edge index with names", text: "src,a,b\ndst,b,c\nw,1.5,2\n", format: EdgeIndex, want: abcWeighted, notices: notices("Each column")},
	{name: "ratings", text: "101 1 5\n101 2 3\n102 1 4\n102 3 1\n103 4 2\n103 2 5\n", options: Options{Header: HeaderNo},
		want: "101-1{weight=5} 101-2{weight=3} 1-102{weight=4} 2-103{weight=5} 102-3{weight=1} 103-4{weight=2}"},
	{name: "a path with colons", text: "a: b\nb: c\n", want: abc, notices: notices(asAdjacency)},
	{name: "mostly hashtags", text: "#rain ann\n#wind bo\n#sun cy\nfog di\n", err: "--comments no"},
	{name: "names with spaces", text: "Le Havre Le Mans\nLe Mans La Baule\nLa Baule La Ciotat\nLa Ciotat Le Havre\n", err: "names seem to hold spaces"},
	{name: "lower triangle", text: "3\na\nb 1.5\nc 0 2\n", want: abcWeighted, notices: notices(asMatrix, "Skipped 1 line")},
	{name: "a vertex named Total", text: ",a,b,Total\na,0,1,0\nb,1,0,1\nTotal,0,1,0\n", want: "a-b b-Total", notices: notices(asMatrix)},
	{name: "symmetric with other names", text: ",A1,B1,C1\na,0,1,0\nb,1,0,1\nc,0,1,0\n", err: "--two-mode no"},
	{name: "symmetric, one mode", text: ",A1,B1,C1\na,0,1,0\nb,1,0,1\nc,0,1,0\n", options: Options{TwoMode: No}, want: abc, notices: notices(asMatrix)},
	{name: "names at the right", text: "a,b,c,\n0,3,0,a\n3,0,1,b\n0,1,0,c\n", want: "a-b{weight=3} b-c{weight=1}", notices: notices(asMatrix)},
	{name: "words in a matrix", text: ",a,b,c\na,,kin,\nb,kin,,foe\nc,,foe,\n", err: `matrix entry "kin" is not a number`, line: 2},
	{name: "table in a document", text: "These are the tools we use.\n\n| Tool | Job |\n|--|--|\n| saw | cuts |\n| awl | pierces |\n", err: "may hold no graph"},
}

func TestCells(t *testing.T) { runCases(t, cellCases) }

var cellCases = []readCase{
	{name: "Markdown", text: "# Ties\n\nfrom | to\n:-- | --:\n#a | b\\|c\n\nThat is all.\n", want: "#a-b|c"},
	{name: "SQL shell", text: "+---+---+\n| u | v |\n+---+---+\n| a | b |\n| b | c |\n+---+---+\n2 rows in set\n", want: abc},
	{name: "two colons", text: "a b::c::1\nc::d::2\n", want: "a b-c{weight=1} c-d{weight=2}"},
	{name: "colons inside ids", text: "m::f m::g\nm::g m::h\n", want: "m::f-m::g m::g-m::h"},
	{name: "chosen separator", text: "a->b\nb->c\n", options: Options{Separator: "->"}, want: abc},
	{name: "backslashes", text: `"5\" nail","a\\b"` + "\n" + `"a\\b","x\", y"` + "\n", want: `5" nail-a\b a\b-x", y`},
	{name: "paths", text: `"C:\","D:\"` + "\n" + `"D:\","E:\"` + "\n", want: `C:\-D:\ D:\-E:\`},
	{name: "null end", text: "from,to\na,b\n#N/A,c\n", err: "holds #N/A", line: 3},
	{name: "NA among numbers", text: "from,to\n1,2\n3,NA\n", err: "holds NA", line: 3},
	{name: "null attribute", text: "from,to,k\na,b,\\N\nb,c,x\n", want: "a-b b-c{k=x}"},
	{name: "versions", text: "1.0 1.1\n1.1 1.10\n1.10 1\n", want: "1.0-1.1 1.1-1.10 1.10-1", notices: notices("are two vertices")},
	{name: "decimals kept", text: "1 2.0\n2 3\n", options: Options{Format: EdgeList}, want: "1-2.0 2-3", notices: notices("are two vertices")},
	{name: "percent-encoded", text: "% a remark\n%C3%89 b\n%22x%22 b\n%12 13\n", want: "%C3%89-b b-%22x%22", notices: notices("1 comment that looks like a row")},
	{name: "one hashtag", text: "a\tb\n#x\tb\nb\tc\n", err: "--comments no"},
	{name: "row switched off", text: "from,to\na,b\n#a,c\nb,c\n", want: abc, notices: notices("1 comment that looks like a row")},
	{name: "thousands in a matrix", text: ",a,b,c\na,0,\"1,000\",0\nb,0,0,\"2,500\"\nc,0,0,0\n", want: "a-b{weight=1000} b-c{weight=2500}", notices: notices(asMatrix, "separators of thousands")},
	{name: "vertex header behind a mark", text: oneEdge, nodes: "# town,lat,lon\na,1,2\nb,3,4\n", want: "a{lat=1,lon=2} b{lat=3,lon=4} a-b"},
	{name: "vertex ids made real", text: "1 2\n", nodes: "id,n\n1.0,5\n2.0,6\n", want: "1{n=5} 2{n=6} 1-2"},
	{name: "bad latitude", text: "a b\nb c\n", nodes: "id,lat,lon\na,1,2\nb,3,4\nc,95,4\n", want: "a{lat=1,lon=2} b{lat=3,lon=4} c{lat=95,lon=4} " + abc, notices: notices(`"c" has the latitude 95`)},
	{name: "key column", text: oneEdge, nodes: "1,Alby,a,59.2391,117.8453\n2,Nora,\\N,1.0001,2.0001\n3,Boda,b,-7.2511,17.0533\n", options: Options{NodeID: "3"},
		want: "a{column 1=1,label=Alby,latitude=59.2391,longitude=117.8453} b{column 1=3,label=Boda,latitude=-7.2511,longitude=17.0533} a-b", notices: notices("latitude and longitude", "Left out 1 row")},
}

// A drawing is a random graph, and a random way to write a table.
type drawing struct {
	*rand.Rand
	ids       []string
	edges     [][2]int // connected, with no loop or repeat
	separator string
	rows      [][]string
}

func newDrawing(seed uint64) *drawing {
	d := &drawing{Rand: rand.New(rand.NewPCG(seed, 13))}
	n := 6 + d.IntN([]int{4, 12, 60}[d.IntN(3)])
	d.separator = d.oneOf(" ", "\t", ",", ";")
	d.ids = d.names(n, d.IntN(4))
	for v := 1; v < n; v++ {
		d.edges = append(d.edges, [2]int{d.IntN(v), v})
	}
	for range 2 + d.IntN(2*n) {
		if u, v := d.IntN(n), d.IntN(n); u != v && !d.joined(u, v) {
			d.edges = append(d.edges, [2]int{u, v})
		}
	}
	if d.IntN(2) == 0 {
		slices.SortFunc(d.edges, func(a, b [2]int) int { return a[0] - b[0] })
	}
	return d
}

func (d *drawing) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

const wordIDs, numberIDs = 0, 2

// names returns words, codes, or numbers from 0 or 1.
func (d *drawing) names(n, style int) (ids []string) {
	for i := range n {
		word := string([]byte{"bdfgklmprt"[i%10], "aeiou"[i/10%5], "lmnrs"[d.IntN(5)], "aeiou"[i/50]})
		ids = append(ids, []string{word, "G" + strconv.Itoa(i), strconv.Itoa(i), strconv.Itoa(i + 1)}[style])
	}
	return ids
}

func (d *drawing) joined(u, v int) bool {
	return slices.Contains(d.edges, [2]int{u, v}) || slices.Contains(d.edges, [2]int{v, u})
}

func (d *drawing) add(cells ...string) { d.rows = append(d.rows, cells) }

func (d *drawing) addEdges(cells func(i int, u, v string) []string) (vertices, edges int) {
	for i, e := range d.edges {
		d.add(cells(i, d.ids[e[0]], d.ids[e[1]])...)
	}
	return len(d.ids), len(d.edges)
}

func plain(_ int, u, v string) []string { return []string{u, v} }

// entries returns the adjacency matrix, with weights up to most.
func (d *drawing) entries(most int) (rows [][]string) {
	for u := range d.ids {
		rows = append(rows, slices.Repeat([]string{"0"}, len(d.ids)))
		for v := range u {
			if d.joined(u, v) {
				rows[u][v] = strconv.Itoa(1 + d.IntN(most))
				rows[v][u] = rows[u][v]
			}
		}
	}
	return rows
}

// addIncidence adds a two-mode matrix in which every row has an entry.
func (d *drawing) addIncidence(labelled bool, most int, corner ...string) (vertices, edges int) {
	clubs := []string{"chess", "choir", "darts", "drama", "polo"}[:3+d.IntN(3)]
	if labelled {
		d.add(append(corner, clubs...)...)
	}
	for _, name := range d.names(len(d.ids), wordIDs) {
		row, sure := []string{name}, d.IntN(len(clubs))
		for j := range clubs {
			if row = append(row, "0"); j == sure || d.IntN(3) == 0 {
				row[j+1], edges = strconv.Itoa(1+d.IntN(most)), edges+1
			}
		}
		if !labelled {
			row = row[1:]
		}
		d.add(row...)
	}
	return len(d.ids) + len(clubs), edges
}

func (d *drawing) text() string {
	return lines(len(d.rows), func(i int) string { return strings.Join(d.rows[i], d.separator) })
}

// ordinaryKinds must be read with no question.
var ordinaryKinds = map[string]func(d *drawing) (vertices, edges int){
	"plain": func(d *drawing) (int, int) { return d.addEdges(plain) },
	"whole weights": func(d *drawing) (int, int) {
		most := []int{2, 5, 10, 100}[d.IntN(4)]
		return d.addEdges(func(_ int, u, v string) []string { return []string{u, v, strconv.Itoa(1 + d.IntN(most))} })
	},
	"weights and times": func(d *drawing) (int, int) {
		return d.addEdges(func(i int, u, v string) []string {
			return []string{u, v, d.oneOf("1", "0", "2"), strconv.Itoa(1_600_000_000 + 60*i)}
		})
	},
	"headers": func(d *drawing) (int, int) {
		d.add(strings.Fields(d.oneOf("source target kind", "from to kind", "user_id friend_id kind", "node1 node2 kind", "Source Target Label", "parent child note"))...)
		return d.addEdges(func(_ int, u, v string) []string { return []string{u, v, d.oneOf("kin", "work", "school")} })
	},
	"comments": func(d *drawing) (int, int) {
		d.add(d.oneOf("#made by hand", "%created 2020", "# graph", "#nodes: 9", "%edge list", "#undirected graph", "% 100% checked"))
		n, m := d.addEdges(plain)
		d.rows = slices.Insert(d.rows, 3, []string{d.oneOf("#second part", "% more", "#todo check", "# end", "#"+d.ids[0]+d.separator+d.ids[1])})
		return n, m
	},
	"odd ids": func(d *drawing) (int, int) {
		pattern := d.oneOf("gi|%d", "sp|P%d|X", "1.%d", "a:%d", "10.0.0.%d", "http://x.org/%d")
		for i := range d.ids {
			d.ids[i] = fmt.Sprintf(pattern, i+1)
		}
		return d.addEdges(plain)
	},
	"percent-encoded": func(d *drawing) (int, int) {
		d.ids = d.names(len(d.ids), wordIDs)
		d.ids[0], d.ids[2] = "%C3%85land", "%E2%82%AC"
		return d.addEdges(plain)
	},
	"R's matrix": func(d *drawing) (int, int) {
		d.add(strings.Fields(lines(len(d.ids), func(i int) string { return fmt.Sprintf(`"V%d"`, i+1) }))...)
		for i, row := range d.entries(1 + d.IntN(2)*8) {
			d.add(append([]string{fmt.Sprintf(`"%d"`, i+1)}, row...)...)
		}
		return len(d.ids), len(d.edges)
	},
	"R's two modes": func(d *drawing) (int, int) { return d.addIncidence(true, 1+d.IntN(2)*8) },
	"a vertex named Total": func(d *drawing) (int, int) {
		d.ids, d.separator = append(d.names(len(d.ids)-1, wordIDs), "Total"), ","
		d.add(append([]string{""}, d.ids...)...)
		for i, row := range d.entries(1 + d.IntN(2)*8) {
			d.add(append([]string{d.ids[i]}, row...)...)
		}
		return len(d.ids), len(d.edges)
	},
}

// doubtfulKinds must be read rightly, or get a question with the right reading among its choices.
var doubtfulKinds = map[string]func(d *drawing) (vertices, edges int){
	"time first": func(d *drawing) (int, int) {
		now, step, classes := []int{0, 31200, 1_300_000_000}[d.IntN(3)], []int{20, 60, 300}[d.IntN(3)], d.IntN(2) == 0
		d.Shuffle(len(d.edges), func(i, j int) { d.edges[i], d.edges[j] = d.edges[j], d.edges[i] })
		return d.addEdges(func(i int, u, v string) []string {
			now += step * ((i + 1) % 2)
			if classes {
				return []string{strconv.Itoa(now), u, v, fmt.Sprint(u[len(u)-1]%3, "A"), fmt.Sprint(v[len(v)-1]%3, "A")}
			}
			return []string{strconv.Itoa(now), u, v}
		})
	},
	"edge index": func(d *drawing) (int, int) {
		d.ids, d.rows = d.names(len(d.ids), numberIDs), [][]string{nil, nil}
		for _, e := range d.edges {
			d.rows[0], d.rows[1] = append(d.rows[0], d.ids[e[0]]), append(d.rows[1], d.ids[e[1]])
		}
		return len(d.ids), len(d.edges)
	},
	"survey": func(d *drawing) (int, int) {
		d.add(strings.Fields(d.oneOf("name choice1 choice2 choice3", "student friend_1 friend_2 friend_3", "id first_pick second_pick third_pick", "pupil best good other"))...)
		d.edges = nil
		for u, id := range d.ids {
			row := []string{id}
			for _, v := range slices.DeleteFunc(d.Perm(len(d.ids)), func(v int) bool { return v == u })[:3] {
				if row = append(row, d.ids[v]); !d.joined(u, v) {
					d.edges = append(d.edges, [2]int{u, v})
				}
			}
			d.add(row...)
		}
		return len(d.ids), len(d.edges)
	},
	"lists": func(d *drawing) (int, int) {
		d.separator = d.oneOf("\t", ",")
		d.add("source", "target")
		mark, lists := d.oneOf("|", ";", "; "), map[int][]string{}
		for _, e := range d.edges {
			lists[e[0]] = append(lists[e[0]], d.ids[e[1]])
		}
		for u, id := range d.ids {
			if lists[u] != nil {
				d.add(id, strings.Join(lists[u], mark))
			}
		}
		return len(d.ids), len(d.edges)
	},
	"hashtags": func(d *drawing) (int, int) {
		accounts, seen := d.names(3, 1), map[string]bool{}
		for i, topic := range d.names(len(d.ids), wordIDs) {
			if i%3 != 2 {
				topic = "#" + topic
			}
			account := d.oneOf(accounts...)
			d.add(topic, account)
			seen[account] = true
		}
		return len(d.ids) + len(seen), len(d.ids)
	},
	"origin of the row": func(d *drawing) (int, int) {
		d.add(d.oneOf("TF", "Regulator", "miRNA"), "Target", "Source")
		return d.addEdges(func(_ int, u, v string) []string { return []string{u, v, d.oneOf("curated", "screen", "text")} })
	},
	"two modes by number": func(d *drawing) (int, int) {
		d.add(strings.Fields(d.oneOf("user_id movie_id rating", "customer product n", "studentId courseId grade", "bee_id flower_id visits"))...)
		d.ids = d.names(len(d.ids), 3)
		_, m := d.addEdges(func(_ int, u, v string) []string { return []string{u, v, d.oneOf("1", "3", "5")} })
		seen := map[[2]int]bool{}
		for _, e := range d.edges {
			seen[[2]int{0, e[0]}], seen[[2]int{1, e[1]}] = true, true
		}
		return len(seen), m
	},
	"names at the left": func(d *drawing) (int, int) {
		names := d.names(len(d.ids), d.IntN(2))
		for i, row := range d.entries(1 + d.IntN(2)*8) {
			d.add(append([]string{names[i]}, row...)...)
		}
		return len(d.ids), len(d.edges)
	},
	"totals": func(d *drawing) (int, int) {
		name, sums := d.oneOf("Total", "Sum", "All", "Ogółem"), make([]int, len(d.ids)+1)
		d.add(slices.Concat([]string{d.oneOf(`""`, "from")}, d.ids, []string{name})...)
		for i, row := range d.entries(1 + d.IntN(2)*8) {
			for _, entry := range row {
				x, _ := strconv.Atoi(entry)
				sums[i], sums[len(d.ids)] = sums[i]+x, sums[len(d.ids)]+x
			}
			d.add(slices.Concat([]string{d.ids[i]}, row, []string{strconv.Itoa(sums[i])})...)
		}
		d.add(append([]string{name}, strings.Fields(strings.Trim(fmt.Sprint(sums), "[]"))...)...)
		return len(d.ids), len(d.edges)
	},
	"marks": func(d *drawing) (int, int) {
		mark := strings.NewReplacer("0", "", "1", d.oneOf("x", "X", "✓", "yes"))
		d.separator = d.oneOf(",", ";", "\t")
		d.add(append([]string{d.oneOf("", "name")}, d.ids...)...)
		for i, row := range d.entries(1) {
			d.add(d.ids[i], mark.Replace(strings.Join(row, d.separator)))
		}
		return len(d.ids), len(d.edges)
	},
	"two modes with a corner": func(d *drawing) (int, int) {
		return d.addIncidence(true, 1+d.IntN(2)*8, d.oneOf("member", "name", "id", "Species"))
	},
	"two modes with no names": func(d *drawing) (int, int) { return d.addIncidence(false, 1) },
}

func TestKindsOfTable(t *testing.T) {
	for mayAsk, kinds := range map[bool]map[string]func(*drawing) (int, int){false: ordinaryKinds, true: doubtfulKinds} {
		for name, draw := range kinds {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				wrong := 0
				for seed := range uint64(40) {
					d := newDrawing(seed)
					n, m := draw(d)
					isRight := func(options Options) (bool, error) {
						in, err := Read(t.Context(), Source{Reader: strings.NewReader(d.text())}, options)
						if err == nil && (in.Graph.NumVertices() != n || in.Graph.NumEdges() != m) {
							err = fmt.Errorf("read %d vertices and %d edges: %q", in.Graph.NumVertices(), in.Graph.NumEdges(), in.Notices)
						}
						return err == nil, err
					}
					right, err := isRight(Options{})
					if question, asked := errors.AsType[*Question](err); asked && mayAsk {
						right = slices.ContainsFunc(question.Choices, func(c Choice) bool {
							var options Options
							for name, value := range c.Settings {
								options.Set(name, value)
							}
							right, _ := isRight(options)
							return right
						})
					}
					if !right {
						if wrong++; wrong <= 2 {
							t.Errorf("seed %d, %d vertices and %d edges: %.200v\n%.240s", seed, n, m, err, d.text())
						}
					}
				}
				if wrong > 0 {
					t.Errorf("%d wrong", wrong)
				}
			})
		}
	}
}
