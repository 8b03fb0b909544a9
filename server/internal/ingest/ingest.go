// Package ingest takes files in: it receives uploads, parses them and stores their graphs.
package ingest

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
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
	// Transfers bounds the uploads being received, and Parsers those being parsed or stored.
	Transfers, Parsers *guard.Turns
	// Imports counts the files read, by format.
	Imports *prometheus.CounterVec
}

// Details is what a record keeps of how its graph was read.
type Details struct {
	Version int            `json:"version"`
	Format  graphio.Format `json:"format"`
	Reading web.Reading    `json:"reading"`
}

// DetailsOf returns a record's details.
func DetailsOf(record store.Record) (details Details) {
	json.Unmarshal(record.Details, &details) // a sample has none
	return details
}

// ReadingOf takes the choices on how to read a file from a form or an address.
func ReadingOf(c echo.Context) web.Reading {
	return web.Reading{Format: httpio.FormValue(c, "from"), Source: httpio.FormValue(c, "source"), Target: httpio.FormValue(c, "target"), Header: httpio.FormValue(c, "header")}
}

var headerChoices = map[string]graphio.Header{
	"": graphio.HeaderAuto, "auto": graphio.HeaderAuto,
	"yes": graphio.HeaderYes, "true": graphio.HeaderYes,
	"no": graphio.HeaderNo, "false": graphio.HeaderNo,
}

// Read parses an upload, in its turn. It stores nothing.
func (in *Intake) Read(ctx context.Context, u Upload, reading web.Reading) (imported *graphio.Import, err error) {
	options := graphio.Options{Format: graphio.Format(reading.Format), Source: reading.Source, Target: reading.Target, Limits: in.Limits.Input}
	var known bool
	if options.Header, known = headerChoices[reading.Header]; !known {
		return nil, problem.New(http.StatusBadRequest, "header must be one of auto, yes, no, not %q", reading.Header)
	}
	if options.Format != "" {
		if err := problem.CheckOneOf("from", options.Format, graphio.ReadFormats()); err != nil {
			return nil, err
		}
	}
	if len(u) > 1 {
		options.Nodes = &graphio.Source{Name: u[1].Name, Reader: u[1].reader()}
	}

	err = in.Parsers.Do(ctx, func() error {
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

// TableIn returns the table that a failed import got as far as seeing, or nil.
func TableIn(err error) *graphio.Table {
	if failure, ok := errors.AsType[*graphio.Error](err); ok && !problem.Is[*graphio.LimitError](err) {
		return failure.Table
	}
	return nil
}

// Keep stores what was read, under the name, expiry and owner in n. A table's files are kept with it.
func (in *Intake) Keep(ctx context.Context, u Upload, reading web.Reading, imported *graphio.Import, n store.NewGraph) (record store.Record, token string, err error) {
	n.Name, n.Graph, n.Notices = cmp.Or(n.Name, u[0].Name, "Untitled"), imported.Graph, imported.Notices
	if n.Details, err = json.Marshal(Details{Version: 1, Format: imported.Format, Reading: reading}); err != nil {
		return record, "", err
	}
	err = in.Parsers.Do(ctx, func() error {
		if imported.Table != nil {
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
