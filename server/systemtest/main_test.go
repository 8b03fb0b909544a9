//go:build unix

// Package systemtest tests the real binary under what befalls a server: kills,
// shutdowns, a full disk, a move to PostgreSQL and the death of a worker.
package systemtest

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/server/internal/store/storetest"

	// This makes `go test` run again, and not answer from its cache, when the server changes.
	_ "github.com/gatemap/gatemap/server"
)

// binaryVariable passes the binary to a test that runs again in a child process.
const binaryVariable = "GATEMAP_TEST_BINARY"

var binary = os.Getenv(binaryVariable)

func TestMain(m *testing.M) {
	if binary == "" {
		dir, err := os.MkdirTemp("", "gatemap-systemtest-")
		if err != nil {
			panic(err)
		}
		defer os.RemoveAll(dir)
		binary = filepath.Join(dir, "gatemap")
		if output, err := exec.Command("go", "build", "-o", binary, "../../cmd/gatemap").CombinedOutput(); err != nil {
			panic(fmt.Sprintf("building gatemap: %v\n%s", err, output))
		}
	}
	m.Run()
}

// A trial is a test with a deadline, which nothing reaches unless it hangs.
type trial struct {
	*testing.T
	ctx context.Context
	// These apply to the processes that it starts.
	env     []string
	wrapper string // a script that runs the binary
}

func newTrial(t *testing.T) trial {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute+time.Duration(*kills)*10*time.Second)
	t.Cleanup(cancel)
	return trial{T: t, ctx: ctx}
}

func (t trial) must(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (t trial) readFile(name string) []byte {
	t.Helper()
	data, err := os.ReadFile(name)
	t.must(err)
	return data
}

type node struct {
	*servertest.Process
	servertest.Client
}

// launch starts a process on one core, so that its jobs take time on any machine.
func (t trial) launch(args ...string) *servertest.Process {
	t.Helper()
	p, err := servertest.Start(t.ctx, cmp.Or(t.wrapper, binary), append([]string{"GOMAXPROCS=1"}, t.env...), args...)
	t.must(err)
	t.Cleanup(func() {
		p.Kill()
		if log := p.Log(); t.Failed() {
			t.Logf("the log of gatemap %s ends:\n%s", args[0], log[max(len(log)-3000, 0):])
		}
	})
	return p
}

func (t trial) start(args ...string) node {
	t.Helper()
	p := t.launch(args...)
	client, err := p.Ready()
	t.must(err)
	return node{p, client}
}

// command runs gatemap to its end, and returns what it printed.
func (t trial) command(args ...string) string {
	t.Helper()
	output, err := t.try(args...)
	if err != nil {
		t.Fatalf("gatemap %s: %v\n%s", args[0], err, output)
	}
	return output
}

func (t trial) try(args ...string) (string, error) {
	command := exec.CommandContext(t.ctx, binary, args...)
	command.Env = append(os.Environ(), "GATEMAP_DATABASE=")
	output, err := command.CombinedOutput()
	return string(output), err
}

// eachStore runs a test once on SQLite and once on PostgreSQL, with the flag that names its store.
func eachStore(t *testing.T, test func(t trial, storeFlag string)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) { test(newTrial(t), "--data="+t.TempDir()) })
	t.Run("postgres", func(t *testing.T) { test(newTrial(t), "--database="+storetest.Postgres(t)) })
}

// get sends a request with headers, given as pairs of name and value. It follows no redirect.
func (t trial) get(n node, path string, headers ...string) *http.Response {
	t.Helper()
	request, err := http.NewRequestWithContext(t.ctx, http.MethodGet, "http://"+n.Addr+path, nil)
	t.must(err)
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Add(pair[0], pair[1])
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	t.must(err)
	response.Body.Close()
	return response
}

// wantStatus checks that a request failed with a status and a message that holds text.
func (t trial) wantStatus(err error, status int, text string) {
	t.Helper()
	if servertest.Status(err) != status || !strings.Contains(err.Error(), text) {
		t.Fatalf("got %v; want status %d and %q", err, status, text)
	}
}

func (t trial) eventually(what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (t trial) upload(n node, vertices int) servertest.Upload {
	t.Helper()
	u, err := n.Upload(t.ctx, graphtest.Generate("road", vertices, 1))
	t.must(err)
	return u
}

// slowVertices is the size of a graph whose layout takes long enough to be interrupted.
const slowVertices = 40_000

func (t trial) view(n node, u servertest.Upload, query string) *servertest.Viewer {
	t.Helper()
	v, err := n.View(t.ctx, u.ID)
	t.must(err)
	t.must(v.Ask(query))
	return v
}

// picture returns a checksum of all that a viewer is sent for a view.
func (t trial) picture(n node, u servertest.Upload, query string) uint32 {
	t.Helper()
	v := t.view(n, u, query)
	defer v.Close()
	picture, err := v.Finish(nil)
	t.must(err)
	return picture
}

// awaitRoughFrame returns while a layout is being computed.
func (t trial) awaitRoughFrame(v *servertest.Viewer) {
	t.Helper()
	for {
		e, err := v.Next()
		t.must(err)
		if e.Type == "frame" {
			if e.Final {
				t.Fatal("the first frame was the final one")
			}
			return
		}
	}
}

func (t trial) metric(n node, prefix string) float64 {
	t.Helper()
	value, err := n.Metric(t.ctx, prefix)
	t.must(err)
	return value
}

// awaitMetric waits until a metric is above zero.
func (t trial) awaitMetric(n node, prefix string) {
	t.Helper()
	t.eventually(prefix+" is above 0", func() bool { return t.metric(n, prefix) > 0 })
}
