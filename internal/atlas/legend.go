package atlas

import (
	"fmt"
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/words"
)

// legend explains each kind of shape that the picture has.
func (s *sheet) legend() (entries []picture.Entry) {
	both, gates := [2]bool{true, true}, [2]bool{picture.Gates: true}
	add := func(when bool, shape string, color uint16, sides [2]bool, text string) {
		if when {
			entries = append(entries, picture.Entry{Shape: shape, Colors: []uint16{color}, Text: text, Sides: sides})
		}
	}
	gate := uint16(picture.Accent)
	if s.style.Colors != nil {
		gate = picture.Neutral
	}
	drawn := func(side int, pass func(picture.Mark) bool) bool {
		return slices.ContainsFunc(s.p.Marks, func(m picture.Mark) bool { return m.Radius[side] > 0 && pass(m) })
	}
	hasGates, plain := len(s.level.Gates) > 0, s.style.Colors == nil
	add(hasGates, "sizes", gate, gates, s.gateMeaning())
	add(hasGates && plain && !s.gatesAreDust(), "disc", gate, [2]bool{picture.Original: true}, "Gate")
	add(drawn(picture.Gates, func(m picture.Mark) bool { return m.Color == picture.Missing }), "disc", picture.Missing, gates, "Gate with a match in its territory")
	vertexSides := [2]bool{s.everyVertex, drawn(picture.Gates, func(m picture.Mark) bool { return m.Role == picture.Unfolded })}
	hue, tinted := s.regionColor()
	add(plain && vertexSides != [2]bool{} && tinted, "disc", hue, vertexSides, "Vertex, in its region's colour")
	add(plain && vertexSides != [2]bool{} && !tinted, "disc", picture.Neutral, vertexSides, "Vertex")
	if d := s.p.Dust; d != nil {
		sides := [2]bool{d.VertexOpacity[0] > 0, d.VertexOpacity[1] > 0 && s.marks < len(s.order)}
		add(sides != [2]bool{} && !s.gatesAreDust(), "dust", picture.Neutral, sides, "Other vertices")
		add(s.gatesAreDust(), "dust", picture.Neutral, sides, "Vertices; zoom in to see the gates")
	}
	if len(s.p.Links) > 0 {
		add(true, "line", picture.Neutral, gates, s.linkMeaning())
		add(s.fixed != nil && slices.Contains(s.level.strong(), false), "line", picture.Missing, gates, "Link outside the backbone")
	}
	if s.fixed != nil && s.Result != nil && drawn(picture.Gates, func(m picture.Mark) bool { return m.Role == picture.Ungated }) {
		_, count := s.fixed.ungated()
		add(true, "disc", picture.Missing, gates, fmt.Sprintf("%s no gates: under %d hops across", words.Count(count, "component needs", "components need"), s.Result.Epsilon))
	}
	add(tinted, "area", hue, both, "Region: one community's area")
	if s.Route != nil {
		add(true, "route", picture.Neutral, both, s.routeMeaning())
	}
	for _, entry := range s.style.Key {
		entry.Colors = slices.Clone(entry.Colors)
		for i := range entry.Colors {
			entry.Colors[i] += ownColors
		}
		entries = append(entries, entry)
	}
	return entries
}

// regionColor returns the colour of a region in the picture, if it has any: for choice, the one in its middle.
func (s *sheet) regionColor() (color uint16, ok bool) {
	i := slices.IndexFunc(s.p.Regions, func(r picture.Region) bool { return r.ID >= 0 })
	if i < 0 {
		return 0, false
	}
	if hue := s.hueAt(picture.Point{float32(s.p.Covers.X), float32(s.p.Covers.Y)}); hue != picture.Neutral && s.style.Colors == nil {
		return hue, true
	}
	return s.p.Regions[i].Color, true
}

func (s *sheet) gateMeaning() string {
	switch {
	case s.style.Share != nil:
		return "Gate"
	case s.fixed == nil:
		return "Gate, larger when more important"
	case len(s.fixed.territory) == 0:
		return ""
	}
	least, most := slices.Min(s.fixed.territory), slices.Max(s.fixed.territory)
	if least == most {
		return "Gate, with a territory of " + vertices(most)
	}
	return fmt.Sprintf("Gate, sized by its territory: %s to %s", words.Number(least), vertices(most))
}

func (s *sheet) linkMeaning() string {
	switch {
	case s.fixed == nil && s.streetLike:
		return "Link, along its shortest route"
	case s.belowLevels():
		return "Edge, or link between gates"
	case s.fixed == nil:
		return "Link between nearby gates"
	}
	least, most := int64(math.MaxInt64), int64(0)
	for _, link := range s.level.Links {
		least, most = min(least, link.Weight), max(most, link.Weight)
	}
	if least == most {
		return "Link: " + words.Distance(s.Graph.Measure(), most)
	}
	return "Link, thinner when longer: " + words.Distance(s.Graph.Measure(), least) + " to " + words.Distance(s.Graph.Measure(), most)
}

func (s *sheet) routeMeaning() string {
	r, measure := s.Route, s.Graph.Measure()
	if len(r.Gates) == 0 || s.fixed == nil {
		return "Route: " + s.p.Route.Text
	}
	return fmt.Sprintf("Route: %s to the first gate + %s through gates + %s = %s",
		words.Distance(measure, r.ToFirstGate), words.Distance(measure, r.ThroughGates), words.Distance(measure, r.FromLastGate), s.p.Route.Text)
}
