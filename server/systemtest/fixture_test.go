//go:build unix

package systemtest

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
)

var record = flag.String("record", "", "add a store made by this version to testdata, under this `name`")

// A fixture is what one version answered about the store that lies beside it.
// Neither is ever changed after a release.
type fixture struct {
	Graphs  []servertest.Upload
	Answers map[string]any // by path
	// Pictures must be drawn from stored outputs alone, but their drawing may improve.
	Pictures []string
}

// TestStoresOfEveryVersionOpen holds later versions to the links of earlier ones.
func TestStoresOfEveryVersionOpen(test *testing.T) {
	t := newTrial(test)
	if *record != "" {
		t.recordFixture("testdata/store-" + *record)
	}
	files, err := filepath.Glob("testdata/store-*.json")
	if len(files) == 0 {
		t.Fatalf("testdata holds no store (%v)", err)
	}
	for _, file := range files {
		name := strings.TrimSuffix(file, ".json")
		dir := t.TempDir()
		t.must(os.WriteFile(filepath.Join(dir, store.FileName), t.unpack(name+".db.gz"), 0o600))
		t.checkFixture(name, "--data", dir)
	}
}

// A .postgres.sql.gz is the pg_dump of the same store, after that version's `gatemap migrate`.
// It is made with --inserts --no-owner --no-privileges, and has no lines that start with a backslash.
func TestPostgresStoresOfEveryVersionOpen(test *testing.T) {
	t := newTrial(test)
	files, err := filepath.Glob("testdata/store-*.postgres.sql.gz")
	if len(files) == 0 {
		t.Fatalf("testdata holds no dump (%v)", err)
	}
	for _, file := range files {
		database := storetest.Postgres(test)
		storetest.Execute(test, database, string(t.unpack(file)))
		t.checkFixture(strings.TrimSuffix(file, ".postgres.sql.gz"), "--database", database)
	}
}

func (t trial) unpack(path string) []byte {
	unpacker, err := gzip.NewReader(bytes.NewReader(t.readFile(path)))
	t.must(err)
	data, err := io.ReadAll(unpacker)
	t.must(err)
	return data
}

func (t trial) checkFixture(name, storeFlag, place string) {
	var f fixture
	t.must(json.Unmarshal(t.readFile(name+".json"), &f))

	// With no workers, every answer must come from what is stored.
	server := t.start("serve", storeFlag, place, "--workers", "0")
	for path, want := range f.Answers {
		answer, err := server.Get(t.ctx, path)
		var got any
		if err == nil {
			err = json.Unmarshal(answer, &got)
		}
		if err != nil {
			t.Errorf("%s: %s: %v", name, path, err)
		} else if !holds(got, want) {
			t.Errorf("%s: %s is now %s", name, path, answer)
		}
	}
	for _, path := range f.Pictures {
		if _, err := server.Get(t.ctx, path); err != nil {
			t.Errorf("%s: %s: %v", name, path, err)
		}
	}
	t.must(server.Stop())

	server = t.start("serve", storeFlag, place)
	for _, u := range f.Graphs {
		t.picture(server, u, "epsilon=5") // new work on old layouts
		server.Token = u.OwnerToken
		page, err := server.Get(t.ctx, "/g/"+u.ID)
		t.must(err)
		// Version 1 had no levels, so its bare addresses must keep their epsilon.
		if asMap := !bytes.Contains(page, []byte(`"query":""`)); asMap == strings.HasSuffix(name, "-1") {
			t.Errorf("%s: whether a bare address opens as a map is %t", name, asMap)
		}
		_, err = server.Do(t.ctx, http.MethodDelete, u.API(""), "", nil)
		t.must(err)
	}
}

// holds reports whether the JSON value got is want, but for added fields.
func holds(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		got, ok := got.(map[string]any)
		for key := range want {
			ok = ok && holds(got[key], want[key])
		}
		return ok
	case []any:
		got, ok := got.([]any)
		ok = ok && len(got) == len(want)
		for i := range want {
			ok = ok && holds(got[i], want[i])
		}
		return ok
	}
	return got == want
}

