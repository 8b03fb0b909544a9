package graph_test

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/binio"
	"github.com/gatemap/gatemap/simplify/graph"
)

// facts lists all that can be asked of a graph.
func facts(g *graph.Graph) []any {
	all := []any{g.NumVertices(), g.Measure()}
	for v := range int32(g.NumVertices()) {
		all = append(all, g.ID(v))
	}
	for _, ends := range g.Edges() {
		all = append(all, ends, g.Length(ends[0], ends[1]))
	}
	for _, columns := range [][]*graph.Column{g.VertexColumns(), g.EdgeColumns()} {
		for _, c := range columns {
			all = append(all, c.Name, c.Kind, c.Position)
			for row := range g.NumVertices() + 2*g.NumEdges() {
				all = append(all, c.Value(row))
			}
		}
	}
	return all
}

func everyKind(t *testing.T) *graph.Graph {
	label, flag := &graph.Column{Name: "label"}, &graph.Column{Name: "flag", Kind: graph.Boolean}
	label.SetText(0, "Zürich")
	label.SetText(2, "")
	flag.SetBoolean(1, true)
	km := &graph.Column{Name: "km", Kind: graph.Real, Position: 3}
	for row, x := range []float64{2.5, 0.1, 1.5} {
		km.SetReal(row, x)
	}
	g, _, err := graph.Build(graph.Parts{
		IDs: []string{"a", "07", "7", "alone"}, Edges: [][2]int32{{2, 0}, {1, 2}, {0, 2}},
		VertexColumns: []*graph.Column{label, flag}, EdgeColumns: []*graph.Column{km},
	})
	if err == nil {
		g, err = g.WithLengths("km")
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestGraphsRoundTrip(t *testing.T) {
	graphs := graphtest.Named()
	graphs["every kind"], graphs["empty"] = everyKind(t), graphtest.FromEdges(0)
	for name, g := range graphs {
		data, _ := g.MarshalBinary()
		back, err := graph.Unmarshal(data)
		if err != nil || !reflect.DeepEqual(facts(back), facts(g)) {
			t.Fatalf("%s changed, or gave %v", name, err)
		}
		if again, _ := back.MarshalBinary(); !bytes.Equal(again, data) {
			t.Errorf("%s encodes differently the second time", name)
		}
	}
}

func TestDamageIsRefused(t *testing.T) {
	data, _ := everyKind(t).MarshalBinary()
	for i := range data {
		flipped := bytes.Clone(data)
		flipped[i] ^= 4
		for _, bad := range [][]byte{data[:i], flipped} {
			if _, err := graph.Unmarshal(bad); err == nil {
				t.Fatalf("read data that was cut or changed at byte %d", i)
			}
		}
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	_, err := graph.Unmarshal(binio.NewWriter("gatemap graph", 99).Bytes())
	if err == nil || !strings.Contains(err.Error(), "version 99") {
		t.Errorf("got %v", err)
	}
}
