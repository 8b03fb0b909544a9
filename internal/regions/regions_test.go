package regions

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// towns returns dense groups of the given size on a circle, with a few edges between them.
func towns(count, size int, seed uint64) (*graph.Graph, layout.Positions) {
	r := rand.New(rand.NewPCG(seed, 1))
	var edges [][2]int32
	var positions layout.Positions
	for v := range count * size {
		town := v / size
		sin, cos := math.Sincos(2 * math.Pi * float64(town) / float64(count))
		positions = append(positions, float32(4*cos+0.4*r.NormFloat64()), float32(4*sin+0.4*r.NormFloat64()))
		for range 4 {
			edges = append(edges, [2]int32{int32(v), int32(town*size + r.IntN(size))})
		}
		if v%20 == 0 {
			edges = append(edges, [2]int32{int32(v), int32(r.IntN(count * size))})
		}
	}
	return graphtest.FromEdges(count*size, edges...), positions
}

// encloses is the plain even-odd test.
func encloses(r Region, p picture.Point) (inside bool) {
	for _, ring := range r.Rings {
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; a[1] > p[1] != (b[1] > p[1]) && p[0] < a[0]+(p[1]-a[1])*(b[0]-a[0])/(b[1]-a[1]) {
				inside = !inside
			}
		}
	}
	return inside
}

func (s *Set) outermostAt(p picture.Point) int32 { return s.outermost(s.At(p)) }

func TestPlantedCommunitiesBecomeRegions(t *testing.T) {
	const count, size = 6, 120
	for seed := range uint64(4) {
		g, positions := towns(count, size, seed)
		s := must(Find(t.Context(), g, positions))
		if len(s.Regions) != count {
			t.Fatalf("seed %d: %d regions for %d towns", seed, len(s.Regions), count)
		}
		members, hues := map[[2]int32]int{}, map[int]bool{}
		for v := range int32(g.NumVertices()) {
			members[[2]int32{v / size, s.outermostAt(picture.PointOf(positions, v))}]++
		}
		for _, r := range s.Regions {
			hues[r.Hue] = true
		}
		for key, number := range members {
			if number > size/20 && (number < size*19/20 || key[1] == None) {
				t.Errorf("seed %d: %d vertices of town %d are in region %d", seed, number, key[0], key[1])
			}
		}
		if len(hues) != count {
			t.Errorf("seed %d: %d regions share %d hues", seed, count, len(hues))
		}
	}
}

func TestOutlinesNestAndAgreeWithTheCells(t *testing.T) {
	g := graphtest.Generate("road", 2500, 1)
	positions := must(layout.Distances(t.Context(), g, layout.Options{}))
	s := must(Find(t.Context(), g, positions))
	areas := make([]float32, len(s.Regions))
	for i, r := range s.Regions {
		if !encloses(r, r.Centre) {
			t.Errorf("the centre of region %d is outside it", i)
		}
		if r.Parent != None {
			areas[r.Parent] += r.Area
			if parent := s.Regions[r.Parent]; parent.Depth != r.Depth-1 || parent.Hue != r.Hue || !encloses(parent, r.Centre) || areas[r.Parent] > 1.001*parent.Area {
				t.Errorf("region %d does not lie in its parent", i)
			}
		}
	}
	agreeing := 0
	for v := range int32(g.NumVertices()) {
		p := picture.PointOf(positions, v)
		if r := s.At(p); r != None && encloses(s.Regions[r], p) {
			agreeing++
		}
	}
	// Outlines round off the cells' corners.
	if deepest := s.Regions[len(s.Regions)-1].Depth; deepest != 1 || agreeing < g.NumVertices()*9/10 {
		t.Errorf("%d vertices are inside their region's outline, at depths up to %d", agreeing, deepest)
	}
	if again := must(Decode(must(s.MarshalBinary()))); !reflect.DeepEqual(again, s) || !reflect.DeepEqual(must(Find(t.Context(), g, positions)), s) {
		t.Error("the regions change when they are stored, or found again")
	}
}

func TestOddGraphs(t *testing.T) {
	graphs := graphtest.Named()
	graphs["empty"], graphs["no edges"] = graphtest.FromEdges(0), graphtest.FromEdges(300)
	graphs["pairs"] = graphtest.Where(1200, func(u, v int32) bool { return u%2 == 0 && v == u+1 })
	for name, g := range graphs {
		for _, positions := range []layout.Positions{must(layout.Distances(t.Context(), g, layout.Options{})), make(layout.Positions, 2*g.NumVertices())} {
			s := must(Decode(must(must(Find(t.Context(), g, positions)).MarshalBinary())))
			if r := s.At(picture.Point{1e30, -1e30}); r != None {
				t.Errorf("%s: a far point is in region %d", name, r)
			}
			if name == "pairs" && positions[0] != positions[2] && len(s.Regions) > 0 {
				t.Errorf("tiny components got %d regions", len(s.Regions))
			}
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if g, positions := towns(3, 50, 1); !errors.Is(second(Find(ctx, g, positions)), context.Canceled) {
		t.Error("Find went on after it was cancelled")
	}
}

func second[T any](_ T, err error) error { return err }
