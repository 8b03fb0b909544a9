package server

import (
	"fmt"
	"image/png"
	"maps"
	"mime"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/simplify/graphio"
)

type nodeLink struct {
	Graph struct{ Epsilon int }
	Nodes []struct{ ID string }
	Links []struct{ Weight float64 }
}

func TestGatesAndDistancesMatchTheOracle(t *testing.T) {
	t.Parallel()
	site, g := working.visit(t), graphtest.Generate("road", 120, 1)
	info, oracle := site.addGraph(g), graphtest.AllPairs(g)
	if info.Nodes != g.NumVertices() || info.Edges != g.NumEdges() || info.URL != site.url+info.page("") {
		t.Fatalf("the upload's answer is %+v", info)
	}

	var result nodeLink
	site.await(info.api("/gates?epsilon=4")).want(http.StatusOK).decode(&result)
	var gates []int32
	for _, node := range result.Nodes {
		gate, _ := g.Vertex(node.ID)
		gates = append(gates, gate)
	}
	if pair, found := oracle.Uncovered(gates, 4); found || result.Graph.Epsilon != 4 {
		t.Fatalf("epsilon %d; the pair %v has no gate", result.Graph.Epsilon, pair)
	}

	for to := int32(0); to < int32(g.NumVertices()); to += 7 {
		var answer pipeline.Answer
		site.get(info.api("/distance?epsilon=4&from=" + g.ID(3) + "&to=" + g.ID(to))).want(http.StatusOK).decode(&answer)
		if want := oracle.Distance[3][to]; (answer.Distance == nil) != (want < 0) || want >= 0 && *answer.Distance != float64(want) {
			t.Errorf("to %d: %+v, want %d", to, answer, want)
		}
	}
}

func TestLengths(t *testing.T) {
	t.Parallel()
	site, form := working.visit(t), townsFile()
	form["length"] = "km"
	info := site.add(form)
	if !strings.HasSuffix(info.URL, "?length=km") || !slices.Contains(info.LengthSources, "km") {
		t.Errorf("the upload's answer is %+v", info)
	}
	site.await(info.api("/distance?epsilon=2&from=a&to=e&length=km")).want(http.StatusOK, `"distance":7.75`)
	site.await(info.api("/distance?epsilon=2&from=a&to=e")).want(http.StatusOK, `"distance":4`)
	site.await(info.api("/distance?epsilon=2&from=a&to=f")).want(http.StatusOK, `"distance":null`)
}

func TestPendingWork(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info := site.add(pathFile(9))
	site.get(info.api("/gates")).want(http.StatusAccepted, `"stage"`, `"fraction"`).withHeader("Retry-After", "1").withHeader("ETag", "")
	site.get(info.page("/picture.svg")).want(http.StatusAccepted, refreshTag)
	site.get(info.api("/export?format=word"), "Accept", "text/html").want(http.StatusBadRequest, "<h1>", "graphml")
}

func TestBadParameters(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers, func(c *Config) { c.Limits.Epsilon = 9 })
	info := site.add(townsFile())
	for rest, cause := range map[string]string{
		"/gates?epsilon=1":              "at least 2",
		"/gates?epsilon=10":             "--max-epsilon",
		"/gates?method=magic":           "magic",
		"/gates?length=miles":           "miles",
		"/gates?epsilon=%zz":            "damaged",
		"/distance?from=a":              "two vertices",
		"/distance?from=a&to=Oz":        "Oz",
		"/distance?from=a&to=x;y":       "x;y",
		"/export?format=xlsx":           "graphml",
		"/export?positions=perhaps":     "true or false",
		"/export?format=png&width=9999": "4096",
	} {
		site.get(info.api(rest)).want(http.StatusBadRequest, `{"error":`, cause)
	}
	site.get(graphsPath+"/unknown/gates").want(http.StatusNotFound, `{"error":`)
	site.get(graphsPath).want(http.StatusMethodNotAllowed, `{"error":`)
}

func TestFailedJob(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(9))
	site.await(info.api("/export?layout=file")).want(http.StatusUnprocessableEntity, "coordinates").withHeader("Content-Disposition", "")
	site.await(info.api("/export")).want(http.StatusOK)
}

func TestOwnerChangesAndDeletes(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info, other := site.add(pathFile(9)), site.add(pathFile(9))
	asOwner := func(method, body string) testResponse {
		return site.do(method, info.api(""), body, "Authorization", "Bearer "+info.OwnerToken)
	}
	for _, method := range []string{http.MethodPatch, http.MethodDelete} {
		site.do(method, info.api(""), `{"name":"x"}`).want(http.StatusUnauthorized).withHeader("WWW-Authenticate", "Bearer")
		site.do(method, info.api(""), `{"name":"x"}`, "Authorization", "Bearer "+other.OwnerToken).want(http.StatusForbidden)
	}
	site.get(info.api("")).want(http.StatusOK, `"name":"path.txt"`, `"expires":null`).without("owner_token")

	asOwner(http.MethodPatch, `{"expires":"2999-01-02T03:04:05+01:00"}`).want(http.StatusOK, `"name":"path.txt"`, `"2999-01-02T02:04:05Z"`)
	asOwner(http.MethodPatch, `{"name":" A\n road "}`).want(http.StatusOK, `"name":"A road"`, "2999")
	for _, bad := range []string{`{"name":" "}`, `{"name":"x","expires":"2001-01-01T00:00:00Z"}`, `{"expires":7}`, `{"title":"x"}`, `{`} {
		asOwner(http.MethodPatch, bad).want(http.StatusBadRequest)
	}
	asOwner(http.MethodPatch, `{"expires":null}`).want(http.StatusOK, `"name":"A road"`, `"expires":null`)

	cached := []string{info.api("/gates"), info.page("/data/vertices"), info.page("/preview.png"), info.page("")}
	for _, path := range cached {
		site.await(path).want(http.StatusOK)
	}
	asOwner(http.MethodDelete, "").want(http.StatusNoContent)
	for _, path := range cached {
		site.get(path).want(http.StatusNotFound)
	}
	site.get(other.api("")).want(http.StatusOK)
}

