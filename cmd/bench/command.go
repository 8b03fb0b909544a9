package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A cost is what one run of a command took.
type cost struct {
	Wall, CPU time.Duration
	Peak      int64  // resident bytes, or 0 where the system does not tell
	said      string // on standard error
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

// gatemap runs the real command to its end, discarding its standard output.
func (b *bench) gatemap(args ...string) (c cost, err error) {
	binary, err := b.binary()
	if err != nil {
		return c, err
	}
	self, err := os.Executable()
	if err != nil {
		return c, err
	}
	var said bytes.Buffer
	command := exec.CommandContext(b.ctx, self, append([]string{stopwatchFlag, binary}, args...)...)
	command.Stderr = &said
	report, err := command.Output()
	if err != nil {
		return c, fmt.Errorf("gatemap %s: %w\n%s", strings.Join(args, " "), err, &said)
	}
	c.said = said.String()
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
