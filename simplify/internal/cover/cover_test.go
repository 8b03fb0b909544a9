package cover

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/baseline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

var methods = []Method{Greedy, Sample, Skip}

func TestGatesAreValidAndMinimal(t *testing.T) {
	t.Parallel()
	for name, g := range graphs() {
		oracle := graphtest.AllPairs(g)
		for _, epsilon := range []int{2, 3, 4, 5, 8, 22} {
			demands := interiors(oracle, epsilon)
			if open, _ := audit(demands, mustFind(t, g, Options{Epsilon: epsilon}, defaultTuning).Gates); open > 0 {
				t.Errorf("%s, epsilon %d, effort 0: %d open pairs", name, epsilon, open)
			}
			for how, tune := range tunings {
				result := mustFind(t, g, Options{Epsilon: epsilon, Effort: 1 + epsilon%2}, tune)
				if open, needless := audit(demands, result.Gates); open > 0 || needless > 0 {
					t.Errorf("%s, epsilon %d, %s: %d open pairs and %d needless gates", name, epsilon, how, open, needless)
				}
			}
		}
	}
}

func TestBoundAndGatesAgainstTheOptimum(t *testing.T) {
	t.Parallel()
	var bounds, optima int
	for seed := range uint64(*seeds * 12) {
		g, epsilon := graphtest.Random(seed, 15), 2+int(seed%4)
		if seed%3 == 0 {
			g = graphtest.WithLengths(g, seed, 0, 3)
		}
		best := optimum(interiors(graphtest.AllPairs(g), epsilon), g.NumVertices())
		for how, tune := range tunings {
			for _, method := range methods {
				for _, effort := range []int{0, 2} {
					result := mustFind(t, g, Options{Epsilon: epsilon, Method: method, Effort: effort}, tune)
					if result.LowerBound > best || result.LowerBound == 0 && best > 0 {
						t.Errorf("seed %d, %s, method %d: the bound is %d and the optimum %d", seed, how, method, result.LowerBound, best)
					}
				}
			}
		}
		result := mustFind(t, g, Options{Epsilon: epsilon, Effort: 2}, tunings["in full"])
		if len(result.Gates) != best {
			t.Errorf("seed %d: %d gates, where %d will do", seed, len(result.Gates), best)
		}
		bounds, optima = bounds+result.LowerBound, optima+best
	}
	if bounds < optima*95/100 {
		t.Errorf("the bounds add up to %d, far below the optima's %d", bounds, optima)
	}
}

func TestNoMoreGatesThanThePapersGreedy(t *testing.T) {
	t.Parallel()
	for _, kind := range graph.RecipeKinds() {
		g := graphtest.Generate(kind, 250, 1)
		paper, err := baseline.Gates(t.Context(), g, 4, math.MaxInt64)
		if err != nil {
			t.Fatal(err)
		}
		if got := mustFind(t, g, Options{Epsilon: 4, Effort: DefaultEffort}, tuning{listAll: 1e9, quota: 1e9, work: 1e5, costly: 1e18}); len(got.Gates) > len(paper) {
			t.Errorf("%s: %d gates against the paper's %d", kind, len(got.Gates), len(paper))
		}
	}
}

func TestMoreEffortNeverGivesMoreGates(t *testing.T) {
	t.Parallel()
	g := graphtest.Generate("mesh", 450, 1)
	for how, tune := range tunings {
		var sizes []int
		for effort := 1; effort <= MaxEffort; effort++ {
			sizes = append(sizes, len(mustFind(t, g, Options{Epsilon: 5, Effort: effort}, tune).Gates))
		}
		if !slices.IsSortedFunc(sizes, func(a, b int) int { return b - a }) || sizes[0] == sizes[len(sizes)-1] {
			t.Errorf("%s: the gates do not fall as effort rises: %v", how, sizes)
		}
	}
}

func TestEqualLengthsGiveTheUnweightedResult(t *testing.T) {
	t.Parallel()
	g := graphtest.Generate("road", 400, 1)
	for _, method := range methods {
		o := Options{Epsilon: 6, Method: method, Effort: DefaultEffort}
		want := mustFind(t, g, o, tunings["sampled"])
		for _, length := range []int64{0, 1, 7} {
			if got := mustFind(t, graphtest.WithLengths(g, 1, length, length), o, tunings["sampled"]); !reflect.DeepEqual(got, want) {
				t.Errorf("method %d, all lengths %d: got %v, want %v", method, length, got, want)
			}
		}
	}
}

func TestSameResultOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	hops := graphtest.Generate("small-world", 400, 1)
	for _, g := range []*graph.Graph{hops, graphtest.WithLengths(hops, 1, 0, 4)} {
		for _, o := range []Options{{}, {Effort: 2}, {Method: Skip, Effort: 1}, {Effort: 1, MemoryBudget: 150_000}} {
			o.Epsilon = 5
			runtime.GOMAXPROCS(1)
			want := mustFind(t, g, o, tunings["sampled"])
			for _, cores := range []int{2, 7} {
				runtime.GOMAXPROCS(cores)
				if got := mustFind(t, g, o, tunings["sampled"]); !reflect.DeepEqual(got, want) {
					t.Errorf("%+v: the result on %d cores differs from that on one", o, cores)
				}
			}
		}
	}
}

