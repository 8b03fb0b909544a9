package isolate

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"syscall"
	"time"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// reportInterval is short so that the parent sees memory grow before the system runs out.
const reportInterval = 10 * time.Millisecond

// Serve is the child's side of [Run]. The process must exit when it returns.
func Serve(in io.Reader, out io.Writer) error {
	// A service manager signals every process, but the parent decides how long a job may drain.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	// If memory runs out, Linux should kill this process and not the server. Elsewhere this does nothing.
	if file, err := os.OpenFile("/proc/self/oom_score_adj", os.O_WRONLY, 0); err == nil {
		file.WriteString("1000")
		file.Close()
	}

	var request Request
	if err := gob.NewDecoder(in).Decode(&request); err != nil {
		return fmt.Errorf("read the job: %w", err)
	}
	debug.SetMemoryLimit(request.SoftLimit)
	orphaned := make(chan struct{})
	go func() {
		io.Copy(io.Discard, in)
		close(orphaned)
	}()

	var state childState
	results := make(chan report)
	go func() {
		output, err := state.run(&request)
		if err != nil {
			results <- report{Done: true, Failure: err.Error()}
		} else {
			results <- report{Done: true, Output: output}
		}
	}()

	reports, ticks := gob.NewEncoder(out), time.Tick(reportInterval)
	for sent := (report{}); ; {
		select {
		case r := <-results:
			return reports.Encode(r)
		case <-orphaned:
			return errors.New("the server has gone")
		case <-ticks:
		}
		if r := state.report(); r.Frame != nil || r.Stage != sent.Stage || r.Fraction != sent.Fraction || r.Memory != sent.Memory {
			if err := reports.Encode(r); err != nil {
				return err
			}
			sent = r
		}
	}
}

// A childState holds the latest progress, so that the task never waits for the parent.
type childState struct {
	mu       sync.Mutex
	stage    string
	fraction float64
	frame    layout.Positions
}

func (s *childState) run(request *Request) ([]byte, error) {
	g, err := graph.Unmarshal(request.Graph)
	if err != nil {
		return nil, err
	}
	request.Graph = nil
	return pipeline.Run(context.Background(), g, request.Task, request.Inputs, pipeline.Env{
		MemoryBudget: request.MemoryBudget,
		MaxEpsilon:   request.MaxEpsilon,
		Progress: func(stage string, fraction float64) {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.stage, s.fraction = stage, fraction
		},
		Frame: func(frame layout.Positions) {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.frame = frame
		},
	})
}

func (s *childState) report() report {
	s.mu.Lock()
	r, frame := report{Stage: s.stage, Fraction: s.fraction}, s.frame
	s.frame = nil
	s.mu.Unlock()
	if frame != nil {
		r.Frame = EncodeFrame(frame)
	}
	r.Memory = OwnMemory()
	return r
}

// OwnMemory returns the bytes that this process's Go runtime holds. It counts
// an allocation at once, before the pages are touched and become resident.
func OwnMemory() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
