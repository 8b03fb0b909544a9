package atlas

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func mapOf(t testing.TB, g *graph.Graph, positions layout.Positions) *Map {
	if positions == nil {
		positions = must(layout.Distances(t.Context(), g, layout.Options{}))
	}
	levels := must(simplify.Levels(t.Context(), g, simplify.DefaultOptions()))
	return must(New(t.Context(), Parts{Graph: g, Positions: positions, Levels: levels, Regions: must(regions.Find(t.Context(), g, positions))}))
}

var shared struct {
	sync.Once
	roads, social *Map
}

// sharedMaps returns a road map, and a small world at random places.
func sharedMaps(t testing.TB) (roads, social *Map) {
	shared.Do(func() {
		g := graphtest.Generate("road", 6000, 1)
		shared.roads = mapOf(t, g, must(layout.Coordinates(g)))
		g, r := graphtest.Generate("scale-free", 4000, 1), rand.New(rand.NewPCG(1, 1))
		positions := make(layout.Positions, 2*g.NumVertices())
		for i := range positions {
			positions[i] = float32(r.NormFloat64())
		}
		shared.social = mapOf(t, g, positions)
	})
	return shared.roads, shared.social
}

func (m *Map) lookAt(v int32, zoom float64) Window {
	return Window{Level: ByZoom, Camera: &picture.Camera{X: float64(m.at(v)[0]), Y: float64(m.at(v)[1]), Zoom: zoom}}
}

// inSight returns the places of the vertices drawn on one side within a box.
func inSight(p *picture.Picture, side int, box picture.Box) map[int32]picture.Point {
	drawn := map[int32]picture.Point{}
	for _, mark := range p.Marks {
		if mark.Radius[side] > 0 && box.Holds(mark.At[side]) {
			drawn[mark.Vertex] = mark.At[side]
		}
	}
	return drawn
}

func TestIndexAndNearestMatchAScan(t *testing.T) {
	_, m := sharedMaps(t)
	r := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		box, first := picture.Box{X: 3 * r.NormFloat64(), Y: 3 * r.NormFloat64(), Width: 5 * r.Float64(), Height: 5 * r.Float64()}, r.IntN(len(m.order)+1)
		want := slices.DeleteFunc(slices.Clone(m.order[:first]), func(v int32) bool { return !box.Holds(m.at(v)) })
		if got := slices.SortedFunc(m.index.within(box, first), m.byImportance); !slices.Equal(got, want) {
			t.Fatalf("%v holds %d of the first %d, not %d", box, len(want), first, len(got))
		}
		p := picture.Point{float32(box.X), float32(box.Y)}
		nearest := m.at(m.Nearest(p)).Distance(p)
		if slices.ContainsFunc(m.order, func(v int32) bool { return m.at(v).Distance(p) < nearest }) {
			t.Fatalf("a vertex is nearer to %v than %v", p, nearest)
		}
	}
}

func TestZoomingInOnlyAdds(t *testing.T) {
	roads, social := sharedMaps(t)
	for _, m := range []*Map{roads, social} {
		first := m.Picture(Window{Level: ByZoom}, nil)
		if count := first.Counts[picture.Gates]; first.Level != 0 || count.Nodes != len(m.Levels.Levels[0].Gates) || count.Nodes > 200 || count.Links > 600 {
			t.Fatalf("the map opens on level %d with %+v", first.Level, count)
		}
		centre, before := m.order[len(m.order)-1], first
		for zoom := 1.0; zoom < 60; zoom *= 1.5 {
			w := m.lookAt(centre, zoom)
			p := m.Picture(w, nil)
			window := picture.NewFrame(*w.Camera, p.Bounds, picture.ReferenceWidth, picture.ReferenceHeight).Window
			for side := range 2 {
				drawn := inSight(p, side, window)
				if len(drawn) > picture.MostMarks || len(drawn) != p.Counts[side].Nodes {
					t.Fatalf("zoom %v draws %d marks and counts %d", zoom, len(drawn), p.Counts[side].Nodes)
				}
				for v, at := range inSight(before, side, window) {
					if drawn[v] != at {
						t.Fatalf("vertex %d moved or vanished at zoom %v", v, zoom)
					}
				}
			}
			// The level that is named is whole in the window.
			drawn := inSight(p, picture.Gates, window)
			for _, gate := range m.Levels.Levels[min(p.Level, len(m.Levels.Levels)-1)].Gates {
				if _, ok := drawn[gate]; !ok && window.Holds(m.at(gate)) {
					t.Fatalf("level %d lacks gate %d at zoom %v", p.Level, gate, zoom)
				}
			}
			before = p
		}
		if _, ok := inSight(before, picture.Gates, before.Covers)[centre]; !ok || !strings.Contains(before.Summary, "Every vertex") {
			t.Errorf("the closest look lacks the least important vertex, and says %q", before.Summary)
		}
	}
}

