package guard

import (
	"net/http"
	"strings"
	"testing"
)

func TestClientIP(t *testing.T) {
	for _, c := range []struct {
		trusted          string
		proxied          bool
		peer, hops, want string
	}{
		{"", false, "127.0.0.1:1", "192.0.2.1", "127.0.0.1"},
		{"", true, "127.0.0.1:1", "", "127.0.0.1"},
		{"", true, "10.0.0.1:1", "192.0.2.1, 10.0.0.9", "10.0.0.9"},
		{"", true, "192.0.2.5:1", "192.0.2.1", "192.0.2.5"},
		{"", true, "[::1]:1", "[2001:db8::1]", "2001:db8::1"},
		{"10.0.0.1", true, "10.0.0.2:1", "192.0.2.1", "10.0.0.2"},
		{"10.0.0.1", true, "127.0.0.1:1", "192.0.2.1", "127.0.0.1"},
		{"10.0.0.0/24 ::1", false, "[::1]:1", "192.0.2.1,192.0.2.2:80\n10.0.0.3", "192.0.2.2"},
		{"10.0.0.1", false, "[::ffff:10.0.0.1]:1", "192.0.2.1", "192.0.2.1"},
		{"10.0.0.1", false, "10.0.0.1:1", "192.0.2.1, unknown", "10.0.0.1"},
	} {
		p, err := NewProxies(strings.Fields(c.trusted), c.proxied)
		if err != nil {
			t.Fatal(err)
		}
		r := &http.Request{RemoteAddr: c.peer, Header: http.Header{"X-Forwarded-For": strings.Split(c.hops, "\n")}}
		if got := p.ClientIP(r); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}
