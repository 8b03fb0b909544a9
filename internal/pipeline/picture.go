package pipeline

import (
	"context"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/geo"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// OnMap reports whether a view is drawn from the levels. A level that is thinned
// has other links, so it is drawn as the gates of a fixed epsilon are.
func OnMap(o view.Options) bool { return o.Level != "" && NewTask(Gates, o).Stretch == 1 }

// DrawnKinds returns the tasks that a view's pictures need, apart from [StyleKinds].
func DrawnKinds(o view.Options) []Kind {
	if OnMap(o) {
		return []Kind{Levels, OriginalLayout, Regions}
	}
	return []Kind{Gates, OriginalLayout, GateLayout}
}

// Map indexes r for pictures. r must hold a view's [DrawnKinds], of which the gates'
// layout may be left out if only the original is drawn.
func (r *Results) Map(ctx context.Context) (_ *atlas.Map, err error) {
	parts := atlas.Parts{Graph: r.Graph, Positions: r.Original, Regions: r.Regions}
	if r.Layout == view.File || r.Layout == view.Mercator {
		parts.Place = geo.NewPlace(r.Graph, r.Original, r.Layout == view.Mercator)
	}
	if r.Regions != nil {
		parts.Levels = r.Hierarchy
		return atlas.New(ctx, parts)
	}
	parts.Result, parts.GatePositions, parts.Backbone = r.Result, r.GatePositions, r.Backbone
	if parts.Backbone == nil {
		if parts.Backbone, err = r.Result.Backbone(ctx); err != nil {
			return nil, err
		}
	}
	return atlas.New(ctx, parts)
}

// Window returns what a view of g asks to see in a pane of the given size. It
// skips ids that g lacks, and leaves the route to the caller.
func Window(g *graph.Graph, o view.Options, width, height int) atlas.Window {
	w := atlas.Window{Width: width, Height: height, Level: atlas.ByZoom, OnlyRoute: o.OnlyRoute, NoLabels: !o.Labels, NoRegions: !o.Regions}
	if o.Camera != nil {
		w.Camera = new(picture.Camera(*o.Camera))
	}
	if o.Level != "" && o.Level != view.ByZoom {
		w.Level = o.Level.Number()
	}
	kept := []string{o.Select}
	for _, pin := range o.Pins {
		kept = append(kept, pin.ID)
	}
	if o.From == "" || o.To == "" {
		kept = append(kept, o.From, o.To) // half a route
	}
	w.Keep, w.Open = vertices(g, kept), vertices(g, o.Open)
	return w
}

func vertices(g *graph.Graph, ids []string) (found []int32) {
	for _, id := range ids {
		if v, err := Vertex(g, id); err == nil && id != "" {
			found = append(found, v)
		}
	}
	return found
}
