// Package problem turns errors into HTTP statuses and messages for the user.
package problem

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// A Refusal is an error with an HTTP status and a message for the user.
type Refusal struct {
	Status  int
	Message string
}

func (r *Refusal) Error() string { return r.Message }

// New returns a [Refusal].
func New(status int, format string, args ...any) error {
	return &Refusal{status, fmt.Sprintf(format, args...)}
}

// BadRequest marks an error whose message says what is wrong with a parameter.
func BadRequest(err error) error {
	if err == nil {
		return nil
	}
	return &Refusal{http.StatusBadRequest, err.Error()}
}

// CheckOneOf refuses a parameter whose value is not among the known ones.
func CheckOneOf[T ~string](parameter string, value T, known []T) error {
	if slices.Contains(known, value) {
		return nil
	}
	names := make([]string, len(known))
	for i, name := range known {
		names[i] = string(name)
	}
	return New(http.StatusBadRequest, "%s must be one of %s, not %q", parameter, strings.Join(names, ", "), value)
}

// Pending is the error of a request whose answer is still being computed.
type Pending struct {
	Stage    string  `json:"stage"`
	Fraction float64 `json:"fraction"`
}

func (p *Pending) Error() string { return p.Stage }

// statusClientGone is logged, as nginx does, for a client that left before its answer.
const statusClientGone = 499

// Explain returns the status and message for an error. An unknown error is logged and not shown.
func Explain(log *slog.Logger, err error) (status int, message string) {
	if r, ok := errors.AsType[*Refusal](err); ok {
		return r.Status, r.Message
	}
	if failure, ok := errors.AsType[*graphio.Error](err); ok && failure.BadRow {
		return http.StatusBadRequest, err.Error() + ". To read the rest of the file, send skip-bad-rows=true"
	}
	switch {
	case Is[*Pending](err):
		return http.StatusAccepted, err.Error()
	case Is[*graphio.LimitError](err):
		return http.StatusRequestEntityTooLarge, err.Error()
	case Is[*graphio.Error](err), Is[*graph.UnknownVertexError](err):
		return http.StatusBadRequest, err.Error()
	case Is[*jobs.Failure](err):
		return http.StatusUnprocessableEntity, err.Error()
	case errors.Is(err, store.ErrNotFound):
		return http.StatusNotFound, "there is no graph at this link"
	case errors.Is(err, store.ErrDiskFull), errors.Is(err, store.ErrStorageLimit), errors.Is(err, store.ErrViewLimit):
		return http.StatusInsufficientStorage, err.Error()
	case errors.Is(err, store.ErrUnavailable):
		log.Warn("request failed", "error", err)
		return http.StatusServiceUnavailable, store.ErrUnavailable.Error() // without the cause, which names the host
	case errors.Is(err, jobs.ErrQueueFull), errors.Is(err, jobs.ErrClosed):
		return http.StatusServiceUnavailable, err.Error()
	case errors.Is(err, echo.ErrNotFound):
		return http.StatusNotFound, "there is nothing at this address"
	case errors.Is(err, echo.ErrMethodNotAllowed):
		return http.StatusMethodNotAllowed, "this address does not take that method"
	case errors.Is(err, context.Canceled):
		return statusClientGone, "the request was cancelled"
	}
	log.Error("request failed", "error", err)
	return http.StatusInternalServerError, "something went wrong on the server; its log has the details"
}

// Is reports whether err wraps an error of type E.
func Is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// Safely turns a panic into an error, so that one request's fault harms no other.
func Safely(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault == http.ErrAbortHandler {
			panic(fault)
		} else if fault != nil {
			err = fmt.Errorf("panic: %v\n%s", fault, debug.Stack())
		}
	}()
	return work()
}
