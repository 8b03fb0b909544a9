package render

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/view"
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

var views = []string{view.Original, view.Gates, view.Both}

// A shot is everything that an image is made from.
type shot struct {
	atlas.Parts
	Options
	Camera *picture.Camera
	Route  *simplify.Route
}

func (s shot) picture() *picture.Picture {
	w := atlas.Window{Camera: s.Camera, Route: s.Route, Level: atlas.ByZoom}
	w.Width, w.Height = s.Pane()
	return must(atlas.New(context.Background(), s.Parts)).Picture(w, nil)
}

func (s shot) compose(b budget) *drawing { return must(compose(s.picture(), s.Options, b)) }

// pictureOf has the gates of g for ε = 4, and a route from first vertex to last.
func pictureOf(t *testing.T, g *graph.Graph) shot {
	options := simplify.DefaultOptions()
	options.Epsilon = 4
	r := must(simplify.Simplify(t.Context(), g, options))
	p := shot{Parts: atlas.Parts{Graph: g, Result: r, Backbone: must(r.Backbone(t.Context()))}, Options: Options{Title: "A map"}}
	p.Positions = must(layout.Distances(t.Context(), g, layout.Options{}))
	if n := int32(g.NumVertices()); n > 0 {
		if route, ok := must(simplify.NewRouter(t.Context(), g, r)).Route(0, n-1); ok {
			p.Route = &route
		}
	}
	return p
}

// mapOf is like pictureOf, with levels and regions.
func mapOf(t *testing.T, g *graph.Graph) shot {
	p := pictureOf(t, g)
	p.Result, p.Backbone = nil, nil
	p.Levels, p.Regions = must(simplify.Levels(t.Context(), g, simplify.DefaultOptions())), must(regions.Find(t.Context(), g, p.Positions))
	return p
}

func labelled(g *graph.Graph, label func(v int) string) *graph.Graph {
	c := &graph.Column{Name: "label"}
	for v := range g.NumVertices() {
		c.SetText(v, label(v))
	}
	return g.WithVertexColumns(c)
}

func svgOf(p shot) string {
	var b strings.Builder
	must(0, SVG(&b, p.picture(), p.Options))
	return b.String()
}

func pngOf(p shot) image.Image {
	var b bytes.Buffer
	must(0, PNG(&b, p.picture(), p.Options))
	return must(png.Decode(&b))
}

// shapes gathers the layers of one class.
func (s *drawing) shapes(class string) (all layer) {
	for _, l := range s.layers {
		if l.class == class {
			all.lines, all.dots, all.discs = append(all.lines, l.lines...), append(all.dots, l.dots...), append(all.discs, l.discs...)
		}
	}
	return all
}

// textsIn parses an SVG, fails on anything that could run or fetch, and returns its texts.
func textsIn(t *testing.T, svg string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, string(token))
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "rect", "g", "path", "circle", "text", "image"}, token.Name.Local) {
				t.Fatalf("the SVG has a %s element", token.Name.Local)
			}
			for _, a := range token.Attr {
				if name := a.Name.Local; name == "style" || name == "href" && !strings.HasPrefix(a.Value, "data:image/png;base64,") || strings.HasPrefix(name, "on") || strings.Contains(a.Value, "NaN") {
					t.Fatalf("the SVG has %s=%q", name, a.Value)
				}
			}
		}
	}
}

