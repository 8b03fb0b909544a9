package atlas

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify"
)

const (
	// mostLines bounds the edges, and the links, of a picture that is not whole.
	mostLines = 12_000
	// mostFaint links are as many as stay a wash at a fixed epsilon; more would bury the backbone.
	mostFaint = 6000
)

// A chosenLink is a link of some level that the picture draws.
type chosenLink struct {
	level *level
	index int32
}

func (c chosenLink) link() simplify.Link { return c.level.Links[c.index] }

// chooseLinks returns the links that the picture draws, and gives their ends marks.
func (s *sheet) chooseLinks() (chosen []chosenLink) {
	if s.OnlyRoute {
		return nil
	}
	gates := slices.SortedFunc(maps.Keys(s.shown), s.byImportance)
	if s.fixed != nil {
		return s.chooseFixedLinks(gates)
	}
	gates = slices.DeleteFunc(gates, func(v int32) bool { return s.shown[v]&amongGates == 0 })
	seen := map[[2]int32]bool{}
	drawable := func(v int32) bool { return s.stays(v) || s.shown[v]&amongGates != 0 }
	choose := func(l *level, i int32, asked bool) {
		link := l.Links[i]
		switch {
		case seen[pairOf(link)] || !drawable(link.From) || !drawable(link.To):
		case asked || l.strong()[i] && (len(chosen) < mostLines || s.p.Whole):
			seen[pairOf(link)] = true
			chosen = append(chosen, chosenLink{l, i})
			if !s.gatesLeftOut {
				s.show(link.From, everywhere)
				s.show(link.To, everywhere)
			}
		case l == s.level:
			s.linksLeftOut = true
		}
	}
	// The links of the levels above stay too, so that nothing vanishes as the camera closes in.
	for _, t := range s.tiers[:s.level.number+1] {
		if s.Level != ByZoom && !s.p.Whole && t.level != s.level {
			continue
		}
		for _, v := range gates {
			kept := t.level == s.level && slices.Contains(s.Keep, v)
			for n, i := range t.level.linksOf(v) {
				choose(t.level, i, kept && n < mostNeighbors)
			}
		}
		if s.tracer != nil && !s.p.Whole {
			for _, i := range s.tracer.passing(t.level) {
				choose(t.level, i, false)
			}
		}
	}
	return slices.DeleteFunc(chosen, func(c chosenLink) bool { return !s.joinsMarks(c) })
}

// chooseFixedLinks returns every link of some gates. Even one that a filter hides pulls in the force layout.
func (s *sheet) chooseFixedLinks(gates []int32) (chosen []chosenLink) {
	seen := map[[2]int32]bool{}
	for _, v := range gates {
		for _, i := range s.level.linksOf(v) {
			if link := s.level.Links[i]; !seen[pairOf(link)] {
				seen[pairOf(link)] = true
				chosen = append(chosen, chosenLink{s.level, i})
				s.show(otherEnd(link, v), everywhere)
			}
		}
	}
	return chosen
}

// pairOf returns a link's gates, whichever way it runs.
func pairOf(l simplify.Link) [2]int32 { return [2]int32{min(l.From, l.To), max(l.From, l.To)} }

func (s *sheet) joinsMarks(c chosenLink) bool {
	return s.shown[c.link().From]&s.shown[c.link().To]&amongGates != 0
}

func (s *sheet) addLinks(chosen []chosenLink) {
	// Within a level the stored order is kept, which the browser's force layout depends on.
	slices.SortFunc(chosen, func(a, b chosenLink) int { return cmp.Or(b.level.number-a.level.number, int(a.index-b.index)) })
	s.p.Links = make([]picture.Line, len(chosen))
	for i, c := range chosen {
		link := c.link()
		s.p.Links[i] = picture.Line{
			From: s.place[link.From], To: s.place[link.To], Weight: float32(s.Graph.Measure().Value(link.Weight)),
			Backbone: s.fixed == nil || s.Backbone == nil || s.Backbone[c.index], TwoWay: s.p.Directed && c.level.has(link.To, link.From),
		}
	}
	switch {
	case s.fixed != nil:
		s.inkFixedLinks(chosen)
	case s.streetLike:
		s.inkStreets(chosen)
	default:
		s.inkLinks(chosen)
	}
}

