//go:build unix

package systemtest

import (
	"net/http"
	"testing"

	"github.com/gorilla/websocket"
)

func TestSocketsAreCapped(test *testing.T) {
	t := newTrial(test)
	n := t.start("serve", "--data", t.TempDir(), "--max-sockets", "3", "--max-client-sockets", "2", "--trusted-proxy", "127.0.0.1")
	u := t.upload(n, 30)
	dial := func(client string) (*websocket.Conn, int) {
		conn, response, err := new(websocket.Dialer).DialContext(t.ctx, "ws://"+n.Addr+"/g/"+u.ID+"/ws", http.Header{"X-Forwarded-For": {client}})
		if response == nil {
			t.Fatal(err)
		} else if conn != nil {
			t.Cleanup(func() { conn.Close() })
		}
		return conn, response.StatusCode
	}
	first, _ := dial("192.0.2.1")
	for i, step := range []struct {
		client string
		want   int
	}{{"192.0.2.1", 101}, {"192.0.2.1", 429}, {"192.0.2.2", 101}, {"192.0.2.3", 503}} {
		if _, status := dial(step.client); status != step.want {
			t.Fatalf("socket %d got %d, want %d", i+2, status, step.want)
		}
	}
	first.Close()
	t.eventually("the place is free again", func() bool {
		_, status := dial("192.0.2.1")
		return status == http.StatusSwitchingProtocols
	})
}

// The test plays the proxy, and writes X-Forwarded-For as nginx would.
func TestClientsBehindAProxyCannotChooseTheirAddress(test *testing.T) {
	t := newTrial(test)
	for _, flags := range [][]string{{"--base-url", "https://lab.example"}, {"--trusted-proxy", "127.0.0.0/8"}} {
		n := t.start(append([]string{"serve", "--data", t.TempDir(), "--max-requests", "1", "--workers", "0"}, flags...)...)
		for _, step := range []struct {
			hops string
			want int
		}{
			{"192.0.2.1, 10.0.0.7", 200}, {"192.0.2.2, 10.0.0.7", 429}, {"10.0.0.7:5000", 429},
			{"10.0.0.8:5000", 200}, {"[2001:db8::1]:5000", 200}, {"2001:db8::2", 429},
		} {
			if got := t.get(n, "/robots.txt", "X-Forwarded-For", step.hops).StatusCode; got != step.want {
				t.Errorf("with %v, %q gets %d, want %d", flags, step.hops, got, step.want)
			}
		}
	}
	t.wantRefusal("--trusted-proxy must be", "serve", "--data", t.TempDir(), "--addr", "127.0.0.1:0", "--trusted-proxy", "nginx")
}

// Compression and the stall deadlines are one layer, so the first shows that both apply.
func TestUpgradeHeaderSkipsNothing(test *testing.T) {
	t := newTrial(test)
	n := t.start("serve", "--data", t.TempDir(), "--workers", "0")
	for _, protocol := range []string{"h2c", "websocket"} {
		response := t.get(n, "/api/v1/openapi.json", "Connection", "Upgrade", "Upgrade", protocol, "Accept-Encoding", "gzip")
		if got := response.Header.Get("Content-Encoding"); response.StatusCode != http.StatusOK || got != "gzip" {
			t.Errorf("with Upgrade: %s, the status is %d and the encoding %q", protocol, response.StatusCode, got)
		}
	}
}
