//go:build unix

package systemtest

import (
	"cmp"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
)

// A relay stands between a server and PostgreSQL, so that one test can take the database away.
type relay struct {
	mu    sync.Mutex
	down  bool
	conns []net.Conn
}

// startRelay returns the URL that reaches database through it.
func (t trial) startRelay(database string) (*relay, string) {
	address, err := url.Parse(database)
	t.must(err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	t.must(err)
	t.Cleanup(func() { listener.Close() })
	r, target := &relay{}, net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), "5432"))
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			r.connect(conn, target)
		}
	}()
	address.Host = listener.Addr().String()
	return r, address.String()
}

func (r *relay) connect(near net.Conn, target string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.down {
		near.Close()
		return
	}
	far, err := net.Dial("tcp", target)
	if err != nil {
		near.Close()
		return
	}
	r.conns = append(r.conns, near, far)
	for _, ends := range [][2]net.Conn{{near, far}, {far, near}} {
		go func() {
			io.Copy(ends[0], ends[1])
			ends[0].Close()
		}()
	}
}

// reset cuts every connection, and says whether to refuse new ones.
func (r *relay) reset(down bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, conn := range r.conns {
		conn.Close()
	}
	r.down, r.conns = down, nil
}

func TestDatabaseOutageAsksClientsToRetry(test *testing.T) {
	t := newTrial(test)
	direct := storetest.Postgres(test)
	link, database := t.startRelay(direct)
	n := t.start("serve", "--database", database)
	u := t.upload(n, 200)
	want := t.picture(n, u, "epsilon=3")
	paths := []string{u.API(""), u.API("/gates?epsilon=3"), "/g/" + u.ID + "?epsilon=3", "/g/" + u.ID + "/data/vertices", "/healthz"}

	link.reset(true)
	for _, path := range paths {
		if r := t.get(n, path); r.StatusCode != http.StatusServiceUnavailable || r.Header.Get("Retry-After") == "" {
			t.Errorf("in the outage, %s answers %d with Retry-After %q", path, r.StatusCode, r.Header.Get("Retry-After"))
		}
	}
	_, err := n.Upload(t.ctx, graphtest.Generate("road", 30, 1))
	t.wantStatus(err, http.StatusServiceUnavailable, "database does not answer")

	// After a quick restart, the pool is full of connections that have died.
	epsilon := 3
	for _, restart := range []func(){
		func() { link.reset(false) },
		func() { link.reset(false) },
		func() {
			storetest.Execute(test, direct, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()`)
		},
	} {
		for _, path := range paths {
			epsilon++
			for _, path := range []string{path, u.API("/gates?epsilon=" + strconv.Itoa(epsilon))} {
				restart()
				if status := t.get(n, path).StatusCode; status >= 300 && status != http.StatusServiceUnavailable {
					t.Errorf("after a restart, %s answers %d", path, status)
				}
			}
		}
	}
	t.eventually("the server recovers", func() bool { return t.get(n, u.API("/gates?epsilon=2")).StatusCode == http.StatusOK })
	t.eventually("the view is as before", func() bool {
		v, err := n.View(t.ctx, u.ID)
		if err != nil || v.Ask("epsilon=3") != nil {
			return false
		}
		got, err := v.Finish(nil)
		return err == nil && got == want
	})
}