func TestFromNearEveryVertexHasALineAndEveryLineAnEnd(t *testing.T) {
	_, m := sharedMaps(t)
	p := m.Picture(m.lookAt(m.order[0], 40), nil)
	inside := func(mark int32) bool { return p.Covers.Holds(p.Marks[mark].At[picture.Gates]) }
	lined := map[int32]bool{}
	for _, l := range p.Edges {
		if !inside(l.From) && !inside(l.To) {
			t.Errorf("the edge of marks %d and %d only passes by", l.From, l.To)
		}
		if l.Opacity[picture.Gates] > 0 {
			lined[l.From], lined[l.To] = true, true
		}
	}
	for mark := range int32(len(p.Marks)) {
		if inside(mark) && !lined[mark] {
			t.Errorf("vertex %s looks isolated", p.Marks[mark].ID)
		}
	}
	if len(lined) == 0 {
		t.Error("the window is empty")
	}
}

func TestALinkStaysWhenItsEndsLeaveTheWindow(t *testing.T) {
	m, _ := sharedMaps(t)
	drawn := func(p *picture.Picture) map[[2]int32]picture.Line {
		links := map[[2]int32]picture.Line{}
		for _, l := range p.Links {
			links[[2]int32{p.Marks[l.From].Vertex, p.Marks[l.To].Vertex}] = l
		}
		return links
	}
	tried := 0
	for ends, l := range drawn(m.Picture(Window{Level: ByZoom}, nil)) {
		if len(l.Via) < 4 {
			continue
		}
		w := m.lookAt(m.Nearest(l.Via[len(l.Via)/2]), 40)
		p := m.Picture(w, nil)
		if _, ok := drawn(p)[ends]; !ok {
			t.Errorf("the link of %v vanishes from near its middle", ends)
		}
		if !p.Covers.Holds(m.at(ends[0])) && !p.Covers.Holds(m.at(ends[1])) {
			tried++
		}
	}
	if tried == 0 {
		t.Error("no link is longer than the window")
	}
}

func TestDustHoldsEveryVertex(t *testing.T) {
	m, _ := sharedMaps(t)
	for _, p := range []*picture.Picture{m.Picture(Window{Level: ByZoom}, nil), Rough(m.Graph, m.Positions, Window{})} {
		d := p.Dust
		for _, v := range m.order {
			column := int((float64(m.at(v)[0]) - d.Box.Left()) / d.Box.Width * float64(d.Columns))
			row := int((float64(m.at(v)[1]) - d.Box.Top()) / d.Box.Height * float64(d.Rows))
			if d.Vertices[row*d.Columns+column] == 0 || d.VertexOpacity[picture.Original] == 0 {
				t.Fatalf("vertex %d leaves no dust", v)
			}
		}
	}
}

func TestALoneVertexShowsBesideACrowd(t *testing.T) {
	if got := tones([]float32{1, 1e6, 0}, 0.3, 0.55); got[0] == 0 || got[1] <= got[0] || got[2] != 0 {
		t.Errorf("got the opacities %v", got)
	}
}

func TestLinksFollowShortestRoutes(t *testing.T) {
	m, social := sharedMaps(t)
	if !m.streetLike || social.streetLike {
		t.Fatalf("roads are street-like: %v; a small world is: %v", m.streetLike, social.streetLike)
	}
	vertexAt := map[picture.Point]int32{}
	for _, v := range m.order {
		vertexAt[m.at(v)] = v
	}
	p, bends := m.Picture(Window{Level: ByZoom}, nil), 0
	for _, l := range p.Links[:40] {
		from, to := m.Graph.Distances(p.Marks[l.From].Vertex), m.Graph.Distances(p.Marks[l.To].Vertex)
		for _, bend := range l.Via {
			bends++
			if v := vertexAt[bend]; float32(from[v]+to[v]) != l.Weight {
				t.Fatalf("a link of %v bends at a vertex %d and %d from its ends", l.Weight, from[v], to[v])
			}
		}
	}
	if bends < 40 {
		t.Errorf("40 links have only %d bends", bends)
	}
}

