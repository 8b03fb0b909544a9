package pipeline

import (
	"context"

	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
)

// Picture returns what the renderer needs to draw the view, with its route if
// it names one. r must hold all three outputs.
func (r *Results) Picture(ctx context.Context, o view.Options, width, height int) (render.Picture, error) {
	p := render.Picture{
		Graph: r.Graph, Result: r.Result, Backbone: r.Backbone, Original: r.Original, Gates: r.GatePositions,
		View: o.View, Camera: o.Camera, Width: width, Height: height, Summary: Summary(r.Graph, r.Result),
	}
	if p.Backbone == nil {
		var err error
		if p.Backbone, err = r.Result.Backbone(ctx); err != nil {
			return p, err
		}
	}
	if o.From == "" || o.To == "" {
		return p, nil
	}
	from, to, err := Ends(r.Graph, o.From, o.To)
	if err != nil {
		return p, err
	}
	router, err := simplify.NewLightRouter(ctx, r.Graph, r.Result)
	if err != nil {
		return p, err
	}
	if route, ok := router.Route(from, to); ok {
		p.Route = &route
	}
	return p, nil
}
