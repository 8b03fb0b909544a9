package simplify_test

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

func mustThin(t testing.TB, r *simplify.Result, stretch float64) *simplify.Result {
	t.Helper()
	thinned, err := r.Thin(t.Context(), stretch)
	if err != nil {
		t.Fatal(err)
	}
	return thinned
}

// A table holds the distance between every two gates over the links added so far.
type table struct {
	place    []int32
	distance [][]int64
	directed bool
}

const apart = 1 << 60

func newTable(gates []int32, links []simplify.Link, directed bool) table {
	t := table{directed: directed, place: gategraph.Places(gates)}
	for i := range gates {
		t.distance = append(t.distance, slices.Repeat([]int64{apart}, len(gates)))
		t.distance[i][i] = 0
	}
	for _, l := range links {
		t.add(l)
	}
	return t
}

func (t table) add(l simplify.Link) {
	from, to := t.distance[t.place[l.From]], t.distance[t.place[l.To]]
	for x, row := range t.distance {
		for y := range row {
			row[y] = min(row[y], row[t.place[l.From]]+l.Weight+to[y])
			if !t.directed {
				row[y] = min(row[y], to[x]+l.Weight+from[y])
			}
		}
	}
}

func (t table) spans(l simplify.Link, stretch float64) bool {
	return float64(t.distance[t.place[l.From]][t.place[l.To]]) <= stretch*float64(l.Weight)
}

func plainGreedySpanner(r *simplify.Result, stretch float64) (kept []simplify.Link) {
	t := newTable(r.Gates, nil, r.Directed)
	for _, l := range slices.SortedStableFunc(slices.Values(r.Links), func(a, b simplify.Link) int { return cmp.Compare(a.Weight, b.Weight) }) {
		if !t.spans(l, stretch) {
			t.add(l)
			kept = append(kept, l)
		}
	}
	slices.SortFunc(kept, gategraph.ByEnds)
	return kept
}

func TestThinIsTheGreedySpanner(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		for _, stretch := range []float64{1.25, 3} {
			if got, want := mustThin(t, f.exact, stretch).Links, plainGreedySpanner(f.exact, stretch); !slices.Equal(got, want) {
				t.Fatalf("stretch %v: links %v, want %v", stretch, got, want)
			}
		}
	})
}

func TestThinMatchesSimplifyAndLeavesItsInputAlone(t *testing.T) {
	g := graphtest.Generate("mesh", 200, 1)
	exact := mustSimplify(t, g, simplify.Options{Epsilon: 4})
	thinned := mustThin(t, exact, 2)
	if !reflect.DeepEqual(thinned, mustSimplify(t, g, simplify.Options{Epsilon: 4, Stretch: 2})) {
		t.Error("Thin differs from Simplify")
	}
	if !reflect.DeepEqual(exact, mustSimplify(t, g, simplify.Options{Epsilon: 4})) {
		t.Error("Thin changed its input")
	}
	if _, err := thinned.Thin(t.Context(), 3); err == nil {
		t.Error("a stretched result was thinned again")
	}
	if tree := mustThin(t, exact, 1e300); len(tree.Links) != len(tree.Gates)-1 {
		t.Errorf("a boundless stretch left %d links on %d gates, want a tree", len(tree.Links), len(tree.Gates))
	}
}

func TestBackboneDrawsOppositeLinksAlike(t *testing.T) {
	g := graphtest.Orient(graphtest.Generate("random", 400, 1), 1, 0.7, 0.15)
	r := mustSimplify(t, g, simplify.Options{Epsilon: 5})
	strong, _ := r.Backbone(t.Context())
	lines := map[[2]int32]bool{}
	for i, l := range r.Links {
		line := [2]int32{min(l.From, l.To), max(l.From, l.To)}
		if opposite, seen := lines[line]; seen && opposite != strong[i] {
			t.Fatalf("only one direction of %v is in the backbone", l)
		}
		lines[line] = strong[i]
	}
	maps.DeleteFunc(lines, func(_ [2]int32, strong bool) bool { return !strong })
	if len(lines) < len(r.Gates)-1 || len(lines) > 3*len(r.Gates) {
		t.Errorf("%d lines on %d gates", len(lines), len(r.Gates))
	}
}

func TestBackbone(t *testing.T) {
	dense := graphtest.Generate("random", 400, 1)
	for name, g := range map[string]*graph.Graph{"sparse": graphtest.Path(60), "dense": dense, "zeros": graphtest.WithLengths(dense, 1, 0, 4)} {
		r := mustSimplify(t, g, simplify.Options{Epsilon: 5})
		strong, err := r.Backbone(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		backbone := *r
		backbone.Links = nil
		for i, l := range r.Links {
			if strong[i] {
				backbone.Links = append(backbone.Links, l)
			}
		}
		if sparse := len(r.Links) <= 3*len(r.Gates); sparse != (len(backbone.Links) == len(r.Links)) || len(backbone.Links) > 3*len(r.Gates) {
			t.Errorf("%s: %d of %d links on %d gates", name, len(backbone.Links), len(r.Links), len(r.Gates))
		}
		_, got := backbone.Graph(g).Components()
		if _, want := r.Graph(g).Components(); !slices.Equal(got, want) {
			t.Errorf("%s: components %v, want %v", name, got, want)
		}
	}
}
