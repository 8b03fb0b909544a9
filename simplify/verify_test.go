package simplify_test

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// verdict returns the pair that Verify names, and whether it accepted r.
func verdict(t *testing.T, g *graph.Graph, r simplify.Result) (u, v int32, accepted bool) {
	t.Helper()
	err := simplify.Verify(t.Context(), g, &r, nil)
	// The searches advance one way through a graph that they fill, and another
	// through one that they do not. Idle vertices must not change the verdict.
	if !g.HasLengths() && (r.Epsilon > 2 || r.Method != simplify.Skip) {
		if other := simplify.Verify(t.Context(), padded(g), &r, nil); (other == nil) != (err == nil) {
			t.Fatalf("the verdict is %v, but with idle vertices it is %v", err, other)
		}
	}
	if err == nil {
		return 0, 0, true
	}
	var failure *simplify.VerifyError
	if !errors.As(err, &failure) {
		t.Fatal(err)
	}
	u, errFrom := g.Vertex(failure.From)
	v, errTo := g.Vertex(failure.To)
	names := func(word string) bool {
		return strings.Contains(err.Error(), `"`+failure.From+`" `+word+` "`+failure.To+`"`)
	}
	if errFrom != nil || errTo != nil || !names("and") && !(g.Directed() && names("to")) {
		t.Fatalf("%+v names no pair", *failure)
	}
	return u, v, false
}

func padded(g *graph.Graph) *graph.Graph {
	var edges [][2]int32
	for _, ends := range g.Arcs() {
		edges = append(edges, ends)
	}
	if g.Directed() {
		return graphtest.FromArcs(g.NumVertices()+8*g.NumArcs(), edges...)
	}
	return graphtest.FromEdges(g.NumVertices()+8*g.NumEdges(), edges...)
}

// someGates draws a gate set, which is more often large than small.
func someGates(f fixture, random *rand.Rand) (gates []int32) {
	share := 1 - random.Float64()*random.Float64()
	for v := range int32(f.g.NumVertices()) {
		if random.Float64() < share {
			gates = append(gates, v)
		}
	}
	return gates
}

func TestVerifyJudgesGatesLikeTheOracle(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		random, r := rand.New(rand.NewPCG(1, uint64(f.exact.Epsilon))), *f.exact
		sets := [][]int32{r.Gates, someGates(f, random)}
		if len(r.Gates) > 0 {
			i := random.IntN(len(r.Gates))
			sets = append(sets, slices.Delete(slices.Clone(r.Gates), i, i+1))
		}
		for _, r.Gates = range sets {
			r.Links = trueLinks(f.oracle, r.Gates, r.Epsilon)
			u, v, accepted := verdict(t, f.g, r)
			if _, uncovered := f.oracle.Uncovered(r.Gates, r.Epsilon); accepted == uncovered {
				t.Fatalf("gates %v: accepted is %v", r.Gates, accepted)
			}
			if !accepted && (f.oracle.Hops[u][v] != r.Epsilon || slices.ContainsFunc(r.Gates, func(x int32) bool { return f.oracle.Between(u, x, v) })) {
				t.Fatalf("gates %v: %d and %d are wrongly blamed", r.Gates, u, v)
			}
		}
	})
}

// skips reports whether a best path from u goes on from v for hops more and holds no gate.
func skips(f fixture, gates []int32, u, v int32, hops int) bool {
	if slices.Contains(gates, v) {
		return false
	}
	return hops == 0 || slices.ContainsFunc(f.g.Neighbors(v), func(w int32) bool {
		step, ok := f.g.ArcLength(v, w)
		return ok && f.oracle.Hops[u][w] == f.oracle.Hops[u][v]+1 && f.oracle.Distance[u][w] == f.oracle.Distance[u][v]+step &&
			skips(f, gates, u, w, hops-1)
	})
}

func TestVerifyJudgesSkipCoversLikeTheOracle(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		random, r := rand.New(rand.NewPCG(2, uint64(f.exact.Epsilon))), *f.exact
		r.Method = simplify.Skip
		for _, r.Gates = range [][]int32{r.Gates, someGates(f, random), someGates(f, random)} {
			r.Links = trueLinks(f.oracle, r.Gates, r.Epsilon)
			valid := true
			for u := range int32(f.g.NumVertices()) {
				valid = valid && !skips(f, r.Gates, u, u, r.Epsilon-2)
			}
			if _, _, accepted := verdict(t, f.g, r); accepted != valid {
				t.Fatalf("gates %v: accepted is %v", r.Gates, accepted)
			}
		}
	})
}

func TestVerifyAcceptsEveryMethod(t *testing.T) {
	graphs := graphtest.Named()
	maps.Copy(graphs, graphtest.NamedDirected())
	for name, g := range graphs {
		for _, method := range []simplify.Method{simplify.Cover, simplify.Sample, simplify.Skip} {
			for _, epsilon := range []int{2, 3, 6} {
				r := mustSimplify(t, g, simplify.Options{Epsilon: epsilon, Method: method})
				if err := simplify.Verify(t.Context(), g, r, nil); err != nil {
					t.Errorf("%s by %s at epsilon %d: %v", name, method, epsilon, err)
				}
			}
		}
	}
}

