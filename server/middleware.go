package server

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/pages"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// admit refuses a request for another host, from another site's page, or past the client's allowance.
func (s *server) admit(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		if c.Path() == healthRoute {
			return next(c) // a load balancer may send any Host
		}
		if !s.address.Answers(r.Host) {
			return c.String(http.StatusForbidden,
				fmt.Sprintf("This gatemap server does not answer to the name %q. Its operator can allow that with --base-url.\n", r.Host))
		}
		if (!httpio.IsRead(r) || c.Path() == socketRoute) && !s.address.SameOrigin(r) {
			return problem.New(http.StatusForbidden, "this request came from another site's page; if a proxy stands in front of the server, set --base-url")
		}
		if c.Path() != assetRoute {
			if err := s.rate.Check(c.RealIP()); err != nil {
				return err
			}
		}
		return next(c)
	}
}

// pagePolicy lets pages load nothing from another host, but for images from tileOrigin, which may be empty.
func pagePolicy(tileOrigin string) string {
	return "default-src 'none'; script-src 'self' " + pages.InlineScriptSource() + "; style-src 'self'; " +
		strings.TrimSpace("img-src 'self' blob: data: "+tileOrigin) + "; connect-src 'self'; worker-src 'self'; form-action 'self'; base-uri 'none'"
}

func (s *server) secureHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		h := c.Response().Header()
		h.Set("X-Content-Type-Options", "nosniff")
		// A graph's id is in the path. With no-referrer, forms would lose their Origin too.
		h.Set("Referrer-Policy", "strict-origin")
		h.Set("Cache-Control", "no-store")
		if c.Param("id") != "" {
			h.Set("X-Robots-Tag", "noindex")
		}
		if c.Path() == pages.EmbedRoute {
			h.Set("Content-Security-Policy", s.policy)
		} else {
			h.Set("Content-Security-Policy", s.policy+"; frame-ancestors 'none'")
			h.Set("X-Frame-Options", "DENY")
		}
		return next(c)
	}
}

func recoverPanics(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		return problem.Safely(func() error { return next(c) })
	}
}

// reportError answers a program in JSON and a person with a page.
func (s *server) reportError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	status, message := problem.Explain(s.log, err)
	h := c.Response().Header()
	h.Del("Content-Type") // of a download that could not start
	h.Del("Content-Disposition")
	switch status {
	case http.StatusAccepted:
		h.Set("Retry-After", "1")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		h.Set("Retry-After", "10")
	case http.StatusUnauthorized:
		h.Set("WWW-Authenticate", "Bearer")
	}

	// A failure to write means that the client has gone.
	if wantsPage(c) {
		s.site.Problem(c, err, status, message)
	} else if progress, ok := errors.AsType[*problem.Pending](err); ok {
		c.JSON(status, progress)
	} else if question, ok := errors.AsType[*graphio.Question](err); ok {
		c.JSON(status, map[string]any{"error": message, "choices": question.Choices})
	} else {
		c.JSON(status, map[string]string{"error": message})
	}
}

// wantsPage reports whether a person will read the answer, as on following a download link.
func wantsPage(c echo.Context) bool {
	r := c.Request()
	if c.Path() == exportRoute {
		return httpio.AcceptsHTML(r)
	}
	return !strings.HasPrefix(r.URL.Path, "/api/") && !strings.Contains(r.URL.Path, "/data/") && c.Path() != socketRoute
}
