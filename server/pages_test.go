package server

import (
	"html"
	"image/png"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/samples"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/static"
	"github.com/gatemap/gatemap/web"
)

// find returns what a pattern's group matches in a page.
func (r testResponse) find(pattern string) string {
	r.t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(r.text)
	if match == nil {
		r.t.Fatalf("%s has nothing like %s", r.Request.URL, pattern)
	}
	return html.UnescapeString(match[1])
}

const refreshTag = `http-equiv="refresh"`

// drawn asks for a page until it stops refreshing itself.
func (s *testSite) drawn(path string) (r testResponse) {
	s.t.Helper()
	waitUntil(s.t, path+" is drawn", func() bool {
		r = s.get(path)
		return !strings.Contains(r.text, refreshTag)
	})
	return r
}

func TestPageHoldsThePicture(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(5))
	page := site.drawn(info.page("?epsilon=2")).want(http.StatusOK, `class="gates`, `data-nodes="3"`, `data-links="2"`, "3 gates stand for 5 vertices")
	if static.HasBundle() {
		page.want(http.StatusOK, "viewer.js").without("npm start")
	} else {
		page.want(http.StatusOK, `data-state="ready"`, "npm start").without("viewer.js")
	}
	site.drawn(info.page("?epsilon=2&view=original")).want(http.StatusOK, `class="edges`, `data-nodes="5"`, `data-links="4"`)
	site.drawn(info.page("?epsilon=7")).want(http.StatusOK, "No gates are needed")

	site.drawn(info.page("?epsilon=1")).want(http.StatusBadRequest, `id="graph"`, "Epsilon must be")
	site.drawn(info.page("?layout=file")).want(http.StatusUnprocessableEntity, `id="graph"`, "coordinates")
}

func TestPageRefreshesWhileWorkRuns(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	site.get(site.add(pathFile(5)).page("")).want(http.StatusOK, refreshTag, `data-state="loading"`)
}

func TestPreview(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(20))
	page := site.get(info.page("?epsilon=3")).want(http.StatusOK, `property="og:title" content="path.txt"`)
	address := page.find(`property="og:image" content="([^"]+)"`)
	if want := site.url + info.page("/preview.png?epsilon=3"); address != want {
		t.Fatalf("the preview is at %s, want %s", address, want)
	}
	size, err := png.DecodeConfig(strings.NewReader(site.await(address).want(http.StatusOK).text))
	if err != nil || size.Width != web.PreviewWidth || size.Height != web.PreviewHeight {
		t.Errorf("the preview is %+v: %v", size, err)
	}
}

func TestSamples(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	home := site.get("/").want(http.StatusOK)
	for _, sample := range samples.All() {
		home.want(http.StatusOK, `href="/samples/`+sample.Slug+`"`)
	}
	site.get(home.find(`<img src="(/samples/[^"]+)"`)).want(http.StatusOK, "<svg")

	viewer := site.get("/samples/small-world").want(http.StatusOK, `"vertices":2000`, `"owner":false`).path()
	if again := site.stranger().get("/samples/small-world").path(); again != viewer {
		t.Errorf("the sample is at %s and at %s", viewer, again)
	}
	site.submit(viewer+"/claim", "token=").want(http.StatusForbidden)
	site.do(http.MethodDelete, graphsPath+strings.TrimPrefix(viewer, "/g"), "", "Authorization", "Bearer ").want(http.StatusUnauthorized)
	site.get("/samples/unknown").want(http.StatusNotFound, "nothing at this address")
}

func TestCompressionAndValidators(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(300))
	page := site.get(info.page(""), "Accept-Encoding", "gzip").withHeader("Content-Encoding", "gzip")
	page.withHeader("Vary", "Accept-Encoding")
	styles := site.get(info.page("")).find(`href="([^"]+/base.css)"`)

	for path, cacheControl := range map[string]string{
		styles:                      "public, max-age=31536000, immutable",
		"/static/earlier/base.css":  "no-cache",
		info.page("/data/vertices"): httpio.Revalidate,
		info.api("/gates"):          httpio.Revalidate,
	} {
		unpacked := site.await(path).want(http.StatusOK).withHeader("Cache-Control", cacheControl)
		site.get(path, "Accept-Encoding", "gzip").withHeader("Content-Encoding", "gzip")
		site.get(path, "Accept-Encoding", "gzip;q=0").withHeader("Content-Encoding", "").want(http.StatusOK, unpacked.text)
		site.get(path, "If-None-Match", unpacked.Header.Get("ETag")).want(http.StatusNotModified)
		site.get(path, "If-None-Match", `"other"`).want(http.StatusOK)
		site.do(http.MethodHead, path, "").want(http.StatusOK)
	}
	site.get("/static/v/../../go.mod").want(http.StatusNotFound)
}

func TestSharedPageFollowsItsGraphAndItsReader(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(9))
	link := info.page("?epsilon=3")
	first := site.drawn(link).want(http.StatusOK, `"owner":false`)
	site.get(link, "If-None-Match", first.Header.Get("ETag")).want(http.StatusNotModified)

	site.submit(info.page("/claim"), "token="+info.OwnerToken)
	site.get(link).want(http.StatusOK, `"owner":true`)
	site.stranger().get(link).want(http.StatusOK, `"owner":false`)
	site.get(link, "Host", "localhost:1").want(http.StatusOK, "http://localhost:1/g/")
	site.submit(info.page("/settings"), "name=Renamed&days=")
	site.stranger().get(link).want(http.StatusOK, "Renamed")
	site.submit(info.page("/delete"), "")
	site.stranger().get(link).want(http.StatusNotFound)
}
