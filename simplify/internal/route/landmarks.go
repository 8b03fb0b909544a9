package route

import (
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

const landmarkCount = 16

// landmarks holds the distances from a few outlying gates of each component.
// By the triangle inequality they bound every other distance from below, as in
// Goldberg and Harrelson's ALT (2005).
type landmarks struct {
	network   *csr.Adjacency
	component []int32
	distance  [][landmarkCount]int64
}

// placeLandmarks puts each landmark as far as can be from those before it. One
// search of the network serves a landmark in every component.
func placeLandmarks(ctx context.Context, network *csr.Adjacency) (*landmarks, error) {
	l := &landmarks{network: network, distance: make([][landmarkCount]int64, network.Len())}
	var sizes []int
	l.component, sizes = network.Components()
	sources := make([]int32, len(sizes))
	for x, c := range slices.Backward(l.component) {
		sources[c] = int32(x)
	}
	search := dijkstra.New(network.Len())
	nearest := slices.Clone(search.Run(network, sources...))
	for i := range landmarkCount {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for x, c := range l.component {
			if nearest[x] > nearest[sources[c]] {
				sources[c] = int32(x)
			}
		}
		for x, d := range search.Run(network, sources...) {
			l.distance[x][i] = d
			if i == 0 || d < nearest[x] {
				nearest[x] = d
			}
		}
	}
	return l, nil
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
