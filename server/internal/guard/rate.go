package guard

import (
	"net/http"
	"net/netip"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/time/rate"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/problem"
)

// A Rate gives each client an allowance of requests that refills steadily.
type Rate struct {
	perMinute int
	clients   *lru.Cache[netip.Prefix, *rate.Limiter]
}

// NewRate allows each client perMinute requests a minute, in a burst or spread out. Zero allows any number.
func NewRate(perMinute int) *Rate {
	const remembered = 50_000
	clients, _ := lru.New[netip.Prefix, *rate.Limiter](remembered)
	return &Rate{perMinute, clients}
}

// Check is [Rate.Allow] with an error for the user.
func (r *Rate) Check(ip string) error {
	if r.Allow(ip) {
		return nil
	}
	return problem.New(http.StatusTooManyRequests, "more than %s a minute came from this address, the limit set by --max-requests",
		words.Count(r.perMinute, "request", "requests"))
}

// Allow counts a request from an IP address.
func (r *Rate) Allow(ip string) bool {
	if r.perMinute <= 0 {
		return true
	}
	client := clientOf(ip)
	limiter, ok := r.clients.Get(client)
	if !ok {
		limiter = rate.NewLimiter(rate.Limit(r.perMinute)/60, r.perMinute)
		if earlier, raced, _ := r.clients.PeekOrAdd(client, limiter); raced {
			limiter = earlier
		}
	}
	return limiter.Allow()
}
