//go:build unix

package isolate

import (
	"os"
	"syscall"
)

func pauser(p *os.Process) func(bool) {
	return func(paused bool) {
		if paused {
			p.Signal(syscall.SIGSTOP) // fails only if it has ended
		} else {
			p.Signal(syscall.SIGCONT)
		}
	}
}

// wasKilled reports SIGKILL, which is how the kernel ends a process for lack of memory.
func wasKilled(state *os.ProcessState) bool {
	return state != nil && state.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL
}