func TestExpiry(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info := site.add(pathFile(3))
	waitUntil(t, "a near expiry is accepted", func() bool {
		body := fmt.Sprintf(`{"expires":%q}`, time.Now().Add(300*time.Millisecond).Format(time.RFC3339Nano))
		return site.do(http.MethodPatch, info.api(""), body, "Authorization", "Bearer "+info.OwnerToken).StatusCode != http.StatusBadRequest
	})
	waitUntil(t, "the graph is gone", func() bool { return site.get(info.page("")).StatusCode == http.StatusNotFound })
}

func TestExportsReadBack(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(30))
	var gates nodeLink
	site.await(info.api("/gates?epsilon=4")).want(http.StatusOK).decode(&gates)

	for _, format := range graphio.WriteFormats() {
		for view, edges := range map[string]int{"gates": len(gates.Links), "original": 29} {
			r := site.await(info.api(fmt.Sprintf("/export?epsilon=4&format=%s&view=%s", format, view))).want(http.StatusOK)
			r.withHeader("Content-Type", format.MediaType()).withHeader("Content-Disposition", "attachment; filename=path-"+view+format.Extension())
			if format == graphio.NodesCSV {
				r.want(http.StatusOK, "territory")
				continue
			}
			imported, err := graphio.Read(t.Context(), graphio.Source{Reader: strings.NewReader(r.text)}, graphio.Options{Format: format})
			if err != nil || imported.Graph.NumEdges() != edges {
				t.Errorf("%s of the %s does not read back with %d edges: %v", format, view, edges, err)
			}
		}
	}
	site.await(info.api("/export?epsilon=4&view=original")).want(http.StatusOK, `"x"`, `"gate"`, `"territory"`)
	site.await(info.api("/export?epsilon=4&view=original&positions=false")).want(http.StatusOK, `"gate"`).without(`"x"`)
}

func TestLargeExportIsStreamed(t *testing.T) {
	t.Parallel()
	whole, streaming := working.visit(t), startSite(t, func(c *Config) { c.Limits.DrawnVertices = 10 })
	const rest = "/export?format=graphml&view=original&epsilon=4"
	want := whole.await(whole.add(pathFile(200)).api(rest)).want(http.StatusOK)
	streaming.await(streaming.add(pathFile(200)).api(rest)).want(http.StatusOK, want.text).withHeader("ETag", "").
		withHeader("Content-Type", graphio.GraphML.MediaType()).withHeader("Content-Disposition", want.Header.Get("Content-Disposition"))
}

func TestPictureExports(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(30))
	r := site.await(info.api("/export?format=png&width=300&height=200")).want(http.StatusOK)
	if size, err := png.DecodeConfig(strings.NewReader(r.text)); err != nil || size.Width != 300 || size.Height != 200 {
		t.Errorf("the PNG is %+v: %v", size, err)
	}
	pictures := map[string]string{}
	for _, option := range []string{"", "theme=dark", "view=both", "camera=1,1,3", "from=0&to=29", "width=500", "epsilon=9"} {
		r := site.await(info.api("/export?format=svg&"+option)).want(http.StatusOK, "<svg").withHeader("Content-Security-Policy", httpio.FilePolicy)
		pictures[r.text] = option
	}
	if len(pictures) != 7 {
		t.Errorf("only these options give pictures of their own: %q", slices.Collect(maps.Values(pictures)))
	}
}

func TestDownloadNames(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(pathFile(5))
	for name, want := range map[string]string{
		`roads.csv.gz`:               "roads-gates.json",
		`v1.2 Tromsø`:                "v1-2-Tromsø-gates.json",
		`a\"; b=\r\nSet-Cookie: c=d`: "a-b-Set-Cookie-c-d-gates.json",
		`../<b>`:                     "b-gates.json",
		`???`:                        "graph-gates.json",
	} {
		site.do(http.MethodPatch, info.api(""), `{"name":"`+name+`"}`, "Authorization", "Bearer "+info.OwnerToken).want(http.StatusOK)
		header := site.await(info.api("/export")).Header.Get("Content-Disposition")
		if _, params, err := mime.ParseMediaType(header); err != nil || params["filename"] != want {
			t.Errorf("%s: %s, want %s", name, header, want)
		}
	}
}
