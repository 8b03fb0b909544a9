package server

import (
	"bufio"
	"bytes"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/httpio"
)

func TestPreloadKeepsItsLink(t *testing.T) {
	t.Parallel()
	serve := func(folder string) (paths []string) {
		site := startSite(t, noWorkers, func(c *Config) {
			c.DataDir = folder
			c.Preload = []Preload{{Name: "p.txt", Graph: graphtest.Path(5), Query: "epsilon=3"}, {Name: "p.txt", Graph: graphtest.Path(6)}}
		})
		defer site.stop()
		site.get(site.links[0]).want(http.StatusOK, `"vertices":5`, `"query":"epsilon=3"`)
		return []string{site.get(site.links[0]).path(), site.get(site.links[1]).want(http.StatusOK, `"vertices":6`).path()}
	}
	folder := t.TempDir()
	first, again, elsewhere := serve(folder), serve(folder), serve(t.TempDir())
	if first[0] != again[0] || first[1] != again[1] {
		t.Errorf("the links moved from %v to %v", first, again)
	}
	if first[0] == elsewhere[0] {
		t.Error("anyone with the file can work out its link")
	}
}

func TestBadAddresses(t *testing.T) {
	t.Parallel()
	taken := strings.TrimPrefix(idle.url, "http://")
	for _, test := range [][3]string{{"8080", "", "--addr"}, {taken, "", taken}, {"127.0.0.1:0", "lab.example/maps", "--base-url"}} {
		err := Serve(t.Context(), Config{Addr: test[0], BaseURL: test[1], DataDir: t.TempDir()}, func(string) { t.Error("it started") })
		if err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%q: %v", test, err)
		}
	}
}

// announceUpload sends only the headers of an upload, which ask whether to go on.
func (s *testSite) announceUpload(length int) (conn net.Conn, wantStatus func(int)) {
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { conn.Close() })
	conn.SetDeadline(time.Now().Add(httpio.StallTime / 2))
	fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"+
		"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: %d\r\n\r\n", graphsPath, length)
	answers := bufio.NewReader(conn)
	return conn, func(status int) {
		s.t.Helper()
		if response, err := http.ReadResponse(answers, nil); err != nil || response.StatusCode != status {
			s.t.Fatalf("got %v, %v; want %d", response, err, status)
		}
	}
}

func TestLargeUploadIsRefusedUnsent(t *testing.T) {
	t.Parallel()
	_, wantStatus := idle.visit(t).announceUpload(1 << 30)
	wantStatus(http.StatusRequestEntityTooLarge)
}

func TestStoppingFinishesAnUpload(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers)
	socket := site.watch(site.add(pathFile(3)))
	const body = "--b\r\nContent-Disposition: form-data; name=text\r\n\r\n1 2\r\n--b--\r\n"
	conn, wantStatus := site.announceUpload(len(body))
	wantStatus(http.StatusContinue)
	go site.stop()
	socket.wantClosed(websocket.CloseGoingAway, "stopping")
	fmt.Fprint(conn, body)
	wantStatus(http.StatusCreated)
}

func TestLogsAndMetricsHoldNoSecrets(t *testing.T) {
	t.Parallel()
	var log bytes.Buffer
	site := startSite(t, func(c *Config) {
		c.Logger = slog.New(slog.NewJSONHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	})
	info := site.add(pathFile(9))
	site.watch(info).show(1, "layout=file")
	site.await(info.api("/gates"))
	site.get(info.page("/nowhere")).want(http.StatusNotFound)
	site.submit(info.page("/claim"), "token="+info.OwnerToken)
	site.get("/metrics").without(info.ID).want(http.StatusOK,
		`gatemap_http_requests_total{method="GET",route="/api/v1/graphs/:id/gates",status="200"} 1`, "gatemap_sockets 1")

	site.stop()
	if text := log.String(); strings.Contains(text, info.ID) || strings.Contains(text, info.OwnerToken) || !strings.Contains(text, `"route":"/g/:id/ws","status":101`) {
		t.Errorf("the log reads\n%s", text)
	}
}

// startProxiedSite puts a server under /maps behind a reverse proxy, which hides the user's Host from it.
func startProxiedSite(t *testing.T, stripsPrefix bool, adjust ...func(*Config)) *testSite {
	proxy := httptest.NewUnstartedServer(nil)
	t.Cleanup(proxy.Close)
	site := startSite(t, append(adjust, func(c *Config) { c.BaseURL = "http://" + proxy.Listener.Addr().String() + "/maps/" })...)
	backend, err := url.Parse(strings.TrimSuffix(site.url, "/maps"))
	if err != nil {
		t.Fatal(err)
	}
	var forward http.Handler = &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(backend)
		r.Out.Header["X-Forwarded-For"] = r.In.Header["X-Forwarded-For"]
		r.SetXForwarded()
	}}
	if stripsPrefix {
		forward = http.StripPrefix("/maps", forward)
	}
	mux := http.NewServeMux()
	mux.Handle("/maps/", forward)
	proxy.Config.Handler = mux
	proxy.Start()
	site.url = proxy.URL + "/maps"
	return site
}

func TestBehindAProxy(t *testing.T) {
	t.Parallel()
	for _, stripsPrefix := range []bool{false, true} {
		site := startProxiedSite(t, stripsPrefix)
		origin := strings.TrimSuffix(site.url, "/maps")
		info := site.add(pathFile(9))
		if info.URL != origin+"/maps/g/"+info.ID {
			t.Errorf("the link is %s", info.URL)
		}
		if order := site.watch(info).show(1, "epsilon=3").order; !strings.HasSuffix(order, "done") {
			t.Errorf("the socket sent %s", order)
		}

		viewer := site.send("/", pathFile(5), "Origin", origin).want(http.StatusOK, `"owner":true`, `"base":"/maps"`)
		for _, page := range []testResponse{viewer, site.get("/"), site.get(origin + viewer.path() + "/settings").want(http.StatusOK), site.get("/nowhere")} {
			for _, link := range regexp.MustCompile(`\s(?:href|src|srcset|action)="([^"#]+)"`).FindAllStringSubmatch(page.text, -1) {
				if !strings.HasPrefix(link[1], "/maps/") && !strings.HasPrefix(link[1], "data:") {
					t.Errorf("%s links to %s", page.path(), link[1])
				}
			}
		}
		site.get(origin+viewer.find(`href="([^"]+/base.css)"`)).want(http.StatusOK, "--gate")
	}
}

func TestProxiedClientsAreCountedApart(t *testing.T) {
	t.Parallel()
	site := startProxiedSite(t, false, noWorkers, func(c *Config) {
		c.Limits.Requests, c.TrustedProxies = 1, []string{"127.0.0.1"} // the test plays an outer proxy
	})
	from := func(client string) int { return site.get("/robots.txt", "X-Forwarded-For", client).StatusCode }
	waitUntil(t, "one client is refused", func() bool { return from("192.0.2.1") == http.StatusTooManyRequests })
	if status := from("192.0.2.2"); status != http.StatusOK {
		t.Errorf("another client gets %d", status)
	}
}
