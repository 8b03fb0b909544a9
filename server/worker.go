package server

import (
	"context"
	"errors"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/isolate"
)

// Work runs jobs for the servers that share config's store, until ctx ends. It
// then gives running jobs a few seconds and hands the rest back to the queue.
// If config.Addr is set, it answers /healthz and /metrics there.
func Work(ctx context.Context, config Config) error {
	if config.Workers < 1 {
		return errors.New("a worker must run at least one job at a time (--workers)")
	}
	registry := newRegistry()
	svc, err := openService(ctx, config, registry)
	if err != nil {
		return err
	}
	defer svc.close()

	facts := []any{"workers", config.Workers, "memory", words.Bytes(int64(svc.queue.Memory)), "version", config.Version}
	if config.Addr != "" {
		listener, err := net.Listen("tcp", config.Addr)
		if err != nil {
			return err
		}
		monitor := &http.Server{Handler: workerRoutes(svc, registry), ReadHeaderTimeout: 10 * time.Second}
		go monitor.Serve(listener)
		defer monitor.Close()
		facts = append(facts, "addr", listener.Addr().String())
	}
	svc.log.Info("worker started", facts...)
	<-ctx.Done()
	svc.log.Info("worker stopping")
	return nil
}

// RunJob is the whole work of the process that [Config].JobCommand starts. It
// reads one job from standard input and writes its result to standard output.
func RunJob() error { return isolate.Serve(os.Stdin, os.Stdout) }

func workerRoutes(svc *service, metrics prometheus.Gatherer) http.Handler {
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(metrics, promhttp.HandlerOpts{}))
	routes.HandleFunc("GET /healthz", func(w http.ResponseWriter, r *http.Request) {
		if err := svc.checkHealth(r); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		w.Write([]byte("ok\n"))
	})
	return routes
}
