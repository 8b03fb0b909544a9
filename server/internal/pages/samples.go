package pages

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/internal/samples"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
)

// Samples serves the built-in graphs.
type Samples struct {
	Site
	Results *results.Service
}

// Open stores a sample the first time that anyone opens it. From then on it is a graph like any other, with no owner.
func (s Samples) Open(c echo.Context) error {
	sample, ok := samples.Find(c.Param("slug"))
	if !ok {
		return echo.ErrNotFound
	}
	ctx, id := c.Request().Context(), "sample-"+sample.Slug
	_, err := s.Results.Store.Record(ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		n := store.NewGraph{ID: id, Name: sample.Title, Credit: sample.Credit}
		if n.Graph, err = sample.Load(ctx); err == nil {
			_, _, err = s.Results.Store.Add(ctx, n)
		}
	}
	if err != nil {
		return err
	}
	return s.redirect(c, results.Path(id, sample.Query))
}

// sampleResults computes each sample's view on first use. That happens outside
// the queue and the store, so the home page has its pictures however busy or full those are.
var sampleResults = func() map[string]func() (*pipeline.Results, error) {
	all := map[string]func() (*pipeline.Results, error){}
	for _, sample := range samples.All() {
		all[sample.Slug] = sync.OnceValues(func() (*pipeline.Results, error) { return computeSample(sample) })
	}
	return all
}()

func computeSample(sample samples.Sample) (*pipeline.Results, error) {
	ctx := context.Background()
	query, err := url.ParseQuery(sample.Query)
	if err != nil {
		return nil, err
	}
	options, err := view.Parse(query)
	if err != nil {
		return nil, err
	}
	options.Length = "" // hops need fewer gates, which suits a small picture
	g, err := sample.Load(ctx)
	if err != nil {
		return nil, err
	}
	return pipeline.Gather(ctx, pipeline.Local(g, pipeline.Env{}), g, options, results.DrawnKinds...)
}

// samplePictures are the roles in which the home page shows a sample.
var samplePictures = map[string]render.Options{
	"before":    {View: view.Original, Width: 900, Height: 600},
	"after":     {View: view.Gates, Width: 900, Height: 600},
	"thumbnail": {View: view.Original, Width: 480, Height: 330},
}

// Picture draws a sample for the home page.
func (s Samples) Picture(c echo.Context) error {
	slug, role := c.Param("slug"), c.QueryParam("role")
	compute := sampleResults[slug]
	p, ok := samplePictures[role]
	if !ok || compute == nil {
		return echo.ErrNotFound
	}
	p.Bare, p.Dark = true, c.QueryParam("theme") == "dark"
	b, err := s.Results.Body(c.Request().Context(), fmt.Sprintln("sample", slug, role, p.Dark), httpio.SVG, func(ctx context.Context, w io.Writer) error {
		r, err := compute()
		if err != nil {
			return err
		}
		parts := atlas.Parts{Graph: r.Graph, Positions: r.Original}
		if role != "before" {
			parts.Result, parts.Backbone, parts.GatePositions = r.Result, r.Backbone, r.GatePositions
		}
		m, err := atlas.New(ctx, parts)
		if err != nil {
			return err
		}
		return render.SVG(w, m.Picture(atlas.Window{}, nil), p)
	})
	if err != nil {
		return err
	}
	return b.SendFile(c)
}
