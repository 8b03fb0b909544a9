// Package servertest runs the gatemap binary as a server or a worker and talks
// to it over loopback, for the system tests and the benchmarks.
package servertest

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"sync"
	"syscall"
	"time"
)

// A Process is a running `gatemap serve` or `gatemap worker`.
type Process struct {
	command *exec.Cmd
	ended   chan struct{}
	err     error // how it ended

	mu  sync.Mutex
	log bytes.Buffer
}

// Start runs the binary on a free loopback port, with env added to the
// environment. The process is killed if ctx ends.
func Start(ctx context.Context, binary string, env []string, args ...string) (*Process, error) {
	p := &Process{ended: make(chan struct{})}
	args = append(args[:len(args):len(args)], "--addr", "127.0.0.1:0", "--log-format", "json")
	if args[0] == "serve" {
		args = slices.Insert(args, 1, "--no-open", "--max-requests", "0") // the caller's own flags win
	}
	p.command = exec.CommandContext(ctx, binary, args...)
	// A developer's own settings must not lead a test to a real store.
	p.command.Env = append(append(os.Environ(), "GATEMAP_DATABASE=", "GATEMAP_UPLOAD_TOKEN="), env...)
	p.command.Stderr = logWriter{p}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	go func() {
		p.err = p.command.Wait()
		close(p.ended)
	}()
	return p, nil
}

type logWriter struct{ *Process }

func (w logWriter) Write(text []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.log.Write(text)
}

// Log returns what the process has logged so far.
func (p *Process) Log() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.String()
}

var loggedAddress = regexp.MustCompile(`"addr":"(127\.0\.0\.1:\d+)"`)

// Ready waits until the process listens, and returns a client for it.
func (p *Process) Ready() (Client, error) {
	for {
		if match := loggedAddress.FindStringSubmatch(p.Log()); match != nil {
			return Client{Addr: match[1]}, nil
		}
		select {
		case <-p.ended:
			return Client{}, fmt.Errorf("gatemap ended before it listened (%v):\n%s", p.err, p.Log())
		case <-time.After(2 * time.Millisecond):
		}
	}
}

// PID returns the process's id.
func (p *Process) PID() int { return p.command.Process.Pid }

// Kill ends the process as kill -9 does.
func (p *Process) Kill() {
	p.command.Process.Kill() // fails only if it has ended
	<-p.ended
}

// Stop sends SIGTERM and waits. It returns an error unless the exit status is 0.
func (p *Process) Stop() error {
	if err := p.command.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	<-p.ended
	return p.err
}
