package server

import (
	"log/slog"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Config says how to run a server or a worker.
type Config struct {
	// Addr is the HOST:PORT to listen on. Port 0 takes a free one.
	Addr string
	// DataDir holds the SQLite store. It is created on first start.
	DataDir string
	// DatabaseURL, if set, names a PostgreSQL database to use instead.
	DatabaseURL string
	// BaseURL is the address that users see, where a proxy stands in front.
	// It may end in a path, such as https://lab.example/maps.
	BaseURL string
	// TrustedProxies are the addresses and networks, such as 10.0.0.0/24, whose
	// X-Forwarded-For is believed. With none and a BaseURL, one hop is believed
	// from a loopback or private address.
	TrustedProxies []string
	// UploadToken, if set, must accompany every upload.
	UploadToken string
	// TileURL, if set, is a template such as https://tiles.example/{z}/{x}/{y}.png. Viewers'
	// browsers load those tiles behind maps of real places, and show TileCredit with them.
	TileURL, TileCredit string
	// Workers is how many jobs this process runs at once, besides the oldest. With 0 it runs none.
	Workers int
	// JobCommand is a program, with its arguments, that calls [RunJob]. Jobs on all but tiny
	// graphs then run in child processes, which can be paused and can run out of memory alone.
	JobCommand []string
	Limits     limits.Limits
	// Logger receives the log. If it is nil, nothing is logged.
	Logger *slog.Logger
	// Version is the program's, for /healthz, the metrics and the API's description.
	Version string
	// Preload holds graphs to store before the server reports that it is ready.
	Preload []Preload
}

// A Preload is a graph that the caller has read already. The same name and
// graph get the same link from one store every time.
type Preload struct {
	Name    string
	Graph   *graph.Graph
	Notices []string
	// Query is the view that its link opens, such as "epsilon=3". It may be empty.
	Query string
}

func (c Config) logger() *slog.Logger {
	if c.Logger == nil {
		return slog.New(slog.DiscardHandler)
	}
	return c.Logger
}
