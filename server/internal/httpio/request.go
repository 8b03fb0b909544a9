package httpio

import (
	"encoding/json"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/problem"
)

// ReadJSON decodes a request's body of at most the given size.
func ReadJSON(c echo.Context, most int64, into any) error {
	decoder := json.NewDecoder(http.MaxBytesReader(c.Response(), c.Request().Body, most))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if problem.Is[*http.MaxBytesError](err) {
		return problem.New(http.StatusRequestEntityTooLarge, "the request's body is longer than %d bytes", most)
	} else if err != nil {
		return problem.New(http.StatusBadRequest, "the request's body is not the JSON expected: %v", err)
	}
	return nil
}

// FormValue reads a field of a small form, from the body or else the address.
// Unlike [http.Request.FormValue], it never reads a multipart body, which may be huge.
func FormValue(c echo.Context, name string) string {
	c.Request().ParseForm() // keeps every pair that parses
	return c.Request().Form.Get(name)
}

// IsRead reports whether a request is a GET or a HEAD.
func IsRead(r *http.Request) bool { return r.Method == http.MethodGet || r.Method == http.MethodHead }

// AcceptsHTML reports whether a browser is following a link.
func AcceptsHTML(r *http.Request) bool { return strings.Contains(r.Header.Get("Accept"), "text/html") }
