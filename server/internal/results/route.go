package results

import (
	"context"
	"fmt"
	"net/http"
	"strconv"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/simplify"
)

// Route finds the route between a view's two ends, which it checks before it starts any job.
func (s *Service) Route(ctx context.Context, v View) (pipeline.Found, error) {
	var none pipeline.Found
	if v.Options.From == "" || v.Options.To == "" {
		return none, problem.New(http.StatusBadRequest, "give the ids of two vertices, as from and to")
	}
	g, err := s.Graph(ctx, v)
	if err != nil {
		return none, err
	}
	from, to, err := pipeline.Ends(g, v.Options.From, v.Options.To)
	if err != nil {
		return none, err
	}
	if v, err = s.forRoutes(ctx, v); err != nil {
		return none, err
	}
	r, err := s.Gather(ctx, v, pipeline.Gates)
	if err != nil {
		return none, err
	}
	return memo.Get(ctx, s.Cache, v.Key(fmt.Sprint("route ", from, to), pipeline.Gates), func(ctx context.Context) (found pipeline.Found, size int, err error) {
		err = s.Turns.Do(ctx, func() error {
			router, err := s.router(ctx, v, r)
			if err == nil {
				found = r.Find(router, from, to)
			}
			return err
		})
		if found.Route != nil {
			size = 8 * len(found.Route.Path)
		}
		return found, size, err
	})
}

// forRoutes returns the view whose gates v's routes go through. On the map that
// is the last level, which is exact, so a route does not change with the zoom.
func (s *Service) forRoutes(ctx context.Context, v View) (View, error) {
	if v.Options.Level != view.ByZoom {
		return v, nil
	}
	r, err := s.Gather(ctx, v, pipeline.Levels)
	if err == nil {
		v.Options.Level, v.Options.Stretch = view.Level(strconv.Itoa(len(r.Hierarchy.Levels)-1)), 1
	}
	return v, err
}

func (s *Service) router(ctx context.Context, v View, r *pipeline.Results) (*simplify.Router, error) {
	return memo.Get(ctx, s.Heavy, v.Key("router", pipeline.Gates), func(ctx context.Context) (*simplify.Router, int, error) {
		router, err := simplify.NewLightRouter(ctx, r.Graph, r.Result)
		return router, graphBytes(r.Graph) + 48*len(r.Links), err
	})
}
