package render

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"github.com/gatemap/gatemap/internal/picture"
)

// pngBudget keeps drawing to about a second, whatever the size of the graph.
var pngBudget = budget{lines: 150_000, dots: 400_000, ownFont: true}

// PNG writes p as pixels. Its font has Latin, Greek and Cyrillic letters. Labels in
// other scripts are left out, and in a title or a legend they are drawn as boxes.
func PNG(w io.Writer, p *picture.Picture, o Options) error {
	s, err := compose(p, o, pngBudget)
	if err != nil {
		return err
	}
	c := canvas{image.NewRGBA(image.Rect(0, 0, s.width, s.height)), s.magnify}
	background := s.theme.background
	if !s.transparent {
		draw.Draw(c, c.Rect, image.NewUniform(background), image.Point{}, draw.Src)
	}
	for _, l := range s.layers {
		ink := l.ink
		c.fill(l.rings, ink, l.opacity)
		c.paste(l.image, l.imageArea)
		for _, line := range l.lines {
			c.strokeWithEnds(line, l.width, ink, l.opacity, !l.joined)
		}
		for _, dot := range l.dots {
			c.stroke(line{dot, dot}, l.width, ink, l.opacity)
		}
		for _, d := range l.discs {
			c.stroke(line{d.centre, d.centre}, 2*(d.radius+rim), background, 1)
			c.stroke(line{d.centre, d.centre}, 2*d.radius, ink, l.opacity)
		}
	}
	for _, t := range s.texts {
		if err := c.write(t, background); err != nil {
			return err
		}
	}
	return png.Encode(w, c.RGBA)
}

type canvas struct {
	*image.RGBA
	magnify float64
}

// stroke paints a line with round ends, shading each pixel by its distance from
// it. A general rasteriser would sweep the line's whole bounding box instead.
func (c canvas) stroke(l line, width float64, ink color.RGBA, opacity float64) {
	c.strokeWithEnds(l, width, ink, opacity, true)
}

func (c canvas) strokeWithEnds(l line, width float64, ink color.RGBA, opacity float64, round bool) {
	from, to, width := l.from.times(c.magnify), l.to.times(c.magnify), width*c.magnify
	if width < 1 {
		opacity, width = opacity*width, 1
	}
	reach, along := width/2+0.5, to.minus(from)
	length := along.norm()
	unit := point{1, 0}
	if length > 0 {
		unit = along.times(1 / length)
	}
	leftmost, rightmost := max(0, min(from.x, to.x)-reach), min(float64(c.Rect.Dx())-0.5, max(from.x, to.x)+reach)
	for y := max(0, int(min(from.y, to.y)-reach)); y <= min(c.Rect.Dy()-1, int(max(from.y, to.y)+reach)); y++ {
		down := float64(y) + 0.5 - from.y
		left, right := leftmost, rightmost
		if half := reach / math.Abs(unit.y); half < rightmost-leftmost {
			crossing := from.x + down*unit.x/unit.y
			left, right = max(left, crossing-half), min(right, crossing+half)
		}
		for x := int(left + 0.5); float64(x)+0.5 <= right; x++ {
			across := float64(x) + 0.5 - from.x
			distance := math.Abs(across*unit.y - down*unit.x)
			if ahead := across*unit.x + down*unit.y; ahead < 0 || ahead > length {
				if !round {
					continue
				}
				distance = point{distance, max(-ahead, ahead-length)}.norm()
			}
			if cover := reach - distance; cover >= 1 {
				c.blend(x, y, ink, opacity)
			} else if cover > 0 {
				c.blend(x, y, ink, opacity*cover)
			}
		}
	}
}

// fill paints the inside of some outlines, which lie within the canvas.
func (c canvas) fill(rings [][]point, ink color.RGBA, opacity float64) {
	var box image.Rectangle
	for _, ring := range rings {
		for _, p := range ring {
			p = p.times(c.magnify)
			box = box.Union(image.Rect(int(p.x), int(p.y), int(p.x)+1, int(p.y)+1))
		}
	}
	if box = box.Intersect(c.Rect); box.Empty() {
		return
	}
	r := vector.NewRasterizer(box.Dx(), box.Dy())
	for _, ring := range rings {
		pen := r.MoveTo
		for _, p := range ring {
			pen(float32(p.x*c.magnify)-float32(box.Min.X), float32(p.y*c.magnify)-float32(box.Min.Y))
			pen = r.LineTo
		}
		r.ClosePath()
	}
	r.Draw(c.RGBA, box, image.NewUniform(color.NRGBA{ink.R, ink.G, ink.B, uint8(255*opacity + 0.5)}), image.Point{})
}

// paste stretches an image, if there is one, over an area.
func (c canvas) paste(pixels *image.RGBA, area rect) {
	if pixels == nil {
		return
	}
	low, high := area.low.times(c.magnify), area.high.times(c.magnify)
	target := image.Rect(int(low.x+0.5), int(low.y+0.5), int(high.x+0.5), int(high.y+0.5))
	draw.ApproxBiLinear.Scale(c.RGBA, target, pixels, pixels.Rect, draw.Over, nil)
}

func (c canvas) blend(x, y int, ink color.RGBA, opacity float64) {
	pixel := c.Pix[y*c.Stride+4*x:][:4]
	share := int32(opacity * (1 << 16))
	toward := func(old, target uint8) uint8 { return old + uint8(((int32(target)-int32(old))*share+1<<15)>>16) }
	pixel[0], pixel[1] = toward(pixel[0], ink.R), toward(pixel[1], ink.G)
	pixel[2], pixel[3] = toward(pixel[2], ink.B), toward(pixel[3], ink.A)
}

func (c canvas) write(t text, background color.RGBA) error {
	face, err := opentype.NewFace(t.font(), &opentype.FaceOptions{Size: t.size * c.magnify, DPI: 72})
	if err != nil {
		return err
	}
	defer face.Close()
	stamp := func(at point, ink color.RGBA) {
		dot := fixed.Point26_6{X: fixed.Int26_6(64 * at.x * c.magnify), Y: fixed.Int26_6(64 * at.y * c.magnify)}
		(&font.Drawer{Dst: c.RGBA, Src: image.NewUniform(ink), Face: face, Dot: dot}).DrawString(t.words)
	}
	t.at.y = math.Round(t.at.y*c.magnify) / c.magnify // a baseline between pixels blurs
	if t.halo {
		const stamps = 12
		for i := range stamps {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / stamps)
			stamp(t.at.plus(point{cos, sin}.times(haloWidth)), background)
		}
	}
	stamp(t.at, t.ink)
	return nil
}
