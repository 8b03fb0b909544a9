// Package results gets from a view of a stored graph to its results, queueing jobs for those that are missing.
package results

import (
	"bytes"
	"context"
	"io"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Service computes each result once and shares it among requests.
type Service struct {
	Store  *store.Store
	Queue  *jobs.Queue
	Limits limits.Limits
	// Heavy holds what grows with a graph: decoded outputs, indexes and styles.
	// Cache holds pictures and answers, so that a flood of those evicts none of it.
	Heavy, Cache *memo.Cache
	// Turns bounds the work that requests do themselves, outside the queue.
	Turns *guard.Turns
	// Stopping ends when the server is told to stop, and cuts waits short.
	Stopping context.Context
}

// Graph returns the graph with the view's lengths.
func (s *Service) Graph(ctx context.Context, v View) (*graph.Graph, error) {
	return memo.Get(ctx, s.Heavy, "graph "+v.Record.ID+" "+v.Options.Length, func(ctx context.Context) (*graph.Graph, int, error) {
		if v.Options.Length == "" {
			g, err := s.Store.Graph(ctx, v.Record.ID)
			if err != nil {
				return nil, 0, err
			}
			return g, graphBytes(g), nil
		}
		g, err := s.Graph(ctx, View{Record: v.Record})
		if err != nil {
			return nil, 0, err
		}
		measured, err := g.WithLengths(v.Options.Length)
		return measured, graphBytes(g), problem.BadRequest(err)
	})
}

// graphBytes estimates the memory that holding on to g takes.
func graphBytes(g *graph.Graph) int {
	return 80*g.NumVertices() + 24*g.NumEdges() + 24*store.CountValues(g)
}

// Gather returns the graph with the view's outputs of the given kinds, and starts
// jobs for those that are missing. The error is a *problem.Pending if the view's
// patience runs out first. The jobs then keep running for a while.
func (s *Service) Gather(ctx context.Context, v View, kinds ...pipeline.Kind) (*pipeline.Results, error) {
	g, err := s.Graph(ctx, v)
	if err != nil {
		return nil, err
	}
	r, err := pipeline.Gather(ctx, source{s, v}, g, v.Options, kinds...)
	if problem.Is[*pipeline.NoLevelError](err) {
		err = problem.BadRequest(err)
	}
	return r, err
}

// FindBody returns the body that [Service.Body] holds under key, or nil.
func (s *Service) FindBody(key string) *httpio.Body {
	found, _ := s.Cache.Find("body " + key)
	body, _ := found.(*httpio.Body)
	return body
}

// Body returns the body under key, calling write if no recent request has.
func (s *Service) Body(ctx context.Context, key, mediaType string, write func(context.Context, io.Writer) error) (*httpio.Body, error) {
	return memo.Get(ctx, s.Cache, "body "+key, func(ctx context.Context) (*httpio.Body, int, error) {
		var plain bytes.Buffer
		if err := write(ctx, &plain); err != nil {
			return nil, 0, err
		}
		return httpio.NewBody(mediaType, plain.Bytes()), plain.Cap() + plain.Len()/3, nil
	})
}
