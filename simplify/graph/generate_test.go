package graph_test

import (
	"reflect"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func TestGeneratorsRepeatAndGiveTheSizeAsked(t *testing.T) {
	for _, kind := range graph.RecipeKinds() {
		for _, n := range []int{1, 2, 3, 4, 17, 400} {
			g := graphtest.Generate(kind, n, 5)
			if g.NumVertices() != n || !reflect.DeepEqual(facts(g), facts(graphtest.Generate(kind, n, 5))) {
				t.Errorf("%s of %d has %d vertices, or differs between runs", kind, n, g.NumVertices())
			}
		}
	}
}

func TestPlantedCommunitiesAreConnectedAndHoldMostEdges(t *testing.T) {
	g := graphtest.Generate("communities", 5000, 1)
	if _, sizes := g.Components(); len(sizes) != 1 {
		t.Errorf("there are %d components", len(sizes))
	}
	for name, want := range map[string][2]int{"community": {80, 92}, "group": {94, 99}} {
		inside, column := 0, g.VertexColumn(name)
		for _, ends := range g.Edges() {
			if column.Text(int(ends[0])) == column.Text(int(ends[1])) {
				inside++
			}
		}
		if percent := 100 * inside / g.NumEdges(); percent < want[0] || percent > want[1] {
			t.Errorf("%d%% of the edges lie within a %s, want %v", percent, name, want)
		}
	}
}

func TestGeneratedShapes(t *testing.T) {
	for kind, edges := range map[string][2]int{
		"grid": {760, 760}, "mesh": {1121, 1121}, "road": {460, 520}, "scale-free": {797, 797}, "small-world": {790, 800},
	} {
		g := graphtest.Generate(kind, 400, 1)
		if _, sizes := g.Components(); len(sizes) != 1 || g.NumEdges() < edges[0] || g.NumEdges() > edges[1] {
			t.Errorf("%s has %d components and %d edges", kind, len(sizes), g.NumEdges())
		}
	}
	if g := graphtest.Generate("random", 400, 1); g.NumEdges() != 800 {
		t.Errorf("random has %d edges", g.NumEdges())
	}
}
