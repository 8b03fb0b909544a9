package server

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

// plainHost is a host that a content security policy can name. That leaves out IPv6 addresses.
var plainHost = regexp.MustCompile(`^[A-Za-z0-9.-]+(:\d+)?$`)

// tileOrigin checks the settings for map tiles, and returns the origin that pages may load them from, or "".
func (c Config) tileOrigin() (string, error) {
	switch {
	case c.TileURL == "" && c.TileCredit == "":
		return "", nil
	case c.TileURL == "" || strings.TrimSpace(c.TileCredit) == "":
		return "", errors.New("give --tile-url and --tile-credit together, since tiles must be shown with their credit")
	}
	scheme, rest, _ := strings.Cut(c.TileURL, "://")
	host, path, _ := strings.Cut(rest, "/")
	_, err := url.Parse(c.TileURL)
	if err != nil || scheme != "http" && scheme != "https" || !plainHost.MatchString(host) ||
		!strings.Contains(path, "{z}") || !strings.Contains(path, "{x}") || !strings.Contains(path, "{y}") {
		return "", fmt.Errorf("--tile-url must be like https://tiles.example/{z}/{x}/{y}.png, on one host and with no user name, not %q", c.TileURL)
	}
	return scheme + "://" + host, nil
}
