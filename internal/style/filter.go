package style

import (
	"context"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// filter hides each vertex that fails any of the filters.
func (s *Style) filter(ctx context.Context, in Inputs, filters []view.Filter) error {
	var conditions []string
	for _, f := range filters {
		// A filter has no effect until it has a condition. A distance without bounds still hides what cannot be reached.
		if f.Is == "" && f.Min == nil && f.Max == nil && !isDistance(f.By) {
			continue
		}
		values, err := in.Values(ctx, f.By, f.Near)
		if err != nil {
			return err
		} else if values == nil {
			continue
		}
		if s.Hidden == nil {
			s.Hidden = make([]bool, in.Graph.NumVertices())
		}
		for v, hidden := range s.Hidden {
			if !hidden && !meets(values, v, f) {
				s.Hidden[v] = true
				s.Matches--
			}
		}
		conditions = append(conditions, s.condition(in.Graph, f, values))
	}
	if conditions != nil {
		s.explain("heading", "Only where "+strings.Join(conditions, ", and "))
	}
	return nil
}

// meets reports whether a vertex passes a filter. One with no value passes none.
func meets(values *Values, v int, f view.Filter) bool {
	if !values.Has(v) || f.Is != "" && !strings.EqualFold(strings.TrimSpace(values.Text(v)), strings.TrimSpace(f.Is)) {
		return false
	}
	if f.Min == nil && f.Max == nil {
		return true
	}
	x, ok := values.Amount(v)
	return ok && (f.Min == nil || x >= *f.Min) && (f.Max == nil || x <= *f.Max)
}

func isDistance(variable view.Variable) bool {
	return variable == "distance" || variable == "distance-to"
}

// condition puts a filter into words.
func (s *Style) condition(g *graph.Graph, f view.Filter, values *Values) string {
	subject := values.Title()
	if isDistance(f.By) {
		near, _ := g.Vertex(f.Near) // Values has found it
		way := " from "
		if f.By == "distance-to" {
			way = " to "
		}
		way += Shorten(s.Labels(near))
		if f.Is == "" && f.Min == nil && f.Max == nil {
			return "a route leads" + way
		}
		subject += way
	}
	bound := func(x *float64) string { return Shorten(strconv.FormatFloat(*x, 'f', -1, 64)) }
	switch {
	case f.Is != "":
		return subject + " is " + Shorten(f.Is)
	case f.Min == nil:
		return subject + " is at most " + bound(f.Max)
	case f.Max == nil:
		return subject + " is at least " + bound(f.Min)
	}
	return subject + " is from " + bound(f.Min) + " to " + bound(f.Max)
}
