package atlas

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

func vertices(n int) string { return words.Count(n, "vertex", "vertices") }

// summary says what the picture keeps, and then its sizes and errors.
func (s *sheet) summary() (summary, detail string) {
	r, n := s.level.Result, len(s.order)
	edges := words.Count(s.Graph.NumEdges(), "edge", "edges")
	var details []string
	switch {
	case s.fixed != nil && s.Result == nil:
		return vertices(n) + " and " + edges + ".", ""
	case len(r.Gates) == 0:
		summary = fmt.Sprintf("No gates are needed: no two connected vertices are %d or more hops apart.", r.Epsilon)
		if r.Epsilon > 2 {
			details = append(details, "A lower epsilon may need some.")
		}
	case s.belowLevels() && s.marks == n && !s.gatesLeftOut:
		summary = fmt.Sprintf("Every vertex here is shown, with its gates marked. %s", s.guarantee())
	case s.belowLevels():
		summary = fmt.Sprintf("Every gate here is shown, with the most important other vertices. %s", s.guarantee())
	case r.IsRanked():
		summary, details = s.rankedSummary()
	default:
		summary = fmt.Sprintf("%s for %s. %s", words.Count(len(r.Gates), "gate stands", "gates stand"), vertices(n), s.guarantee())
		details = append(details, fmt.Sprintf("%s became %s.", edges, words.Count(len(r.Links), "link", "links")))
		if r.LowerBound >= len(r.Gates) {
			details = append(details, "No gate set is smaller.")
		} else if r.LowerBound > 1 {
			details = append(details, fmt.Sprintf("No gate set has fewer than %s gates.", words.Number(r.LowerBound)))
		}
	}
	if s.fixed != nil && len(r.Gates) > 0 {
		if count, components := s.fixed.ungated(); components > 0 {
			details = append(details, fmt.Sprintf("%s no gates (%s, dimmed).", words.Count(components, "small component needs", "small components need"), vertices(count)))
		}
	}
	if s.gatesLeftOut {
		details = append(details, "Only the most important are drawn; zoom in for the rest.")
	}
	if s.linksLeftOut && !s.belowLevels() {
		details = append(details, "Select a gate to see all its links.")
	}
	return summary, strings.Join(details, " ")
}

func (s *sheet) rankedSummary() (summary string, details []string) {
	l := s.Levels.Levels[s.level.number]
	carried := "all"
	if share := l.RoutesCarried; share.Value < 1 || share.Error > 0 {
		carried = percentBelow(share.Value) + " of"
	}
	summary = fmt.Sprintf("%s on a shortest route between %s pairs%s.", words.Count(len(l.Gates), "gate lies", "gates lie"), carried, margin(l.RoutesCarried))
	if longer := l.MeanStretch.Value - 1; longer > 0 {
		details = append(details, fmt.Sprintf("A route through a gate is %s longer on average%s.", percent(longer), margin(l.MeanStretch)))
	}
	return summary, append(details, "Zoom in for more of the "+vertices(len(s.order))+".")
}

// guarantee states what the gates keep.
func (s *sheet) guarantee() string {
	r, measure := s.level.Result, s.Graph.Measure()
	distances := fmt.Sprintf("Every distance of %d or more", r.Epsilon)
	if s.Graph.HasLengths() {
		// "In m" would read as a slip, and the scale bar or the route gives the unit.
		unit := ""
		if len(measure.Unit) > 1 {
			unit = " in " + measure.Unit
		}
		distances = fmt.Sprintf("Every distance%s across %d or more hops", unit, r.Epsilon)
	}
	if r.Stretch > 1 {
		return distances + " is at most " + percent(r.Stretch-1) + " too long."
	}
	return distances + " is exact."
}

func percent(share float64) string {
	digits := 2
	if share >= 0.1 {
		digits = 3
	}
	return strconv.FormatFloat(significant(100*share, digits), 'f', -1, 64) + "%"
}

// percentBelow rounds a share so that less than all never reads as 100%.
func percentBelow(share float64) string {
	if share < 0.99 {
		return fmt.Sprintf("%.0f%%", 100*share)
	}
	return fmt.Sprintf("%.1f%%", min(math.Floor(1000*share), 999)/10)
}

func margin(e simplify.Estimate) string {
	if e.Error == 0 {
		return ""
	}
	return " (estimate, ±" + percent(significant(e.Error, 1)) + ")"
}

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
	add(hasGates && plain, "disc", gate, [2]bool{picture.Original: true}, "Gate")
	add(drawn(picture.Gates, func(m picture.Mark) bool { return m.Color == picture.Missing }), "disc", picture.Missing, gates, "Gate with a match in its territory")
	vertexSides := [2]bool{s.everyVertex, drawn(picture.Gates, func(m picture.Mark) bool { return m.Role == picture.Unfolded })}
	add(plain && vertexSides != [2]bool{}, "disc", picture.Neutral, vertexSides, "Vertex")
	if d := s.p.Dust; d != nil {
		sides := [2]bool{d.VertexOpacity[0] > 0, d.VertexOpacity[1] > 0 && s.marks < len(s.order)}
		add(sides != [2]bool{}, "dust", picture.Neutral, sides, "Other vertices")
	}
	if len(s.p.Links) > 0 {
		add(true, "line", picture.Neutral, gates, s.linkMeaning())
		add(s.fixed != nil && slices.Contains(s.level.strong(), false), "line", picture.Missing, gates, "Link outside the backbone")
	}
	if s.fixed != nil && s.Result != nil && drawn(picture.Gates, func(m picture.Mark) bool { return m.Role == picture.Ungated }) {
		_, count := s.fixed.ungated()
		add(true, "disc", picture.Missing, gates, fmt.Sprintf("%s no gates: under %d hops across", words.Count(count, "component needs", "components need"), s.Result.Epsilon))
	}
	if i := slices.IndexFunc(s.p.Regions, func(r picture.Region) bool { return r.ID >= 0 }); i >= 0 {
		add(true, "area", s.p.Regions[i].Color, both, "Region: a community, named after its leading gates")
	}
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
