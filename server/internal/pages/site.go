// Package pages serves HTML, and the pictures and static files that it refers to.
package pages

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"log/slog"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/web"
)

// A Site holds what every page needs.
type Site struct {
	Address guard.Address
	Assets  *Assets
	Log     *slog.Logger
	// TileURL and TileCredit are empty unless the operator has named a tile server.
	TileURL, TileCredit string
}

func (s Site) site(c echo.Context) web.Site {
	return web.Site{
		Origin:    s.Address.Origin(c.Request().Host),
		Base:      s.Address.Base,
		Assets:    s.Address.Base + "/static/" + s.Assets.version,
		HasBundle: s.Assets.hasBundle,
	}
}

// InlineScriptSource is the entry of a content security policy that allows [web.InlineScript] and no other inline script.
func InlineScriptSource() string {
	sum := sha256.Sum256([]byte(web.InlineScript))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func sendPage(c echo.Context, status int, page templ.Component) error {
	var html bytes.Buffer
	if err := page.Render(c.Request().Context(), &html); err != nil {
		return err
	}
	// Unlike no-store, this lets Back return to the page as it was left.
	c.Response().Header().Set("Cache-Control", httpio.Revalidate)
	return c.HTMLBlob(status, html.Bytes())
}

func (s Site) redirect(c echo.Context, path string) error {
	return c.Redirect(http.StatusSeeOther, s.Address.Base+path)
}

// Problem sends the page for an error, with the status and message from [problem.Explain].
func (s Site) Problem(c echo.Context, err error, status int, message string) error {
	page := web.ProblemPage{Site: s.site(c), Status: status, Message: message, GraphMissing: errors.Is(err, store.ErrNotFound)}
	return sendPage(c, status, web.Problem(page))
}
