package server

import (
	"net/http"
	"strings"
	"testing"
)

func TestHostIsChecked(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info := site.add(pathFile(3))
	site.get(info.api(""), "Host", "localhost:8080").want(http.StatusOK, "http://localhost:8080/g/")
	site.get(info.api(""), "Host", "other.example").want(http.StatusForbidden, "--base-url")
	site.get(healthRoute, "Host", "other.example").want(http.StatusOK)
	if _, status := dialSocket(t, site.url+info.page("/ws"), http.Header{"Host": {"other.example"}}); status != http.StatusForbidden {
		t.Errorf("the socket answers another host's name with %d", status)
	}
}

func TestOtherSitesChangeNothing(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	viewer := site.send("/", pathFile(3), "Origin", site.url, "Sec-Fetch-Site", "same-origin").want(http.StatusOK).path()
	for _, foreign := range [][]string{
		{"Origin", "https://other.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"},
	} {
		for _, path := range []string{"/", "/unlock", graphsPath, viewer + "/delete", viewer + "/settings", viewer + "/import", viewer + "/data/saved"} {
			site.submit(path, "name=x", foreign...).want(http.StatusForbidden, "another site")
		}
		if _, status := dialSocket(t, site.url+viewer+"/ws", http.Header{foreign[0]: {foreign[1]}}); status != http.StatusForbidden {
			t.Errorf("the socket answers %v with %d", foreign, status)
		}
	}
	site.get(viewer, "Sec-Fetch-Site", "cross-site").want(http.StatusOK, `"name":"path.txt"`) // following a link is fine
}

func TestOnlyTheEmbedPageIsFrameable(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info := site.add(pathFile(3))
	for path, frameable := range map[string]bool{
		info.page("/embed"): true, info.page(""): false, info.page("/settings"): false, info.api(""): false, "/": false, "/nowhere": false,
	} {
		r := site.get(path).withHeader("Referrer-Policy", "strict-origin").withHeader("X-Content-Type-Options", "nosniff")
		policy := r.Header.Get("Content-Security-Policy")
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") ||
			strings.Contains(policy, "frame-ancestors 'none'") == frameable || (r.Header.Get("X-Frame-Options") == "") != frameable {
			t.Errorf("%s has the headers %v", path, r.Header)
		}
	}
}

func TestRequestLimit(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers, func(c *Config) { c.Limits.Requests = 2 })
	socket := site.watch(site.add(pathFile(3)))
	waitUntil(t, "the socket's requests are refused", func() bool {
		got := socket.show(1, "epsilon=1")
		return strings.Contains(got.failure, "--max-requests")
	})
	// With no proxy in front, a client cannot name another address.
	site.get("/api/v1/openapi.json", "X-Forwarded-For", "192.0.2.1").want(http.StatusTooManyRequests, "--max-requests").withHeader("Retry-After", "10")
	site.get(healthRoute).want(http.StatusOK)
	site.get("/static/v/base.css").want(http.StatusOK)
}
