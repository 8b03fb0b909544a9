// Package server is gatemap's web server. It holds the configuration and the
// route table, and wires together the packages under server/internal.
package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/ingest"
	"github.com/gatemap/gatemap/server/internal/live"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/pages"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
)

// drainTime is how long requests in progress get to finish once the server is told to stop.
const drainTime = 20 * time.Second

// A server holds the parts that its routes share.
type server struct {
	*service
	config    Config
	policy    string // the pages' content security policy
	address   guard.Address
	access    guard.Access
	proxies   guard.Proxies
	rate      *guard.Rate
	transfers *guard.Turns // uploads and large downloads
	metrics   *metrics
	site      pages.Site
	intake    *ingest.Intake
	results   *results.Service
	hub       *live.Hub
}

// Serve runs the server until ctx ends, then lets requests and jobs finish.
// Once it listens it calls ready with the address of the home page, and then
// with the link of each graph in config.Preload.
func Serve(ctx context.Context, config Config, ready func(url string)) error {
	address, err := guard.NewAddress(config.Addr, config.BaseURL)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", config.Addr)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%w; choose another port with --addr", err)
	} else if err != nil {
		return err
	}
	defer listener.Close()

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s, err := newServer(ctx, config, address)
	if err != nil {
		return err
	}
	defer s.close()
	paths, err := s.preload(ctx, config.Preload)
	if err != nil {
		return err
	}

	httpServer := &http.Server{
		Handler:           s.handler(),
		ReadHeaderTimeout: 20 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    128 << 10,
		ErrorLog:          slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	closeUnusedAtShutdown(httpServer)
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(listener) }()

	local := reachable(listener.Addr().(*net.TCPAddr))
	home := address.Origin(local) + address.Base
	if strings.HasSuffix(config.Addr, ":0") {
		home = "http://" + local + address.Base // no proxy can know this port yet
	}
	s.log.Info("listening", "addr", listener.Addr().String(), "url", home, "memory", words.Bytes(int64(s.queue.Memory)), "version", config.Version)
	ready(home)
	for _, path := range paths {
		ready(home + path)
	}

	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	stop()
	s.drain(httpServer)
	return err
}

func newServer(ctx context.Context, config Config, address guard.Address) (*server, error) {
	assets, err := pages.LoadAssets()
	if err != nil {
		return nil, err
	}
	tileOrigin, err := config.tileOrigin()
	if err != nil {
		return nil, err
	}
	s := &server{
		config: config, address: address, policy: pagePolicy(tileOrigin), metrics: newMetrics(config.Version),
		rate: guard.NewRate(config.Limits.Requests), transfers: guard.NewTurns(32),
	}
	if s.proxies, err = guard.NewProxies(config.TrustedProxies, address.Proxied()); err != nil {
		return nil, err
	}
	if s.service, err = openService(ctx, config, s.metrics.registry); err != nil {
		return nil, err
	}
	s.access = guard.Access{Address: address, Secret: s.store.Secret(), UploadToken: config.UploadToken}
	s.site = pages.Site{Address: address, Assets: assets, Log: s.log, TileURL: config.TileURL, TileCredit: config.TileCredit}
	s.intake = &ingest.Intake{
		Store: s.store, Limits: config.Limits, Access: s.access,
		Transfers: s.transfers, SmallParsers: guard.NewTurns(2), LargeParsers: guard.NewTurns(2), Imports: s.metrics.imports,
	}
	s.results = &results.Service{
		Store: s.store, Queue: s.queue, Limits: config.Limits,
		Heavy: memo.NewElastic(int(s.queue.Memory.Server() / 8)), Cache: memo.New(int(min(s.queue.Memory.Server()/32, 128<<20))),
		Turns: guard.NewTurns(max(2, runtime.GOMAXPROCS(0))), Stopping: ctx,
	}
	s.hub = live.NewHub(s.results, s.rate, s.log, s.metrics.registry)
	return s, nil
}

// preload stores the graphs that the server was started with, and returns their paths.
func (s *server) preload(ctx context.Context, graphs []Preload) (paths []string, err error) {
	for _, p := range graphs {
		encoded, err := p.Graph.MarshalBinary()
		if err != nil {
			return nil, err
		}
		id := s.access.Derive("graph "+p.Name, encoded)
		if _, _, err := s.store.Add(ctx, store.NewGraph{ID: id, Name: ingest.CleanName(p.Name), Notices: p.Notices, Graph: p.Graph}); err != nil {
			return nil, fmt.Errorf("storing %s: %w", p.Name, err)
		}
		paths = append(paths, results.Path(id, p.Query))
	}
	return paths, nil
}

// drain waits for requests in progress. Sockets close themselves, and their pages reconnect.
func (s *server) drain(httpServer *http.Server) {
	s.log.Info("stopping")
	ctx, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	if err := httpServer.Shutdown(ctx); err != nil {
		s.log.Warn("cut off requests that had not finished", "after", drainTime)
		httpServer.Close()
	}
	s.hub.Wait()
}

// closeUnusedAtShutdown keeps Shutdown from waiting five seconds for the
// connections that browsers open in advance.
func closeUnusedAtShutdown(httpServer *http.Server) {
	var unused sync.Map
	httpServer.ConnState = func(conn net.Conn, state http.ConnState) {
		if state == http.StateNew {
			unused.Store(conn, nil)
		} else {
			unused.Delete(conn)
		}
	}
	httpServer.RegisterOnShutdown(func() {
		for conn := range unused.Range {
			conn.(net.Conn).Close()
		}
	})
}

// reachable turns "every address" into one that a browser can open.
func reachable(address *net.TCPAddr) string {
	if address.IP.IsUnspecified() {
		return fmt.Sprintf("127.0.0.1:%d", address.Port)
	}
	return address.String()
}