func fixedMap(t *testing.T, g *graph.Graph) *Map {
	options := simplify.DefaultOptions()
	options.Epsilon = 4
	r := must(simplify.Simplify(t.Context(), g, options))
	return must(New(t.Context(), Parts{Graph: g, Positions: must(layout.Distances(t.Context(), g, layout.Options{})), Result: r}))
}

func TestAFilterKeepsTheGatesOfItsMatches(t *testing.T) {
	roads, _ := sharedMaps(t)
	for _, m := range []*Map{roads, fixedMap(t, graphtest.Generate("road", 400, 1))} {
		match := m.order[len(m.order)-1]
		look := &style.Style{Labels: m.Graph.Label, Hidden: slices.Repeat([]bool{true}, len(m.order)), Matches: 1}
		look.Hidden[match] = false
		p := m.Picture(Window{Level: ByZoom, Camera: &picture.Camera{X: m.bounds.X, Y: m.bounds.Y, Zoom: 1}}, look)
		gate := m.tiers[0].level.Territory[match]
		if got := inSight(p, picture.Gates, p.Covers); !reflect.DeepEqual(got, map[int32]picture.Point{match: m.at(match), gate: m.at(gate)}) {
			t.Errorf("the gates' side has %v, want vertex %d and gate %d", got, match, gate)
		}
		if got := inSight(p, picture.Original, p.Covers); len(got) != 1 {
			t.Errorf("the original has %v", got)
		}
		if fitted := m.Picture(Window{Level: ByZoom}, look); !fitted.Fit[picture.Original].Holds(m.at(match)) || fitted.Camera.Zoom < 2 {
			t.Errorf("the camera is %+v, and the match is at %v", fitted.Camera, m.at(match))
		}
	}
}

func TestAFixedEpsilonIsWhole(t *testing.T) {
	m := fixedMap(t, graphtest.Generate("road", 400, 1))
	p := m.Picture(m.lookAt(0, 30), nil)
	want := [2]picture.Count{{Nodes: m.Graph.NumVertices(), Links: m.Graph.NumEdges()}, {Nodes: len(m.Result.Gates), Links: len(m.Result.Links)}}
	if !p.Fixed() || p.Counts != want || p.Dust != nil {
		t.Errorf("got %+v, want %+v", p.Counts, want)
	}
	for i, link := range m.Result.Links {
		if l := p.Links[i]; p.Marks[l.From].Vertex != link.From || p.Marks[l.To].Vertex != link.To {
			t.Fatalf("link %d is out of order", i)
		}
	}
}

func TestTheClassicLayoutGetsALargeGraphWhole(t *testing.T) {
	g := graphtest.Generate("road", mostWholeVertices+1000, 1)
	options := simplify.DefaultOptions()
	options.Epsilon = 3
	m := must(New(t.Context(), Parts{Graph: g, Positions: must(layout.Coordinates(g)), Result: must(simplify.Simplify(t.Context(), g, options))}))
	if p := m.Picture(Window{}, nil); p.Whole {
		t.Error("another layout gets it whole too")
	}
	p := m.Picture(Window{Classic: true}, nil)
	stays := func(mark picture.Mark) bool { return mark.Room[picture.Original] == 0 }
	if len(p.Marks) != g.NumVertices() || len(p.Edges) != g.NumEdges() || slices.ContainsFunc(p.Marks, stays) {
		t.Errorf("got %d marks and %d edges, or some that d3-force may not move", len(p.Marks), len(p.Edges))
	}
}

