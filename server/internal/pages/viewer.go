package pages

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/web"
)

// EmbedRoute is the viewer's form for other sites' frames.
const EmbedRoute = "/g/:id/embed"

// Viewer is the page that shows a graph, and the pictures that stand in for its script.
type Viewer struct {
	Site
	Results *results.Service
}

// Page sends the viewer or its embeddable form. A view that is wrong or
// fails still gets the page, whose controls can put it right.
func (p Viewer) Page(c echo.Context, record store.Record) error {
	ctx := c.Request().Context()
	v, viewErr := p.open(ctx, record, c.QueryString())
	if refused, ok := errors.AsType[*problem.Refusal](viewErr); ok && refused.Status == http.StatusNotFound {
		return viewErr
	}
	page := web.ViewerPage{Site: p.site(c)}
	var err error
	if page.Boot, err = p.boot(c, v); err != nil {
		return err
	}
	key := sharedKey(c, page)
	if sent, err := p.sendShared(c, key); sent {
		return err
	}
	page.CanReread = page.Boot.Owner && record.HasSources
	v.Patience = 250 * time.Millisecond
	// A browser's socket keeps the job alive, and cancels it when the view changes.
	// A browser without scripts keeps it alive by requesting Still.Source.
	if p.Assets.hasBundle && c.Request().Header.Get("Sec-Fetch-Mode") == "navigate" {
		v.Patience = results.NoWait
	}
	if viewErr == nil {
		page.Still, viewErr = p.still(ctx, v, p.Address.Base+results.Path(record.ID+"/picture.svg", c.QueryString()))
	}

	status := http.StatusOK
	if viewErr != nil {
		var message string
		status, message = problem.Explain(p.Log, viewErr)
		page.Still = web.Still{State: "error", Message: web.Sentence(message)}
	}
	page.Preview = preview(page, c.QueryString())
	if page.Still.State == "ready" {
		return p.share(c, key, page)
	}
	return sendPage(c, status, web.Viewer(page))
}

func (p Viewer) boot(c echo.Context, v results.View) (web.Boot, error) {
	r, site := v.Record, p.site(c)
	t, err := p.traits(c.Request().Context(), r)
	boot := t.boot
	boot.ID, boot.Name, boot.Credit, boot.Notices = r.ID, r.Name, cmp.Or(r.Credit, boot.Credit), r.Notices
	boot.Base, boot.Origin, boot.Query = site.Base, site.Origin, v.Query.Encode()
	boot.Vertices, boot.Edges, boot.Components = r.Vertices, r.Edges, r.Components
	boot.MaxEpsilon, boot.DefaultEffort, boot.MaxEffort = p.Results.Limits.Epsilon, simplify.DefaultEffort, simplify.MaxEffort
	boot.TileURL, boot.TileCredit = p.TileURL, p.TileCredit
	boot.Owner, boot.Embed = guard.OwnerToken(c, r) != "", c.Path() == EmbedRoute
	return boot, err
}

// inlineMarks is the most vertices and edges to draw into a page that a script will probably take over.
const inlineMarks = 25_000

var stillDrawing = results.Drawing{Format: results.SVG, Width: results.DefaultWidth, Height: results.DefaultHeight}

// still draws the view for a browser that runs no script. source is the address of the same picture.
func (p Viewer) still(ctx context.Context, v results.View, source string) (web.Still, error) {
	sight, err := p.Results.Sight(ctx, v)
	if progress, ok := errors.AsType[*problem.Pending](err); ok {
		return web.Still{State: "loading", Message: progress.Stage + "…", Fraction: progress.Fraction, Source: source}, nil
	} else if err != nil {
		return web.Still{}, err
	}
	key := fmt.Sprintln("still", v.Record.ID, v.Options.DrawnQuery().Encode())
	still, err := memo.Get(ctx, p.Results.Cache, key, func(ctx context.Context) (still web.Still, size int, err error) {
		err = p.Results.Turns.Do(ctx, func() error {
			still = describe(sight, v.Options.View)
			return nil
		})
		return still, 1 << 10, err
	})
	if err != nil {
		return web.Still{}, err
	}
	still.Source = source
	// A map draws few marks, but its dust grows with the graph.
	if p.Assets.hasBundle && (still.Nodes+still.Links > inlineMarks || v.Record.Vertices > inlineMarks/2) {
		return still, nil
	}
	svg, err := p.Results.Picture(ctx, v, stillDrawing)
	if err != nil {
		return web.Still{}, err
	}
	still.SVG = string(svg.Plain)
	return still, nil
}

// describe says what the server's picture of a view holds.
func describe(sight *results.Sight, shown string) web.Still {
	drawn := sight.Picture(sight.Window(render.Options{View: shown, Width: stillDrawing.Width, Height: stillDrawing.Height}.Pane()))
	still := web.Still{State: "ready", Message: drawn.Summary, Detail: drawn.Detail}
	for _, text := range sight.Problems {
		still.Detail += " " + web.Sentence(text)
	}
	for side, count := range drawn.Counts {
		if shown == view.Both || (side == picture.Gates) == (shown == view.Gates) {
			still.Nodes, still.Links = still.Nodes+count.Nodes, still.Links+count.Links
		}
	}
	if drawn.Level >= 0 {
		still.Level, still.Levels = drawn.Level, len(sight.Hierarchy.Levels)
	}
	return still
}

func preview(page web.ViewerPage, query string) *web.Preview {
	id, description := page.Boot.ID, page.Still.Message
	if page.Still.State != "ready" {
		description = fmt.Sprintf("A graph of %s and %s, as a small map with the same distances.",
			words.Count(page.Boot.Vertices, "vertex", "vertices"), words.Count(page.Boot.Edges, "edge", "edges"))
	}
	return &web.Preview{
		Description: description,
		URL:         page.Site.Link(results.Path(id, query)),
		Image:       page.Site.Link(results.Path(id+"/preview.png", query)),
	}
}

// Still is for a page whose picture is too large to go inside it.
func (p Viewer) Still(c echo.Context, record store.Record) error {
	v, err := p.open(c.Request().Context(), record, c.QueryString())
	if err != nil {
		return err
	}
	return p.Results.SendPicture(c, v, stillDrawing)
}

// Preview is for chat tools. They ask once, so it waits about as long as they do.
func (p Viewer) Preview(c echo.Context, record store.Record) error {
	v, err := p.open(c.Request().Context(), record, c.QueryString())
	if err != nil {
		return err
	}
	v.Patience = 8 * time.Second
	return p.Results.SendPicture(c, v, results.Drawing{Format: results.PNG, Width: web.PreviewWidth, Height: web.PreviewHeight, Title: record.Name})
}
