package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// A cost is what one run took. On a busy machine, only CPU times are comparable.
type cost struct {
	Wall, CPU time.Duration
	Peak      int64 // a command's resident bytes, or 0 where the system does not report them
}

// timed runs work in this process. Its CPU time includes every goroutine and the
// garbage collector.
func timed(work func() error) (cost, error) {
	runtime.GC()
	start, before := time.Now(), cpuTime()
	err := work()
	return cost{Wall: time.Since(start), CPU: cpuTime() - before}, err
}

// binary builds the gatemap command, once, and returns its path.
func (b *bench) binary() (string, error) {
	path := filepath.Join(b.scratch, "gatemap.exe")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	build := exec.CommandContext(b.ctx, "go", "build", "-o", path, "github.com/gatemap/gatemap/cmd/gatemap")
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building gatemap: %w\n%s", err, output)
	}
	return path, nil
}

// gatemap measures the real command.
func (b *bench) gatemap(args ...string) (cost, error) {
	binary, err := b.binary()
	if err != nil {
		return cost{}, err
	}
	return b.command(binary, args...)
}

// command measures a program, and discards its standard output.
func (b *bench) command(program string, args ...string) (c cost, err error) {
	self, err := os.Executable()
	if err != nil {
		return c, err
	}
	var stderr bytes.Buffer
	command := exec.CommandContext(b.ctx, self, append([]string{stopwatchFlag, program}, args...)...)
	command.Stderr = &stderr
	report, err := command.Output()
	if err != nil {
		return c, fmt.Errorf("%s %s: %w\n%s", filepath.Base(program), strings.Join(args, " "), err, &stderr)
	}
	err = json.Unmarshal(report, &c)
	return c, err
}

const stopwatchFlag = "-stopwatch"

// stopwatch runs a command and prints its cost. It is a process of its own
// because Linux counts a parent's peak memory toward its child's, and the
// benchmark holds large graphs.
func stopwatch(args []string) (exitCode int) {
	command := exec.Command(args[0], args[1:]...)
	command.Stderr = os.Stderr
	start := time.Now()
	err := command.Run()
	if state := command.ProcessState; err == nil {
		err = json.NewEncoder(os.Stdout).Encode(cost{Wall: time.Since(start), CPU: state.UserTime() + state.SystemTime(), Peak: peakMemory(state)})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}
