package pages

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/ingest"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/web"
)

// Attributes adds a vertex table to a stored graph. The result is another graph,
// since a link never changes its picture, so anyone who may upload may do it.
// The request's query is the view to open the new graph with.
func (p *Uploads) Attributes(c echo.Context, old store.Record) error {
	if err := p.Access.CheckUploader(c); err != nil {
		return p.sendHome(c, err, "")
	}
	ctx, query := c.Request().Context(), c.QueryParams().Encode()
	g, err := p.Store.Graph(ctx, old.ID)
	if err != nil {
		return err
	}
	page, status := web.AttributesPage{Site: p.site(c), Graph: listed(old), Query: query}, http.StatusOK
	if !httpio.IsRead(c.Request()) {
		err := p.Intake.Receive(c, func(u ingest.Upload) error {
			record, err := p.Intake.AddVertexTable(ctx, old, u, p.Access.BrowserToken(c))
			if err != nil {
				return err
			}
			return p.redirect(c, results.Path(record.ID, query))
		})
		if err == nil {
			return nil
		}
		status, page.Problem = problem.Explain(p.Log, err)
	}
	for v := range int32(min(2, g.NumVertices())) {
		page.SomeIDs = append(page.SomeIDs, style.Shorten(g.ID(v)))
	}
	return sendPage(c, status, web.Attributes(page))
}
