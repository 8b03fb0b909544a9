package render

import (
	"bufio"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestStrokeMatchesEveryPixelsDistance(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	somewhere := func() point { return point{float64(r.IntN(120))/4 - 5, float64(r.IntN(120))/4 - 5} }
	for i := range 400 {
		l, width := line{somewhere(), somewhere()}, 1+4*r.Float64()
		l.to = []point{l.to, l.from, {l.from.x, l.to.y}, {l.to.x, l.from.y}, l.to}[i%5]
		c := canvas{image.NewRGBA(image.Rect(0, 0, 20, 20)), 1}
		c.stroke(l, width, color.RGBA{A: 255}, 1)
		along := l.to.minus(l.from)
		for pixel := range 400 {
			p := point{float64(pixel%20) + 0.5, float64(pixel/20) + 0.5}.minus(l.from)
			share := clamp((p.x*along.x+p.y*along.y)/max(1e-9, along.norm()*along.norm()), 0, 1)
			want := 255 * clamp(width/2+0.5-p.minus(along.times(share)).norm(), 0, 1)
			if got := c.Pix[4*pixel+3]; math.Abs(float64(got)-want) > 1 {
				t.Fatalf("%v of width %v: pixel %d is %d, want %.0f", l, width, pixel, got, want)
			}
		}
	}
}

func TestClip(t *testing.T) {
	square := rect{high: point{10, 10}}
	for l, want := range map[line]line{
		{point{1, 2}, point{3, 4}}:     {point{1, 2}, point{3, 4}},
		{point{-10, 5}, point{30, 5}}:  {point{0, 5}, point{10, 5}},
		{point{5, 5}, point{15, 25}}:   {point{5, 5}, point{7.5, 10}},
		{point{-5, 2}, point{2, -5}}:   {},
		{point{-5, 11}, point{15, 11}}: {},
	} {
		if got, ok := square.clip(l); ok != (want != line{}) || ok && got != want {
			t.Errorf("%v is clipped to %v, %v; want %v", l, got, ok, want)
		}
	}
}

func TestPathStepsDoNotDrift(t *testing.T) {
	var b strings.Builder
	w := svgWriter{bufio.NewWriter(&b), &drawing{}}
	w.strokes(layer{lines: []line{{point{1.04, 2}, point{3.08, 1}}}, dots: []point{{3.12, 5.26}}})
	must(0, w.Flush())
	if want := `d="m1 2l2.1-1m0 4.3h0"`; !strings.Contains(b.String(), want) {
		t.Errorf("got %s, want %s", b.String(), want)
	}
}

func TestClipPolygon(t *testing.T) {
	got := rect{high: point{10, 10}}.clipPolygon([]point{{5, 5}, {15, 5}, {5, 15}})
	var twiceArea float64
	for i, p := range got {
		q := got[(i+1)%len(got)]
		twiceArea += p.x*q.y - q.x*p.y
	}
	if twiceArea != 50 {
		t.Errorf("got %v, want the square from (5, 5) to (10, 10)", got)
	}
}
