package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strconv"

	"github.com/gatemap/gatemap/internal/lookup"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
)

const mostHits = 8

// named returns the view's graph with its labels.
func (d Data) named(ctx context.Context, v results.View) (s lookup.Subject, err error) {
	if s.Graph, err = d.Results.Graph(ctx, v); err != nil {
		return s, err
	}
	o, _ := pipeline.Prune(s.Graph, v.Options)
	s.Names, err = style.NewNames(s.Graph, o.Label)
	return s, err
}

// gated adds the view's gates, unless the query has gates=off so as not to wait for them.
func (d Data) gated(ctx context.Context, v results.View) (lookup.Subject, error) {
	s, err := d.named(ctx, v)
	if err != nil || v.Query.Get("gates") == "off" {
		return s, err
	}
	r, err := d.Results.Gather(ctx, v, pipeline.Gates)
	if err == nil {
		s.Gates = r.Result
	}
	return s, err
}

// measured also adds what the view's filters hide, and the measures that it uses.
func (d Data) measured(ctx context.Context, v results.View) (lookup.Subject, error) {
	s, err := d.gated(ctx, v)
	if err != nil {
		return s, err
	}
	v.Options, _ = pipeline.Prune(s.Graph, v.Options)
	if len(v.Options.Filters) > 0 {
		look, err := d.Results.Style(ctx, v)
		if err != nil {
			return s, err
		}
		s.Hidden = look.Hidden
	}
	for _, variable := range lookup.MeasuresIn(v.Options) {
		values, err := d.values(ctx, v, variable, style.Near(v.Options))
		if err != nil {
			return s, err
		} else if values != nil {
			s.Measures = append(s.Measures, lookup.Measure{Variable: variable, Values: values})
		}
	}
	return s, nil
}

// values may wait for a job, so it takes no turn.
func (d Data) values(ctx context.Context, v results.View, variable view.Variable, near string) (*style.Values, error) {
	in, err := d.Results.StyleInputs(ctx, v)
	if err != nil {
		return nil, err
	}
	if _, isAttribute := style.AttributeName(variable); isAttribute {
		values, err := in.Values(ctx, variable, "")
		return values, problem.BadRequest(err)
	}
	key := fmt.Sprintf("values %s %q %q %q", v.Record.ID, variable, near, v.Options.Length)
	return memo.Get(ctx, d.Results.Cache, key, func(ctx context.Context) (*style.Values, int, error) {
		values, err := in.Values(ctx, variable, near)
		return values, 9 * v.Record.Vertices, err
	})
}

// inTurn does work that takes time in proportion to the graph.
func inTurn[T any](ctx context.Context, d Data, work func() T) (value T, err error) {
	err = d.Results.Turns.Do(ctx, func() error {
		value = work()
		return nil
	})
	return value, err
}

func (d Data) search(ctx context.Context, v results.View) (any, error) {
	s, err := d.gated(ctx, v)
	if err != nil {
		return nil, err
	}
	key := fmt.Sprintln("index", v.Record.ID, v.Options.Label)
	index, err := memo.Get(ctx, d.Results.Cache, key, func(ctx context.Context) (*lookup.Index, int, error) {
		index, err := inTurn(ctx, d, func() *lookup.Index { return lookup.NewIndex(s.Graph, s.Names) })
		if err != nil {
			return nil, 0, err
		}
		return index, index.Bytes(), nil
	})
	if err != nil {
		return nil, err
	}
	return inTurn(ctx, d, func() []lookup.Hit { return s.Hits(index.Find(s.Graph, v.Query.Get("q"), mostHits)) })
}

func (d Data) card(ctx context.Context, v results.View) (any, error) {
	s, err := d.measured(ctx, v)
	if err != nil {
		return nil, err
	}
	vertex, err := pipeline.Vertex(s.Graph, v.Query.Get("id"))
	if err != nil {
		return nil, err
	}
	return inTurn(ctx, d, func() lookup.Card { return s.Card(vertex) })
}

func (d Data) table(ctx context.Context, v results.View) (any, error) {
	first, err := strconv.Atoi(cmp.Or(v.Query.Get("first"), "0"))
	if err != nil || first < 0 {
		return nil, problem.New(http.StatusBadRequest, "first must be a row's number, from 0, not %q", v.Query.Get("first"))
	}
	s, err := d.measured(ctx, v)
	if err != nil {
		return nil, err
	}
	table, err := inTurn(ctx, d, func() *lookup.Table { return s.NewTable(v.Options.Sort, v.Options.Rows == "gates") })
	if err != nil {
		return nil, err
	}
	key := fmt.Sprintln("rows", v.Record.ID, v.Options.DrawnQuery().Encode(), v.Options.Sort, v.Options.Rows, s.Gates != nil)
	rows, err := memo.Get(ctx, d.Results.Cache, key, func(ctx context.Context) ([]int32, int, error) {
		rows, err := inTurn(ctx, d, table.Rows)
		return rows, 4 * cap(rows), err
	})
	return table.Page(rows, first), err
}

func (d Data) choices(ctx context.Context, v results.View) (any, error) {
	var o view.Options
	if err := o.Set("color", v.Query.Get("variable")); err != nil {
		return nil, problem.New(http.StatusBadRequest, "variable must be a measure or attribute:NAME, not %q", v.Query.Get("variable"))
	}
	values, err := d.values(ctx, v, o.Color, "")
	if err != nil {
		return nil, err
	} else if values == nil {
		return nil, problem.New(http.StatusBadRequest, "%s has no values to choose from", o.Color)
	}
	g, err := d.Results.Graph(ctx, v)
	if err != nil {
		return nil, err
	}
	return inTurn(ctx, d, func() lookup.Choices { return lookup.ChoicesOf(g, o.Color, values) })
}