func TestEveryGraphInEveryView(t *testing.T) {
	graphs := graphtest.Named()
	graphs["empty"], graphs["zero lengths"] = graphtest.FromEdges(0), graphtest.WithLengths(graphtest.Path(9), 1, 0, 0)
	cameras := []*picture.Camera{nil, {X: 0.5, Zoom: 7}, {X: 1e300, Zoom: 1e300}, {Zoom: 1e-300}}
	sizes := [][2]int{{32, 32}, {400, 300}, {200, 500}}
	for name, g := range graphs {
		shots := []shot{pictureOf(t, g), mapOf(t, g)}
		for i := range 24 {
			p, i := shots[i/12], i%12
			p.View, p.Camera, p.Width, p.Height = views[i%3], cameras[i%4], sizes[i/4][0], sizes[i/4][1]
			textsIn(t, svgOf(p))
			if i%5 != 0 {
				continue
			}
			if size := pngOf(p).Bounds().Size(); size != image.Pt(p.Width, p.Height) {
				t.Errorf("%s: the PNG is %v", name, size)
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const markup = `"><script>a&b</script>`
	p := pictureOf(t, labelled(graphtest.Path(6), func(v int) string { return []string{markup, "a\x00b\nc\xff\uffff", "東京"}[v%3] }))
	p.View, p.Title = view.Original, markup+"\x01!"
	texts := textsIn(t, svgOf(p))
	for _, want := range []string{markup, markup + " !", "a b c\ufffd\ufffd", "東京"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestGateAreaFollowsTerritory(t *testing.T) {
	p := pictureOf(t, graphtest.Generate("road", 150, 1))
	p.Title, p.Bare, p.Width, p.Height = "", true, picture.ReferenceWidth, picture.ReferenceHeight
	sizes := map[int32]float64{}
	for _, gate := range p.Result.Territory {
		sizes[gate]++
	}
	var territories []float64
	for _, gate := range p.Result.Gates {
		territories = append(territories, sizes[gate])
	}
	slices.Sort(territories)
	discs := p.compose(svgBudget).shapes("gates").discs
	if len(discs) != len(territories) {
		t.Fatalf("%d discs for %d gates", len(discs), len(territories))
	}
	// The smallest gates may be enlarged to stay visible.
	last := len(discs) - 1
	for i := last / 2; i < last; i++ {
		if got, want := math.Pow(discs[i].radius/discs[last].radius, 2), territories[i]/territories[last]; math.Abs(got-want) > 1e-6 {
			t.Fatalf("a territory %v of the largest has %v of its area", want, got)
		}
	}
}

func TestLinksShowWeightAndBackbone(t *testing.T) {
	p := shot{Parts: atlas.Parts{
		Graph: graphtest.Path(4), Positions: layout.Positions{0, 0, 1, 0, 4, 0, 4, 9}, Backbone: []bool{true, true, false},
		Result: &simplify.Result{Gates: []int32{0, 1, 2, 3}, Territory: []int32{0, 1, 2, 3}, Links: []simplify.Link{
			{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 3}, {From: 2, To: 3, Weight: 1},
		}},
	}}
	layers := p.compose(svgBudget).layers
	faint, long, short := layers[0], layers[1], layers[2]
	length := func(l layer) float64 { return l.lines[0].to.minus(l.lines[0].from).norm() }
	if length(faint) < length(long) || length(long) < length(short) || short.width < 2*long.width || faint.opacity > long.opacity/3 {
		t.Errorf("got %+v", layers[:3])
	}
}

func TestGatelessComponentsAreShownAndExplained(t *testing.T) {
	g := graphtest.Where(14, func(u, v int32) bool { return v == u+1 && v != 10 && v != 13 })
	p := pictureOf(t, g)
	s := p.compose(svgBudget)
	if dim, edges := s.shapes("gateless"), s.shapes("edges"); len(dim.discs) != 4 || len(edges.lines) != 2 {
		t.Errorf("%d vertices and %d edges are dimmed", len(dim.discs), len(edges.lines))
	}
	if !strings.Contains(svgOf(p), "2 components need no gates") {
		t.Error("the legend does not explain them")
	}
}

func TestRoute(t *testing.T) {
	p := pictureOf(t, graphtest.Path(20))
	for name, lines := range map[string]int{view.Original: 19, view.Gates: len(p.Route.Gates) + 1} {
		p.View = name
		if got := len(p.compose(svgBudget).shapes("route").lines); got != lines {
			t.Errorf("%s: the route has %d lines, want %d", name, got, lines)
		}
		if texts := textsIn(t, svgOf(p)); !slices.Contains(texts, "0") || !slices.Contains(texts, "19") || !strings.Contains(strings.Join(texts, ""), "= 19 hops") {
			t.Errorf("%s: the ends or the sum are missing from %q", name, texts)
		}
	}
}

func TestCameraCentresAndZooms(t *testing.T) {
	p := shot{Parts: atlas.Parts{Graph: graphtest.Path(3), Positions: layout.Positions{0, 0, 1, 0, 10, 5}}, Options: Options{View: view.Original, Bare: true}}
	centres := func() (points []point) {
		for _, d := range p.compose(svgBudget).shapes("vertices").discs {
			points = append(points, d.centre)
		}
		slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
		return points
	}
	whole := centres()
	p.Camera = &picture.Camera{X: 1, Zoom: 4}
	near := centres()
	if len(near) != 2 || near[1].minus(point{defaultWidth / 2, defaultHeight / 2}).norm() > 1e-9 || math.Abs((near[1].x-near[0].x)/(whole[1].x-whole[0].x)-4) > 1e-9 {
		t.Errorf("%v became %v", whole, near)
	}
}

func TestSideBySideSharesACamera(t *testing.T) {
	p := pictureOf(t, graphtest.Generate("grid", 25, 1))
	p.View = view.Both
	ends := slices.DeleteFunc(p.compose(svgBudget).shapes("route").discs, func(d disc) bool { return d.radius != endRadius })
	shift := point{(defaultWidth + gutter) / 2, 0}
	if len(ends) != 4 || ends[0].centre.plus(shift).minus(ends[2].centre).norm()+ends[1].centre.plus(shift).minus(ends[3].centre).norm() > 1e-6 {
		t.Errorf("the route ends at %v", ends)
	}
}

func TestTextsNeverOverlap(t *testing.T) {
	g := labelled(graphtest.Generate("scale-free", 300, 1), func(v int) string { return strings.Repeat("Wide ", 1+v%9) + strconv.Itoa(v) })
	shots := []shot{pictureOf(t, g), mapOf(t, g)}
	for i := range 12 {
		p := shots[i/6]
		p.View, p.Width = views[i%3], []int{1200, 500}[i%2]
		s := p.compose(budget{lines: 500, dots: 200})
		if len(s.texts) < 10 {
			t.Errorf("%s has only %d texts", p.View, len(s.texts))
		}
		for i, a := range s.texts {
			if whole := (rect{high: s.size()}); !whole.holds(a.box().low) || !whole.holds(a.box().high) {
				t.Errorf("%s: %q is cut off", p.View, a.words)
			}
			for _, b := range s.texts[:i] {
				if a.box().meets(b.box()) {
					t.Errorf("%s: %q overlaps %q", p.View, a.words, b.words)
				}
			}
		}
	}
}

func TestHugeGraphsStaySmall(t *testing.T) {
	// The first is drawn whole and thinned, and the second as dust.
	for n, want := range map[int]string{19_600: "thinned", 90_000: "<image"} {
		g, r := graphtest.Generate("mesh", n, 1), rand.New(rand.NewPCG(1, 1))
		p := shot{Parts: atlas.Parts{Graph: g, Positions: make(layout.Positions, 2*g.NumVertices())}, Options: Options{View: view.Original}}
		for i := range p.Positions {
			p.Positions[i] = r.Float32()
		}
		if svg := svgOf(p); len(svg) > 2<<20 || !strings.Contains(svg, want) {
			t.Errorf("the SVG has %d bytes and ends %q", len(svg), svg[len(svg)-200:])
		}
	}
}

func TestPNGHasTheScenesColours(t *testing.T) {
	p := pictureOf(t, graphtest.Path(12))
	p.Route, p.Width, p.Height = nil, 1500, 1000
	for _, p.Dark = range []bool{false, true} {
		s, pixels := p.compose(pngBudget), pngOf(p)
		at := s.shapes("gates").discs[0].centre.times(s.magnify)
		corner, gate := color.RGBAModel.Convert(pixels.At(0, 0)), color.RGBAModel.Convert(pixels.At(int(at.x), int(at.y)))
		if want := map[bool][2]color.RGBA{false: {light.background, rgb(0xd9480f)}, true: {dark.background, rgb(0xff922b)}}[p.Dark]; corner != want[0] || gate != want[1] {
			t.Errorf("the corner is %v and a gate is %v", corner, gate)
		}
	}
}

func TestBareHasNoTextOrBackground(t *testing.T) {
	p := pictureOf(t, graphtest.Path(12))
	p.Bare, p.View, p.Width, p.Height = true, view.Both, 300, 200
	if svg := svgOf(p); strings.Contains(svg, "<text") || strings.Contains(svg, "<rect") || !strings.Contains(svg, "<circle") {
		t.Errorf("got %s", svg)
	}
	if _, _, _, alpha := pngOf(p).At(0, 0).RGBA(); alpha != 0 {
		t.Error("the PNG is not transparent")
	}
}

func TestBadPictures(t *testing.T) {
	good := pictureOf(t, graphtest.Path(12))
	for want, spoil := range map[string]func(*shot){
		`no view called "plan"`:   func(p *shot) { p.View = "plan" },
		"100000 by 750":           func(p *shot) { p.Width = 100_000 },
		"a place for each vertex": func(p *shot) { p.Positions = nil },
		"a place for each gate":   func(p *shot) { p.GatePositions = layout.Positions{} },
		"backbone":                func(p *shot) { p.Backbone = []bool{} },
	} {
		p := good
		spoil(&p)
		_, err := atlas.New(t.Context(), p.Parts)
		if err == nil {
			err = PNG(io.Discard, good.picture(), p.Options)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
