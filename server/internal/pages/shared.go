package pages

import (
	"context"
	"encoding/json"
	"io"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/web"
)

// A finished viewer page is rendered and compressed once for all who follow a
// link. That takes several times longer than serving their sockets.

// sharedKey names everything that a finished page depends on, before its picture is filled in.
func sharedKey(c echo.Context, page web.ViewerPage) string {
	text, _ := json.Marshal(page) // it holds nothing that cannot be encoded
	return "page " + c.QueryString() + " " + string(text)
}

// sendShared sends the page under key, if there is one.
func (p Viewer) sendShared(c echo.Context, key string) (sent bool, err error) {
	body := p.Results.FindBody(key)
	if body == nil {
		return false, nil
	}
	return true, body.Send(c, httpio.Revalidate)
}

// share sends a finished page, and keeps it under key.
func (p Viewer) share(c echo.Context, key string, page web.ViewerPage) error {
	body, err := p.Results.Body(c.Request().Context(), key, echo.MIMETextHTMLCharsetUTF8, func(ctx context.Context, w io.Writer) error {
		return web.Viewer(page).Render(ctx, w)
	})
	if err != nil {
		return err
	}
	return body.Send(c, httpio.Revalidate)
}
