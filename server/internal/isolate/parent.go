// Package isolate runs a task in a child process. The child can be paused or
// killed at any moment, and running out of memory ends nothing but the child.
//
// The parent writes one [Request] to the child's standard input and reads
// reports from its standard output, both as gobs. Both ends are the same
// binary, so the format needs no version.
package isolate

import (
	"context"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/pipeline"
)

// A Request holds the arguments of [pipeline.Run].
type Request struct {
	Graph        []byte // encoded
	Task         pipeline.Task
	Inputs       [][]byte
	MemoryBudget int64
	MaxEpsilon   int
	// SoftLimit is the memory at which the child's garbage collector works harder.
	SoftLimit int64
}

// A report is the child's state. The last one has Done set.
type report struct {
	Stage    string
	Fraction float64
	Frame    []byte // nil if there is no new one
	Memory   int64

	Done    bool
	Output  []byte
	Failure string
}

// Hooks tell the caller of [Run] about the child. All must be set.
type Hooks struct {
	// Started receives a function that pauses or resumes the child, or nil on a system that cannot.
	Started  func(setPaused func(bool))
	Progress func(stage string, fraction float64)
	Frame    func([]float32)
	// Memory receives the bytes that the child holds, within 10 ms of a change.
	Memory func(bytes int64)
}

// A TaskError is an error that [pipeline.Run] returned.
type TaskError string

func (e TaskError) Error() string { return string(e) }

// ErrOutOfMemory reports a child that the system refused memory or killed.
var ErrOutOfMemory = errors.New("the job's process ran out of memory")

// Run starts command, which must call [Serve], and returns the task's output. It
// returns only when the child has exited. Ending ctx kills the child.
func Run(ctx context.Context, command []string, request *Request, hooks Hooks) ([]byte, error) {
	// Linux sends the parent-death signal when the starting thread ends, not the process.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	child := exec.CommandContext(ctx, command[0], command[1:]...)
	child.Args[0] = os.Args[0] // for the process list
	var stderr head
	child.Stderr = &stderr
	configure(child)
	stdin, err := child.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := child.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := child.Start(); err != nil {
		return nil, err
	}
	hooks.Started(pauser(child.Process))
	go gob.NewEncoder(stdin).Encode(request) // if this fails, so does the child

	last, readErr := follow(gob.NewDecoder(stdout), hooks)
	stdin.Close() // which tells the child to exit
	if last.Done {
		child.Process.Kill() // in case it was paused just now
	}
	exitErr := child.Wait()
	switch {
	case last.Failure != "":
		return nil, TaskError(last.Failure)
	case last.Done:
		return last.Output, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case wasKilled(child.ProcessState), stderr.mentions("out of memory", "cannot allocate memory", "failed to create new OS thread"):
		return nil, ErrOutOfMemory
	}
	return nil, fmt.Errorf("the job's process ended without a result: %v\n%s", errors.Join(exitErr, readErr), stderr)
}

// follow passes on reports, and returns the last.
func follow(reports *gob.Decoder, hooks Hooks) (report, error) {
	for {
		var r report
		if err := reports.Decode(&r); err != nil {
			return report{}, err
		} else if r.Done {
			return r, nil
		}
		hooks.Memory(r.Memory)
		hooks.Progress(r.Stage, r.Fraction)
		if r.Frame != nil {
			hooks.Frame(DecodeFrame(r.Frame))
		}
	}
}

// A head keeps the start of what is written to it, where a Go program says why it crashed.
type head []byte

func (h *head) Write(text []byte) (int, error) {
	const kept = 8 << 10
	*h = append(*h, text[:min(len(text), kept-len(*h))]...)
	return len(text), nil
}

func (h head) mentions(phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(string(h), phrase) })
}

// EncodeFrame packs a layout's positions for another process.
func EncodeFrame(frame []float32) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, frame) // cannot fail for this type
	return data
}

// DecodeFrame is the inverse of [EncodeFrame]. It returns nil for no data.
func DecodeFrame(data []byte) []float32 {
	if len(data) == 0 {
		return nil
	}
	frame := make([]float32, len(data)/4)
	binary.Decode(data, binary.LittleEndian, frame) // data is long enough
	return frame
}
