package lookup

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

func texts(name string, values ...string) *graph.Column {
	c := &graph.Column{Name: name}
	for v, text := range values {
		c.SetText(v, text)
	}
	return c
}

func subjectOf(t *testing.T, g *graph.Graph) Subject {
	t.Helper()
	names, err := style.NewNames(g, "attribute:name")
	if err != nil {
		t.Fatal(err)
	}
	return Subject{Graph: g, Names: names}
}

// towns is a path of 7 with the gates 1 and 4.
func towns(t *testing.T) Subject {
	people := &graph.Column{Name: "people", Kind: graph.Integer}
	for v, count := range []int64{900, 80, 7, 7, 10_000} {
		people.SetInteger(v, count)
	}
	s := subjectOf(t, graphtest.Path(7).WithVertexColumns(
		texts("name", "Santa Ana", "Doña Ana", "Montana", "Ana", "anaheim", "Ana", ""),
		texts("country", "US", "US", "US", "US", "US", "US", "US"),
		texts("kind", "city", "county", "state", "town", "city", "town", ""),
		texts("state", "CA", "NM", "MT", "OH", "CA", "TX", ""), people))
	s.Gates = &simplify.Result{Gates: []int32{1, 4}, Links: []simplify.Link{{From: 1, To: 4}}, Territory: []int32{1, 1, 1, 4, 4, 4, 4}}
	return s
}

func TestSearchRanksMatches(t *testing.T) {
	s := towns(t)
	index := NewIndex(s.Graph, s.Names)
	for text, want := range map[string][]int32{
		" ANA": {3, 5, 4, 1, 0, 2}, "dona": {1}, "DOÑA": {1}, "6": {6}, "": nil, "\x00": nil, "a\x001": nil, "nowhere": nil,
	} {
		if got := index.Find(s.Graph, text, 9); !slices.Equal(got, want) {
			t.Errorf("%q finds %v, want %v", text, got, want)
		}
	}
	if got := index.Find(s.Graph, "ana", 3); !slices.Equal(got, []int32{3, 5, 4}) {
		t.Errorf("the best three are %v", got)
	}
}

func TestSearchFindsWhatAPlainScanDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	word := func(most int) (text string) {
		for range 1 + r.IntN(most) {
			text += []string{"a", "B", "é", "1"}[r.IntN(4)]
		}
		return text
	}
	labels := make([]string, 120)
	for v := range labels {
		labels[v] = word(6)
	}
	s := subjectOf(t, graphtest.Path(len(labels)).WithVertexColumns(texts("name", labels...)))
	index := NewIndex(s.Graph, s.Names)
	for range 100 {
		text := word(3)
		var want []int32
		for v, label := range labels {
			if strings.Contains(fmt.Sprint(v, " ", label), text) {
				want = append(want, int32(v))
			}
		}
		if got := index.Find(s.Graph, text, len(labels)); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Fatalf("%q finds %v, want %v", text, got, want)
		}
	}
}

func TestHitsTellNamesakesApart(t *testing.T) {
	hits := towns(t).Hits([]int32{3, 5})
	want := Hit{Name{"5", "Ana"}, &Name{"4", "anaheim"}, []string{"5", "TX", "US", "2 neighbours"}}
	if !reflect.DeepEqual(hits[1], want) || hits[0].Details[1] != "OH" {
		t.Errorf("got %+v", hits)
	}
}

