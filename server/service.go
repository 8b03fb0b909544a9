package server

import (
	"context"
	"log/slog"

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
	s, err := store.Open(ctx, store.Options{
		DataDir:     config.DataDir,
		DatabaseURL: config.DatabaseURL,
		MaxBytes:    config.Limits.StorageBytes,
	})
	if err != nil {
		return nil, err
	}
	queue, err := jobs.Start(s, jobs.Options{Workers: config.Workers, Limits: config.Limits, Logger: config.logger(), Metrics: metrics})
	if err != nil {
		s.Close()
		return nil, err
	}
	return &service{store: s, queue: queue, log: config.logger()}, nil
}

// close drains the running jobs and closes the store.
func (s *service) close() {
	s.queue.Close()
	if err := s.store.Close(); err != nil {
		s.log.Error("could not close the store", "error", err)
	}
}
