package results

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
)

// A View is what a request is about: a stored graph and the options to show it with.
type View struct {
	Record store.Record
	// Query is the view as it was asked for, with any saved code expanded.
	Query   url.Values
	Options view.Options
	// Patience is how long to wait for a job before answering that it is pending.
	Patience time.Duration
	// Watch, if set, receives the status of jobs, and Patience does not apply.
	Watch func(jobs.Status) error
}

const (
	// brief is long enough for a small graph's jobs, which saves its client a second request.
	brief = 1500 * time.Millisecond
	// NoWait is the patience that neither waits for a job nor keeps it alive.
	NoWait = 0
)

// Task returns the view's task of one kind.
func (v View) Task(kind pipeline.Kind) pipeline.Task { return pipeline.NewTask(kind, v.Options) }

// Key is the cache key of something derived from a task's output.
func (v View) Key(what string, kind pipeline.Kind) string {
	return what + " " + v.Record.ID + " " + v.Task(kind).Key()
}

// Path is the viewer's route for a view of a graph.
func Path(id, query string) string {
	return strings.TrimSuffix("/g/"+id+"?"+query, "?")
}

// Open reads a query string. If that fails, the view still holds the record and what could be read.
func (s *Service) Open(ctx context.Context, record store.Record, rawQuery string) (v View, err error) {
	v = View{Record: record, Patience: brief}
	if v.Query, err = url.ParseQuery(strings.ReplaceAll(rawQuery, ";", "%3B")); err != nil {
		return v, problem.New(http.StatusBadRequest, "the address is damaged: %v", err)
	}
	if code := v.Query.Get("saved"); code != "" {
		text, err := s.Store.View(ctx, record.ID, code)
		if errors.Is(err, store.ErrNotFound) {
			return v, problem.New(http.StatusNotFound, "this graph has no saved view %q; the link may have been cut short", code)
		} else if err != nil {
			return v, err
		}
		saved, _ := url.ParseQuery(text) // it parsed when it was saved
		maps.Copy(saved, v.Query)
		v.Query = saved
	}
	v.Query.Del("saved")

	if v.Options, err = view.Parse(v.Query); err != nil {
		return v, problem.BadRequest(err)
	}
	if most := s.Limits.Epsilon; v.Options.Epsilon > most {
		return v, problem.New(http.StatusBadRequest, "epsilon is %d, more than %d, the limit set by --max-epsilon", v.Options.Epsilon, most)
	}
	return v, nil
}
