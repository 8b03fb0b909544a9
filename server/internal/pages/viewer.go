package pages

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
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
	v, viewErr := p.Results.Open(ctx, record, c.QueryString())
	if refused, ok := errors.AsType[*problem.Refusal](viewErr); ok && refused.Status == http.StatusNotFound {
		return viewErr
	}
	page := web.ViewerPage{Site: p.site(c)}
	var err error
	if page.Boot, err = p.boot(c, v); err != nil {
		return err
	}
	v.Patience = 250 * time.Millisecond
	// A browser's socket keeps the job alive, and cancels it when the view changes.
	// A browser without scripts keeps it alive by requesting Still.Source.
	if p.Assets.hasBundle && c.Request().Header.Get("Sec-Fetch-Mode") == "navigate" {
		v.Patience = results.NoWait
	}
	if viewErr == nil {
		page.Still, viewErr = p.still(ctx, v)
	}

	status := http.StatusOK
	if viewErr != nil {
		var message string
		status, message = problem.Explain(p.Log, viewErr)
		page.Still = web.Still{State: "error", Message: web.Sentence(message)}
	}
	page.Preview = preview(page, c.QueryString())
	return sendPage(c, status, web.Viewer(page))
}

func (p Viewer) boot(c echo.Context, v results.View) (web.Boot, error) {
	r, site := v.Record, p.site(c)
	boot, err := memo.Get(c.Request().Context(), p.Results.Cache, "boot "+r.ID, func(ctx context.Context) (web.Boot, int, error) {
		g, err := p.Results.Store.Graph(ctx, r.ID)
		if err != nil {
			return web.Boot{}, 0, err
		}
		boot := web.Boot{HasCoordinates: g.Coordinates() != nil, LengthSources: g.LengthSources()}
		for _, column := range g.VertexColumns() {
			boot.Columns = append(boot.Columns, web.BootColumn{Name: column.Name, Kind: column.Kind.String()})
		}
		return boot, 1<<10 + 64*(len(boot.Columns)+len(boot.LengthSources)), nil
	})
	boot.ID, boot.Name, boot.Credit, boot.Notices = r.ID, r.Name, r.Credit, r.Notices
	boot.Base, boot.Origin, boot.Query = site.Base, site.Origin, v.Query.Encode()
	boot.Vertices, boot.Edges, boot.Components, boot.Large = r.Vertices, r.Edges, r.Components, p.Results.Large(r)
	boot.MaxEpsilon, boot.DefaultEffort, boot.MaxEffort = p.Results.Limits.Epsilon, simplify.DefaultEffort, simplify.MaxEffort
	boot.Owner, boot.Embed = guard.OwnerToken(c, r) != "", c.Path() == EmbedRoute
	return boot, err
}

// inlineMarks is the most vertices and edges to draw into a page that a script will probably take over.
const inlineMarks = 25_000

// still draws the view for a browser that runs no script.
func (p Viewer) still(ctx context.Context, v results.View) (web.Still, error) {
	source := p.Address.Base + results.Path(v.Record.ID+"/picture.svg", v.Options.DrawnQuery().Encode())
	r, err := p.Results.Gather(ctx, v, results.DrawnKinds...)
	if progress, ok := errors.AsType[*problem.Pending](err); ok {
		return web.Still{State: "loading", Message: progress.Stage + "…", Fraction: progress.Fraction, Source: source}, nil
	} else if err != nil {
		return web.Still{}, err
	}
	still := web.Still{State: "ready", Message: pipeline.Summary(r.Graph, r.Result)}
	if v.Options.View != view.Original {
		still.Nodes, still.Links = len(r.Gates), len(r.Links)
	}
	if v.Options.View != view.Gates {
		still.Nodes, still.Links = still.Nodes+v.Record.Vertices, still.Links+v.Record.Edges
	}

	if p.Assets.hasBundle && still.Nodes+still.Links > inlineMarks {
		still.Source = source
		return still, nil
	}
	svg, err := p.Results.Picture(ctx, v, results.Drawing{Format: results.SVG, Width: results.DefaultWidth, Height: results.DefaultHeight})
	if err != nil {
		return web.Still{}, err
	}
	still.SVG = string(svg.Plain)
	return still, nil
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
func (p Viewer) Still(c echo.Context, v results.View) error {
	return p.Results.SendPicture(c, v, results.Drawing{Format: results.SVG, Width: results.DefaultWidth, Height: results.DefaultHeight})
}

// Preview is for chat tools. They ask once, so it waits about as long as they do.
func (p Viewer) Preview(c echo.Context, v results.View) error {
	v.Patience = 8 * time.Second
	return p.Results.SendPicture(c, v, results.Drawing{Format: results.PNG, Width: web.PreviewWidth, Height: web.PreviewHeight, Title: v.Record.Name})
}
