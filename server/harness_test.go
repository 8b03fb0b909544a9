package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/server/internal/api"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// eventually is generous, for a loaded machine under the race detector.
const eventually = 2 * time.Minute

// A testSite is a client of a real server, with cookies of its own.
type testSite struct {
	t      *testing.T
	url    string
	links  []string // of the preloaded graphs
	client *http.Client
	stop   func() error // ends the server and waits for it
}

// startSite serves on a free port and a scratch folder until the test ends.
func startSite(t *testing.T, adjust ...func(*Config)) *testSite {
	t.Helper()
	site, err := launch(adjust...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := site.stop(); err != nil {
			t.Error(err)
		}
	})
	site.t = t
	return site.stranger()
}

func launch(adjust ...func(*Config)) (*testSite, error) {
	folder, err := os.MkdirTemp("", "gatemap-test-")
	if err != nil {
		return nil, err
	}
	config := Config{Addr: "127.0.0.1:0", DataDir: folder, Workers: 1, Limits: limits.Default(), Version: "test"}
	config.Limits.Requests = 0
	for _, change := range adjust {
		change(&config)
	}
	ctx, cancel := context.WithCancel(context.Background())
	urls, ended := make(chan string), make(chan error, 1)
	go func() {
		ended <- Serve(ctx, config, func(url string) { urls <- url })
		close(urls)
	}()
	stop := sync.OnceValue(func() error {
		cancel()
		return errors.Join(<-ended, os.RemoveAll(folder))
	})

	var reported []string
	for url := range urls {
		if reported = append(reported, url); len(reported) > len(config.Preload) {
			return &testSite{url: reported[0], links: reported[1:], stop: stop}, nil
		}
	}
	return nil, stop()
}

// Tests that touch only their own graphs share two servers, since each start migrates a database.
var working, idle *testSite

func TestMain(m *testing.M) {
	var errs [2]error
	working, errs[0] = launch()
	idle, errs[1] = launch(noWorkers)
	if err := errors.Join(errs[:]...); err != nil {
		log.Fatal(err)
	}
	m.Run()
	if err := errors.Join(working.stop(), idle.stop()); err != nil {
		log.Fatal(err)
	}
}

// visit returns a test's own client of a shared server.
func (s testSite) visit(t *testing.T) *testSite {
	s.t = t
	return s.stranger()
}

// noWorkers leaves all work pending.
func noWorkers(c *Config) { c.Workers = 0 }

// stranger returns another browser on the same server.
func (s *testSite) stranger() *testSite {
	other := *s
	jar, _ := cookiejar.New(nil)
	other.client = &http.Client{Jar: jar, Timeout: eventually}
	return &other
}

type testResponse struct {
	*http.Response
	t    *testing.T
	text string
}

// do sends a request to a path or a full address. The headers are pairs of name and value.
func (s *testSite) do(method, path, body string, headers ...string) testResponse {
	s.t.Helper()
	if strings.HasPrefix(path, "/") {
		path = s.url + path
	}
	request, err := http.NewRequest(method, path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := s.client.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return testResponse{response, s.t, string(text)}
}

func (s *testSite) get(path string, headers ...string) testResponse {
	s.t.Helper()
	return s.do(http.MethodGet, path, "", headers...)
}

// await asks until the answer is no longer pending.
func (s *testSite) await(path string) (r testResponse) {
	s.t.Helper()
	waitUntil(s.t, path+" is answered", func() bool {
		r = s.get(path)
		return r.StatusCode != http.StatusAccepted
	})
	return r
}

func (s *testSite) submit(path, form string, headers ...string) testResponse {
	s.t.Helper()
	return s.do(http.MethodPost, path, form, append(headers, "Content-Type", "application/x-www-form-urlencoded")...)
}

// fields are the parts of a multipart form. A name such as "file@edges.csv" makes a file.
type fields map[string]string

func (s *testSite) send(path string, form fields, headers ...string) testResponse {
	s.t.Helper()
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	for name, value := range form {
		if field, file, isFile := strings.Cut(name, "@"); isFile {
			part, _ := w.CreateFormFile(field, file)
			io.WriteString(part, value)
		} else {
			w.WriteField(name, value)
		}
	}
	w.Close()
	return s.do(http.MethodPost, path, body.String(), append(headers, "Content-Type", w.FormDataContentType())...)
}

type graphInfo api.GraphInfo

const graphsPath = "/api/v1/graphs"

func (s *testSite) add(form fields) (info graphInfo) {
	s.t.Helper()
	s.send(graphsPath, form).want(http.StatusCreated).decode(&info)
	return info
}

// addGraph uploads g so that its vertices keep their numbers.
func (s *testSite) addGraph(g *graph.Graph) graphInfo {
	s.t.Helper()
	var text strings.Builder
	if err := graphio.Write(&text, g, graphio.JSON, nil); err != nil {
		s.t.Fatal(err)
	}
	return s.add(fields{"file@graph.json": text.String()})
}

func (info graphInfo) api(rest string) string  { return graphsPath + "/" + info.ID + rest }
func (info graphInfo) page(rest string) string { return "/g/" + info.ID + rest }

// metric returns the value of one line of /metrics, or 0.
func (s *testSite) metric(name string) float64 {
	s.t.Helper()
	_, rest, _ := strings.Cut(s.get("/metrics").want(http.StatusOK).text, "\n"+name+" ")
	line, _, _ := strings.Cut(rest, "\n")
	value, _ := strconv.ParseFloat(line, 64)
	return value
}

// want checks the status, and that the body holds each text.
func (r testResponse) want(status int, texts ...string) testResponse {
	r.t.Helper()
	if r.StatusCode != status {
		r.t.Fatalf("%s: status %d, want %d\n%.2000s", r.Request.URL, r.StatusCode, status, r.text)
	}
	for _, text := range texts {
		if !strings.Contains(r.text, text) {
			r.t.Fatalf("%s lacks %q:\n%.4000s", r.Request.URL, text, r.text)
		}
	}
	return r
}

func (r testResponse) without(text string) testResponse {
	r.t.Helper()
	if strings.Contains(r.text, text) {
		r.t.Fatalf("%s holds %q:\n%.4000s", r.Request.URL, text, r.text)
	}
	return r
}

func (r testResponse) withHeader(name, value string) testResponse {
	r.t.Helper()
	if got := r.Header.Get(name); got != value {
		r.t.Fatalf("%s: %s is %q, want %q", r.Request.URL, name, got, value)
	}
	return r
}

func (r testResponse) decode(into any) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.text), into); err != nil {
		r.t.Fatalf("%s: %v\n%.2000s", r.Request.URL, err, r.text)
	}
}

// path is where the request ended up, after redirects.
func (r testResponse) path() string { return r.Request.URL.Path }

func waitUntil(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(eventually); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// pathFile is an edge list of n vertices in a row, with the ids 0 to n-1.
func pathFile(n int) fields {
	var text strings.Builder
	for v := range n - 1 {
		fmt.Fprintln(&text, v, v+1)
	}
	return fields{"file@path.txt": text.String()}
}

// townsFile is five towns in a row, and one that no road reaches.
func townsFile() fields {
	return fields{
		"file@roads.csv":  "source,target,km\na,b,1.5\nb,c,2\nc,d,0.25\nd,e,4\n",
		"nodes@towns.csv": "id,label,people\na,Alta,20\nb,Bodø,50\nc,Cork,\nd,Derry,85\ne,Ely,20\nf,Fair Isle,1\n",
	}
}