func TestVerifyNamesAChangedLink(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		random, r := rand.New(rand.NewPCG(3, uint64(f.exact.Epsilon))), *f.exact
		if len(r.Links) == 0 {
			return
		}
		i := random.IntN(len(r.Links))
		l, others := r.Links[i], slices.Delete(slices.Clone(r.Links), i, i+1)
		expect := func(change string, links []simplify.Link, culprit simplify.Link) {
			r.Links = links
			if u, v, accepted := verdict(t, f.g, r); accepted || u != culprit.From || v != culprit.To {
				t.Fatalf("%s %v: accepted is %v, and the pair is %d and %d", change, culprit, accepted, u, v)
			}
		}
		expect("missing", others, l)
		for _, weight := range []int64{l.Weight + 1, l.Weight - 1} {
			changed := simplify.Link{From: l.To, To: l.From, Weight: weight}
			if r.Directed {
				changed.From, changed.To = l.From, l.To
			}
			if weight >= 0 {
				expect("reweighted", append(slices.Clip(others), changed), l)
			}
		}
		for _, y := range r.Gates {
			extra := simplify.Link{From: l.From, To: y, Weight: max(0, f.oracle.Distance[l.From][y])}
			if y > l.From && !slices.Contains(f.exact.Links, extra) {
				expect("extra", append(slices.Clip(f.exact.Links), extra), extra)
				break
			}
		}
	})
}

func TestVerifyJudgesStretchLikeTheOracle(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		random, r := rand.New(rand.NewPCG(4, uint64(f.exact.Epsilon))), *mustThin(t, f.exact, 2)
		for range 2 {
			distances := newTable(r.Gates, r.Links, r.Directed)
			for _, r.Stretch = range []float64{1.5, 2, 4} {
				tooLong := func(l simplify.Link) bool { return !distances.spans(l, r.Stretch) }
				u, v, accepted := verdict(t, f.g, r)
				if accepted == slices.ContainsFunc(f.exact.Links, tooLong) || !accepted && !tooLong(simplify.Link{From: u, To: v, Weight: f.oracle.Distance[u][v]}) {
					t.Fatalf("links %v at stretch %v: accepted is %v, and the pair is %d and %d", r.Links, r.Stretch, accepted, u, v)
				}
			}
			r.Links = slices.DeleteFunc(r.Links, func(simplify.Link) bool { return random.IntN(len(r.Links)) == 0 })
		}
	})
}

func TestVerifyTakesAnyOrderAndChangesNothing(t *testing.T) {
	g := graphtest.Named()["mesh"]
	r := mustSimplify(t, g, simplify.Options{Epsilon: 3})
	slices.Reverse(r.Gates)
	slices.Reverse(r.Links)
	gates, links := slices.Clone(r.Gates), slices.Clone(r.Links)
	if err := simplify.Verify(t.Context(), g, r, nil); err != nil || !slices.Equal(r.Gates, gates) || !slices.Equal(r.Links, links) {
		t.Errorf("error %v, with the result left as %+v", err, r)
	}
}

func TestMalformedResultsAreRejected(t *testing.T) {
	g := graphtest.Path(7)
	for want, damage := range map[string]func(*simplify.Result){
		"epsilon must be at least 2": func(r *simplify.Result) { r.Epsilon = 0 },
		"no method called":           func(r *simplify.Result) { r.Method = "magic" },
		"stretch must be":            func(r *simplify.Result) { r.Stretch = math.NaN() },
		"numbered 7 is not a vertex": func(r *simplify.Result) { r.Gates[0] = 7 },
		`gate "4" is listed twice`:   func(r *simplify.Result) { r.Gates[0] = 4 },
		"leaves the graph":           func(r *simplify.Result) { r.Links[0].From = -1 },
		"is a loop":                  func(r *simplify.Result) { r.Links[0].From = 4 },
		"not a gate":                 func(r *simplify.Result) { r.Links[0].From = 3 },
		`"4" is listed twice`:        func(r *simplify.Result) { r.Links = append(r.Links, simplify.Link{From: 4, To: 2, Weight: 2}) },
		"impossible weight -2":       func(r *simplify.Result) { r.Links[0].Weight = -2 },
	} {
		r := &simplify.Result{Epsilon: 3, Gates: []int32{2, 4}, Links: []simplify.Link{{From: 2, To: 4, Weight: 2}}}
		if err := simplify.Verify(t.Context(), g, r, nil); err != nil {
			t.Fatal(err)
		}
		damage(r)
		var failure *simplify.VerifyError
		if err := simplify.Verify(t.Context(), g, r, nil); !errors.As(err, &failure) || !strings.Contains(err.Error(), want) {
			t.Errorf("Verify gave %v, want %q", err, want)
		}
		if _, err := simplify.NewRouter(t.Context(), g, r); err == nil {
			t.Errorf("NewRouter missed %q", want)
		}
	}
}