func TestCard(t *testing.T) {
	s := towns(t)
	for _, variable := range MeasuresIn(view.Options{Color: "degree", Filters: []view.Filter{{By: "distance"}}}) {
		values, _ := style.Inputs{Graph: s.Graph}.Values(t.Context(), variable, "6")
		s.Measures = append(s.Measures, Measure{variable, values})
	}
	want := Card{
		Name: Name{"1", "Doña Ana"}, Gate: &Name{"1", "Doña Ana"}, Territory: 3,
		Facts:     [][2]string{{"id", "1"}, {"degree", "2"}, {"distance", "5"}, {"country", "US"}, {"kind", "county"}, {"state", "NM"}, {"people", "80"}},
		Neighbors: []List{{2, []Name{{"2", "Montana"}, {"0", "Santa Ana"}}}}, Linked: []List{{1, []Name{{"4", "anaheim"}}}},
	}
	if got := s.Card(1); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestDirectedCardPartsOutFromIn(t *testing.T) {
	s := subjectOf(t, graphtest.FromArcs(4, [2]int32{0, 1}, [2]int32{1, 2}, [2]int32{2, 1}, [2]int32{3, 1}).WithVertexColumns(texts("name")))
	s.Gates = &simplify.Result{Links: []simplify.Link{{From: 3, To: 1}}, Territory: []int32{1, 1, 1, 3}}
	card := s.Card(1)
	if want := []List{{1, []Name{{"2", "2"}}}, {3, []Name{{"0", "0"}, {"2", "2"}, {"3", "3"}}}}; !reflect.DeepEqual(card.Neighbors, want) {
		t.Errorf("the neighbours are %v", card.Neighbors)
	}
	if card.Linked[0].Count != 0 || card.Linked[1].Count != 1 {
		t.Errorf("the links are %v", card.Linked)
	}
	table := s.NewTable("-in-degree", false)
	if got := table.Page(table.Rows(), 0).Rows[0].Cells[1:5]; !slices.Equal(got, []string{"1", "3", "3", "1"}) {
		t.Errorf("the first row has %q", got)
	}
}

func TestTableSortsAndFilters(t *testing.T) {
	s := towns(t)
	s.Hidden = []bool{false, false, true, false, false, false, false}
	for _, test := range []struct {
		sort      string
		onlyGates bool
		want      string
	}{
		{"", false, "134506"}, {"label", false, "635410"}, {"-id", false, "654310"},
		{"attribute:people", false, "310456"}, {"-attribute:people", false, "401356"},
		{"-attribute:state", false, "531046"}, {"gate", false, "345601"}, {"", true, "41"}, {"gate", true, "41"},
	} {
		table := s.NewTable(test.sort, test.onlyGates)
		got := ""
		for _, row := range table.Page(table.Rows(), 0).Rows {
			got += row.ID
		}
		if got != test.want {
			t.Errorf("sort=%s, only gates %v: got %s, want %s", test.sort, test.onlyGates, got, test.want)
		}
	}
}

func TestTablePagesHoldEachVertexOnce(t *testing.T) {
	g := graphtest.Path(2*PageSize + 3)
	names, _ := style.NewNames(g, "id")
	table := Subject{Graph: g, Names: names}.NewTable("id", false)
	for v := range g.NumVertices() {
		if row := table.Page(table.Rows(), v/PageSize*PageSize).Rows[v%PageSize]; row.ID != fmt.Sprint(v) {
			t.Fatalf("row %d is %v", v, row)
		}
	}
	if page := table.Page(table.Rows(), 1000); page.First != 2*PageSize || len(page.Rows) != 3 || page.Total != g.NumVertices() {
		t.Errorf("past the end: %+v", page)
	}
}

func TestChoices(t *testing.T) {
	g := towns(t).Graph
	for variable, want := range map[view.Variable]Choices{
		"attribute:kind": {Classes: true, Commonest: []Choice{{"city", 2}, {"town", 2}, {"county", 1}, {"state", 1}}},
		"degree":         {Whole: true, Range: &[2]float64{1, 2}, Commonest: []Choice{}},
		"component":      {Classes: true, Whole: true, Range: &[2]float64{1, 1}, Commonest: []Choice{{"1", 7}}},
	} {
		values, _ := style.Inputs{Graph: g}.Values(t.Context(), variable, "")
		if got := ChoicesOf(g, variable, values); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", variable, got)
		}
	}
}
