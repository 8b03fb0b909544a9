//go:build unix

package systemtest

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
)

var (
	kills = flag.Int("kills", 4, "how many times to kill the server")
	seed  = flag.Uint64("seed", 1, "the seed of the load and of the times of the kills")
)

// A promise is what the server has acknowledged about one graph.
type promise struct {
	servertest.Upload
	shape    int
	viewCode string
	// A deletion that was sent but not acknowledged may have gone either way.
	deleting, deleted bool
}

const gatesPath = "/gates?epsilon=4"

func TestKillsLoseNothing(test *testing.T) {
	t, dir := newTrial(test), test.TempDir()
	var shapes []*graph.Graph
	for i, vertices := range []int{30, 200, 1000, 5000} {
		shapes = append(shapes, graphtest.Generate("road", vertices, *seed+uint64(i)))
	}

	r := rand.New(rand.NewPCG(*seed, 0))
	var promises, latest []*promise
	for kill := range uint64(*kills) {
		if kill%4 == 0 { // an extra one as it starts, at first among the migrations
			early := t.launch("serve", "--data", dir)
			time.Sleep(time.Duration(r.IntN(80)) * time.Millisecond)
			early.Kill()
		}
		server := t.start("serve", "--data", dir)
		t.checkPromises(server, latest) // and all of them at the end

		made := make([][]*promise, 3)
		var users sync.WaitGroup
		for i := range made {
			users.Go(func() { made[i] = t.use(server, shapes, rand.New(rand.NewPCG(*seed, 1+3*kill+uint64(i)))) })
		}
		t.awaitMetric(server, "gatemap_imports_total")
		time.Sleep(time.Duration(r.IntN(500)) * time.Millisecond)
		server.Kill()
		users.Wait()
		latest = slices.Concat(made...)
		promises = append(promises, latest...)
	}
	if len(promises) == 0 {
		t.Fatal("no upload was acknowledged, so nothing was tested")
	}

	server := t.start("serve", "--data", dir)
	t.checkPromises(server, promises)
	t.checkGates(server, shapes, promises)
	t.must(server.Stop())
	t.checkIntegrity(dir)
	var views, deletions int
	for _, p := range promises {
		if p.viewCode != "" {
			views++
		} else if p.deleted {
			deletions++
		}
	}
	// The benchmark "kills" reads this line.
	t.Logf("acknowledged: %d uploads, %d saved views, %d deletions", len(promises), views, deletions)
}

// use uploads, views, saves and deletes until the server is gone.
func (t trial) use(server node, shapes []*graph.Graph, r *rand.Rand) (promises []*promise) {
	for {
		p := &promise{shape: r.IntN(len(shapes))}
		var err error
		if p.Upload, err = server.Upload(t.ctx, shapes[p.shape]); err == nil {
			promises = append(promises, p)
			err = t.useGraph(server, p, r)
		}
		if servertest.Status(err) != 0 {
			t.Errorf("under load: %v", err)
		}
		if err != nil {
			return promises
		}
	}
}

func (t trial) useGraph(server node, p *promise, r *rand.Rand) error {
	if _, err := server.Get(t.ctx, p.API(gatesPath)); err != nil && servertest.Status(err) != http.StatusAccepted {
		return err
	}
	switch r.IntN(4) {
	case 0:
		answer, err := server.Do(t.ctx, http.MethodPost, "/g/"+p.ID+"/data/saved", "application/json", strings.NewReader(`{"query": "epsilon=4"}`))
		if err != nil {
			return err
		}
		var saved struct{ Code string }
		if json.Unmarshal(answer, &saved); saved.Code == "" {
			t.Errorf("saving a view gave %s", answer)
		}
		p.viewCode = saved.Code
	case 1:
		p.deleting, server.Token = true, p.OwnerToken
		if _, err := server.Do(t.ctx, http.MethodDelete, p.API(""), "", nil); err != nil {
			return err
		}
		p.deleted = true
	}
	return nil
}

func (t trial) checkPromises(server node, promises []*promise) {
	t.Helper()
	for _, p := range promises {
		answer, err := server.Get(t.ctx, p.API("")) // which decodes the whole graph
		if p.deleting {
			if p.deleted && servertest.Status(err) != http.StatusNotFound {
				t.Fatalf("a deleted graph is back (%v)", err)
			}
			continue
		}
		t.must(err)
		var got servertest.Upload
		t.must(json.Unmarshal(answer, &got))
		if got.Nodes != p.Nodes || got.Edges != p.Edges {
			t.Fatalf("the graph %+v came back as %+v", p.Upload, got)
		}
		if p.viewCode != "" {
			_, err := server.Get(t.ctx, "/g/"+p.ID+"/data/vertex?v=0&saved="+p.viewCode)
			t.must(err)
		}
	}
}

// checkGates compares the gates of up to 200 graphs with those from a server that was never killed.
func (t trial) checkGates(server node, shapes []*graph.Graph, promises []*promise) {
	t.Helper()
	calm := t.start("serve", "--data", t.TempDir())
	var want [][]byte
	for _, shape := range shapes {
		u, err := calm.Upload(t.ctx, shape)
		t.must(err)
		gates, err := calm.Await(t.ctx, u.API(gatesPath))
		t.must(err)
		want = append(want, gates)
	}
	promises = slices.DeleteFunc(slices.Clone(promises), func(p *promise) bool { return p.deleting })
	rand.New(rand.NewPCG(*seed, 0)).Shuffle(len(promises), reflect.Swapper(promises))
	promises = promises[:min(len(promises), 200)]
	for _, p := range promises { // so that interrupted jobs resume side by side
		server.Get(t.ctx, p.API(gatesPath))
	}
	for _, p := range promises {
		path := p.API(gatesPath)
		if p.viewCode != "" {
			path = p.API("/gates?saved=" + p.viewCode)
		}
		got, err := server.Await(t.ctx, path)
		t.must(err)
		if !bytes.Equal(got, want[p.shape]) {
			t.Fatalf("the gates of a graph of %d vertices differ from those computed in peace", p.Nodes)
		}
	}
}

func (t trial) checkIntegrity(dir string) {
	t.Helper()
	db, err := sql.Open("sqlite", filepath.Join(dir, store.FileName))
	t.must(err)
	defer db.Close()
	var verdict string
	t.must(db.QueryRow(`PRAGMA integrity_check`).Scan(&verdict))
	if verdict != "ok" {
		t.Errorf("SQLite finds: %s", verdict)
	}
}

func TestKilledJobResumesUnasked(test *testing.T) {
	t, dir := newTrial(test), test.TempDir()
	first := t.start("serve", "--data", dir)
	u := t.upload(first, slowVertices)
	t.awaitRoughFrame(t.view(first, u, "epsilon=3"))
	first.Kill()

	restarted := time.Now()
	second := t.start("serve", "--data", dir)
	t.awaitMetric(second, "gatemap_jobs_lost_total")
	t.awaitMetric(second, "gatemap_job_wait_seconds_count")
	t.Logf("the job started again %v after the restart", time.Since(restarted).Round(100*time.Millisecond))
	t.picture(second, u, "epsilon=3") // the viewer is back, or the job would be cancelled in time
}
