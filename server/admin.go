package server

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/store"
)

// An Admin does an operator's chores on a store, while servers keep using it.
type Admin struct{ store *store.Store }

// OpenAdmin opens the store that config names. The caller must call [Admin.Close].
func OpenAdmin(ctx context.Context, config Config) (*Admin, error) {
	s, err := openExisting(ctx, config)
	if err != nil {
		return nil, err
	}
	return &Admin{s}, nil
}

// openExisting refuses a folder without a store, so that a mistyped path does not create one.
func openExisting(ctx context.Context, config Config) (*store.Store, error) {
	if config.DatabaseURL == "" {
		if err := store.CheckExists(config.DataDir); err != nil {
			return nil, err
		}
	}
	return store.Open(ctx, store.Options{DataDir: config.DataDir, DatabaseURL: config.DatabaseURL})
}

// Close closes the store.
func (a *Admin) Close() error { return a.store.Close() }

// A StoredGraph describes a graph in a store.
type StoredGraph struct {
	ID    string `json:"id"`
	Name  string `json:"name"`
	Nodes int    `json:"nodes"`
	Edges int    `json:"edges"`
	// Bytes is what the graph, its files, results and saved views count toward the storage limit.
	Bytes   int64     `json:"bytes"`
	Created time.Time `json:"created"`
	Expires time.Time `json:"expires,omitzero"`
}

// Graphs lists the graphs, oldest first.
func (a *Admin) Graphs(ctx context.Context) ([]StoredGraph, error) {
	records, err := a.store.Records(ctx)
	graphs := make([]StoredGraph, len(records))
	for i, r := range records {
		graphs[i] = StoredGraph{r.ID, r.Name, r.Vertices, r.Edges, r.Bytes, r.Created, r.Expires}
	}
	return graphs, err
}

// DeleteGraph removes a graph with its results and saved views, and stops its jobs.
func (a *Admin) DeleteGraph(ctx context.Context, id string) error {
	return missing(a.store.Delete(ctx, id), "graph", id)
}

// DeleteViews removes a graph's saved views, and returns their number.
func (a *Admin) DeleteViews(ctx context.Context, id string) (int, error) {
	deleted, err := a.store.DeleteViews(ctx, id)
	return int(deleted), missing(err, "graph", id)
}

// NewOwnerToken returns a new owner token for a graph, and revokes the old one.
func (a *Admin) NewOwnerToken(ctx context.Context, id string) (string, error) {
	token, err := a.store.NewOwnerToken(ctx, id)
	return token, missing(err, "graph", id)
}

// A Job describes work that is queued or running.
type Job struct {
	ID    string `json:"id"`
	Graph string `json:"graph"`
	// Task is the kind of work with its options, such as "gates?epsilon=4".
	Task string `json:"task"`
	// State is "queued" or "running". A job that is paused counts as running.
	State    string  `json:"state"`
	Stage    string  `json:"stage"`
	Fraction float64 `json:"fraction"`
}

// Jobs lists the jobs of all processes, running ones first.
func (a *Admin) Jobs(ctx context.Context) ([]Job, error) {
	runs, err := a.store.Runs(ctx)
	list := make([]Job, len(runs))
	for i, r := range runs {
		list[i] = Job{jobs.ID(r.Work), r.GraphID, strings.TrimSuffix(r.Key, "?"), string(r.State), r.Stage, r.Fraction}
	}
	return list, err
}

// CancelJob stops a job. For ten minutes, requests for the same work are told that it was cancelled.
func (a *Admin) CancelJob(ctx context.Context, id string) error {
	return missing(jobs.Cancel(ctx, a.store, id), "queued or running job", id)
}

// missing names what was not found.
func missing(err error, what, id string) error {
	if errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("the store has no %s with the id %q", what, id)
	}
	return err
}
