// Package api answers programs in JSON and with downloads: /api/v1, and the data that the viewer fetches.
package api

import (
	"encoding/json"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/ingest"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// Graphs adds, describes, changes and deletes graphs.
type Graphs struct {
	Store   *store.Store
	Intake  *ingest.Intake
	Address guard.Address
}

// GraphInfo is a graph as the API describes it.
type GraphInfo struct {
	ID            string         `json:"id"`
	URL           string         `json:"url"`
	OwnerToken    string         `json:"owner_token,omitempty"`
	Name          string         `json:"name"`
	Format        graphio.Format `json:"format,omitempty"`
	Nodes         int            `json:"nodes"`
	Edges         int            `json:"edges"`
	Components    int            `json:"components"`
	Directed      bool           `json:"directed"`
	Notices       []string       `json:"notices"`
	LengthSources []string       `json:"length_sources"`
	Created       time.Time      `json:"created"`
	Expires       *time.Time     `json:"expires"`
}

func (a Graphs) describe(c echo.Context, r store.Record, g *graph.Graph) GraphInfo {
	info := GraphInfo{
		ID: r.ID, URL: a.Address.Link(c.Request().Host, results.Path(r.ID, "")), Name: r.Name, Format: ingest.DetailsOf(r).Format,
		Nodes: r.Vertices, Edges: r.Edges, Components: r.Components, Directed: g.Directed(),
		Notices: httpio.OrEmpty(r.Notices), LengthSources: httpio.OrEmpty(g.LengthSources()), Created: r.Created,
	}
	if !r.Expires.IsZero() {
		info.Expires = &r.Expires
	}
	return info
}

// Add stores an uploaded graph.
func (a Graphs) Add(c echo.Context) error {
	ctx := c.Request().Context()
	return a.Intake.Receive(c, func(u ingest.Upload) (err error) {
		n := store.NewGraph{Name: ingest.CleanName(httpio.FormValue(c, "name"))}
		if n.Expires, err = parseExpiry(httpio.FormValue(c, "expires")); err != nil {
			return err
		}
		reading, length := ingest.ReadingOf(c), httpio.FormValue(c, "length")
		imported, err := a.Intake.Read(ctx, u, reading)
		if err != nil {
			return err
		}
		measured, err := imported.Graph.WithLengths(length)
		if err != nil {
			return problem.BadRequest(err)
		}
		record, token, err := a.Intake.Keep(ctx, u, reading, imported, n)
		if err != nil {
			return err
		}

		info := a.describe(c, record, measured)
		info.OwnerToken = token
		info.Notices = append(info.Notices, pipeline.LengthNotices(measured)...)
		if length != "" {
			info.URL += "?length=" + url.QueryEscape(length)
		}
		c.Response().Header().Set("Location", a.Address.Base+"/api/v1/graphs/"+record.ID)
		return c.JSON(http.StatusCreated, info)
	})
}

// parseExpiry reads a future time. Empty text gives the zero time, for never.
func parseExpiry(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	expires, err := time.Parse(time.RFC3339, text)
	if err != nil || !expires.After(time.Now()) {
		return time.Time{}, problem.New(http.StatusBadRequest, "expires must be a time to come, written like 2099-12-31T12:00:00Z, not %q", text)
	}
	return expires, nil
}

// Get describes a graph.
func (a Graphs) Get(c echo.Context, record store.Record) error {
	g, err := a.Store.Graph(c.Request().Context(), record.ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, a.describe(c, record, g))
}

// Change sets a graph's name or expiry, for its owner.
func (a Graphs) Change(c echo.Context, record store.Record) error {
	err := guard.CheckOwner(c, record)
	if err != nil {
		return err
	}
	var request struct {
		Name    *string         `json:"name"`
		Expires json.RawMessage `json:"expires"` // absent and null differ
	}
	if err := httpio.ReadJSON(c, 16<<10, &request); err != nil {
		return err
	}
	var expires *time.Time
	if request.Expires != nil {
		var text string
		if json.Unmarshal(request.Expires, &text) != nil {
			text = string(request.Expires)
		}
		parsed, err := parseExpiry(text)
		if err != nil {
			return err
		}
		expires = &parsed
	}
	if err := a.Intake.Change(c.Request().Context(), record.ID, request.Name, expires); err != nil {
		return err
	}
	if record, err = a.Store.Record(c.Request().Context(), record.ID); err != nil {
		return err
	}
	return a.Get(c, record)
}

// Delete removes a graph, for its owner.
func (a Graphs) Delete(c echo.Context, record store.Record) error {
	if err := guard.CheckOwner(c, record); err != nil {
		return err
	}
	if err := a.Store.Delete(c.Request().Context(), record.ID); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}
