package systemtest

import (
	"bytes"
	"fmt"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// children returns the states of a process's children by id: 'T' for one that is paused.
func children(parent int) map[int]byte {
	found := map[int]byte{}
	files, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, file := range files {
		pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(file)))
		if state, of := processState(pid); of == parent {
			found[pid] = state
		}
	}
	return found
}

// processState returns zeros for a process that has gone.
func processState(pid int) (state byte, parent int) {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fmt.Sscanf(string(stat[bytes.LastIndexByte(stat, ')')+1:]), " %c %d", &state, &parent)
	return state, parent
}

func TestHeavyJobsMakeWayAndDieWithTheServer(test *testing.T) {
	t := newTrial(test)
	n := t.start("serve", "--data", t.TempDir(), "--workers", "1")
	for range 3 {
		go t.view(n, t.upload(n, slowVertices), "effort=3&epsilon=60").Finish(nil)
	}
	t.eventually("a heavy job is paused", func() bool { return slices.Contains(slices.Collect(maps.Values(children(n.PID()))), 'T') })

	t.picture(n, t.upload(n, 3000), "epsilon=4")
	if done := t.metric(n, `gatemap_jobs_total{kind="gates",outcome="done"}`); done != 1 {
		t.Errorf("%v jobs for gates are done; want only the small graph's", done)
	}

	jobs := children(n.PID())
	if len(jobs) < 2 {
		t.Fatalf("the server's children are %v", jobs)
	}
	n.Kill()
	for pid := range jobs {
		t.eventually("the jobs have ended too", func() bool {
			state, _ := processState(pid)
			return state == 0 || state == 'Z'
		})
	}
}

func (t trial) checkJobFailsAlone(n node, provoke func()) {
	small, large := t.upload(n, 200), t.upload(n, 100_000)
	n.Get(t.ctx, large.API(endlessGates))
	provoke()
	_, err := n.Await(t.ctx, large.API(endlessGates))
	t.wantStatus(err, http.StatusUnprocessableEntity, "ran out of memory")
	t.picture(n, small, "epsilon=3")
	if lost := t.metric(n, "gatemap_jobs_lost_total"); lost != 0 {
		t.Errorf("%v jobs were lost", lost)
	}
	t.must(n.Stop())
}

func TestJobPastItsMemoryFailsAlone(test *testing.T) {
	t := newTrial(test)
	t.checkJobFailsAlone(t.start("serve", "--data", t.TempDir(), "--total-memory", "30MiB"), func() {})
}

func TestJobThatTheKernelKillsFailsAlone(test *testing.T) {
	t := newTrial(test)
	n := t.start("serve", "--data", t.TempDir())
	t.checkJobFailsAlone(n, func() {
		t.eventually("the job is the kernel's first choice", func() bool {
			for pid := range children(n.PID()) {
				if score, _ := os.ReadFile(fmt.Sprintf("/proc/%d/oom_score_adj", pid)); string(score) == "1000\n" {
					return syscall.Kill(pid, syscall.SIGKILL) == nil
				}
			}
			return false
		})
	})
}

func TestBudgetFollowsTheProcessLimit(test *testing.T) {
	t := newTrial(test)
	t.wrapper = filepath.Join(t.TempDir(), "capped")
	// A child writes the script, because a file that this process has open for writing may not be run.
	t.must(exec.Command("sh", "-c", `printf '#!/bin/sh\nulimit -d 409600\nexec "%s" "$@"\n' "$0" >"$1" && chmod +x "$1"`, binary, t.wrapper).Run())
	if log := t.start("serve", "--data", t.TempDir()).Log(); !strings.Contains(log, `"memory":"400 MiB"`) {
		t.Errorf("the log says %s", log)
	}
}
