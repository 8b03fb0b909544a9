package graphio

import "github.com/gatemap/gatemap/simplify/internal/words"

// readDIMACS reads the formats of the DIMACS challenges: "p" declares the
// counts, "a" is an arc, "e" an edge, "n" a vertex's value and "v" its place.
func (r *reader) readDIMACS() {
	split := r.splitter(dialect{separator: spaces})
	declared, values := -1, []string{"weight"}
	for line, ok := r.nextContent("c%#"); ok; line, ok = r.nextContent("c%#") {
		fields := split.split(line)
		if len(fields) == 0 {
			continue
		}
		switch kind, fields := string(fields[0]), fields[1:]; {
		case kind == "p" && declared < 0 && r.numVertices() == 0:
			declared, values = r.dimacsProblem(fields)
		case kind == "a" || kind == "e":
			if len(fields) < 2 {
				r.failf("an edge needs two ends")
				return
			}
			row := r.edge(r.dimacsVertex(fields[0]), r.dimacsVertex(fields[1]), kind == "a")
			storeFields(&r.edgeData, row, values, fields[2:])
		case kind == "n" && len(fields) > 0:
			storeFields(&r.vertexData, r.dimacsVertex(fields[0]), []string{"value"}, fields[1:])
		case kind == "v" && len(fields) > 0:
			storeFields(&r.vertexData, r.dimacsVertex(fields[0]), []string{"x", "y"}, fields[1:])
		case kind != "d" && kind != "x": // these say how the graph was generated
			r.failf(`a DIMACS line starts with "c", "a", "e", "n" or "v", or with "p" once before them`)
		}
	}
	// Some colouring instances count each edge twice and list it once.
	if r.edgeTotal < declared && 2*r.edgeTotal != declared {
		r.failCut("after %s of the %s that it declares", words.Number(r.edgeTotal), edgeCount(declared))
	} else if declared >= 0 && r.edgeTotal != declared {
		r.noticeEdgeCount(declared)
	}
}

func (r *reader) noticeEdgeCount(declared int) {
	r.noticef("The file declares %s, but has %s.", edgeCount(declared), words.Number(r.edgeTotal))
}

// dimacsProblem reads "p kind n m", and returns m and the names of an edge's values.
func (r *reader) dimacsProblem(fields [][]byte) (edges int, values []string) {
	if len(fields) < 3 || string(fields[0]) == "cnf" || string(fields[0]) == "wcnf" {
		r.failf(`the problem line of a graph is "p", a kind such as "edge" or "sp", and the counts of vertices and edges`)
		return 0, nil
	}
	vertices, edges := r.declaredCount(fields[1]), r.declaredCount(fields[2])
	if r.checkCounts(vertices, edges) {
		r.declareNumbered(vertices)
	}
	switch string(fields[0]) {
	case "max":
		return edges, []string{"capacity"}
	case "min":
		return edges, []string{"low", "capacity", "cost"}
	}
	return edges, []string{"weight"}
}

func (r *reader) dimacsVertex(field []byte) int32 {
	if _, ok := natural(field); !ok {
		r.failf("%s is not a vertex number", quote(field))
	}
	return r.vertex(field)
}

// storeFields gives the fields the names in turn, as far as both go.
func storeFields(set *attributeSet, row int32, names []string, fields [][]byte) {
	for i, field := range fields[:min(len(fields), len(names))] {
		set.named(names[i]).set(row, field)
	}
}
