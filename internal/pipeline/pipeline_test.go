package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func options(address string) view.Options { return must(view.Parse(must(url.ParseQuery(address)))) }

// runAll runs a task as the server does, through the encoded outputs of its needs.
func runAll(t *testing.T, g *graph.Graph, task Task) []byte {
	var inputs [][]byte
	for _, need := range task.Needs() {
		inputs = append(inputs, runAll(t, g, need))
	}
	return must(Run(t.Context(), g, task, inputs, Env{}))
}

// jobs is a source that stores encoded outputs, as the server's does.
type jobs struct {
	t      *testing.T
	graph  *graph.Graph
	stored map[string][]byte
}

func newJobs(t *testing.T, g *graph.Graph) jobs { return jobs{t, g, map[string][]byte{}} }

func (j jobs) Has(_ context.Context, task Task) (bool, error) {
	return j.stored[task.Key()] != nil, nil
}

func (j jobs) Output(_ context.Context, task Task) (any, error) {
	if j.stored[task.Key()] == nil {
		j.stored[task.Key()] = runAll(j.t, j.graph, task)
	}
	return Decode(task.Kind, j.stored[task.Key()])
}

func TestAutoSharesTheWorkOfItsEpsilon(t *testing.T) {
	g := graphtest.Generate("mesh", 300, 1)
	store := newJobs(t, g)
	auto := must(Gather(t.Context(), store, g, options("stretch=2"), Gates, GateLayout, Distributions))
	outputs := len(store.stored)
	must(Gather(t.Context(), store, g, options(fmt.Sprint("stretch=2&epsilon=", auto.Epsilon)), Gates, GateLayout, Distributions))
	if len(store.stored) != outputs {
		t.Errorf("the store grew from %d outputs to %d", outputs, len(store.stored))
	}
}

func TestAutoGivesWhatTheEngineGives(t *testing.T) {
	g, o := graphtest.Path(30_000), options("")
	env := Env{MaxEpsilon: 3} // leaves so many gates that there is a notice
	want := must(simplify.Simplify(t.Context(), g, env.Options(o)))
	if got := must(Gather(t.Context(), Local(g, env), g, o, Gates)); !reflect.DeepEqual(got.Result, want) || len(want.Notices) == 0 {
		t.Errorf("got epsilon %d and %q, want %d and %q", got.Epsilon, got.Notices, want.Epsilon, want.Notices)
	}
}

func TestGatesStoredUnderAutoStayInUse(t *testing.T) {
	g := graphtest.Generate("mesh", 300, 1)
	store := newJobs(t, g)
	store.stored[NewTask(Gates, options("")).Key()] = runAll(t, g, NewTask(Gates, options("epsilon=9")))
	if got := must(Gather(t.Context(), store, g, options(""), Gates)); got.Epsilon != 9 {
		t.Errorf("got epsilon %d, not the stored 9", got.Epsilon)
	}
	if task := NewTask(GateLayout, options("stretch=2")); must(resolve(t.Context(), store, task)) != task {
		t.Error("the gates' layout would be that of other gates")
	}
}