// towns returns a form with a ring road, and a column of every kind. Any fields are pairs of name and value.
func towns(fields ...string) (mediaType string, body io.Reader) {
	const n = 12
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	edges, _ := form.CreateFormFile("file", "roads.csv")
	fmt.Fprintln(edges, "source,target,km")
	for i := range n {
		fmt.Fprintf(edges, "t%d,t%d,%d.5\n", i, (i+1)%n, 1+i%3)
	}
	fmt.Fprintln(edges, "t0,t1,0.25")
	vertices, _ := form.CreateFormFile("nodes", "towns.csv")
	fmt.Fprintln(vertices, "id,label,x,y,people,port")
	for i := range n {
		fmt.Fprintf(vertices, "t%d,Störby %d,%d.5,%d,%d,%t\n", i, i, i%4, i/4, 100*i, i%5 == 0)
	}
	fmt.Fprintln(vertices, "island,,9,9,,")
	for pair := range slices.Chunk(fields, 2) {
		form.WriteField(pair[0], pair[1])
	}
	form.Close()
	return form.FormDataContentType(), &buffer
}

func (t trial) recordFixture(name string) {
	if _, err := os.Stat(name + ".json"); err == nil {
		t.Fatalf("%s exists, and a fixture is never replaced", name)
	}
	dir := t.TempDir()
	server := t.start("serve", "--data", dir)
	mediaType, form := towns()
	ring, err := server.UploadForm(t.ctx, mediaType, form)
	t.must(err)
	plain := t.upload(server, 16)
	answer, err := server.Do(t.ctx, http.MethodPost, "/g/"+ring.ID+"/data/saved", "application/json",
		strings.NewReader(`{"query": "epsilon=3&length=km&stretch=1.5&layout=file"}`))
	t.must(err)
	var saved struct{ Code string }
	t.must(json.Unmarshal(answer, &saved))

	mapped := t.upload(server, 1500) // enough for two levels
	mediaType, form = towns("directed", "true")
	oneWay, err := server.UploadForm(t.ctx, mediaType, form)
	t.must(err)

	f := fixture{Graphs: []servertest.Upload{ring, plain, mapped, oneWay}, Answers: map[string]any{}}
	f.Pictures = []string{
		"/g/" + mapped.ID + "/picture.svg",
		"/g/" + mapped.ID + "/picture.svg?level=auto&layout=clusters&size=pagerank&color=betweenness",
		"/g/" + oneWay.ID + "/picture.svg",
	}
	for _, path := range f.Pictures {
		_, err := server.Await(t.ctx, path)
		t.must(err)
	}
	for _, path := range []string{
		plain.API(""),
		plain.API("/export"),
		plain.API("/export?view=original"),
		plain.API("/gates?epsilon=3&method=sample"),
		plain.API("/gates?max_gates=5"),
		ring.API(""),
		ring.API("/export?saved=" + saved.Code),
		ring.API("/export?view=original&saved=" + saved.Code),
		ring.API("/distance?epsilon=3&length=km&from=t0&to=t6"),
		mapped.API("/levels"),
		mapped.API("/export?level=0&layout=clusters"),
		oneWay.API(""),
		oneWay.API("/levels"),
		oneWay.API("/gates?epsilon=3"),
		oneWay.API("/distance?epsilon=3&length=km&from=t6&to=t5"),
		"/g/" + ring.ID + "/data/communities",
		"/g/" + ring.ID + "/data/curve",
		"/g/" + ring.ID + "/data/distributions?epsilon=3",
		"/g/" + ring.ID + "/data/verify?epsilon=3",
	} {
		answer, err := server.Await(t.ctx, path)
		t.must(err)
		var value any
		t.must(json.Unmarshal(answer, &value))
		if fields, ok := value.(map[string]any); ok {
			delete(fields, "url") // it holds the port
		}
		f.Answers[path] = value
	}

	backup := filepath.Join(t.TempDir(), "backup")
	t.command("backup", backup, "--data", dir)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	packer.Write(t.readFile(backup))
	packer.Close()
	t.must(os.WriteFile(name+".db.gz", packed.Bytes(), 0o644))
	text, err := json.MarshalIndent(f, "", "\t")
	t.must(err)
	t.must(os.WriteFile(name+".json", append(text, '\n'), 0o644))
}
