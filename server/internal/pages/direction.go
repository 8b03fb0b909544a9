package pages

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
)

// Direction takes the viewer's switch, and opens the request's view on the graph with or without direction.
func (p *Uploads) Direction(c echo.Context, old store.Record) error {
	if err := p.Access.CheckUploader(c); err != nil {
		return p.sendHome(c, err, "")
	}
	token := cmp.Or(guard.OwnerToken(c, old), p.Access.BrowserToken(c))
	record, err := p.Intake.Twin(c.Request().Context(), old, httpio.FormValue(c, "directed") == "yes", token)
	if err != nil {
		return err
	}
	p.Access.Claim(c, record, token)
	query := c.QueryParams()
	if query.Get("level") != "" {
		query.Set("level", string(view.ByZoom)) // the other graph may have fewer levels
	}
	return p.redirect(c, results.Path(record.ID, query.Encode()))
}
