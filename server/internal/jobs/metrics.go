package jobs

import (
	"context"
	"math"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/store"
)

// How an attempt at a job can end.
const (
	outcomeDone        = "done"
	outcomeFailed      = "failed"
	outcomeCancelled   = "cancelled"   // nobody waited any more
	outcomeDeferred    = "deferred"    // stopped, to start over when there is room
	outcomeInterrupted = "interrupted" // handed back at a shutdown or an outage of the database
)

// metrics never name a graph, since its id is the permission to view it.
type metrics struct {
	ended         *prometheus.CounterVec
	duration      *prometheus.HistogramVec
	wait          prometheus.Histogram
	running       prometheus.Gauge
	refused, lost prometheus.Counter
}

func newMetrics(s *store.Store, registerer prometheus.Registerer) *metrics {
	add := promauto.With(registerer)
	storeGauge := func(name, help string, read func(context.Context) (int64, error)) {
		add.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 {
			ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
			defer cancel()
			n, err := read(ctx)
			if err != nil {
				return math.NaN()
			}
			return float64(n)
		})
	}
	storeGauge("gatemap_jobs_queued", "Jobs that wait for a worker, on all machines.", func(ctx context.Context) (int64, error) {
		n, err := s.Queued(ctx)
		return int64(n), err
	})
	storeGauge("gatemap_stored_graphs", "Graphs in the store.", func(ctx context.Context) (int64, error) {
		usage, err := s.Usage(ctx)
		return usage.Graphs, err
	})
	storeGauge("gatemap_stored_bytes", "Bytes that count toward --max-storage.", func(ctx context.Context) (int64, error) {
		usage, err := s.Usage(ctx)
		return usage.Bytes, err
	})

	seconds := prometheus.ExponentialBuckets(0.002, 4, 11)
	return &metrics{
		ended: add.NewCounterVec(prometheus.CounterOpts{
			Name: "gatemap_jobs_total", Help: "Attempts at jobs that have ended in this process."}, []string{"kind", "outcome"}),
		duration: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "gatemap_job_duration_seconds", Help: "Time taken by jobs that finished.", Buckets: seconds}, []string{"kind"}),
		wait: add.NewHistogram(prometheus.HistogramOpts{
			Name: "gatemap_job_wait_seconds", Help: "Time from queueing a job to starting it.", Buckets: seconds}),
		running: add.NewGauge(prometheus.GaugeOpts{
			Name: "gatemap_jobs_running", Help: "Jobs that this process runs."}),
		refused: add.NewCounter(prometheus.CounterOpts{
			Name: "gatemap_jobs_refused_total", Help: "Jobs refused at --max-queue."}),
		lost: add.NewCounter(prometheus.CounterOpts{
			Name: "gatemap_jobs_lost_total", Help: "Jobs that this process found with a dead worker."}),
	}
}

func (m *metrics) record(kind pipeline.Kind, outcome string, took time.Duration) {
	m.ended.WithLabelValues(string(kind), outcome).Inc()
	if outcome == outcomeDone {
		m.duration.WithLabelValues(string(kind)).Observe(took.Seconds())
	}
}
