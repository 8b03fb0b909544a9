package api

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Distance answers a distance query, as the CLI does.
func (d Data) Distance(c echo.Context, v results.View) error { return d.cached(d.distance)(c, v) }

func (d Data) distance(ctx context.Context, v results.View) (any, error) {
	return d.withRouter(ctx, v, []pipeline.Kind{pipeline.Gates}, func(r *pipeline.Results, router *simplify.Router, from, to int32) any {
		return pipeline.Ask(r.Graph, router, from, to)
	})
}

// route answers the viewer's query, with the true distance from a plain search of the original.
func (d Data) route(ctx context.Context, v results.View) (any, error) {
	kinds := []pipeline.Kind{pipeline.Gates, pipeline.OriginalLayout}
	return d.withRouter(ctx, v, kinds, func(r *pipeline.Results, router *simplify.Router, from, to int32) any {
		g := r.Graph
		route, connected := router.Route(from, to)
		if !connected {
			none := graph.Unreachable
			route = simplify.Route{Distance: none, ToFirstGate: none, ThroughGates: none, FromLastGate: none}
		}
		return echo.Map{
			"distance":     inUnit(g, route.Distance),
			"trueDistance": inUnit(g, g.Distances(from)[to]),
			"toFirstGate":  inUnit(g, route.ToFirstGate),
			"throughGates": inUnit(g, route.ThroughGates),
			"fromLastGate": inUnit(g, route.FromLastGate),
			"gates":        httpio.OrEmpty(route.Gates),
			"path":         httpio.OrEmpty(route.Path),
			"positions":    positionsOf(r, route.Path),
			"unit":         g.Measure().Unit,
		}
	})
}

// withRouter checks a view's two ends before it starts any work, then calls search in its turn.
func (d Data) withRouter(ctx context.Context, v results.View, kinds []pipeline.Kind,
	search func(r *pipeline.Results, router *simplify.Router, from, to int32) any,
) (value any, err error) {
	if v.Options.From == "" || v.Options.To == "" {
		return nil, problem.New(http.StatusBadRequest, "give the ids of two vertices, as from and to")
	}
	g, err := d.Results.Graph(ctx, v)
	if err != nil {
		return nil, err
	}
	from, to, err := pipeline.Ends(g, v.Options.From, v.Options.To)
	if err != nil {
		return nil, err
	}
	r, err := d.Results.Gather(ctx, v, kinds...)
	if err != nil {
		return nil, err
	}
	err = d.Results.Turns.Do(ctx, func() error {
		router, err := d.Results.Router(ctx, v, r)
		if err == nil {
			value = search(r, router, from, to)
		}
		return err
	})
	return value, err
}
