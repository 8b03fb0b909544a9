package cover

import (
	"encoding/csv"
	"flag"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

var allTargets = flag.Bool("all-targets", false, "check every row of the shared targets, at default and top effort")

var quickTargets = []string{"paper/CA-GrQc.txt 3", "graphs/power-grid.txt 5"}

func TestSharedTargets(t *testing.T) {
	file, err := os.Open(graphtest.SharedFile(t, "targets.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	table := csv.NewReader(file)
	table.Comma, table.Comment, table.FieldsPerRecord = '\t', '#', -1
	rows, err := table.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		name := row[0] + " " + row[1]
		if !*allTargets && !slices.Contains(quickTargets, name) {
			continue
		}
		cell := func(column string) int {
			number, _ := strconv.Atoi(row[slices.Index(rows[0], column)]) // zero if empty
			return number
		}
		t.Run(name, func(t *testing.T) {
			g, o := readShared(t, row[0]), Options{Epsilon: cell("epsilon"), Effort: DefaultEffort}
			result := mustFind(t, g, o, defaultTuning)
			t.Logf("%d gates, at most %d; bound %d, at least %d", len(result.Gates), cell("gates"), result.LowerBound, cell("lower_bound"))
			if len(result.Gates) > cell("gates") || result.LowerBound < cell("lower_bound") {
				t.Error("missed a target")
			}
			if open, needless := auditByHops(g, o.Epsilon, result.Gates); open > 0 || needless > 0 {
				t.Errorf("%d open pairs and %d needless gates", open, needless)
			}
			// More effort never gives more gates, so the top one need not run if a lower will do.
			for searched := cell("searched"); *allTargets && searched > 0 && len(result.Gates) > searched; {
				if o.Effort++; o.Effort > MaxEffort {
					t.Fatalf("%d gates at top effort, want at most %d", len(result.Gates), searched)
				}
				result = mustFind(t, g, o, defaultTuning)
				t.Logf("%d gates at effort %d; searched %d", len(result.Gates), o.Effort, searched)
			}
		})
	}
}

func TestOldenburgByLength(t *testing.T) {
	g, err := readShared(t, "graphs/road-oldenburg.weighted.txt").WithLengths("3")
	if err != nil {
		t.Fatal(err)
	}
	// Plain greedy finds 845.
	if result := mustFind(t, g, Options{Epsilon: 8, Effort: DefaultEffort}, defaultTuning); len(result.Gates) > 850 {
		t.Errorf("%d gates, want at most 850", len(result.Gates))
	}
}

func readShared(t *testing.T, name string) *graph.Graph {
	t.Helper()
	file, err := os.Open(graphtest.SharedFile(t, "data/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	imported, err := graphio.Read(t.Context(), graphio.Source{Name: name, Reader: file}, graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return imported.Graph
}

// auditByHops is audit for graphs too large for all pairs. A plain breadth-first
// search from each vertex carries which gates lie between: none, one or several.
func auditByHops(g *graph.Graph, epsilon int, gates []int32) (open, needless int) {
	const none, several = -1, -2
	merge := func(a, b int32) int32 {
		if a != none && b != none && a != b {
			return several
		}
		if a == none {
			return b
		}
		return a
	}
	n := g.NumVertices()
	hops, between, own := make([]int, n), make([]int32, n), slices.Repeat([]int32{none}, n)
	for _, v := range gates {
		own[v] = v
	}
	needed := make([]bool, n)
	var queue []int32
	for source := range int32(n) {
		queue, hops[source] = append(queue[:0], source), 1 // zero is unseen
		for head := 0; head < len(queue) && hops[queue[head]] <= epsilon; head++ {
			v, passed := queue[head], int32(none)
			if v != source {
				passed = merge(between[v], own[v])
			}
			for _, w := range g.Neighbors(v) {
				if hops[w] == 0 {
					hops[w], between[w], queue = hops[v]+1, passed, append(queue, w)
				} else if hops[w] == hops[v]+1 {
					between[w] = merge(between[w], passed)
				}
			}
		}
		for _, v := range queue {
			if hops[v] == epsilon+1 && between[v] == none {
				open++
			} else if hops[v] == epsilon+1 && between[v] != several {
				needed[between[v]] = true
			}
			hops[v] = 0
		}
	}
	return open, len(gates) - len(marked(needed))
}
