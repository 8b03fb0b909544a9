package jobs

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/isolate"
)

// Memory is the bytes that a process and its jobs may use together.
type Memory int64

// FindMemory returns stated or, if that is zero, the least of the machine's
// memory, the cgroup's limit and the process's resource limits.
func FindMemory(stated int64) Memory {
	if stated > 0 {
		return Memory(stated)
	}
	machine, _ := memlimit.FromSystem() // zero if it is unknown
	cgroup, _ := memlimit.FromCgroup()  // zero if there is none
	least := cmp.Or(machine, 8<<30)
	for _, limit := range append(resourceLimits(), cgroup) {
		if limit > 0 {
			least = min(least, limit)
		}
	}
	return Memory(least)
}

// Server is the part set aside for serving requests, with their caches.
func (m Memory) Server() int64 { return min(int64(m)/4, 2<<30) }

// pool is what all jobs share.
func (m Memory) pool() int64 { return int64(m) - m.Server() }

// headroom is the part of the pool that only small jobs are admitted to.
func (m Memory) headroom() int64 { return m.pool() / 8 }

// oneJob is the most that a job may hold.
func (m Memory) oneJob() int64 { return m.pool() - m.headroom() }

// engineBudget leaves a quarter of a job's memory for the graph and for garbage.
func (m Memory) engineBudget(stated int64) int64 {
	most := m.oneJob() / 4 * 3
	return min(cmp.Or(stated, most), most)
}

func (m Memory) exhausted() error {
	return &Failure{fmt.Sprintf("this job ran out of memory: the server has %s in all (--total-memory), of which one job may take %s; "+
		"a smaller epsilon or a smaller graph needs less", words.Bytes(int64(m)), words.Bytes(m.oneJob()))}
}

// estimateMemory is a first guess at a job's memory, from its graph's vertices
// plus edges. The true figure also depends on epsilon, so it is measured as the job runs.
func estimateMemory(size int) int64 { return 16<<20 + 200*int64(size) }

// setHeld records a job's measured memory.
func (sc *scheduler) setHeld(s *seat, bytes int64) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	s.held = bytes
	if bytes > sc.memory.oneJob() {
		s.stop(sc.memory.exhausted())
	}
	sc.relieveLocked()
}

// relieveLocked stops the largest job if the jobs together have outgrown the
// pool. That job starts over when there is room for it, unless it was alone.
func (sc *scheduler) relieveLocked() {
	var holders []*seat
	total := sc.serverExcess
	for _, s := range sc.seats {
		if s.held > 0 && !s.stopping {
			holders, total = append(holders, s), total+s.held
		}
	}
	if total <= sc.memory.pool() || len(holders) == 0 {
		return
	}
	largest := slices.MaxFunc(holders, func(a, b *seat) int { return cmp.Compare(a.held, b.held) })
	if len(holders) == 1 {
		largest.stop(sc.memory.exhausted())
	} else {
		largest.stop(&deferral{need: max(2*largest.held, largest.need)})
	}
}

// checkServer charges the pool for what the server holds beyond its own part.
func (sc *scheduler) checkServer(context.Context) error {
	var wanted int64
	sc.mu.Lock()
	for _, s := range sc.seats {
		wanted += max(s.need, s.held)
	}
	sc.mu.Unlock()
	excess := max(isolate.OwnMemory()-sc.memory.Server(), 0)
	if wanted > 0 && excess > 0 && wanted+excess > sc.memory.pool()/2 {
		debug.FreeOSMemory() // much of it is usually garbage from an upload
		excess = max(isolate.OwnMemory()-sc.memory.Server(), 0)
	}
	sc.mu.Lock()
	defer sc.mu.Unlock()
	sc.serverExcess = excess
	sc.relieveLocked()
	return nil
}