// nearness fades a map's lines with their length, so that the near ones show its structure.
func (s *sheet) nearness(l picture.Line) float64 {
	width, height := s.size()
	return min(1, math.Pow(math.Sqrt(width*height)/11/s.pixels(l, picture.Gates), 1.1))
}

func (s *sheet) inkLinks(chosen []chosenLink) {
	for i := range s.p.Links {
		l := &s.p.Links[i]
		opacity := 0.6 * s.nearness(*l)
		if chosen[i].level != s.level || s.belowLevels() {
			opacity *= 0.6
		}
		// A few links make no clutter, however long.
		l.Width, l.Opacity[picture.Gates] = 1, float32(max(opacity, min(0.4, 20/float64(len(chosen)))))
	}
	s.shade(s.p.Links, picture.Gates, 0.2)
}

// inkStreets draws links along their routes, and those of higher levels wider, as a road atlas does.
func (s *sheet) inkStreets(chosen []chosenLink) {
	for i, c := range chosen {
		l := &s.p.Links[i]
		above := min(s.step-c.level.number, 3)
		l.Width, l.Opacity[picture.Gates] = []float32{0.9, 1.5, 2.1, 2.6}[above], 0.3
		// A ranked level has few links, which seldom lie on each other.
		if c.level == s.level && c.level.IsRanked() || s.step == 0 {
			l.Width, l.Opacity[picture.Gates] = 1.3, 0.55
		}
		l.Via = s.tracer.bends(c.level, c.link())
	}
}

// inkFixedLinks draws the backbone, its short links thickest, over a faint wash of the others.
func (s *sheet) inkFixedLinks(chosen []chosenLink) {
	strong := s.level.strong()
	var weights []float32
	for i, c := range chosen {
		if strong[c.index] {
			weights = append(weights, s.p.Links[i].Weight)
		}
	}
	slices.Sort(weights)
	boldest := significant(clamp(0.36*s.fixed.gateRadius, 1, 2.6), 2)
	faint := 0.14 * math.Pow(mostFaint/float64(max(mostFaint, len(chosen)-len(weights))), 0.5)
	var groups [2][]picture.Line
	group := func(c chosenLink) *[]picture.Line {
		if strong[c.index] {
			return &groups[1]
		}
		return &groups[0]
	}
	for i, c := range chosen {
		l := s.p.Links[i]
		l.Width, l.Opacity[picture.Gates] = 0.5, float32(faint)
		if strong[c.index] {
			boldness := 0.4
			if beforeLongest, _ := slices.BinarySearch(weights, weights[len(weights)-1]); beforeLongest > 0 {
				shorter, _ := slices.BinarySearch(weights, l.Weight)
				boldness = 1 - math.Round(2*float64(shorter)/float64(beforeLongest))/2
			}
			l.Width, l.Opacity[picture.Gates] = float32(0.7+(boldest-0.7)*boldness), 0.6
		}
		if !s.joinsMarks(c) {
			l.Opacity[picture.Gates] = 0
		}
		*group(c) = append(*group(c), l)
	}
	s.shade(groups[0], picture.Gates, 0.15)
	s.shade(groups[1], picture.Gates, 0.25)
	for i, c := range chosen {
		lines := group(c)
		s.p.Links[i], *lines = (*lines)[0], (*lines)[1:]
	}
}

// pixels returns a line's drawn length.
func (s *sheet) pixels(l picture.Line, side int) float64 {
	return s.p.Marks[l.From].At[side].Distance(s.p.Marks[l.To].At[side]) * s.frame.Scale
}
