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
	"github.com/gatemap/gatemap/simplify/layout"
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

// sampleMaps computes each sample's map on first use. That happens outside the
// queue and the store, so the home page has its pictures however busy or full those are.
var sampleMaps = func() map[string]func() (*atlas.Map, error) {
	all := map[string]func() (*atlas.Map, error){}
	for _, sample := range samples.All() {
		all[sample.Slug] = sync.OnceValues(func() (*atlas.Map, error) { return mapSample(context.Background(), sample) })
	}
	return all
}()

func mapSample(ctx context.Context, sample samples.Sample) (*atlas.Map, error) {
	query, err := url.ParseQuery(sample.Query)
	if err != nil {
		return nil, err
	}
	options, err := view.Parse(query)
	if err != nil {
		return nil, err
	}
	options.Length = "" // the picture is too small to show a difference
	g, err := sample.Load(ctx)
	if err != nil {
		return nil, err
	}
	r, err := pipeline.Gather(ctx, pipeline.Local(g, pipeline.Env{}), g, options, pipeline.DrawnKinds(options)...)
	if err != nil {
		return nil, err
	}
	return r.Map(ctx)
}

// hairball lays a sample out by its distances alone, and marks no gates.
func hairball(ctx context.Context, sample samples.Sample) (*atlas.Map, error) {
	g, err := sample.Load(ctx)
	if err != nil {
		return nil, err
	}
	positions, err := layout.Distances(ctx, g, layout.Options{})
	if err != nil {
		return nil, err
	}
	return atlas.New(ctx, atlas.Parts{Graph: g, Positions: positions})
}

// samplePictures are the roles in which the home page shows a sample.
var samplePictures = map[string]render.Options{
	"before":    {View: view.Original, Width: 900, Height: 600},
	"after":     {View: view.Gates, Width: 900, Height: 600, Named: true},
	"thumbnail": {View: view.Gates, Width: 480, Height: 330},
}

// Picture draws a sample for the home page.
func (s Samples) Picture(c echo.Context) error {
	role := c.QueryParam("role")
	sample, known := samples.Find(c.Param("slug"))
	image, ok := samplePictures[role]
	if !known || !ok {
		return echo.ErrNotFound
	}
	image.Bare, image.Dark = true, c.QueryParam("theme") == "dark"
	key := fmt.Sprintln("sample", sample.Slug, role, image.Dark)
	b, err := s.Results.Body(c.Request().Context(), key, httpio.SVG, func(ctx context.Context, w io.Writer) (err error) {
		var m *atlas.Map
		if role == "before" {
			m, err = hairball(ctx, sample)
		} else {
			m, err = sampleMaps[sample.Slug]()
		}
		if err != nil {
			return err
		}
		window := atlas.Window{Level: atlas.ByZoom}
		window.Width, window.Height = image.Pane()
		return render.SVG(w, m.Picture(window, nil), image)
	})
	if err != nil {
		return err
	}
	return b.SendFile(c)
}
