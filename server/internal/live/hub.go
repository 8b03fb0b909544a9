// Package live serves the websocket, which streams a view and its progress to the viewer.
package live

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"sync"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"

	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
)

// roughBytes bounds the cache of rough pictures.
const roughBytes = 16 << 20

// CloseGone is the code that closes the sockets of a graph that no longer exists.
const CloseGone = 4404

// A Hub serves the sockets of one server.
type Hub struct {
	results *results.Service
	rate    *guard.Rate
	log     *slog.Logger
	metrics *metrics
	// rough holds short-lived pictures, apart from the main cache so that they evict nothing there.
	rough    *memo.Cache
	presence presence
	sockets  sync.WaitGroup
}

// NewHub returns a hub whose sockets close when the service stops. Each request on a socket counts toward rate.
func NewHub(service *results.Service, rate *guard.Rate, log *slog.Logger, registerer prometheus.Registerer) *Hub {
	return &Hub{
		results: service, rate: rate, log: log, metrics: newMetrics(registerer), rough: memo.New(roughBytes),
		presence: presence{store: service.Store, graphs: map[string]*watchedGraph{}},
	}
}

// Wait returns when every socket has closed.
func (h *Hub) Wait() { h.sockets.Wait() }

var upgrader = websocket.Upgrader{
	ReadBufferSize:  1 << 10,
	WriteBufferPool: &sync.Pool{},
	CheckOrigin:     func(*http.Request) bool { return true }, // the middleware has checked it
}

// A Request is a message from the viewer.
type Request struct {
	Type    string `json:"type"`
	Request uint32 `json:"request"`
	Query   string `json:"query"`
	// Width and Height are those of one pane, in pixels.
	Width  int `json:"width"`
	Height int `json:"height"`
}

// A Reply starts every text message.
type Reply struct {
	Type    string `json:"type"`
	Request uint32 `json:"request"`
}

// Serve serves one viewer, as docs/protocol.md describes.
func (h *Hub) Serve(c echo.Context, record store.Record) error {
	if !c.IsWebSocket() {
		return problem.New(http.StatusBadRequest, "this address is a websocket; a proxy in front of it must pass on the Upgrade and Connection headers")
	}
	h.sockets.Add(1)
	defer h.sockets.Done()
	conn, err := upgrader.Upgrade(c.Response(), c.Request(), nil)
	if err != nil {
		return nil // Upgrade has answered
	}
	c.Response().Status = http.StatusSwitchingProtocols
	h.metrics.sockets.Inc()
	defer h.metrics.sockets.Dec()

	ctx, cancel := context.WithCancel(h.results.Stopping)
	defer cancel()
	viewer := newViewerSocket(conn, h.metrics)
	requests := make(chan Request)
	var routines sync.WaitGroup
	defer routines.Wait()
	routines.Go(func() { viewer.keepOpen(ctx) })
	gone, leave := h.presence.watch(record.ID)
	defer leave()
	routines.Go(func() {
		select {
		case <-gone:
			viewer.close(CloseGone, "the graph was deleted or has expired")
		case <-ctx.Done():
			viewer.close(websocket.CloseGoingAway, "the server is stopping")
		}
	})
	routines.Go(func() {
		defer close(requests)
		defer cancel()
		for {
			request, err := viewer.receive(h.results.Limits.SocketMessageBytes)
			if err != nil {
				return
			}
			requests <- request
		}
	})

	// Each request ends the one before it, which releases the work that only it wanted.
	client, endLast := c.RealIP(), func() {}
	for request := range requests {
		endLast()
		if request.Type == "show" {
			endLast = start(ctx, func(ctx context.Context) { h.show(ctx, viewer, client, record.ID, request) })
		}
	}
	endLast()
	return nil
}

// show answers one request on a socket, unless ctx ends first.
func (h *Hub) show(ctx context.Context, viewer *viewerSocket, client, graphID string, request Request) {
	err := problem.Safely(func() error {
		if err := h.rate.Check(client); err != nil {
			return err
		}
		if request.Width < 1 || request.Height < 1 {
			// A page that was opened before an upgrade reconnects with no size.
			return problem.New(http.StatusBadRequest, "this page is from an earlier version of gatemap; reload it")
		}
		record, err := h.results.Store.Record(ctx, graphID)
		if err != nil {
			return err
		}
		v, err := h.results.Open(ctx, record, request.Query)
		if err != nil {
			return err
		}
		return (&showing{h, viewer, v, request.Request, results.Pane(request.Width), results.Pane(request.Height)}).run(ctx)
	})
	switch {
	case ctx.Err() != nil, errors.Is(err, errViewerGone):
	case err != nil:
		_, message := problem.Explain(h.log, err)
		viewer.sendJSON(struct {
			Reply
			Message string `json:"message"`
		}{Reply{"error", request.Request}, message})
	default:
		viewer.sendJSON(Reply{"done", request.Request})
	}
}

// start runs work in the background, and returns a function that cancels it and waits.
func start(ctx context.Context, work func(context.Context)) (end func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { work(ctx) })
	return func() {
		cancel()
		running.Wait()
	}
}
