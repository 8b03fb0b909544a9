package jobs

// An admission decides which waiting jobs may start, given those that have.
type admission struct {
	*scheduler
	reserved   int64
	longJobs   map[string]int // by graph
	unpausable int
	// starved is the oldest waiting job, if it lacks only memory. Until
	// it starts, only small jobs may pass it.
	starved *seat
}

// unpausablePerPlace bounds the jobs that keep running when others displace them.
const unpausablePerPlace = 3

func (sc *scheduler) admissionLocked() *admission {
	a := &admission{scheduler: sc, longJobs: map[string]int{}}
	var oldestWaiting *seat
	for _, s := range sc.seats {
		if s.started {
			a.count(s)
		}
	}
	for _, s := range sc.seats {
		if !s.started && a.hasPlace(s) && (oldestWaiting == nil || s.queued.Before(oldestWaiting.queued)) {
			oldestWaiting = s
		}
	}
	if oldestWaiting != nil && !a.fits(oldestWaiting) {
		a.starved = oldestWaiting
	}
	return a
}

// count adds a job that has started.
func (a *admission) count(s *seat) {
	a.reserved += max(s.need, s.held)
	if s.long {
		a.longJobs[s.graphID]++
	}
	if !s.pausable {
		a.unpausable++
	}
}

func (a *admission) allows(s *seat) bool {
	return a.hasPlace(s) && a.fits(s) && (a.starved == nil || a.isSmall(s))
}

func (a *admission) hasPlace(s *seat) bool {
	return !(s.long && a.longJobs[s.graphID] >= a.places) && a.unpausable < unpausablePerPlace*a.places
}

func (a *admission) isSmall(s *seat) bool { return s.need <= a.memory.headroom() }

// fits reports whether there is memory to start a job. A job that would be alone always gets its chance.
func (a *admission) fits(s *seat) bool {
	room := a.memory.oneJob()
	if a.isSmall(s) {
		room = a.memory.pool()
	}
	return a.reserved == 0 || a.reserved+s.need+a.serverExcess <= room
}
