package pages

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/ingest"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/web"
)

// Settings is the page where a graph's owner renames it, sets its expiry or deletes it.
type Settings struct {
	Site
	Store  *store.Store
	Access guard.Access
	Intake *ingest.Intake
}

// ForOwner lets the graph's owner through to h, and asks anyone else for the token.
func (s Settings) ForOwner(h func(echo.Context, store.Record) error) func(echo.Context, store.Record) error {
	return func(c echo.Context, record store.Record) error {
		if guard.OwnerToken(c, record) == "" {
			return s.askForToken(c, record, "")
		}
		return h(c, record)
	}
}

func (s Settings) askForToken(c echo.Context, record store.Record, message string) error {
	return sendPage(c, http.StatusForbidden, web.Claim(web.ClaimPage{Site: s.site(c), Graph: listed(record), Problem: message}))
}

// Claim makes a browser the owner of a graph that a program, or another browser, added.
func (s Settings) Claim(c echo.Context, record store.Record) error {
	if !s.Access.Claim(c, record, strings.TrimSpace(httpio.FormValue(c, "token"))) {
		return s.askForToken(c, record, "That is not this graph's owner token.")
	}
	return s.redirect(c, "/g/"+record.ID+"/settings")
}

// Page sends the form.
func (s Settings) Page(c echo.Context, record store.Record) error {
	return sendPage(c, http.StatusOK, web.Settings(s.settings(c, record)))
}

func (s Settings) settings(c echo.Context, record store.Record) web.SettingsPage {
	return web.SettingsPage{
		Site: s.site(c), Graph: listed(record), OwnerToken: guard.OwnerToken(c, record),
		HasColumns: record.HasSources, Saved: httpio.IsRead(c.Request()) && c.QueryParam("saved") != "",
	}
}

// Save takes the form.
func (s Settings) Save(c echo.Context, record store.Record) error {
	expires, err := expiryAfter(httpio.FormValue(c, "days"))
	if err == nil {
		err = s.Intake.Change(c.Request().Context(), record.ID, new(httpio.FormValue(c, "name")), expires)
	}
	if err == nil {
		return s.redirect(c, "/g/"+record.ID+"/settings?saved=true")
	}
	page := s.settings(c, record)
	status, message := problem.Explain(s.Log, err)
	page.Problem = message
	return sendPage(c, status, web.Settings(page))
}

// expiryAfter reads the form's choice: a number of days, "never", or "" for no change, which gives nil.
func expiryAfter(days string) (*time.Time, error) {
	switch days {
	case "":
		return nil, nil
	case "never":
		return &time.Time{}, nil
	}
	n, err := strconv.ParseUint(days, 10, 16)
	if err != nil || n == 0 {
		return nil, problem.New(http.StatusBadRequest, "the expiry must be a number of days, not %q", days)
	}
	return new(time.Now().AddDate(0, 0, int(n))), nil
}

// Delete removes the graph.
func (s Settings) Delete(c echo.Context, record store.Record) error {
	if err := s.Store.Delete(c.Request().Context(), record.ID); err != nil {
		return err
	}
	return s.redirect(c, "/?deleted=true")
}

func listed(r store.Record) web.Graph {
	return web.Graph{ID: r.ID, Name: r.Name, Vertices: r.Vertices, Edges: r.Edges, Created: r.Created, Expires: r.Expires}
}
