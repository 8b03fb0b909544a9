package jobs

import "time"

// A job's cost is unknown in advance, so jobs are classed by how long they have run.
//
// Jobs start in the short lane, a River queue with three places for each
// worker. To outlast its quantum a job needs a long slot, or failing that a
// medium one, which is good for a second, longer quantum. There is one of each
// for a worker. A job that gets no slot starts over in the long lane, where it
// waits for a long one. A third of the short lane is therefore never held for
// more than the first quantum, and another third for more than the second.
const (
	shortLane = "short"
	longLane  = "long"

	// longGraphSize is the number of vertices and edges from which jobs start in the long lane.
	longGraphSize = 2_000_000
)

// slots is a semaphore.
type slots chan struct{}

// priority puts smaller graphs first, in River's four steps.
func priority(size int) int {
	switch {
	case size < 20_000:
		return 1
	case size < 100_000:
		return 2
	case size < 500_000:
		return 3
	}
	return 4
}

// promote finds a slot for a job whose quantum is over. It returns the end of
// the next quantum, which is nil for a long slot.
func (j *job) promote() (next <-chan time.Time, ok bool) {
	if offer(j.longSlots, struct{}{}) {
		j.freeSlot()
		j.slot = j.longSlots
		return nil, true
	}
	if j.slot == nil && offer(j.mediumSlots, struct{}{}) {
		j.slot = j.mediumSlots
		return time.After(j.timing.mediumQuantum), true
	}
	return nil, false
}

// awaitLongSlot gives up soon, because another process may have one free.
func (j *job) awaitLongSlot() bool {
	select {
	case j.longSlots <- struct{}{}:
		j.slot = j.longSlots
	case <-time.After(j.timing.sweep):
	case <-j.alive.Done():
	}
	return j.slot != nil
}

func (j *job) freeSlot() {
	if j.slot != nil {
		<-j.slot
		j.slot = nil
	}
}
