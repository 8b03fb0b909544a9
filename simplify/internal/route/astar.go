package route

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// An aStar is a [crossing] by A*, guided by landmarks.
type aStar struct {
	*landmarks
	goal    goal
	cells   []cell
	touched []int32
	queue   heap.Tied
	steps   int
	last    access // the exit of the last shortest way
}

// A cell is what a search knows of a gate.
type cell struct {
	distance int64 // from the start
	estimate int64 // a lower bound on the rest of the way
	previous int32 // the gate before, or -1 at an entry
	exit     int32 // its place among the exits, counted from 1
	reached  bool
}

func (l *landmarks) newCrossing() crossing {
	return &aStar{landmarks: l, cells: make([]cell, l.network.Len())}
}

func (a *aStar) shortest(entries, exits []access) int64 {
	if len(entries) == 0 || len(exits) == 0 || a.component[entries[0].place] != a.component[exits[0].place] {
		return far
	}
	for _, x := range a.touched {
		a.cells[x] = cell{}
	}
	a.touched, a.queue, a.goal = a.touched[:0], a.queue[:0], a.aim(exits)
	for i, exit := range exits {
		a.cells[exit.place].exit = int32(i + 1)
		a.touched = append(a.touched, exit.place)
	}
	for _, entry := range entries {
		a.reach(entry.place, entry.distance, -1)
	}
	best := int64(far)
	for len(a.queue) > 0 && a.queue[0].Key < best {
		e := a.queue.Pop()
		at := a.cells[e.Vertex]
		if e.Key != at.distance+at.estimate {
			continue
		}
		if at.exit > 0 && at.distance+exits[at.exit-1].distance < best {
			a.last = exits[at.exit-1]
			best = at.distance + a.last.distance
		}
		targets, weights := a.network.Forward.Arcs(e.Vertex)
		a.steps += len(targets)
		for i, y := range targets {
			if c := &a.cells[y]; !c.reached || at.distance+weights[i] < c.distance {
				a.reach(y, at.distance+weights[i], e.Vertex)
			}
		}
	}
	return best
}

// reach queues a gate. Of equally promising gates the one nearest the goal goes
// first, which follows one of a mesh's many shortest paths and not all of them.
func (a *aStar) reach(x int32, distance int64, previous int32) {
	c := &a.cells[x]
	if !c.reached {
		c.reached, c.estimate = true, a.estimate(&a.goal, x)
		a.touched = append(a.touched, x)
	}
	a.steps += landmarkCount
	c.distance, c.previous = distance, previous
	if c.estimate > far/2 { // x cannot reach an exit
		return
	}
	a.queue.Push(heap.Entry{Key: distance + c.estimate, Tie: int32(min(c.estimate, math.MaxInt32)), Vertex: x})
}

func (a *aStar) work() int { return a.steps }

func (a *aStar) way() way {
	var hops []int32
	x := a.last.place
	for ; a.cells[x].previous >= 0; x = a.cells[x].previous {
		hops = append(hops, x)
	}
	slices.Reverse(hops)
	return way{access{x, a.cells[x].distance}, hops, a.last}
}
