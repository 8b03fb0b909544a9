//go:build unix

package systemtest

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gatemap/gatemap/server"
)

func list[T any](t trial, what, storeFlag string) (items []T) {
	t.Helper()
	t.must(json.Unmarshal([]byte(t.command(what, "list", "--format", "json", storeFlag)), &items))
	return items
}

func (t trial) listGraphs(storeFlag string) []server.StoredGraph {
	return list[server.StoredGraph](t, "graphs", storeFlag)
}

func (t trial) wantRefusal(text string, args ...string) {
	t.Helper()
	if output, err := t.try(args...); err == nil || !strings.Contains(output, text) {
		t.Errorf("gatemap %v gave %v and %q; want a failure with %q", args, err, output, text)
	}
}

func TestGraphChoresBesideARunningServer(test *testing.T) {
	eachStore(test, func(t trial, storeFlag string) {
		n := t.start("serve", storeFlag)
		if got := t.command("graphs", "list", "--format", "json", storeFlag); got != "[]\n" {
			t.Errorf("an empty store is listed as %q", got)
		}
		doomed, kept := t.upload(n, 30), t.upload(n, 60)
		t.picture(n, doomed, "epsilon=3")

		listed := list[map[string]any](t, "graphs", storeFlag)
		if len(listed) != 2 {
			t.Fatalf("the list is %v", listed)
		}
		created, err := time.Parse(time.RFC3339, listed[1]["created"].(string))
		if g := listed[1]; g["id"] != kept.ID || g["name"] != "graph.txt" || g["nodes"] != float64(kept.Nodes) ||
			g["edges"] != float64(kept.Edges) || err != nil || time.Since(created).Abs() > time.Hour {
			t.Errorf("%+v is listed as %v", kept, g)
		}
		if sum, want := listed[0]["bytes"].(float64)+listed[1]["bytes"].(float64), t.metric(n, "gatemap_stored_bytes"); sum != want {
			t.Errorf("the sizes add up to %v of %v bytes", sum, want)
		}
		if table := t.command("graphs", "list", storeFlag); !strings.Contains(table, kept.ID) || strings.Count(table, "\n") != 3 {
			t.Errorf("the table is:\n%s", table)
		}

		t.command("graphs", "delete", doomed.ID, storeFlag)
		_, err = n.Get(t.ctx, doomed.API("/gates?epsilon=3"))
		t.wantStatus(err, http.StatusNotFound, "no graph")
		for _, chore := range []string{"delete", "delete-views", "token"} {
			t.wantRefusal("no graph with the id", "graphs", chore, doomed.ID, storeFlag)
		}

		token := strings.TrimSpace(t.command("graphs", "token", kept.ID, storeFlag))
		n.Token = kept.OwnerToken
		_, err = n.Do(t.ctx, http.MethodDelete, kept.API(""), "", nil)
		t.wantStatus(err, http.StatusForbidden, "owner token")
		n.Token = token
		_, err = n.Do(t.ctx, http.MethodDelete, kept.API(""), "", nil)
		t.must(err)
	})
}

func TestChoresCreateNoStore(test *testing.T) {
	t := newTrial(test)
	t.wantRefusal("holds no store", "graphs", "list", "--data", t.TempDir())
	t.wantRefusal("unknown command", "graphs", "remove", "x")
}

func TestOperatorCancelsAJob(test *testing.T) {
	eachStore(test, func(t trial, storeFlag string) {
		n := t.start("serve", storeFlag)
		u := t.upload(n, slowVertices)
		_, err := n.Get(t.ctx, u.API(endlessGates))
		t.wantStatus(err, http.StatusAccepted, "stage")
		t.awaitMetric(n, "gatemap_jobs_running")

		jobs := list[server.Job](t, "jobs", storeFlag)
		if len(jobs) != 1 || jobs[0].Graph != u.ID || jobs[0].State != "running" || !strings.HasPrefix(jobs[0].Task, "gates?") {
			t.Fatalf("the jobs are %+v", jobs)
		}
		t.command("jobs", "cancel", jobs[0].ID, storeFlag)
		_, err = n.Await(t.ctx, u.API(endlessGates))
		t.wantStatus(err, http.StatusUnprocessableEntity, "operator cancelled")
		t.eventually("the job stops", func() bool { return t.metric(n, "gatemap_jobs_running") == 0 })
		t.wantRefusal("no queued or running job", "jobs", "cancel", jobs[0].ID, storeFlag)
	})
}

// endlessGates asks for gates that take far longer than a test, on a graph of slowVertices.
const endlessGates = "/gates?effort=3&epsilon=60"
