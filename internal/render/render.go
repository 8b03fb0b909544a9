// Package render draws a view as SVG or PNG. Both come from one drawing: a list of
// lines, discs and texts in pixels.
package render

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// A Picture is everything that a view shows.
type Picture struct {
	Graph *graph.Graph
	// Result may be nil for the original view, which then marks no gates.
	Result *simplify.Result
	// Backbone runs beside Result.Links. Nil means every link.
	Backbone []bool
	// Original places Graph's vertices and Gates places Result.Gates.
	Original, Gates layout.Positions
	// View is original, gates or both. Empty means gates.
	View string
	// Camera is nil to show everything.
	Camera *view.Camera
	Route  *simplify.Route
	// Width and Height are in pixels. Zero means 1200 and 750.
	Width, Height int
	// Title and Summary head the picture, unless Title is empty. Either way they
	// are an SVG's text alternative.
	Title, Summary string
	Dark           bool
	// Bare leaves out the background and all text, for a thumbnail.
	Bare bool
}

// MaxSide is the largest width or height of a picture, in pixels.
const MaxSide = 16384

const (
	defaultWidth, defaultHeight = 1200, 750
	leastSide                   = 32
	margin                      = 24
	gutter                      = 32 // between two panels
)

func (p *Picture) check() error {
	p.View = cmp.Or(p.View, view.Gates)
	p.Width, p.Height = cmp.Or(p.Width, defaultWidth), cmp.Or(p.Height, defaultHeight)
	switch {
	case p.View != view.Original && p.View != view.Gates && p.View != view.Both:
		return fmt.Errorf("there is no view called %q", p.View)
	case min(p.Width, p.Height) < leastSide || max(p.Width, p.Height) > MaxSide:
		return fmt.Errorf("a picture cannot be %d by %d pixels: each side must be from %d to %d", p.Width, p.Height, leastSide, MaxSide)
	case p.Graph == nil || len(p.Original) != 2*p.Graph.NumVertices():
		return errors.New("a picture needs a graph and a place for each vertex")
	case p.View == view.Original:
		return nil
	case p.Result == nil || len(p.Gates) != 2*len(p.Result.Gates):
		return errors.New("the gate view needs the gates and a place for each")
	case p.Backbone != nil && len(p.Backbone) != len(p.Result.Links):
		return errors.New("the backbone does not match the links")
	}
	return nil
}

// A painter turns a picture into a drawing.
type painter struct {
	Picture
	*drawing
	budget    budget
	territory []int // per vertex, the size of its territory; 0 unless it is a gate
	largest   int   // the largest territory's size
}

func compose(p Picture, b budget) (*drawing, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	// A large picture is the usual one magnified, so that text and lines scale with it.
	magnify := max(1, min(float64(p.Width)/defaultWidth, float64(p.Height)/defaultHeight))
	s := &drawing{width: p.Width, height: p.Height, magnify: magnify, palette: light, transparent: p.Bare}
	s.description = cmp.Or(strings.Trim(p.Title+": "+p.Summary, ": "), "A graph")
	if p.Dark {
		s.palette = dark
	}
	d := &painter{Picture: p, drawing: s, budget: b}
	d.measureTerritories()

	free := rect{high: s.size()}
	if p.Bare {
		d.drawPanels(free)
		return s, nil
	}
	if p.Title != "" {
		free.low.y = d.drawCaption()
	}
	legend := d.flow(d.legendEntries())
	free.high.y -= legend.height
	d.drawPanels(free)
	d.drawLegend(legend, free.high.y)
	return s, nil
}

func (d *painter) measureTerritories() {
	d.territory = make([]int, d.Graph.NumVertices())
	if d.Result == nil {
		return
	}
	for _, gate := range d.Result.Territory {
		if gate >= 0 {
			d.territory[gate]++
		}
	}
	for _, gate := range d.Result.Gates {
		d.territory[gate] = max(1, d.territory[gate])
		d.largest = max(d.largest, d.territory[gate])
	}
}

// gateless reports whether v is in a component that needs no gates.
func (d *painter) gateless(v int32) bool { return d.Result != nil && d.Result.Territory[v] < 0 }

// drawCaption returns the height that it takes.
func (d *painter) drawCaption() float64 {
	room := d.size().x - 2*margin
	d.write(text{class: "title", ink: inkText, at: point{margin, 38}, size: 20, bold: true}.fitted(d.Title, room))
	d.write(text{class: "caption", ink: inkMuted, at: point{margin, 60}, size: 14}.fitted(d.Summary, room))
	return 72
}

func (d *painter) drawPanels(free rect) {
	switch d.View {
	case view.Original:
		d.drawOriginal(d.newPanel(free))
	case view.Gates:
		d.drawGates(d.newPanel(free))
	default:
		first, second := free.halves(gutter)
		d.budget.lines, d.budget.dots = d.budget.lines/2, d.budget.dots/2
		vertices, edges := words.Count(d.Graph.NumVertices(), "vertex", "vertices"), words.Count(d.Graph.NumEdges(), "edge", "edges")
		gates, links := words.Count(len(d.Result.Gates), "gate", "gates"), words.Count(len(d.Result.Links), "link", "links")
		d.drawOriginal(d.headedPanel(first, "Original", vertices+", "+edges))
		d.drawGates(d.headedPanel(second, "Gates", gates+", "+links))
	}
}

func (d *painter) headedPanel(area rect, name, counts string) *panel {
	if !d.Bare {
		heading := text{class: "title", ink: inkText, at: area.low.plus(point{margin, 28}), size: 14, bold: true, words: name}
		d.write(heading)
		at := heading.at.plus(point{heading.width() + 6, 0})
		d.write(text{class: "caption", ink: inkMuted, at: at, size: 13}.fitted(counts, area.high.x-at.x))
		area.low.y += 34
	}
	return d.newPanel(area)
}
