package api

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Data answers questions about a view in JSON.
type Data struct{ Results *results.Service }

// Routes returns the handlers under /g/{id}/data/, which docs/protocol.md describes.
func (d Data) Routes() map[string]func(echo.Context, results.View) error {
	return map[string]func(echo.Context, results.View) error{
		"vertices":      d.cached(d.ofGraph(vertexNames)),
		"vertex":        d.cached(d.ofGraph(vertexDetails)),
		"column":        d.cached(d.ofGraph(columnValues)),
		"measure":       d.cached(d.ofGraph(measureValues)),
		"territory":     d.cached(d.territory),
		"search":        d.cached(d.search),
		"card":          d.cached(d.card),
		"table":         d.cached(d.table),
		"choices":       d.cached(d.choices),
		"place":         d.cached(d.place),
		"pictures":      d.pictures,
		"route":         d.cached(d.route),
		"communities":   d.cached(d.report(pipeline.Communities)),
		"distributions": d.cached(d.report(pipeline.Distributions)),
		"curve":         d.cached(d.report(pipeline.Curve)),
		"verify":        d.cached(d.report(pipeline.Verification)),
	}
}

// An answer computes the JSON for a view. It depends on nothing else, so its result is cached.
type answer func(context.Context, results.View) (any, error)

func (d Data) cached(work answer) func(echo.Context, results.View) error {
	return func(c echo.Context, v results.View) error {
		key := c.Path() + " " + v.Record.ID + " " + v.Query.Encode()
		b, err := d.Results.Body(c.Request().Context(), key, httpio.JSON, func(ctx context.Context, w io.Writer) error {
			value, err := work(ctx, v)
			if err != nil {
				return err
			}
			return json.NewEncoder(w).Encode(value)
		})
		if err != nil {
			return err
		}
		return b.Send(c, httpio.Revalidate)
	}
}

// ofGraph is for an answer that needs no job.
func (d Data) ofGraph(work func(*graph.Graph, results.View) (any, error)) answer {
	return func(ctx context.Context, v results.View) (value any, err error) {
		g, err := d.Results.Graph(ctx, v)
		if err != nil {
			return nil, err
		}
		err = d.Results.Turns.Do(ctx, func() error {
			value, err = work(g, v)
			return err
		})
		return value, err
	}
}

// report is for an answer that a job writes.
func (d Data) report(kind pipeline.Kind) answer {
	return func(ctx context.Context, v results.View) (any, error) {
		r, err := d.Results.Gather(ctx, v, kind)
		if err != nil {
			return nil, err
		}
		return r.Report, nil
	}
}

// Levels describes the graph's levels, as the CLI does.
func (d Data) Levels(c echo.Context, v results.View) error {
	return d.cached(func(ctx context.Context, v results.View) (any, error) {
		r, err := d.Results.Gather(ctx, v, pipeline.Levels)
		if err != nil {
			return nil, err
		}
		return r.LevelRows(), nil
	})(c, v)
}

// vertexParam reads a parameter that holds a vertex's number.
func vertexParam(v results.View, name string) (int32, error) {
	text := v.Query.Get(name)
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n >= v.Record.Vertices {
		return 0, problem.New(http.StatusBadRequest, "%s must be a vertex's number, from 0 to %d, not %q", name, v.Record.Vertices-1, text)
	}
	return int32(n), nil
}

func (d Data) territory(ctx context.Context, v results.View) (any, error) {
	gate, err := vertexParam(v, "gate")
	if err != nil {
		return nil, err
	}
	r, err := d.Results.Gather(ctx, v, pipeline.Gates, pipeline.OriginalLayout)
	if err != nil {
		return nil, err
	}
	vertices, edges := []int32{}, []int32{}
	for i, nearest := range r.Territory {
		if nearest != gate {
			continue
		}
		u := int32(i)
		vertices = append(vertices, u)
		for _, w := range r.Graph.Neighbors(u) {
			if u < w || r.Territory[w] != gate {
				edges = append(edges, u, w)
			}
		}
	}
	return echo.Map{"vertices": vertices, "positions": positionsOf(r, vertices), "edges": edges}, nil
}

func positionsOf(r *pipeline.Results, vertices []int32) []float32 {
	positions := make([]float32, 0, 2*len(vertices))
	for _, v := range vertices {
		positions = append(positions, r.Original[2*v:2*v+2]...)
	}
	return positions
}

// savedViewBytes bounds a saved view, which anyone with the link can store.
const savedViewBytes = 256 << 10

// SaveView stores a view whose address is too long to share, and returns its code.
func (d Data) SaveView(c echo.Context, record store.Record) error {
	var request struct {
		Query string `json:"query"`
	}
	if err := httpio.ReadJSON(c, savedViewBytes, &request); err != nil {
		return err
	}
	v, err := d.Results.Open(c.Request().Context(), record, request.Query)
	if err != nil {
		return err
	}
	code, err := d.Results.Store.SaveView(c.Request().Context(), record.ID, view.Known(v.Query).Encode(), guard.IsOwner(c, record))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, echo.Map{"code": code})
}
