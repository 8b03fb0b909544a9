package atlas

import (
	"cmp"
	"math"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/simplify"
)

// ByZoom is the [Window.Level] that follows the camera.
const ByZoom = -1

// A Window is what a viewer asks to see.
type Window struct {
	// Camera is nil to show everything, or all that a filter leaves.
	Camera *picture.Camera
	// Width and Height are those of one pane, in pixels. Zero means the reference window.
	Width, Height int
	// Level is ByZoom, or a level to hold at any zoom. One past the last is the original's vertices.
	Level int
	// Whole asks for all of a level, as it looks when it comes in.
	Whole bool
	// Classic says that the browser will lay the picture out anew, and so needs all the graph
	// that it can take. It applies at a fixed epsilon.
	Classic bool
	// Keep lists vertices to show in any case, with all their lines. Open lists vertices
	// whose territories are unfolded.
	Keep, Open []int32
	Route      *simplify.Route

	OnlyRoute, NoLabels, NoRegions bool
}

// coverage is how much larger than the window a picture is, so that a short pan shows no edge.
const coverage = 1.25

// A sheet is a picture in the making.
type sheet struct {
	*Map
	Window
	style *style.Style
	p     *picture.Picture
	frame picture.Frame
	// step is a place in the map's tiers.
	step int
	tier
	// shown says where each vertex that gets a mark is drawn, and place finds its mark.
	shown map[int32]sides
	place map[int32]int32
	// tracer is set if links follow their routes.
	tracer *tracer
	// entire says that the picture holds every vertex and edge, wherever the camera is.
	entire bool
	// everyVertex says that the original needs no dust.
	everyVertex bool
	// holding has the gates whose territories hold a vertex that the filter leaves.
	holding map[int32]bool
	// linksLeftOut and gatesLeftOut say that the window has more than are drawn.
	linksLeftOut, gatesLeftOut bool
}

// Picture returns what a window shows. A nil style is the plain one.
func (m *Map) Picture(w Window, look *style.Style) *picture.Picture {
	s := &sheet{Map: m, Window: w, style: look, shown: map[int32]sides{}}
	if look == nil {
		s.style = &style.Style{Labels: m.Graph.Label, Named: len(m.order) > 0 && hasLetter(m.Graph.Label(0))}
	}
	s.OnlyRoute = s.OnlyRoute && s.Route != nil
	s.entire = m.fixed != nil && m.fixed.fitsOnePicture(w.Classic)
	s.p = &picture.Picture{Bounds: m.bounds, Zooms: m.zooms(), Whole: w.Whole || s.entire}
	s.p.Palette, s.p.Credit, s.p.Directed = paletteFor(s.style), m.Graph.Facts().Credit, m.Graph.Directed()
	s.aim()
	if m.streetLike && m.fixed == nil {
		s.tracer = newTracer(s)
	}
	s.chooseMarks()
	links := s.chooseLinks()
	s.tether()
	s.addMarks()
	s.addLinks(links)
	s.addEdges()
	s.addRoute()
	s.addDust()
	s.addPlace()
	s.addRegions()
	s.p.Fit[picture.Gates] = s.gateFit()
	s.count()
	s.p.Summary, s.p.Detail = s.summary()
	s.p.Legend = s.legend()
	return s.p
}

func (w Window) size() (width, height float64) {
	return float64(cmp.Or(w.Width, picture.ReferenceWidth)), float64(cmp.Or(w.Height, picture.ReferenceHeight))
}

// aim sets the camera, the frame and the tier.
func (s *sheet) aim() {
	width, height := s.size()
	s.p.Fit[picture.Original] = s.originalFit()
	s.p.Camera = s.bounds.Framing(s.p.Fit[picture.Original], width, height)
	if s.Camera != nil {
		s.p.Camera = *s.Camera
	}
	camera := s.p.Camera
	if s.Level >= 0 && s.fixed == nil {
		s.step = min(s.Level, len(s.Levels.Levels))
	}
	if s.Level == len(s.p.Zooms)-1 && s.Level > 0 {
		s.step = len(s.tiers) - 1
	}
	for s.Level == ByZoom && s.step+1 < len(s.tiers) && s.tiers[s.step+1].zoom <= camera.Zoom || s.blank() {
		s.step++
	}
	if s.p.Whole {
		camera = picture.Camera{X: s.bounds.X, Y: s.bounds.Y, Zoom: max(1, s.tiers[s.step].zoom)}
	}
	if s.fixed != nil && s.p.Whole {
		width, height = picture.ReferenceWidth, picture.ReferenceHeight
	}
	s.frame = picture.NewFrame(camera, s.bounds, width, height)
	s.p.Covers = s.frame.Window.Scaled(coverage)
	if s.p.Whole {
		s.p.Covers = s.bounds.Scaled(2)
	}
	// Where the layout is crowded, a tier waits for a closer look.
	for ; s.Level == ByZoom && s.step > 0 && s.tiers[s.step-1].marks > 0; s.step-- {
		if _, all := upTo(picture.MostMarks, s.index.within(s.p.Covers, s.tiers[s.step].marks), s.matches); all {
			break
		}
	}
	s.tier = s.tiers[s.step]
	s.p.Level = s.level.number
	if s.belowLevels() {
		s.p.Level++
	}
}

