package isolate

import (
	"os/exec"
	"syscall"
)

// configure makes the child die with its parent, even while it is paused.
func configure(child *exec.Cmd) {
	child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
