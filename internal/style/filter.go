package style

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/view"
)

// filter hides each vertex that fails any of the filters.
func (s *Style) filter(ctx context.Context, in Inputs, filters []view.Filter) error {
	var conditions []string
	for _, f := range filters {
		// A filter has no effect until it has a condition. A distance without bounds still hides what cannot be reached.
		if f.Is == "" && f.Min == nil && f.Max == nil && f.By != "distance" {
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
		subject := values.Title()
		if f.By == "distance" {
			source, _ := in.Graph.Vertex(f.Near) // Values has found it
			subject = "distance from " + Shorten(s.Labels(source))
		}
		conditions = append(conditions, subject+" is "+describe(f))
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

func describe(f view.Filter) string {
	bound := func(x *float64) string { return Shorten(strconv.FormatFloat(*x, 'f', -1, 64)) }
	switch {
	case f.Is != "":
		return Shorten(f.Is)
	case f.Min != nil && f.Max != nil:
		return fmt.Sprintf("from %s to %s", bound(f.Min), bound(f.Max))
	case f.Min != nil:
		return "at least " + bound(f.Min)
	case f.Max != nil:
		return "at most " + bound(f.Max)
	}
	return "finite"
}
