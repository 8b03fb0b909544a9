package geo

import (
	"math"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
	"github.com/gatemap/gatemap/static"
)

// placeOf returns a path through some longitudes and latitudes, whose first edge has a shape.
func placeOf(t *testing.T, mercator bool, shape string, places ...[2]float64) (*Place, layout.Positions) {
	longitude, latitude := &graph.Column{Name: "longitude", Kind: graph.Real}, &graph.Column{Name: "latitude", Kind: graph.Real}
	for v, place := range places {
		longitude.SetReal(v, place[0])
		latitude.SetReal(v, place[1])
	}
	shapes := &graph.Column{Name: graph.ShapeColumn}
	shapes.SetText(0, shape)
	g, place := graphtest.Path(len(places)).WithVertexColumns(longitude, latitude).WithEdgeColumns(shapes), layout.Coordinates
	if mercator {
		place = layout.Mercator
	}
	positions, err := place(g)
	if err != nil {
		t.Fatal(err)
	}
	return NewPlace(g, positions, mercator), positions
}

var (
	town  = [][2]float64{{7.41, 43.73}, {7.42, 43.73}, {7.415, 43.735}}
	world = [][2]float64{{170, 10}, {-170, 30}, {-70, -30}, {0, 50}, {80, -10}}
)

func TestShapesRunFromEitherEnd(t *testing.T) {
	for _, mercator := range []bool{false, true} {
		p, positions := placeOf(t, mercator, "LINESTRING (7.42 43.73, 7.418 43.731, 7.415 43.735, 7.41 43.73)", town...)
		forth, back := p.Shape(0, 1), p.Shape(1, 0)
		if len(forth) != 2 || forth[0].Distance(picture.PointOf(positions, 2)) > 1e-5 || back[1] != forth[0] || len(p.Shape(1, 2)) > 0 {
			t.Errorf("got %v and %v among %v", forth, back, positions)
		}
	}
	for _, text := range []string{"", "POINT (1 2)", "LINESTRING (1, 2, 3)", "LINESTRING (7.41 43.73, NaN 1, 7.42 43.73)", "LINESTRING (5000 1, 5001 2, 5002 1)"} {
		if p, _ := placeOf(t, false, text, town...); p.HasShapes() {
			t.Errorf("%q was taken for the edge's shape", text)
		}
	}
}

func TestOnlyAWorldMapBreaksAtTheAntimeridian(t *testing.T) {
	p, positions := placeOf(t, false, "", world...)
	if s := p.Shape(0, 1); len(s) != 3 || !s[1].IsBreak() || s[0][0] < positions[0]*0.9 || s[2][0] > positions[2]*0.9 || len(p.Shape(1, 2)) > 0 {
		t.Errorf("the edge over the Pacific has the shape %v among %v", s, positions)
	}
	if p, _ := placeOf(t, false, "", world[:2]...); len(p.Shape(0, 1)) > 0 {
		t.Errorf("a map of the Pacific has the shape %v", p.Shape(0, 1))
	}
}

func TestScale(t *testing.T) {
	for _, mercator := range []bool{false, true} {
		p, positions := placeOf(t, mercator, "", town...)
		// A hundredth of a degree of longitude at 43.73° north.
		if got := p.Metres(0, picture.BoundsOf(positions)) * picture.PointOf(positions, 0).Distance(picture.PointOf(positions, 1)); math.Abs(got-803.5) > 1 {
			t.Errorf("the first edge is %.1f m long", got)
		}
		if p, positions := placeOf(t, mercator, "", world...); p.Metres(0, picture.BoundsOf(positions)) != 0 {
			t.Error("a world map has a scale")
		}
	}
}

func TestTilesLieWhereTheirNumbersSay(t *testing.T) {
	for _, places := range [][][2]float64{town, world, world[:2]} {
		p, positions := placeOf(t, true, "", places...)
		box := picture.BoundsOf(positions).Scaled(1.1)
		tiles := p.Tiles(box, box.ReferenceScale())
		for v, place := range places {
			i := slices.IndexFunc(tiles, func(tile picture.Tile) bool { return tile.Box.Holds(picture.PointOf(positions, int32(v))) })
			if i < 0 {
				t.Fatalf("no tile holds %v", place)
			}
			count, latitude := math.Exp2(float64(tiles[i].Z)), place[1]*math.Pi/180
			x, y := (place[0]+180)/360*count, (1-math.Log(math.Tan(latitude)+1/math.Cos(latitude))/math.Pi)/2*count
			if place[0] != 0 && (tiles[i].X != int(x) || tiles[i].Y != int(y)) {
				t.Errorf("%v is on tile %+v, not %d/%d", place, tiles[i], int(x), int(y))
			}
		}
	}
	if p, _ := placeOf(t, false, "", town...); p.Tiles(picture.Box{Width: 1, Height: 1}, 500) != nil {
		t.Error("an equal-area map has tiles")
	}
}

func TestOnlyAWideMapHasCountries(t *testing.T) {
	if !static.HasBundle() {
		t.Skip("needs the outlines from npm run build")
	}
	count := func(places [][2]float64) (count int) {
		p, positions := placeOf(t, false, "", places...)
		box := picture.BoundsOf(positions).Scaled(2)
		for range p.Countries(box, box.ReferenceScale()) {
			count++
		}
		return count
	}
	if near, wide := count(town), count(world); near != 0 || wide < 100 {
		t.Errorf("a town has %d countries and the world %d", near, wide)
	}
}
