package pages

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/samples"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/web"
)

// Home is the home page.
type Home struct {
	Site
	Store     *store.Store
	Access    guard.Access
	MaxUpload int64
}

// Page sends the page.
func (h Home) Page(c echo.Context) error { return h.sendHome(c, nil, "") }

// sendHome sends the home page, with an upload's error and any text that was pasted.
func (h Home) sendHome(c echo.Context, failure error, pasted string) error {
	page := web.HomePage{
		Site: h.site(c), Samples: samples.All(), Pasted: pasted,
		Locked: h.Access.CheckUploader(c) != nil, MaxUpload: h.MaxUpload, Deleted: c.QueryParam("deleted") != "",
	}
	status := http.StatusOK
	if failure != nil {
		status, page.Problem = problem.Explain(h.Log, failure)
	}

	page.Hero = web.Hero{Sample: page.Samples[0]}

	if guard.HasBrowserToken(c) {
		records, err := h.Store.Owned(c.Request().Context(), h.Access.BrowserToken(c))
		if err != nil {
			return err
		}
		for _, record := range records {
			page.Graphs = append(page.Graphs, listed(record))
		}
	}
	return sendPage(c, status, web.Home(page))
}

// Unlock takes the upload token from the page's form.
func (h Home) Unlock(c echo.Context) error {
	if err := h.Access.Unlock(c, strings.TrimSpace(httpio.FormValue(c, "token"))); err != nil {
		return h.sendHome(c, err, "")
	}
	return h.redirect(c, "/")
}
