package wire

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
)

func TestAPictureSurvivesTheWire(t *testing.T) {
	line := picture.Line{From: 1, To: 2, Weight: 2.5, Backbone: true, TwoWay: true, Width: 1.5, Opacity: [2]float32{0, 0.5}, Color: 300, Via: []picture.Point{{1, 2}, {3, 4}}}
	p := &picture.Picture{
		Bounds: picture.Box{X: 1, Y: 2, Width: 3, Height: 4}, Level: 2, Tiles: []picture.Tile{{Z: 1, X: 1}}, Zooms: []float64{0, 2}, Summary: "Three <gates>",
		Palette: []picture.Color{{"#000000", "#ffffff"}},
		Regions: []picture.Region{{ID: 4, Name: "Süd", Rings: [][]picture.Point{{{0, 0}, {1, 0}, {0, 1}}}}},
		Dust:    &picture.Dust{Columns: 3, Rows: 1, Vertices: []uint8{1, 2, 3}, Edges: []uint8{4, 5, 6}, Colors: []uint8{7, 8, 9}},
		Marks: []picture.Mark{
			{Vertex: 7, ID: "a", Label: "א", Role: picture.Gate, Gate: -1, At: [2]picture.Point{{1, 2}, {3, 4}}, Radius: [2]float32{5, 6}, Room: [2]float32{7, 8}, Color: 9},
			{Vertex: 8, ID: "b"}, {Vertex: 9, ID: "c"},
		},
		Edges:  []picture.Line{{From: 0, To: 1}},
		Links:  []picture.Line{line, {From: 0, To: 2}, line},
		Route:  &picture.Route{Path: []int32{0, 1}, Gates: []int32{0}, Text: "1 hop", Course: []picture.Point{{1, 2}, {5, 5}, {3, 4}}},
		Legend: []picture.Entry{{Shape: "disc", Colors: []uint16{1}, Text: "Gate"}},
	}
	m, err := Picture(p)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := servertest.DecodePicture(m.Payload); err != nil || !reflect.DeepEqual(got, p) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDenseDustLosesShadesToFitAndStaysVisible(t *testing.T) {
	const cells = 1_000_000
	dust, random := &picture.Dust{Vertices: make([]uint8, cells), Edges: make([]uint8, cells)}, rand.New(rand.NewPCG(1, 1))
	for i := range cells {
		dust.Vertices[i], dust.Edges[i] = uint8(17*random.IntN(16)), uint8(17*random.IntN(16))
	}
	m, err := Picture(&picture.Picture{Dust: dust})
	if err != nil || len(m.Payload) > windowBytes {
		t.Fatalf("got %d bytes, %v", len(m.Payload), err)
	}
	got, err := servertest.DecodePicture(m.Payload)
	if err != nil {
		t.Fatal(err)
	}
	for i, opacity := range got.Dust.Edges {
		if change := int(opacity) - int(dust.Edges[i]); (opacity == 0) != (dust.Edges[i] == 0) || max(change, -change) > 85 {
			t.Fatalf("the opacity %d became %d", dust.Edges[i], opacity)
		}
	}
}

func TestWindingLinksAreStraightenedToFit(t *testing.T) {
	p, random := &picture.Picture{Covers: picture.Box{Width: 1500, Height: 1000}, Marks: []picture.Mark{{}}}, rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		via := make([]picture.Point, 60)
		for i := range via {
			via[i] = picture.Point{float32(i) + random.Float32()/2, random.Float32() / 2}
		}
		p.Links = append(p.Links, picture.Line{Via: via})
	}
	m, err := Picture(p)
	if err != nil || len(m.Payload) > windowBytes {
		t.Fatalf("got %d bytes, %v", len(m.Payload), err)
	}
	got, err := servertest.DecodePicture(m.Payload)
	if err != nil || len(got.Links) != len(p.Links) || len(p.Links[0].Via) != 60 {
		t.Errorf("links were lost, or the picture itself was changed (%v)", err)
	}
}
