package style

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/analysis"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// with adds a column whose kind follows its values. A nil value is missing.
func with(g *graph.Graph, name string, value func(v int) any) *graph.Graph {
	c := &graph.Column{Name: name}
	for v := range g.NumVertices() {
		switch x := value(v).(type) {
		case string:
			c.SetText(v, x)
		case int:
			c.Kind = graph.Integer
			c.SetInteger(v, int64(x))
		case float64:
			c.Kind = graph.Real
			c.SetReal(v, x)
		}
	}
	return g.WithVertexColumns(c)
}

func styled(t *testing.T, g *graph.Graph, o view.Options) *Style {
	t.Helper()
	s, err := New(t.Context(), Inputs{Graph: g}, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func keyTexts(s *Style) (texts []string) {
	for _, entry := range s.Key {
		texts = append(texts, entry.Text)
	}
	return texts
}

func TestPlainViewHasNoStyle(t *testing.T) {
	s := styled(t, graphtest.Path(5), view.Options{Filters: []view.Filter{{By: "degree"}, {By: "distance"}}})
	if s.Colors != nil || s.Share != nil || s.Hidden != nil || s.Key != nil || s.Matches != 5 || s.Named || s.Labels(3) != "3" {
		t.Errorf("got %+v", s)
	}
}

func TestLabelColumnIsTheOneThatNames(t *testing.T) {
	columns := map[string]func(v int) any{
		"number": func(v int) any { return 1000 + v },
		"digits": func(v int) any { return fmt.Sprint(v) },
		"class":  func(v int) any { return []string{"company", "government"}[v%2] },
		"words":  func(v int) any { return fmt.Sprint("Page ", v/2*2+v%20/19) },
		"unique": func(v int) any { return fmt.Sprint("页面", v) },
		"link":   func(v int) any { return fmt.Sprint("https://example.org/", v) },
	}
	for want, table := range map[string]string{
		"page_name":   "facebook_id=number page_name=words page_type=class",
		"label":       "name=unique label=words",
		"Name":        "label=digits file_name=unique Name=words",
		"displayName": "label=class other=unique displayName=words",
		"character":   "url=link kind=class character=unique",
		"Label":       "Label=digits weight=number",
		"":            "type_name=class url=link label=class",
	} {
		g := graphtest.Path(200)
		for _, field := range strings.Fields(table) {
			name, kind, _ := strings.Cut(field, "=")
			g = with(g, name, columns[kind])
		}
		if names, _ := NewNames(g, ""); names.Column != g.VertexColumn(want) {
			t.Errorf("%s: the labels are like %q, want the column %q", table, names.Of(1), want)
		}
	}
}

func TestLabelCanBeChosen(t *testing.T) {
	g := with(graphtest.Path(3), "name", func(v int) any { return []any{"a", nil, "c"}[v] })
	g = with(g, "town", func(v int) any { return "Oslo" })
	for choice, want := range map[view.Variable]string{"": "a1c", "id": "012", "attribute:town": "OsloOsloOslo"} {
		if s := styled(t, g, view.Options{Label: choice}); s.Labels(0)+s.Labels(1)+s.Labels(2) != want || s.Named != (choice != "id") {
			t.Errorf("label=%s: want %s", choice, want)
		}
	}
}

func TestUnknownAttributeIsAnError(t *testing.T) {
	const unknown = "attribute:nothing"
	for _, o := range []view.Options{{Label: unknown}, {Color: unknown}, {Size: unknown}, {Filters: []view.Filter{{By: unknown, Is: "a"}}}} {
		_, err := New(t.Context(), Inputs{Graph: graphtest.Path(3)}, o)
		if _, ok := errors.AsType[*UnknownAttributeError](err); !ok {
			t.Errorf("%+v: got %v", o, err)
		}
	}
}

func TestWholeNumbersAreClassesOrAmounts(t *testing.T) {
	scattered := func(v int) any { return v * 7 % 12 }
	for _, test := range []struct {
		name, scale string
		value       func(v int) any
		colors      int
	}{
		{"Modularity Class", "", scattered, 12},
		{"Modularity Class", "numbers", scattered, len(ramp)},
		{"cluster", "", func(v int) any { return float64(v % 10) }, 10},
		{"unnamed", "", func(v int) any { return v / 20 * 7 % 12 }, 12},
		{"unnamed", "", func(v int) any { return v / 2 }, len(ramp)},
		{"followers", "", scattered, len(ramp)},
		{"followers", "categories", scattered, 12},
		{"clustering", "", func(v int) any { return float64(v%12) / 12 }, len(ramp)},
		{"class size", "", scattered, len(ramp)},
	} {
		g := with(graphtest.Path(240), test.name, test.value)
		s := styled(t, g, view.Options{Color: Attribute(test.name), Scale: test.scale})
		if used := len(slices.Compact(slices.Sorted(slices.Values(s.Class)))); used != test.colors || slices.Contains(s.Class, 0) {
			t.Errorf("%s, scale=%s: %d colours, want %d: %q", test.name, test.scale, used, test.colors, keyTexts(s))
		}
	}
}

func TestRangesKeepOrderAndEqualValues(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 1))
		values := make([]float64, 1+r.IntN(60))
		for v := range values {
			values[v] = []float64{math.NaN(), math.Floor(r.ExpFloat64() * 3), r.NormFloat64()}[min(r.IntN(8), 1+int(seed%2))]
		}
		g := with(graphtest.Path(len(values)), "x", func(v int) any { return values[v] })
		s := styled(t, g, view.Options{Color: "attribute:x", Scale: "numbers"})
		for u, x := range values {
			if (s.Class[u] == 0) != math.IsNaN(x) || int(s.Class[u]) >= len(s.Colors) || len(s.Colors) > 1+len(ramp) {
				t.Fatalf("seed %d: %v has class %d of %d", seed, x, s.Class[u], len(s.Colors))
			}
			for v, y := range values {
				if x <= y && s.Class[u] > s.Class[v] {
					t.Fatalf("seed %d: %v has a higher class than %v", seed, x, y)
				}
			}
		}
	}
}

