//go:build unix

package systemtest

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
)

func TestTwoServersOutliveOneOfTwoWorkers(test *testing.T) {
	t := newTrial(test)
	database := storetest.Postgres(test)
	var servers, workers [2]node
	for i := range 2 {
		servers[i] = t.start("serve", "--database", database, "--workers", "0")
		workers[i] = t.start("worker", "--database", database)
	}
	u := t.upload(servers[0], slowVertices)
	// With the gates stored, the one job that the viewers start is the layout.
	_, err := servers[1].Await(t.ctx, u.API("/gates?epsilon=3"))
	t.must(err)
	viewers := []*servertest.Viewer{t.view(servers[0], u, "epsilon=3"), t.view(servers[1], u, "epsilon=3")}
	for _, v := range viewers {
		t.awaitRoughFrame(v)
	}

	doomed, survivor := workers[0], workers[1]
	if t.metric(doomed, "gatemap_jobs_running") == 0 {
		doomed, survivor = survivor, doomed
	}
	if busy, idle := t.metric(doomed, "gatemap_jobs_running"), t.metric(survivor, "gatemap_jobs_running"); busy != 1 || idle != 0 {
		t.Fatalf("the workers run %v and %v jobs for one layout", busy, idle)
	}
	doomed.Kill()
	killed := time.Now()
	t.awaitMetric(survivor, "gatemap_jobs_running")
	t.Logf("the other worker took the job %v after the kill", time.Since(killed).Round(100*time.Millisecond))

	for _, v := range viewers {
		_, err := v.Finish(nil)
		t.must(err)
	}
	if done := t.metric(survivor, `gatemap_jobs_total{kind="original-layout",outcome="done"}`); done != 1 {
		t.Errorf("the other worker finished %v layouts", done)
	}
	if t.picture(servers[0], u, "epsilon=3") != t.picture(servers[1], u, "epsilon=3") {
		t.Error("the servers show different pictures")
	}

	servers[1].Token = u.OwnerToken
	_, err = servers[1].Do(t.ctx, http.MethodDelete, u.API(""), "", nil)
	t.must(err)
	if _, err := servers[0].Get(t.ctx, u.API("/gates?epsilon=3")); servertest.Status(err) != http.StatusNotFound {
		t.Errorf("after a deletion on the other server: %v", err)
	}
	for _, n := range []node{survivor, servers[0], servers[1]} {
		t.must(n.Stop())
		if strings.Contains(n.Log(), u.ID) {
			t.Error("a log holds the graph's id")
		}
	}
}
