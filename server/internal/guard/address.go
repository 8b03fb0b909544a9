// Package guard decides which requests a server answers: by the name they use
// for it, the page they come from, their rate and the tokens they carry.
package guard

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
)

// An Address is how clients reach a server.
type Address struct {
	// Base is the path prefix: "" or "/maps".
	Base string

	origin string   // of the base URL, if there is one
	names  []string // host names that mean this server
}

// NewAddress takes the address to listen on and the base URL, which may be empty.
func NewAddress(listen, baseURL string) (Address, error) {
	host, _, err := net.SplitHostPort(listen)
	if err != nil {
		return Address{}, fmt.Errorf("--addr must be HOST:PORT, such as 127.0.0.1:8080, not %q", listen)
	}
	a := Address{names: []string{"localhost", strings.ToLower(host)}}
	if machine, err := os.Hostname(); err == nil {
		a.names = append(a.names, strings.ToLower(machine), strings.ToLower(machine)+".local")
	}
	if baseURL == "" {
		return a, nil
	}

	u, err := url.Parse(baseURL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return Address{}, fmt.Errorf("--base-url must be like https://lab.example/maps, not %q", baseURL)
	}
	// A browser leaves the usual port out of an origin.
	usualPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	a.origin = u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), usualPort)
	a.Base = strings.TrimRight(u.EscapedPath(), "/")
	a.names = append(a.names, strings.ToLower(u.Hostname()))
	return a, nil
}

// Origin returns the scheme and host for links, given the host that a request named.
func (a Address) Origin(host string) string {
	if a.origin != "" {
		return a.origin
	}
	return "http://" + host
}

// Link returns the absolute URL of a path.
func (a Address) Link(host, path string) string { return a.Origin(host) + a.Base + path }

// Proxied reports whether a proxy stands in front of the server.
func (a Address) Proxied() bool { return a.origin != "" }

// Secure reports whether users reach the server by HTTPS.
func (a Address) Secure() bool { return strings.HasPrefix(a.origin, "https:") }

// Answers reports whether a Host header means this server. Refusing other names
// stops a foreign page from reading it by pointing its own name here (DNS
// rebinding). A numeric address cannot be used that way.
func (a Address) Answers(host string) bool {
	name := strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
	if _, err := netip.ParseAddr(name); err == nil {
		return true
	}
	return name != "" && slices.Contains(a.names, name) || strings.HasSuffix(name, ".localhost")
}

// SameOrigin reports whether a request comes from one of the server's own
// pages, or from a program, which names no origin. Unlike
// [http.CrossOriginProtection], it also checks a GET, which is how a socket opens.
func (a Address) SameOrigin(r *http.Request) bool {
	origin, host := strings.ToLower(r.Header.Get("Origin")), strings.ToLower(r.Host)
	if origin == "" {
		site := r.Header.Get("Sec-Fetch-Site")
		return site != "cross-site" && site != "same-site"
	}
	return origin == a.origin || origin == "http://"+host || origin == "https://"+host
}

// StripBase takes the prefix off a request's path, unless a proxy has done so already.
func (a Address) StripBase(u *url.URL) {
	rest, ok := strings.CutPrefix(u.EscapedPath(), a.Base)
	if a.Base == "" || !ok || rest != "" && rest[0] != '/' {
		return
	}
	if path, err := url.PathUnescape(rest); err == nil {
		u.Path, u.RawPath = "/"+strings.TrimPrefix(path, "/"), ""
	}
}
