package server

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
)

const (
	// Any two of the columns could be the ends.
	ambiguousTable = "carrier,home,away\nSK,Oslo,Bergen\nDY,Oslo,Bodø\nSK,Bergen,Bodø\nDY,Bodø,Alta\n"
	// The columns that it names have a gap, and the other two do not.
	gappedTable = "source,target,home,away\na,b,Oslo,Bergen\nb,,Oslo,Bodø\n"
)

func (s *testSite) wantStored(graphs int) {
	s.t.Helper()
	s.get("/metrics").want(http.StatusOK, fmt.Sprintf("\ngatemap_stored_graphs %d\n", graphs))
}

func TestUploadOptions(t *testing.T) {
	t.Parallel()
	site, towns := idle.visit(t), townsFile()
	for name, test := range map[string]struct {
		form         fields
		nodes, edges int
	}{
		"pasted text":    {fields{"text": "a b\nb c\n"}, 3, 2},
		"vertex table":   {towns, 6, 4},
		"two files":      {fields{"file@nodes.csv": towns["nodes@towns.csv"], "file@roads.csv": towns["file@roads.csv"]}, 6, 4},
		"columns":        {fields{"file@f.csv": ambiguousTable, "source": "home", "target": "3"}, 4, 4},
		"no header":      {fields{"file@f.csv": "source,target\na,b\n", "header": "no"}, 4, 2},
		"format":         {fields{"file@f.txt": "a b c\nb c d\n", "from": "adjlist"}, 4, 4},
		"spills to disk": {fields{"file@f.txt": strings.Repeat("# "+strings.Repeat("x", 1000)+"\n", 5000) + "1 2\n"}, 2, 1},
	} {
		if info := site.add(test.form); info.Nodes != test.nodes || info.Edges != test.edges {
			t.Errorf("%s: %d vertices and %d edges, want %d and %d", name, info.Nodes, info.Edges, test.nodes, test.edges)
		}
	}
}

func TestRefusedUploadsStoreNothing(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers, func(c *Config) { c.Limits.UploadBytes, c.Limits.Input.Vertices = 1000, 20 })
	with := func(name, value string) fields { return fields{"file@f.txt": "1 2\n", name: value} }
	for _, test := range []struct {
		form   fields
		status int
		cause  string
	}{
		{fields{}, 400, "no graph was given"},
		{fields{"file@empty.txt": ""}, 400, "empty.txt"},
		{fields{"file@f.json": `{"nodes":[],"links":[]}`}, 400, "no vertices"},
		{fields{"file@f.csv": gappedTable}, 400, "f.csv, line 3"},
		{with("file@g.txt", "3 4\n"), 400, "vertex table"},
		{with("from", "word"), 400, "graphml"},
		{with("header", "perhaps"), 400, "perhaps"},
		{with("length", "km"), 400, "km"},
		{with("expires", "soon"), 400, "soon"},
		{pathFile(21), 413, "--max-vertices"},
		{fields{"file@f.txt": strings.Repeat("1 2\n", 251)}, 413, "--max-upload"},
		{fields{"file@f.txt": strings.Repeat("1 2\n", 10_000)}, 413, "--max-upload"},
	} {
		site.send(graphsPath, test.form).want(test.status, test.cause)
	}
	site.do(http.MethodPost, graphsPath, "1 2\n").want(http.StatusBadRequest, "multipart")
	const start, multipartType = "--b\r\nContent-Disposition: form-data; name=file; filename=f\r\n\r\n", "multipart/form-data; boundary=b"
	site.do(http.MethodPost, graphsPath, start+"1 2\n", "Content-Type", multipartType).want(http.StatusBadRequest, "cut short")

	undeclared := io.MultiReader(strings.NewReader(start + strings.Repeat("1 2\n", 10_000)))
	response, err := site.client.Post(site.url+graphsPath, multipartType, undeclared)
	if err != nil || response.StatusCode != http.StatusRequestEntityTooLarge {
		t.Fatalf("an upload of no declared length: %v, %v", response, err)
	}
	response.Body.Close()
	site.wantStored(0)
}

func TestFullStorage(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers, func(c *Config) { c.Limits.StorageBytes = 10 })
	site.send(graphsPath, pathFile(100)).want(http.StatusInsufficientStorage, "--max-storage")
}

func TestFormUploadOpensTheViewer(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	viewer := site.send("/", pathFile(9)).want(http.StatusOK, `id="graph"`, `"owner":true`).path()
	site.get("/").want(http.StatusOK, "path.txt", viewer)

	stranger := site.stranger()
	stranger.get("/").without(viewer)
	stranger.get(viewer).want(http.StatusOK, `"owner":false`)
}

func TestFailedPasteIsKept(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	site.send("/", fields{"text": `{"nodes": [{"id": </textarea>`}).want(http.StatusBadRequest, "line 1", "&lt;/textarea&gt;</textarea>")
}

