package atlas

import (
	"fmt"
	"math"
	"strconv"
	"strings"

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
		summary = fmt.Sprintf("Every vertex here is shown. %s", s.guarantee())
		details = append(details, "Select a vertex to see all its edges.")
	case s.belowLevels():
		summary = fmt.Sprintf("Every gate here is shown. %s", s.guarantee())
		details = append(details, "The other vertices come in by importance as you zoom.")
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
		carried = percentBelow(share) + " of"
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

// percentBelow rounds a share about as finely as its error, and so that less than all never reads as 100%.
func percentBelow(share simplify.Estimate) string {
	if share.Value < 0.99 && share.Error >= 0.005 {
		return fmt.Sprintf("%.0f%%", 100*share.Value)
	}
	return fmt.Sprintf("%.1f%%", min(math.Floor(1000*share.Value), 999)/10)
}

func margin(e simplify.Estimate) string {
	if e.Error == 0 {
		return ""
	}
	return " (estimate, ±" + percent(significant(e.Error, 1)) + ")"
}
