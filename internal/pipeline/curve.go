package pipeline

import (
	"context"

	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A CurveReport is the output of a [Curve] task.
type CurveReport struct {
	Points []CurvePoint `json:"points"`
}

// A CurvePoint is a [simplify.CurvePoint] with the viewer's field names.
type CurvePoint struct {
	Epsilon    int `json:"epsilon"`
	Gates      int `json:"gates"`
	Links      int `json:"links"`
	LowerBound int `json:"lowerBound"`
}

func curve(ctx context.Context, g *graph.Graph, t Task, env Env) (CurveReport, error) {
	points, err := simplify.Curve(ctx, g, nil, env.Options(t.options()))
	report := CurveReport{Points: []CurvePoint{}}
	for _, p := range points {
		report.Points = append(report.Points, CurvePoint{p.Epsilon, p.Gates, p.Links, p.LowerBound})
	}
	return report, err
}