func TestAmbiguousTableOffersItsColumns(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	picker := site.send("/", fields{"file@flights.csv": ambiguousTable}).want(http.StatusOK, "Check the columns", "carrier", "Bodø").path()
	site.stranger().get(picker).want(http.StatusForbidden).without("Bodø")
	site.get(picker+"?source=1&target=3&header=yes").want(http.StatusOK, "5 vertices · 4 edges")

	// Straight after the upload, another reading is already a graph of its own.
	first := site.submit(picker, "source=1&target=3&header=yes").want(http.StatusOK, `"vertices":5`).path()
	site.get(picker).want(http.StatusOK)
	if again := site.submit(first+"/import", "source=1&target=3&header=yes").path(); again != first {
		t.Errorf("the same reading moved from %s to %s", first, again)
	}

	// Once the graph has been opened its link may be about, even if Back leads to the fresh form.
	site.await(first + "/picture.svg").want(http.StatusOK)
	site.submit(first+"/import", "source=2&target=3&header=yes").want(http.StatusOK, `"vertices":4`)
	site.get(first).want(http.StatusOK, `"vertices":5`)
}

func TestFailedTableOffersItsColumns(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	picker := site.send("/", fields{"file@f.csv": gappedTable}).want(http.StatusBadRequest, "Check the columns", "line 3", "Bergen").path()
	site.submit(picker, "source=1&target=2").want(http.StatusBadRequest, "line 3")
	site.get(picker+"?source=3&target=4").want(http.StatusOK, "3 vertices · 2 edges")
	site.get("/").without("f.csv")

	site.submit(picker, "source=3&target=4").want(http.StatusOK, `"vertices":3`, `"owner":true`)
	site.get(picker).want(http.StatusNotFound, "no longer held")
}

func TestDoubtfulFileOffersItsReadings(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	lists := fields{"file@f.csv": "from,to\na,b|c\nb,c\nc,d|a\n"}
	site.send(graphsPath, lists).want(http.StatusBadRequest, `"settings":{"split":"|"}`)
	picker := site.send("/", lists).want(http.StatusBadRequest, "may be a list", "4 vertices · 4 edges", "5 vertices · 3 edges", "?split=%7C").path()
	site.submit(picker, "split=%7C").want(http.StatusOK, `"vertices":4`)

	lists["split"] = "no"
	site.send(graphsPath, lists).want(http.StatusCreated, `"nodes":5`)
}

func TestBadRowsCanBeSkipped(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	file := fields{"file@f.graphml": "<graphml><graph>\n<edge source='a'/>\n<edge source='a' target='b'/></graph></graphml>"}
	site.send(graphsPath, file).want(http.StatusBadRequest, "line 2", "skip-bad-rows=true")
	picker := site.send("/", file).want(http.StatusBadRequest, "Check the file", "Skip bad rows").path()
	site.get(picker+"?skip-bad-rows=yes").want(http.StatusOK, "2 vertices · 1 edge", "Skipped line 2")

	file["skip_bad_rows"] = "true"
	site.send(graphsPath, file).want(http.StatusCreated, "Skipped line 2")
}

func TestSettingsPage(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info, other := site.add(pathFile(9)), site.add(pathFile(9))
	for _, path := range []string{"/settings", "/delete", "/import"} {
		site.submit(info.page(path), "name=x").want(http.StatusForbidden, "Owner token")
	}
	site.submit(info.page("/claim"), "token="+other.OwnerToken).want(http.StatusForbidden, "not this graph")
	site.submit(info.page("/claim"), "token="+info.OwnerToken).want(http.StatusOK, "Delete this graph")
	site.get(other.page("/settings")).want(http.StatusForbidden)

	site.submit(info.page("/settings"), "name=Week&days=7").want(http.StatusOK, "Saved.")
	site.submit(info.page("/settings"), "name=Row&days=").want(http.StatusOK, "Saved.")
	site.submit(info.page("/settings"), "name=Lost&days=-1").want(http.StatusBadRequest, "number of days")
	site.get(info.api("")).want(http.StatusOK, `"name":"Row"`).without(`"expires":null`)
	site.submit(info.page("/settings"), "name=Row&days=never")
	site.get(info.api("")).want(http.StatusOK, `"expires":null`)

	site.submit(info.page("/delete"), "").want(http.StatusOK, "The graph is deleted.")
	site.get(info.page("")).want(http.StatusNotFound, "No graph at this link")
}

func TestUploadToken(t *testing.T) {
	t.Parallel()
	site := startSite(t, noWorkers, func(c *Config) { c.UploadToken = "open sesame" })
	site.send(graphsPath, pathFile(3)).want(http.StatusUnauthorized, "upload token")
	site.send(graphsPath, pathFile(3), "Authorization", "Bearer open").want(http.StatusUnauthorized)
	site.send("/", pathFile(3)).want(http.StatusUnauthorized, "Upload token").without(`type="file"`)
	site.submit("/unlock", "token=open").want(http.StatusUnauthorized)
	site.wantStored(0)

	site.send(graphsPath, pathFile(3), "Authorization", "Bearer open sesame").want(http.StatusCreated)
	site.submit("/unlock", "token=open+sesame").want(http.StatusOK, `type="file"`)
	viewer := site.send("/", pathFile(3)).want(http.StatusOK).path()
	site.stranger().get(viewer).want(http.StatusOK, `id="graph"`)
}