func TestTouchingTerritoriesDiffer(t *testing.T) {
	g, territory := graphtest.Path(100), make([]int32, 100)
	for v := range territory {
		territory[v] = int32(v/3*3 + 1)
	}
	territory[99] = -1
	in := Inputs{Graph: g, Territory: func(context.Context) ([]int32, error) { return territory, nil }}
	s, err := New(t.Context(), in, view.Options{Color: "territory"})
	if err != nil || s.Class[99] != 0 {
		t.Fatal(s, err)
	}
	for v := range 99 {
		if (s.Class[v] == s.Class[v+1]) != (territory[v] == territory[v+1]) {
			t.Fatalf("vertices %d and %d have classes %v", v, v+1, s.Class[v:v+2])
		}
	}
}

func TestFilesOwnColoursAndSizes(t *testing.T) {
	g := with(graphtest.Path(9), "color", func(v int) any { return []string{"#cc3311", "#000000", "#cc3311"}[v%3] })
	g = with(g, "size", func(v int) any { return float64(10 + 5*(v%3)) })
	g = with(g, "Modularity Class", func(v int) any { return []int{7, 4, 7}[v%3] })
	color, size := Own(g)
	s := styled(t, g, view.Options{Color: color, Size: size})
	if got := s.Colors[s.Class[0]]; got != (picture.Color{"#cc3311", "#cc3311"}) {
		t.Errorf("the file's red became %v", got)
	}
	if got := s.Colors[s.Class[1]]; got != (picture.Color{"#000000", "#464646"}) {
		t.Errorf("the file's black became %v", got)
	}
	want := []string{"The file's colours, by Modularity Class", "7 (6)", "4 (3)", "The file's own sizes"}
	if !slices.Equal(keyTexts(s), want) || !slices.Equal(s.Share[:3], []float32{0, 0.25, 1}) {
		t.Errorf("got %q and %v", keyTexts(s), s.Share)
	}

	plain := with(with(g, "color", func(int) any { return "#999999" }), "size", func(int) any { return 10 })
	if color, size := Own(plain); color != "" || size != "" {
		t.Errorf("one colour and size for all gave %q and %q", color, size)
	}
}

