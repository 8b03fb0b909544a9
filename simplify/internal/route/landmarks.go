package route

import (
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

const landmarkCount = 16

// landmarks holds the distances from a few outlying gates of each component.
// By the triangle inequality they bound every other distance from below, as in
// Goldberg and Harrelson's ALT (2005).
type landmarks struct {
	network   *gategraph.Network
	component []int32
	distance  [][landmarkCount]int64
}

// placeLandmarks puts each landmark as far as can be from those before it. One
// search of the network serves a landmark in every component.
func placeLandmarks(ctx context.Context, network *gategraph.Network) (*landmarks, error) {
	l := &landmarks{network: network, distance: make([][landmarkCount]int64, network.Len())}
	var sources []int32
	l.component, sources = components(network)
	distance, nearest := make([]int64, network.Len()), make([]int64, network.Len())
	measure(network, sources, nearest)
	for i := range landmarkCount {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for x, c := range l.component {
			if nearest[x] > nearest[sources[c]] {
				sources[c] = int32(x)
			}
		}
		measure(network, sources, distance)
		for x, d := range distance {
			l.distance[x][i] = d
			if i == 0 || d < nearest[x] {
				nearest[x] = d
			}
		}
	}
	return l, nil
}

// components returns each gate's component, and a gate in each component.
func components(network *gategraph.Network) (component, members []int32) {
	component = slices.Repeat([]int32{-1}, network.Len())
	var queue []int32
	for start := range int32(network.Len()) {
		if component[start] >= 0 {
			continue
		}
		component[start] = int32(len(members))
		members, queue = append(members, start), append(queue[:0], start)
		for head := 0; head < len(queue); head++ {
			for _, arc := range network.Arcs(queue[head]) {
				if component[arc.To] < 0 {
					component[arc.To] = component[start]
					queue = append(queue, arc.To)
				}
			}
		}
	}
	return component, members
}

// measure fills in each gate's distance from the nearest source.
func measure(network *gategraph.Network, sources []int32, distance []int64) {
	for x := range distance {
		distance[x] = far
	}
	var queue heap.Min[int32]
	for _, x := range sources {
		distance[x] = 0
		queue.Push(0, x)
	}
	for queue.Len() > 0 {
		d, x := queue.Pop()
		if d > distance[x] {
			continue
		}
		for _, arc := range network.Arcs(x) {
			if through := d + arc.Weight; through < distance[arc.To] {
				distance[arc.To] = through
				queue.Push(through, arc.To)
			}
		}
	}
}

// A goal places the end of a route relative to each landmark. A gate at distance
// d from landmark i is at least beyond[i]−d and d−before[i] from it.
type goal struct{ beyond, before [landmarkCount]int64 }

// aim returns the goal that is reached through the given exits.
func (l *landmarks) aim(exits []access) (g goal) {
	for i := range landmarkCount {
		g.beyond[i], g.before[i] = far, -far
	}
	for _, exit := range exits {
		for i, d := range &l.distance[exit.place] {
			g.beyond[i], g.before[i] = min(g.beyond[i], d+exit.distance), max(g.before[i], d-exit.distance)
		}
	}
	return g
}

// estimate returns a lower bound on the distance from the gate at place x to g.
func (l *landmarks) estimate(g *goal, x int32) (least int64) {
	for i, d := range &l.distance[x] {
		least = max(least, g.beyond[i]-d, d-g.before[i])
	}
	return least
}