// blank reports whether the tier has nothing to show and another follows.
func (s *sheet) blank() bool { return s.tiers[s.step].marks == 0 && s.step+1 < len(s.tiers) }

// belowLevels reports whether the tier shows vertices that are not gates.
func (s *sheet) belowLevels() bool { return s.fixed == nil && s.step >= len(s.Levels.Levels) }

// matches reports whether the filter leaves v.
func (s *sheet) matches(v int32) bool { return s.style.Hidden == nil || !s.style.Hidden[v] }

// originalFit frames the route if that is all there is, and else what the filter leaves.
func (s *sheet) originalFit() picture.Box {
	var points []float32
	add := func(v int32) { points = append(points, s.Positions[2*v], s.Positions[2*v+1]) }
	if s.OnlyRoute {
		for _, v := range s.Route.Path {
			add(v)
		}
		return s.fitOf(points)
	}
	for v, hidden := range s.style.Hidden {
		if !hidden {
			add(int32(v))
		}
	}
	return s.fitOf(points)
}

// gateFit frames the marks on the gates' side, if they are all there and are all that it shows.
func (s *sheet) gateFit() picture.Box {
	if s.fixed == nil || s.OnlyRoute || !s.p.Whole {
		return s.p.Fit[picture.Original]
	}
	var points []float32
	for _, mark := range s.p.Marks {
		if mark.Radius[picture.Gates] > 0 && (mark.Role != picture.Ungated || len(s.level.Gates) == 0) {
			points = append(points, mark.At[picture.Gates][:]...)
		}
	}
	return s.fitOf(points)
}

// fitOf frames some points, with room for their labels and with some of their surroundings.
func (s *sheet) fitOf(points []float32) picture.Box {
	if len(points) == 0 {
		return s.bounds
	}
	box := picture.BoundsOf(points)
	if len(points) == 2 {
		box.Width, box.Height = 0, 0
	}
	least := max(s.bounds.Width, s.bounds.Height) * min(0.25, 8/math.Sqrt(float64(len(s.order))))
	box.Width, box.Height = min(max(1.1*box.Width, least), s.bounds.Width), min(max(1.1*box.Height, least), s.bounds.Height)
	return box
}

// count fills in the counts: of the window on a map, and of everything at a fixed epsilon.
func (s *sheet) count() {
	for side := range s.p.Counts {
		counted := func(i int32) bool {
			mark := s.p.Marks[i]
			if s.fixed != nil {
				return mark.Radius[side] > 0 && (side == picture.Original || mark.Role != picture.Ungated) && s.shown[mark.Vertex]&asGuest == 0
			}
			return mark.Radius[side] > 0 && (s.p.Whole || s.frame.Window.Holds(mark.At[side]))
		}
		count := &s.p.Counts[side]
		for i := range s.p.Marks {
			if counted(int32(i)) {
				count.Nodes++
			}
		}
		for _, lines := range [][]picture.Line{s.p.Edges, s.p.Links} {
			for _, l := range lines {
				if l.Opacity[side] > 0 && (counted(l.From) && counted(l.To) || s.fixed == nil && (counted(l.From) || counted(l.To))) {
					count.Links++
					if l.TwoWay && side == picture.Gates && s.fixed != nil {
						count.Links++
					}
				}
			}
		}
	}
	if s.fixed != nil && !s.p.Whole && s.style.Hidden == nil && !s.OnlyRoute {
		s.p.Counts = [2]picture.Count{{Nodes: len(s.order), Links: s.Graph.NumEdges()}, {Nodes: len(s.level.Gates), Links: len(s.level.Links)}}
	}
}
