package route

import (
	"context"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

const landmarkCount = 16

// landmarks holds the distances from a few outlying gates of each component.
// By the triangle inequality they bound every other distance from below, as in
// Goldberg and Harrelson's ALT (2005).
type landmarks struct {
	network   *csr.Graph
	component []int32
	// Each gate's distances from and to the landmarks, or far. They are one
	// slice if the network is undirected.
	from, to [][landmarkCount]int64
}

// placeLandmarks puts each landmark as far as possible from those before it. One
// search of the network each way serves a landmark in every component.
func placeLandmarks(ctx context.Context, network *csr.Graph) (*landmarks, error) {
	n := network.Len()
	l := &landmarks{network: network, from: make([][landmarkCount]int64, n)}
	if l.to = l.from; network.Directed {
		l.to = make([][landmarkCount]int64, n)
	}
	sources := l.findComponents()
	search, nearest := dijkstra.New(n), make([]int64, n)
	// The first pass only finds outlying gates, and the next overwrites its column.
	for pass := -1; pass < landmarkCount; pass++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i := max(pass, 0)
		for side, arcs := range network.Sides() {
			table := [][][landmarkCount]int64{l.from, l.to}[side]
			for x, d := range search.Run(arcs, sources...) {
				table[x][i] = d
			}
		}
		for x := range nearest {
			if roundTrip := l.from[x][i] + l.to[x][i]; roundTrip >= far {
				nearest[x] = -1 // few gates could use it as a landmark
			} else if pass <= 0 || roundTrip < nearest[x] {
				nearest[x] = roundTrip
			}
		}
		for x, c := range l.component {
			if nearest[x] > nearest[sources[c]] {
				sources[c] = int32(x)
			}
		}
	}
	return l, nil
}

// findComponents returns a gate of each component. In a directed network it is
// one of the highest degree, which is likely to be in the largest strong component.
func (l *landmarks) findComponents() (members []int32) {
	l.component, _ = l.network.Components()
	for x, c := range l.component {
		if int(c) == len(members) {
			members = append(members, int32(x))
		} else if l.network.Directed && l.network.Degree(int32(x)) > l.network.Degree(members[c]) {
			members[c] = int32(x)
		}
	}
	return members
}

// A goal places the end of a route relative to each landmark. From a gate x,
// the end is at least beyond[i] − from[x][i] and to[x][i] − before[i] away.
type goal struct{ beyond, before [landmarkCount]int64 }

// aim returns the goal that is reached through the given exits.
func (l *landmarks) aim(exits []access) (g goal) {
	for i := range landmarkCount {
		g.beyond[i], g.before[i] = far, -far
	}
	for _, exit := range exits {
		from, to := &l.from[exit.place], &l.to[exit.place]
		for i := range landmarkCount {
			g.beyond[i], g.before[i] = min(g.beyond[i], from[i]+exit.distance), max(g.before[i], to[i]-exit.distance)
		}
	}
	return g
}

// estimate returns a lower bound on the distance from the gate at place x to g.
func (l *landmarks) estimate(g *goal, x int32) (least int64) {
	from, to := &l.from[x], &l.to[x]
	for i := range landmarkCount {
		least = max(least, g.beyond[i]-from[i], to[i]-g.before[i])
	}
	return least
}
