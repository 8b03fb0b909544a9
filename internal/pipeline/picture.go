package pipeline

import (
	"context"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
)

// Picture describes the view for an image, with its route if it names one.
func (r *Results) Picture(ctx context.Context, o view.Options, image render.Options) (*picture.Picture, error) {
	parts := atlas.Parts{Graph: r.Graph, Positions: r.Original, Result: r.Result, Backbone: r.Backbone, GatePositions: r.GatePositions}
	if parts.Backbone == nil {
		var err error
		if parts.Backbone, err = r.Result.Backbone(ctx); err != nil {
			return nil, err
		}
	}
	m, err := atlas.New(ctx, parts)
	if err != nil {
		return nil, err
	}
	w := atlas.Window{Camera: (*picture.Camera)(o.Camera)}
	w.Width, w.Height = image.Pane()
	if o.From != "" && o.To != "" {
		from, to, err := Ends(r.Graph, o.From, o.To)
		if err != nil {
			return nil, err
		}
		router, err := simplify.NewLightRouter(ctx, r.Graph, r.Result)
		if err != nil {
			return nil, err
		}
		if route, ok := router.Route(from, to); ok {
			w.Route = &route
		}
	}
	return m.Picture(w, nil), nil
}
