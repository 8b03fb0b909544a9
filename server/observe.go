package server

import (
	"cmp"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/gatemap/gatemap/server/internal/httpio"
)

// metrics are labelled by route and never by path, because a path holds a graph's id.
type metrics struct {
	registry          *prometheus.Registry
	requests, imports *prometheus.CounterVec
	seconds           *prometheus.HistogramVec
}

func newRegistry() *prometheus.Registry {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return registry
}

func newMetrics(version string) *metrics {
	registry := newRegistry()
	add := promauto.With(registry)
	add.NewGauge(prometheus.GaugeOpts{
		Name: "gatemap_build_info", Help: "Always 1, with the version as a label.", ConstLabels: prometheus.Labels{"version": version},
	}).Set(1)
	return &metrics{
		registry: registry,
		requests: add.NewCounterVec(prometheus.CounterOpts{
			Name: "gatemap_http_requests_total", Help: "Requests answered.",
		}, []string{"method", "route", "status"}),
		seconds: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "gatemap_http_request_seconds", Help: "Time to answer a request, sockets apart.",
		}, []string{"route"}),
		imports: add.NewCounterVec(prometheus.CounterOpts{
			Name: "gatemap_imports_total", Help: "Files read, by the format found or \"failed\".",
		}, []string{"format"}),
	}
}

var routedMethods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPatch, http.MethodDelete}

// observe counts and logs each request. A read that succeeds is logged at the debug level only.
func (s *server) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		if err := next(c); err != nil {
			c.Error(err)
		}
		elapsed, r, status := time.Since(start), c.Request(), c.Response().Status
		route, method := cmp.Or(c.Path(), "unknown"), r.Method
		if !slices.Contains(routedMethods, method) {
			method = "other"
		}

		s.metrics.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
		if route != socketRoute {
			s.metrics.seconds.WithLabelValues(route).Observe(elapsed.Seconds())
		}
		level := slog.LevelInfo
		if httpio.IsRead(r) && status < http.StatusBadRequest {
			level = slog.LevelDebug
		}
		s.log.Log(r.Context(), level, "request", "method", method, "route", route, "status", status,
			"bytes", c.Response().Size, "elapsed", elapsed.Round(time.Microsecond), "client", c.RealIP())
		return nil
	}
}

func (s *server) health(c echo.Context) error {
	if err := s.checkHealth(c.Request()); err != nil {
		c.Response().Header().Set("Retry-After", "10")
		return c.JSON(http.StatusServiceUnavailable, map[string]string{"error": err.Error()})
	}
	return c.JSON(http.StatusOK, map[string]string{"status": "ok", "version": s.config.Version})
}
