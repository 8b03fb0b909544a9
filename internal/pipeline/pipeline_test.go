package pipeline

import (
	"bytes"
	"encoding/json"
	"net/url"
	"reflect"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/view"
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

// Stores are keyed by these, so a change would orphan every stored picture.
func TestKeysHoldOnlyWhatMattersAndNeverChange(t *testing.T) {
	o := options("epsilon=4&effort=1&stretch=1.5&length=1/w&layout=force&view=both&camera=1,2,3&pin=a")
	for kind, want := range map[Kind]string{
		OriginalLayout: "original-layout?layout=distances&length=1%2Fw",
		Gates:          "gates?effort=1&epsilon=4&length=1%2Fw&method=cover&stretch=1.5",
		GateLayout:     "gate-layout?effort=1&epsilon=4&layout=distances&length=1%2Fw&method=cover&stretch=1",
		Curve:          "curve?effort=1&length=1%2Fw&method=cover",
		Communities:    "communities?",
	} {
		if got := NewTask(kind, o).Key(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheCLIAndTheServerGetTheSameScene(t *testing.T) {
	g := graphtest.Generate("mesh", 200, 1)
	for _, address := range []string{"", "epsilon=3&stretch=2", "epsilon=4&length=@straight&layout=file", "epsilon=99"} {
		o := options(address)
		direct := must(Compute(t.Context(), g, o, Env{}, OriginalLayout, GateLayout))
		stored := must(NewScene(g, o))
		for _, kind := range []Kind{Gates, OriginalLayout, GateLayout} {
			if err := stored.Add(kind, runAll(t, g, NewTask(kind, o))); err != nil {
				t.Fatal(err)
			}
		}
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
	s := must(Compute(t.Context(), graphtest.Path(3).WithVertexColumns(own), options("epsilon=2"), Env{}))
	g := s.annotatedOriginal()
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
