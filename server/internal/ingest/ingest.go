// Package ingest takes files in: it receives uploads, parses them and stores their graphs.
package ingest

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/gatemap/gatemap/web"
)

// An Intake receives, parses and stores uploads.
type Intake struct {
	Store  *store.Store
	Limits limits.Limits
	Access guard.Access
	// Transfers bounds the uploads being received. The others bound those being
	// parsed or stored, so that a small upload never waits for large ones.
	Transfers, SmallParsers, LargeParsers *guard.Turns
	// Imports counts the files read, by format.
	Imports *prometheus.CounterVec
}

// Details is what a record keeps of how its graph was read.
type Details struct {
	Version int            `json:"version"`
	Format  graphio.Format `json:"format"`
	Reading web.Reading    `json:"reading"`
	// Twin is the id of the graph that this one was read from again, with the other choice of direction.
	Twin string `json:"twin,omitempty"`
}

// DetailsOf returns a record's details.
func DetailsOf(record store.Record) (details Details) {
	json.Unmarshal(record.Details, &details) // a sample has none
	return details
}

// ReadingOf takes the choices on how to read a file from a form or an address.
// It accepts "two_mode" for "two-mode", and so on.
func ReadingOf(c echo.Context) (reading web.Reading) {
	for name, field := range reading.Fields() {
		*field = cmp.Or(httpio.FormValue(c, name), httpio.FormValue(c, strings.ReplaceAll(name, "-", "_")))
	}
	return reading
}

// Read parses an upload, in its turn. It stores nothing.
func (in *Intake) Read(ctx context.Context, u Upload, reading web.Reading) (imported *graphio.Import, err error) {
	options := graphio.Options{Limits: in.Limits.Input}
	for _, name := range graphio.Settings() {
		if err := options.Set(name, *reading.Fields()[name]); err != nil {
			return nil, problem.BadRequest(err)
		}
	}
	if options.Format != "" {
		if err := problem.CheckOneOf("from", options.Format, graphio.ReadFormats()); err != nil {
			return nil, err
		}
	}
	if len(u) > 1 {
		options.Nodes = &graphio.Source{Name: u[1].Name, Reader: u[1].reader()}
	}

	err = in.parsers(u).Do(ctx, func() error {
		imported, err = graphio.Read(ctx, graphio.Source{Name: u[0].Name, Reader: u[0].reader()}, options)
		return err
	})
	if err == nil && imported.Graph.NumVertices() == 0 {
		err = problem.New(http.StatusBadRequest, "%s holds no vertices", u[0].Name)
	}
	if err != nil {
		in.Imports.WithLabelValues("failed").Inc()
		return nil, err
	}
	in.Imports.WithLabelValues(string(imported.Format)).Inc()
	return imported, nil
}

// Mendable returns the failure of an import that another reading may get past, or nil.
func Mendable(err error) *graphio.Error {
	failure, ok := errors.AsType[*graphio.Error](err)
	if ok && !problem.Is[*graphio.LimitError](err) && (failure.Table != nil || failure.BadRow || problem.Is[*graphio.Question](err)) {
		return failure
	}
	return nil
}

// Keep stores what was read, under the name, expiry and owner in n. The files are kept with
// it if they can be read another way: those of a table, a network of places, or one-way edges.
func (in *Intake) Keep(ctx context.Context, u Upload, reading web.Reading, imported *graphio.Import, n store.NewGraph) (record store.Record, token string, err error) {
	return in.keep(ctx, u, Details{Reading: reading}, imported, n)
}

func (in *Intake) keep(ctx context.Context, u Upload, details Details, imported *graphio.Import, n store.NewGraph) (record store.Record, token string, err error) {
	details.Version, details.Format = 1, imported.Format
	n.Name, n.Graph, n.Notices = cmp.Or(n.Name, u[0].Name, "Untitled"), imported.Graph, imported.Notices
	if n.Details, err = json.Marshal(details); err != nil {
		return record, "", err
	}
	err = in.parsers(u).Do(ctx, func() error {
		if g := imported.Graph; imported.Table != nil || imported.DeclaresDirection || g.Directed() || g.Facts().Length != "" {
			if n.Sources, err = u.Sources(); err != nil {
				return err
			}
		}
		record, token, err = in.Store.Add(ctx, n)
		return err
	})
	return record, token, err
}

// Change sets whichever of a graph's name and expiry is not nil.
func (in *Intake) Change(ctx context.Context, id string, name *string, expires *time.Time) error {
	if name != nil {
		if CleanName(*name) == "" {
			return problem.New(http.StatusBadRequest, "the name must not be empty")
		}
		if err := in.Store.Rename(ctx, id, CleanName(*name)); err != nil {
			return err
		}
	}
	if expires != nil {
		return in.Store.SetExpiry(ctx, id, *expires)
	}
	return nil
}