// Stores are keyed by these, so a change would orphan every stored picture.
func TestKeysHoldOnlyWhatMattersAndNeverChange(t *testing.T) {
	o := options("epsilon=4&effort=1&stretch=1.5&length=1/w&layout=force&view=both&camera=1,2,3&pin=a")
	for kind, want := range map[Kind]string{
		OriginalLayout: "original-layout?layout=distances&length=1%2Fw",
		Gates:          "gates?effort=1&epsilon=4&length=1%2Fw&method=cover&stretch=1.5",
		GateLayout:     "gate-layout?effort=1&epsilon=4&layout=distances&length=1%2Fw&method=cover&stretch=1",
		Curve:          "curve?effort=1&length=1%2Fw&method=cover",
		Epsilon:        "epsilon?length=1%2Fw",
		LayoutChoice:   "layout-choice?length=1%2Fw",
		Levels:         "levels?effort=1&length=1%2Fw&method=cover",
		Regions:        "regions?layout=distances&length=1%2Fw",
		PageRank:       "pagerank?",
		Betweenness:    "betweenness?",
		Communities:    "communities?",
	} {
		if got := NewTask(kind, o).Key(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheCLIAndTheServerGetTheSameResults(t *testing.T) {
	g := graphtest.Generate("mesh", 200, 1)
	for _, address := range []string{"", "epsilon=3&stretch=2", "epsilon=4&length=@straight&layout=file", "epsilon=99", "level=0&layout=auto", "level=auto&layout=clusters"} {
		o := options(address)
		measured := must(g.WithLengths(o.Length))
		direct := must(Gather(t.Context(), Local(measured, Env{}), measured, o, Gates, OriginalLayout, GateLayout))
		stored := must(Gather(t.Context(), newJobs(t, g), measured, o, Gates, OriginalLayout, GateLayout))
		for _, which := range []string{view.Original, view.Gates} {
			var a, b bytes.Buffer
			if direct.Export(&a, graphio.JSON, which) != nil || stored.Export(&b, graphio.JSON, which) != nil || a.String() != b.String() {
				t.Errorf("%q: the %s views differ", address, which)
			}
		}
		if direct.ExactLinks != stored.ExactLinks || !reflect.DeepEqual(direct.Notices, stored.Notices) {
			t.Errorf("%q: the counts or notices differ", address)
		}
	}
}

func TestVerificationReportsBothOutcomes(t *testing.T) {
	g, o := graphtest.Path(30), options("epsilon=4")
	honest := runAll(t, g, NewTask(Gates, o))
	broken := must(DecodeGates(honest))
	broken.Links = broken.Links[1:]
	for want, gates := range map[bool][]byte{true: honest, false: encodeGates(broken)} {
		var verdict Verdict
		report := must(DecodeJSON(must(Run(t.Context(), g, NewTask(Verification, o), [][]byte{gates}, Env{}))))
		if err := json.Unmarshal(report, &verdict); err != nil || verdict.OK != want || verdict.Message == "" {
			t.Errorf("want %v, got %s", want, report)
		}
	}
}

func TestExportKeepsAUsersColumnOfTheSameName(t *testing.T) {
	own := &graph.Column{Name: "gate"}
	own.SetText(0, "B12")
	g := graphtest.Path(3).WithVertexColumns(own)
	g = must(Gather(t.Context(), Local(g, Env{}), g, options("epsilon=2"), Gates)).annotatedOriginal()
	got := []any{g.VertexColumn("input_gate").Value(0), g.VertexColumn("gate").Value(0), g.VertexColumn("gate").Value(1), g.VertexColumn("territory").Value(2)}
	if !reflect.DeepEqual(got, []any{"B12", false, true, "1"}) {
		t.Errorf("got %v", got)
	}
}

func TestEndsMatchAccentsTypedEitherWay(t *testing.T) {
	g, _, _ := graph.Build(graph.Parts{IDs: []string{"Bern", "Z\u00fcrich"}})
	if from, to, err := Ends(g, "Zu\u0308rich", "Z\u00fcrich"); from != 1 || to != 1 || err != nil {
		t.Errorf("got %d, %d, %v", from, to, err)
	}
}

func TestEndsTakeALabelThatOneVertexHas(t *testing.T) {
	labels := &graph.Column{Name: "label"}
	for v, label := range []string{"Ash Hill", "Cove", "Cove", "0"} {
		labels.SetText(v, label)
	}
	g := graphtest.Path(4).WithVertexColumns(labels)
	if from, to, err := Ends(g, "Ash Hill", "0"); from != 0 || to != 0 || err != nil {
		t.Errorf("got %d, %d, %v; an id wins over a label", from, to, err)
	}
	if _, _, err := Ends(g, "Cove", "0"); !strings.Contains(fmt.Sprint(err), `"1" "2"`) {
		t.Errorf("namesakes gave %v", err)
	}
}