func TestManyFileColoursAreMerged(t *testing.T) {
	g := with(graphtest.Path(2000), "color", func(v int) any { return fmt.Sprintf("#%02x80%02x", v%250, v/8) })
	s := styled(t, g, view.Options{Color: "attribute:color"})
	if len(s.Colors) > MostColors || len(s.Colors) < MostColors/8 || s.Class[0] == s.Class[1999] {
		t.Errorf("got %d colours", len(s.Colors))
	}
}

func TestEstimateIsCalledOne(t *testing.T) {
	for sampled, want := range map[int]string{0: "Size follows betweenness", 2: "Size follows betweenness (estimated from 2 vertices, ±4% of the largest)"} {
		in := Inputs{Graph: graphtest.Path(3), Betweenness: func(context.Context) (analysis.Scores, error) {
			return analysis.Scores{Values: []float32{1, 5, 2}, Sampled: sampled, Error: 0.031}, nil
		}}
		s, err := New(t.Context(), in, view.Options{Size: "betweenness"})
		if err != nil || !slices.Equal(keyTexts(s), []string{want}) || !slices.Equal(s.Share, []float32{0, 1, 0.25}) {
			t.Errorf("got %+v, %v", s, err)
		}
	}
}

func TestFiltersAllApply(t *testing.T) {
	g := with(graphtest.Path(10), "kind", func(v int) any { return []any{"Even ", "odd", "Even ", nil}[v%4] })
	s := styled(t, g, view.Options{Filters: []view.Filter{
		{By: "attribute:kind", Is: "even"}, {By: "degree", Min: new(2.0)}, {By: "distance", Near: "3", Max: new(3.0)},
	}})
	want := []bool{true, true, false, true, false, true, false, true, true, true}
	if !reflect.DeepEqual(s.Hidden, want) || s.Matches != 3 {
		t.Errorf("got %v, with %d matches", s.Hidden, s.Matches)
	}
	if got := keyTexts(s); !slices.Equal(got, []string{"Only where kind is even, and degree is at least 2, and distance from 3 is at most 3"}) {
		t.Errorf("got %q", got)
	}
}

func TestFiltersFollowDirection(t *testing.T) {
	g := graphtest.FromArcs(5, [2]int32{0, 1}, [2]int32{1, 2}, [2]int32{2, 3}, [2]int32{4, 2})
	for _, test := range []struct {
		filter view.Filter
		hidden []bool
		text   string
	}{
		{view.Filter{By: "distance", Near: "1"}, []bool{true, false, false, false, true}, "a route leads from 1"},
		{view.Filter{By: "distance-to", Near: "2"}, []bool{false, false, false, true, false}, "a route leads to 2"},
		{view.Filter{By: "distance-to", Near: "2", Min: new(1.0), Max: new(1.0)}, []bool{true, false, true, true, false}, "distance to 2 is from 1 to 1"},
		{view.Filter{By: "in-degree", Max: new(0.0)}, []bool{false, true, true, true, false}, "in-degree is at most 0"},
		{view.Filter{By: "out-degree", Is: "0"}, []bool{true, true, true, false, true}, "out-degree is 0"},
	} {
		s := styled(t, g, view.Options{Filters: []view.Filter{test.filter}})
		if !slices.Equal(s.Hidden, test.hidden) || !slices.Equal(keyTexts(s), []string{"Only where " + test.text}) {
			t.Errorf("%s: got %v, %q", test.text, s.Hidden, keyTexts(s))
		}
	}
}
