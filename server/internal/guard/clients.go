package guard

import (
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// clientOf returns the addresses that count as one client with ip. For IPv6
// that is a /64, since one machine may hold all of it.
func clientOf(ip string) netip.Prefix {
	address, _ := netip.ParseAddr(ip)
	address = address.Unmap()
	client, _ := address.Prefix(min(address.BitLen(), 64))
	return client
}

// Proxies finds the address of the client behind a request.
type Proxies struct {
	trusted []netip.Prefix
	assumed bool // a proxy stands in front, but the operator has not named it
}

// NewProxies takes the addresses and networks whose X-Forwarded-For is believed.
// If there are none and proxied is set, it believes one hop from a loopback or private address.
func NewProxies(trusted []string, proxied bool) (Proxies, error) {
	p := Proxies{assumed: proxied && len(trusted) == 0}
	for _, text := range trusted {
		network, err := netip.ParsePrefix(text)
		if address, addressErr := netip.ParseAddr(text); addressErr == nil {
			network, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			return Proxies{}, fmt.Errorf("--trusted-proxy must be an address or a network, such as 10.0.0.5 or 10.0.0.0/24, not %q", text)
		}
		p.trusted = append(p.trusted, network)
	}
	return p, nil
}

// ClientIP follows X-Forwarded-For from the right for as long as it is written
// by trusted proxies. Whatever stands further left is the client's own claim.
func (p Proxies) ClientIP(r *http.Request) string {
	client, _ := parseHop(r.RemoteAddr)
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	believed := p.trusts(client) || p.assumed && (client.IsLoopback() || client.IsPrivate() || client.IsLinkLocalUnicast())
	for i := len(hops) - 1; i >= 0 && believed; i-- {
		hop, ok := parseHop(hops[i])
		if !ok {
			break
		}
		client, believed = hop, p.trusts(hop)
	}
	return client.String()
}

func (p Proxies) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(p.trusted, func(network netip.Prefix) bool { return network.Contains(address) })
}

// parseHop reads an address, with or without a port or brackets.
func parseHop(text string) (netip.Addr, bool) {
	text = strings.TrimSpace(text)
	address, err := netip.ParseAddr(strings.Trim(text, "[]"))
	if withPort, portErr := netip.ParseAddrPort(text); portErr == nil {
		address, err = withPort.Addr(), nil
	}
	return address.Unmap().WithZone(""), err == nil
}
