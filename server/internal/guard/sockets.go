package guard

import (
	"net/http"
	"net/netip"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/problem"
)

// Sockets bounds the open sockets. A bound of zero is none.
type Sockets struct {
	InAll, PerClient int

	mu       sync.Mutex
	open     int
	byClient map[netip.Prefix]int
}

// Limit is middleware for a handler that returns when its socket closes.
func (s *Sockets) Limit(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		client := clientOf(c.RealIP())
		if err := s.add(client); err != nil {
			return err
		}
		defer s.remove(client)
		return next(c)
	}
}

func (s *Sockets) add(client netip.Prefix) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.PerClient > 0 && s.byClient[client] >= s.PerClient:
		return problem.New(http.StatusTooManyRequests, "this address has %s open, the limit set by --max-client-sockets",
			words.Count(s.PerClient, "viewer", "viewers"))
	case s.InAll > 0 && s.open >= s.InAll:
		return problem.New(http.StatusServiceUnavailable, "the server has %s, the limit set by --max-sockets; try again in a moment",
			words.Count(s.InAll, "viewer", "viewers"))
	case s.byClient == nil:
		s.byClient = map[netip.Prefix]int{}
	}
	s.open++
	s.byClient[client]++
	return nil
}

func (s *Sockets) remove(client netip.Prefix) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.open--
	if s.byClient[client]--; s.byClient[client] == 0 {
		delete(s.byClient, client)
	}
}
