package results

import (
	"context"
	"fmt"
	"io"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// The formats of pictures, and their usual size in pixels.
const (
	SVG graphio.Format = "svg"
	PNG graphio.Format = "png"

	DefaultWidth, DefaultHeight = 1200, 900
)

// A Drawing says how to draw a view.
type Drawing struct {
	Format        graphio.Format
	Width, Height int
	Title         string // adds a caption if it is not empty
}

// Picture draws a view, or returns the drawing from the cache.
func (s *Service) Picture(ctx context.Context, v View, d Drawing) (*httpio.Body, error) {
	if v.Options.From != "" && v.Options.To != "" {
		// An image has no place to say that its route is missing.
		g, err := s.Graph(ctx, v)
		if err == nil {
			_, _, err = pipeline.Ends(g, v.Options.From, v.Options.To)
		}
		if err != nil {
			return nil, err
		}
	}
	sight, err := s.Sight(ctx, v)
	if err != nil {
		return nil, err
	}
	image := render.Options{View: v.Options.View, Width: d.Width, Height: d.Height, Title: d.Title, Dark: v.Query.Get("theme") == "dark"}
	mediaType, draw := httpio.SVG, render.SVG
	if d.Format == PNG {
		mediaType, draw = httpio.PNG, render.PNG
	}
	key := fmt.Sprintln("picture", v.Record.ID, v.Options.DrawnQuery().Encode(), image, d.Format)
	return s.Body(ctx, key, mediaType, func(ctx context.Context, w io.Writer) error {
		return s.Turns.Do(ctx, func() error { return draw(w, sight.Picture(sight.Window(image.Pane())), image) })
	})
}

// SendPicture answers a request with [Service.Picture].
func (s *Service) SendPicture(c echo.Context, v View, d Drawing) error {
	b, err := s.Picture(c.Request().Context(), v, d)
	if err != nil {
		return err
	}
	return b.SendFile(c)
}
