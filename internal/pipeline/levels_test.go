package pipeline

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

func TestStoredLevelsReadBackWhole(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"ranked":   graphtest.Generate("scale-free", 1500, 1),
		"lengths":  must(graphtest.Generate("road", 1500, 1).WithLengths("@straight")),
		"no gates": graphtest.Path(2),
	} {
		want := must(simplify.Levels(t.Context(), g, simplify.DefaultOptions()))
		stored := encodeLevels(want)
		got := must(decodeLevels(stored))
		if !slices.Equal(got.Order, want.Order) || len(got.Levels) != len(want.Levels) {
			t.Fatalf("%s: the order or the number of levels differs", name)
		}
		for i, l := range want.Levels {
			// Printing compares an empty list equal to nil.
			if back := got.Levels[i]; fmt.Sprint(*back.Result, back.RoutesCarried, back.MeanStretch) != fmt.Sprint(*l.Result, l.RoutesCarried, l.MeanStretch) {
				t.Errorf("%s: level %d differs", name, i)
			}
		}
		if _, err := decodeLevels(stored[:len(stored)-1]); err == nil {
			t.Errorf("%s: a cut output was read", name)
		}
	}
}

func TestEveryLevelKeepsTheOriginalsPositionsAndNeedsNoJob(t *testing.T) {
	g := graphtest.Generate("scale-free", 1500, 1)
	store := newJobs(t, g)
	levels := must(Gather(t.Context(), store, g, options("level=auto"), Levels, OriginalLayout)).Hierarchy.Levels
	for i, l := range levels {
		r := must(Gather(t.Context(), store, g, options(fmt.Sprint("level=", i)), Gates, OriginalLayout, GateLayout))
		if !slices.Equal(r.Gates, l.Gates) || r.Level != i {
			t.Fatalf("level %d has other gates", i)
		}
		for place, gate := range r.Gates {
			if !slices.Equal(r.GatePositions[2*place:][:2], r.Original[2*gate:][:2]) {
				t.Fatalf("level %d moves gate %d", i, gate)
			}
		}
	}
	_, err := Gather(t.Context(), store, g, options(fmt.Sprint("stretch=2&level=", len(levels))), Gates)
	if _, ok := errors.AsType[*NoLevelError](err); !ok || len(levels) < 2 || len(store.stored) != 2 {
		t.Errorf("%d levels took %d outputs, and one more gave %v", len(levels), len(store.stored), err)
	}
}

func TestAutomaticLayoutSharesTheOneItChooses(t *testing.T) {
	for want, g := range map[string]*graph.Graph{
		view.File: graphtest.Generate("road", 300, 1), view.Distances: graphtest.Path(300), view.Clusters: graphtest.Generate("scale-free", 600, 1),
	} {
		store := newJobs(t, g)
		auto := must(Gather(t.Context(), store, g, options("layout=auto"), OriginalLayout, Regions))
		outputs := len(store.stored)
		must(Gather(t.Context(), store, g, options("layout="+want), OriginalLayout, Regions))
		if auto.Layout != want || len(store.stored) != outputs {
			t.Errorf("auto chose %s, want %s; the store grew from %d to %d", auto.Layout, want, outputs, len(store.stored))
		}
	}
}

func TestPruneDropsOnlyWhatTheGraphLacks(t *testing.T) {
	asked := options("color=attribute:x&size=degree&from=0&to=y&open=1&open=z&pin=0,0,w&filter=distance&near=v&filter2=degree&min2=1")
	got, problems := Prune(graphtest.Path(3), asked)
	if want := options("size=degree&from=0&open=1&filter=degree&min=1"); !reflect.DeepEqual(got.Query(), want.Query()) {
		t.Errorf("got %s", got.Query().Encode())
	}
	for _, name := range []string{`"x"`, `"y"`, `"z"`, `"w"`, `"v"`} {
		if !strings.Contains(fmt.Sprint(problems), name) {
			t.Errorf("%q does not name %s", problems, name)
		}
	}
	if len(asked.Filters) != 2 || asked.Open[1] != "z" {
		t.Error("the view that was asked for changed")
	}
}