func TestACrowdOfGatesDoesNotHideTheOriginal(t *testing.T) {
	g := graphtest.Generate("road", 3*mostHeldMarks, 1)
	options := simplify.DefaultOptions()
	options.Epsilon = 2
	m := must(New(t.Context(), Parts{Graph: g, Positions: must(layout.Coordinates(g)), Result: must(simplify.Simplify(t.Context(), g, options))}))
	far, near := m.Picture(Window{}, nil), m.Picture(m.lookAt(0, 4), nil)
	if marked := inSight(far, picture.Original, far.Covers); len(marked) > 0 || len(inSight(far, picture.Gates, far.Covers)) != len(m.Result.Gates) {
		t.Errorf("from afar the original marks %d gates, or their own side lacks some", len(marked))
	}
	if len(inSight(near, picture.Original, near.Covers)) == 0 {
		t.Error("from nearer the original marks no gate")
	}
}

func TestASelectedGateShowsAllItsLinks(t *testing.T) {
	_, m := sharedMaps(t)
	last, hub := len(m.Levels.Levels)-1, m.order[40]
	w := m.lookAt(hub, 6)
	w.Level, w.Keep = last, []int32{hub}
	p, drawn := m.Picture(w, nil), 0
	for _, l := range p.Links {
		if p.Marks[l.From].Vertex == hub || p.Marks[l.To].Vertex == hub {
			drawn++
		}
	}
	if want := len(m.tiers[last].level.linksOf(hub)); drawn != want || want <= nearestLinks {
		t.Errorf("%d of its %d links are drawn", drawn, want)
	}
}

func TestARankedLevelIsCalledAnEstimate(t *testing.T) {
	_, m := sharedMaps(t)
	if p := m.Picture(Window{Level: ByZoom}, nil); !strings.Contains(p.Summary, "of pairs (estimate, ±") || strings.Contains(p.Summary+p.Detail, "exact") {
		t.Errorf("got %q and %q", p.Summary, p.Detail)
	}
	for share, want := range map[simplify.Estimate]string{
		{Value: 0.934, Error: 0.006}: "93%", {Value: 0.9884, Error: 0.0007}: "98.8%", {Value: 0.9951, Error: 0.01}: "99.5%", {Value: 0.99999, Error: 0.01}: "99.9%",
	} {
		if got := percentBelow(share); got != want {
			t.Errorf("%+v reads %s, want %s", share, got, want)
		}
	}
}

func TestAGraphWithNoGatesIsNotBlank(t *testing.T) {
	p := mapOf(t, graphtest.Named()["clique"], nil).Picture(Window{Level: ByZoom}, nil)
	if p.Counts[picture.Gates] != (picture.Count{Nodes: 8, Links: 28}) || !strings.Contains(p.Summary, "No gates are needed") {
		t.Errorf("got %+v and %q", p.Counts, p.Summary)
	}
}

func TestCrowdedLinesAreFainter(t *testing.T) {
	s := sheet{frame: picture.Frame{Scale: 1}, p: &picture.Picture{Covers: picture.Box{X: 50, Y: 50, Width: 100, Height: 100}}}
	for _, p := range []picture.Point{{0, 90}, {100, 90}, {0, 10}, {100, 10}} {
		s.p.Marks = append(s.p.Marks, picture.Mark{At: [2]picture.Point{p, p}})
	}
	lines := slices.Repeat([]picture.Line{{From: 2, To: 3, Width: 1, Opacity: [2]float32{0.5}}}, 201)
	lines[0].From, lines[0].To = 0, 1
	s.shade(lines, picture.Original, 0.25)
	if lone, crowded := lines[0].Opacity[0], lines[1].Opacity[0]; math.Abs(float64(lone)-0.5) > 0.05 || crowded > 0.05 {
		t.Errorf("a lone line has opacity %v and a crowded one %v", lone, crowded)
	}
}

func TestLinesFollowDirection(t *testing.T) {
	g, _, err := graph.Build(graph.Parts{NumVertices: 3, Edges: [][2]int32{{1, 0}, {1, 2}, {2, 1}}, Directed: true})
	p := mapOf(t, must(g, err), layout.Positions{0, 0, 1, 0, 2, 1}).Picture(Window{Level: ByZoom}, nil)
	got := map[[2]int32]bool{}
	for _, l := range p.Edges {
		got[[2]int32{p.Marks[l.From].Vertex, p.Marks[l.To].Vertex}] = l.TwoWay
	}
	if want := map[[2]int32]bool{{1, 0}: false, {1, 2}: true}; !p.Directed || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
