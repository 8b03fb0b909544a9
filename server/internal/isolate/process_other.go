//go:build !unix

package isolate

import (
	"os"
	"os/exec"
)

// A child cannot be paused here, so it always sees its input close when the parent dies.

func configure(*exec.Cmd)             {}
func pauser(*os.Process) func(bool)   { return nil }
func wasKilled(*os.ProcessState) bool { return false }