func TestAnyMemoryBudgetGivesValidGates(t *testing.T) {
	t.Parallel()
	g := graphtest.Generate("mesh", 300, 1)
	demands := interiors(graphtest.AllPairs(g), 5)
	var fellBack, stored int
	for budget := int64(1); budget < 4<<20; budget += budget/3 + 20_000 {
		result := mustFind(t, g, Options{Epsilon: 5, Effort: 2, MemoryBudget: budget}, tunings["in full"])
		notices := strings.Join(result.Notices, " ")
		open, needless := audit(demands, result.Gates)
		if strings.Contains(notices, "without storing them") {
			fellBack, needless = fellBack+1, 0
		} else {
			stored++
		}
		if open > 0 || needless > 0 {
			t.Errorf("budget %d: %d open pairs and %d needless gates, with the notices %q", budget, open, needless, notices)
		}
	}
	if fellBack == 0 || stored == 0 {
		t.Errorf("%d budgets fell back and %d did not; want some of each", fellBack, stored)
	}
}

func TestABudgetChangesTheGatesOnlyWithANotice(t *testing.T) {
	t.Parallel()
	g := graphtest.Generate("small-world", 600, 1)
	o := Options{Epsilon: 4, Effort: 1}
	want, silent := mustFind(t, g, o, tunings["in full"]), 0
	for o.MemoryBudget = 100_000; o.MemoryBudget < 64<<20; o.MemoryBudget *= 2 {
		if got := mustFind(t, g, o, tunings["in full"]); len(got.Notices) == 0 {
			if silent++; !reflect.DeepEqual(got, want) {
				t.Errorf("a budget of %d changed the result without a notice", o.MemoryBudget)
			}
		}
	}
	if silent < 2 {
		t.Errorf("only %d budgets held the work", silent)
	}
}

func TestALongPathGetsTheFewestGates(t *testing.T) {
	t.Parallel()
	const n, epsilon = 2000, 7
	result := mustFind(t, graphtest.Path(n), Options{Epsilon: epsilon, Effort: DefaultEffort}, tunings["in full"])
	if want := (n - 2) / (epsilon - 1); len(result.Gates) != want {
		t.Errorf("%d gates, want %d", len(result.Gates), want)
	}
}

func TestHugeEpsilon(t *testing.T) {
	t.Parallel()
	path := graphtest.Path(600)
	for _, g := range []*graph.Graph{path, graphtest.WithLengths(path, 1, 0, 9)} {
		for epsilon, want := range map[int]int{150: 4, 280: 2, 599: 1, 600: 0, math.MaxInt: 0} {
			result := mustFind(t, g, Options{Epsilon: epsilon, Effort: DefaultEffort}, tuning{listAll: 1e9, quota: 1e9, work: 1e5, costly: 1e18})
			if len(result.Gates) != want {
				t.Errorf("epsilon %d: %d gates, want %d", epsilon, len(result.Gates), want)
			}
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	t.Parallel()
	g := graphtest.Generate("road", 1000, 1)
	for _, o := range []Options{{}, {Effort: 3}, {Method: Sample}, {Method: Skip, Effort: 1}, {Effort: 1, MemoryBudget: 1}} {
		var seen []float64
		o.Epsilon, o.Progress = 6, func(_ string, fraction float64) { seen = append(seen, fraction) }
		mustFind(t, g, o, tunings["sampled"])
		if len(seen) < 3 || !slices.IsSorted(seen) || seen[0] < 0 || seen[len(seen)-1] != 1 {
			t.Errorf("method %d, effort %d: progress went %v", o.Method, o.Effort, seen)
		}
	}
}

func TestCancellingStopsAtAnyPoint(t *testing.T) {
	t.Parallel()
	g := graphtest.Generate("mesh", 700, 1)
	for _, method := range methods {
		for _, at := range []float64{0, 0.2, 0.4, 0.6} {
			ctx, cancel := context.WithCancel(t.Context())
			late := 0
			o := Options{Epsilon: 6, Method: method, Effort: 1, Progress: func(_ string, fraction float64) {
				if fraction >= at/2 {
					cancel()
					late++
				}
			}}
			if _, err := find(ctx, g, o, tunings["sampled"]); !errors.Is(err, context.Canceled) || late > 1 {
				t.Errorf("method %d, cancelled at %v: got %v after %d more reports", method, at, err, late-1)
			}
			cancel()
		}
	}
}

func TestBadOptions(t *testing.T) {
	for want, o := range map[string]Options{
		"at least 2": {Epsilon: 1}, "effort": {Epsilon: 3, Effort: MaxEffort + 1}, "method": {Epsilon: 3, Method: 9},
	} {
		if _, err := Find(t.Context(), graphtest.Path(9), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error about %q", o, err, want)
		}
	}
}
