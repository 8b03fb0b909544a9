//go:build unix && !linux

package isolate

import (
	"os/exec"
	"syscall"
)

// configure gives the child a process group. If the parent dies while the
// child is paused, the system sends SIGHUP to that orphaned group.
func configure(child *exec.Cmd) { child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
