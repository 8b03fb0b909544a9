package server

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/store"
)

// A service is the store and the job queue, which servers and workers both need.
type service struct {
	store *store.Store
	queue *jobs.Queue
	log   *slog.Logger
}

// openService opens the store and joins its queue. The service outlasts ctx, until close.
func openService(ctx context.Context, config Config, metrics prometheus.Registerer) (*service, error) {
	memory := jobs.FindMemory(config.Limits.TotalMemory)
	s, err := store.Open(ctx, store.Options{
		DataDir:     config.DataDir,
		DatabaseURL: config.DatabaseURL,
		MaxBytes:    config.Limits.StorageBytes,
		ResultBytes: config.Limits.ResultBytes,
		ViewBytes:   config.Limits.SavedViewBytes,
		CacheBytes:  memory.Server() / 4,
		Version:     config.Version,
	})
	if err != nil {
		return nil, err
	}
	queue, err := jobs.Start(s, jobs.Options{
		Workers: config.Workers, Command: config.JobCommand, Memory: memory, Limits: config.Limits, Logger: config.logger(), Metrics: metrics,
	})
	if err != nil {
		s.Close()
		return nil, err
	}
	return &service{store: s, queue: queue, log: config.logger()}, nil
}

// checkHealth returns an error for /healthz unless the store accepts writes
// or, if the request says check=read, unless it can be read.
func (s *service) checkHealth(r *http.Request) error {
	ctx, cancel := context.WithTimeout(r.Context(), 5*time.Second)
	defer cancel()
	err, message := s.store.Ping(ctx), "the database does not answer"
	if err == nil && r.URL.Query().Get("check") != "read" {
		err, message = s.store.CheckWritable(ctx), "the database accepts no writes"
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, store.ErrDiskFull), errors.Is(err, store.ErrStorageLimit):
		message = err.Error()
	}
	s.log.Error("the health check failed", "error", err)
	return errors.New(message) // without the cause, which may name a host or a path
}

// close drains the running jobs and closes the store.
func (s *service) close() {
	s.queue.Close()
	if err := s.store.Close(); err != nil {
		s.log.Error("could not close the store", "error", err)
	}
}
