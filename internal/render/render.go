// Package render paints a picture as SVG or PNG. Both come from one drawing: a list
// of areas, images, lines, discs and texts in pixels.
package render

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
)

// Options say how to present a picture.
type Options struct {
	// View is original, gates or both. Empty means gates.
	View string
	// Width and Height are in pixels. Zero means 1200 and 750.
	Width, Height int
	// Title heads the image, above the picture's summary, unless it is empty. Either
	// way the two are an SVG's text alternative.
	Title string
	Dark  bool
	// Bare leaves out the background and all text, for a thumbnail.
	Bare bool
	// Named keeps the labels of marks and regions in a bare picture.
	Named bool
}

// MaxSide is the most pixels along either side of an image.
const MaxSide = 16_384

const (
	defaultWidth, defaultHeight = 1200, 750
	leastSide                   = 32
	margin                      = 24
	gutter                      = 32 // between two panels
	captionHeight               = 72
	headingHeight               = 34
)

func (o Options) withDefaults() Options {
	o.View, o.Width, o.Height = cmp.Or(o.View, view.Gates), cmp.Or(o.Width, defaultWidth), cmp.Or(o.Height, defaultHeight)
	return o
}

// Validate reports a view or a size that cannot be drawn.
func (o Options) Validate() error {
	switch o = o.withDefaults(); {
	case o.View != view.Original && o.View != view.Gates && o.View != view.Both:
		return fmt.Errorf("there is no view called %q", o.View)
	case min(o.Width, o.Height) < leastSide || max(o.Width, o.Height) > MaxSide:
		return fmt.Errorf("a picture cannot be %d by %d pixels: each side must be from %d to %d", o.Width, o.Height, leastSide, MaxSide)
	}
	return nil
}

// magnify makes a large image the usual one enlarged, so that text and lines keep up.
func (o Options) magnify() float64 {
	return max(1, min(float64(o.Width)/defaultWidth, float64(o.Height)/defaultHeight))
}

// Pane returns the size of the window to ask the atlas for.
func (o Options) Pane() (width, height int) {
	size := o.withDefaults().panes(legendRow + legendPadding)[0].size()
	return int(size.x), int(size.y)
}

// panes returns the area of each side shown, above a legend of some height.
func (o Options) panes(legend float64) []rect {
	free := rect{high: point{float64(o.Width), float64(o.Height)}.times(1 / o.magnify())}
	if !o.Bare {
		free.high.y -= legend
		if o.Title != "" {
			free.low.y = captionHeight
		}
	}
	areas := []rect{free}
	if o.View == view.Both {
		first, second := free.halves(gutter)
		areas = []rect{first, second}
	}
	for i := range areas {
		a := &areas[i]
		if o.View == view.Both && !o.Bare {
			a.low.y += headingHeight
		}
		a.high = point{max(a.high.x, a.low.x+1), max(a.high.y, a.low.y+1)}
	}
	return areas
}

func (o Options) sides() []int {
	switch o.View {
	case view.Original:
		return []int{picture.Original}
	case view.Gates:
		return []int{picture.Gates}
	}
	return []int{picture.Original, picture.Gates}
}

// A painter turns a picture into a drawing.
type painter struct {
	Options
	*picture.Picture
	*drawing
	budget budget
}

func compose(p *picture.Picture, o Options, b budget) (*drawing, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	s := &drawing{width: o.Width, height: o.Height, magnify: o.magnify(), theme: light, transparent: o.Bare}
	s.description = cmp.Or(strings.Trim(o.Title+": "+p.Summary, ": "), "A graph")
	if o.Dark {
		s.theme = dark
	}
	sides := o.sides()
	b.lines, b.dots = b.lines/len(sides), b.dots/len(sides)
	d := &painter{o, p, s, b}
	var key legend
	if !o.Bare {
		d.drawCaption()
		key = d.flow()
	}
	for i, area := range o.panes(key.height) {
		if len(sides) > 1 && !o.Bare {
			d.drawHeading(area, sides[i])
		}
		newPanel(d, area, sides[i]).draw()
	}
	d.drawLegend(key)
	return s, nil
}

func (d *painter) drawCaption() {
	if d.Title == "" {
		return
	}
	room := d.size().x - 2*margin
	d.write(text{class: "title", ink: d.theme.text, at: point{margin, 38}, size: 20, bold: true}.fitted(d.Title, room))
	d.write(text{class: "caption", ink: d.theme.muted, at: point{margin, 60}, size: 14}.fitted(d.Summary, room))
}

// drawHeading names the panel below it.
func (d *painter) drawHeading(area rect, side int) {
	count := d.Counts[side]
	name, counts := "Original", words.Count(count.Nodes, "vertex", "vertices")+", "+words.Count(count.Links, "edge", "edges")
	if side == picture.Gates {
		name, counts = "Gates", words.Count(count.Nodes, "gate", "gates")+", "+words.Count(count.Links, "link", "links")
	}
	heading := text{class: "title", ink: d.theme.text, at: area.low.plus(point{margin, -6}), size: 14, bold: true, words: name}
	d.write(heading)
	// A map counts the marks in its window, which are neither all the vertices nor only gates.
	if d.Level < 0 {
		at := heading.at.plus(point{heading.width() + 6, 0})
		d.write(text{class: "caption", ink: d.theme.muted, at: at, size: 13}.fitted(counts, area.high.x-at.x))
	}
}
