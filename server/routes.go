package server

import (
	"net/http"
	"path"

	"github.com/gorilla/websocket"
	"github.com/klauspost/compress/gzhttp"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/gatemap/gatemap/server/internal/api"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/pages"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
)

// handler puts the routes behind compression and the base path.
func (s *server) handler() http.Handler {
	routes := s.routes()
	compressed := gzhttp.GzipHandler(routes)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.address.StripBase(r.URL)
		if opensSocket(r) {
			routes.ServeHTTP(w, r)
			return
		}
		compressed.ServeHTTP(httpio.DropStalled(w, r))
	})
}

// opensSocket reports a websocket handshake on the socket's route. Other requests
// may carry an Upgrade header too, as curl --http2 sends, and are served as usual.
func opensSocket(r *http.Request) bool {
	onRoute, _ := path.Match("/g/*/ws", r.URL.Path)
	return onRoute && r.Method == http.MethodGet && r.Body == http.NoBody && websocket.IsWebSocketUpgrade(r)
}

func (s *server) routes() *echo.Echo {
	e := echo.New()
	e.HTTPErrorHandler = s.reportError
	e.IPExtractor = s.proxies.ClientIP
	e.Pre(middleware.RemoveTrailingSlash())
	e.Use(s.observe, recoverPanics, s.secureHeaders, s.admit)
	get := func(path string, h echo.HandlerFunc) { e.Match([]string{http.MethodGet, http.MethodHead}, path, h) }

	home := pages.Home{Site: s.site, Store: s.store, Access: s.access, MaxUpload: s.config.Limits.UploadBytes}
	uploads := &pages.Uploads{Home: home, Intake: s.intake}
	samples := pages.Samples{Site: s.site, Results: s.results}
	get("/", home.Page)
	e.POST("/", uploads.Submit)
	e.POST("/unlock", home.Unlock)
	get("/import/:draft", uploads.Draft)
	e.POST("/import/:draft", uploads.Draft)
	get("/samples/:slug", samples.Open)
	get("/samples/:slug/picture.svg", samples.Picture)

	viewer := pages.Viewer{Site: s.site, Results: s.results}
	get("/g/:id", s.withGraph(viewer.Page))
	get(pages.EmbedRoute, s.withGraph(viewer.Page))
	get("/g/:id/picture.svg", s.withGraph(viewer.Still))
	get("/g/:id/preview.png", s.withGraph(viewer.Preview))
	sockets := &guard.Sockets{InAll: s.config.Limits.Sockets, PerClient: s.config.Limits.ClientSockets}
	e.GET(socketRoute, s.withGraph(s.hub.Serve), sockets.Limit)

	settings := pages.Settings{Site: s.site, Store: s.store, Access: s.access, Intake: s.intake}
	get("/g/:id/settings", s.withGraph(settings.ForOwner(settings.Page)))
	e.POST("/g/:id/settings", s.withGraph(settings.ForOwner(settings.Save)))
	e.POST("/g/:id/delete", s.withGraph(settings.ForOwner(settings.Delete)))
	get("/g/:id/import", s.withGraph(settings.ForOwner(uploads.Reread)))
	e.POST("/g/:id/import", s.withGraph(settings.ForOwner(uploads.Reread)))
	e.POST("/g/:id/direction", s.withGraph(settings.ForOwner(uploads.Direction)))
	get("/g/:id/attributes", s.withGraph(uploads.Attributes))
	e.POST("/g/:id/attributes", s.withGraph(uploads.Attributes))
	e.POST("/g/:id/claim", s.withGraph(settings.Claim))

	data := api.Data{Results: s.results}
	for name, h := range data.Routes() {
		get("/g/:id/data/"+name, s.withView(h))
	}
	e.POST("/g/:id/data/saved", s.withGraph(data.SaveView))

	graphs := api.Graphs{Store: s.store, Intake: s.intake, Address: s.address}
	exports := api.Exports{Results: s.results, Transfers: s.transfers}
	e.POST("/api/v1/graphs", graphs.Add)
	get("/api/v1/graphs/:id", s.withGraph(graphs.Get))
	e.PATCH("/api/v1/graphs/:id", s.withGraph(graphs.Change))
	e.DELETE("/api/v1/graphs/:id", s.withGraph(graphs.Delete))
	get("/api/v1/graphs/:id/levels", s.withView(data.Levels))
	get("/api/v1/graphs/:id/gates", s.withView(exports.Gates))
	get("/api/v1/graphs/:id/distance", s.withView(data.Distance))
	get(exportRoute, s.withView(exports.Export))
	get("/api/v1/openapi.json", api.OpenAPI(s.address))

	get(assetRoute, s.site.Assets.Serve)
	get("/robots.txt", robots)
	get(healthRoute, s.health)
	get("/metrics", echo.WrapHandler(promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{DisableCompression: true})))
	return e
}

// The routes that middleware treats specially.
const (
	assetRoute  = "/static/:version/*"
	exportRoute = "/api/v1/graphs/:id/export"
	healthRoute = "/healthz"
	socketRoute = "/g/:id/ws"
)

// withGraph passes h the graph that the path names.
func (s *server) withGraph(h func(echo.Context, store.Record) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		record, err := s.store.Record(c.Request().Context(), c.Param("id"))
		if err != nil {
			return err
		}
		return h(c, record)
	}
}

// withView passes h the view that the path and the query name.
func (s *server) withView(h func(echo.Context, results.View) error) echo.HandlerFunc {
	return s.withGraph(func(c echo.Context, record store.Record) error {
		v, err := s.results.Open(c.Request().Context(), record, c.QueryString())
		if err != nil {
			return err
		}
		return h(c, v)
	})
}

// robots keeps crawlers from starting work. Graph pages stay open to them, and
// say noindex, because chat tools that obey this file could show no preview otherwise.
func robots(c echo.Context) error {
	return c.String(http.StatusOK, "User-agent: *\nDisallow: /api/\nDisallow: /samples/\n")
}
