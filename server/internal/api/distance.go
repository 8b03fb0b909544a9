package api

import (
	"context"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Distance answers a distance query, as the CLI does.
func (d Data) Distance(c echo.Context, v results.View) error { return d.cached(d.distance)(c, v) }

func (d Data) distance(ctx context.Context, v results.View) (any, error) {
	found, err := d.Results.Route(ctx, v)
	if err != nil {
		return nil, err
	}
	g, err := d.Results.Graph(ctx, v)
	if err != nil {
		return nil, err
	}
	return found.Answer(g), nil
}

// route answers the viewer's query, with the true distance from a plain search of the original.
func (d Data) route(ctx context.Context, v results.View) (any, error) {
	found, err := d.Results.Route(ctx, v)
	if err != nil {
		return nil, err
	}
	r, err := d.Results.Gather(ctx, v, pipeline.OriginalLayout)
	if err != nil {
		return nil, err
	}
	g, route, none := r.Graph, found.Route, graph.Unreachable
	if route == nil {
		route = &simplify.Route{Distance: none, ToFirstGate: none, ThroughGates: none, FromLastGate: none}
	}
	s, err := d.named(ctx, v)
	if err != nil {
		return nil, err
	}
	trueDistance, otherWay := none, none
	err = d.Results.Turns.Do(ctx, func() error {
		trueDistance = g.Distances(found.From)[found.To]
		if trueDistance == none && g.Directed() {
			otherWay = g.Distances(found.To)[found.From]
		}
		return nil
	})
	inWords := func(distance int64) string {
		if distance == none {
			return ""
		}
		return words.Distance(g.Measure(), distance)
	}
	return echo.Map{
		"texts": echo.Map{
			"distance": inWords(route.Distance), "trueDistance": inWords(trueDistance), "otherWay": inWords(otherWay),
			"parts": []string{inWords(route.ToFirstGate), inWords(route.ThroughGates), inWords(route.FromLastGate)},
		},
		"distance":     inUnit(g, route.Distance),
		"trueDistance": inUnit(g, trueDistance),
		"toFirstGate":  inUnit(g, route.ToFirstGate),
		"throughGates": inUnit(g, route.ThroughGates),
		"fromLastGate": inUnit(g, route.FromLastGate),
		"gates":        httpio.OrEmpty(route.Gates),
		"path":         httpio.OrEmpty(route.Path),
		"stops":        s.Stops(route.Path, route.Gates),
		"positions":    positionsOf(r, route.Path),
		"unit":         g.Measure().Unit,
		"note":         found.Note,
	}, err
}
