package main

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/baseline"
	"github.com/gatemap/gatemap/simplify/graph"
)

// timeSweep returns the time of a plain bounded search from every vertex, on one
// core. It takes short runs of vertices in seeded random order, so that it can
// stop early and extrapolate, while the cache stays as warm as in a full sweep.
func timeSweep(g *graph.Graph, epsilon int) time.Duration {
	const patience = 700 * time.Millisecond
	search, n := boundedBFS(g, int32(epsilon)), g.NumVertices()
	if g.HasLengths() {
		search = boundedDijkstra(g, int32(epsilon))
	}
	run := max(8, n/4096)
	runs := rand.New(rand.NewPCG(1, 1)).Perm((n + run - 1) / run)
	runtime.GC() // keep a collection out of the timing
	start, done := time.Now(), 0
	for _, r := range runs {
		for v := r * run; v < min(n, (r+1)*run); v++ {
			search(int32(v))
			done++
		}
		if time.Since(start) > patience {
			break
		}
	}
	return time.Duration(float64(time.Since(start)) * float64(n) / float64(done))
}

func boundedBFS(g *graph.Graph, epsilon int32) func(source int32) {
	hops := slices.Repeat([]int32{-1}, g.NumVertices())
	queue := make([]int32, 0, len(hops))
	return func(source int32) {
		queue, hops[source] = append(queue[:0], source), 0
		for head := 0; head < len(queue) && hops[queue[head]] < epsilon; head++ {
			next := hops[queue[head]] + 1
			for _, w := range g.Neighbors(queue[head]) {
				if hops[w] < 0 {
					hops[w], queue = next, append(queue, w)
				}
			}
		}
		for _, v := range queue {
			hops[v] = -1
		}
	}
}

func boundedDijkstra(g *graph.Graph, epsilon int32) func(source int32) {
	offsets, targets, lengths := g.Adjacency()
	distance, hops := slices.Repeat([]int64{-1}, g.NumVertices()), make([]int32, g.NumVertices())
	var seen []int32
	var queue baseline.Queue[[2]int32] // a vertex and its hops
	return func(source int32) {
		seen, distance[source], hops[source] = append(seen[:0], source), 0, 0
		queue = queue[:0]
		queue.Push(0, [2]int32{source, 0})
		for within := 1; within > 0; {
			d, at := queue.Pop()
			v := at[0]
			if d > distance[v] || at[1] != hops[v] {
				continue
			}
			if hops[v] <= epsilon {
				within--
			}
			for arc := offsets[v]; arc < offsets[v+1]; arc++ {
				w, through := targets[arc], d+lengths[arc]
				switch {
				case distance[w] < 0:
					seen = append(seen, w)
				case through > distance[w] || through == distance[w] && hops[v]+1 >= hops[w]:
					continue
				case hops[w] <= epsilon:
					within--
				}
				if distance[w], hops[w] = through, hops[v]+1; hops[w] <= epsilon {
					within++
				}
				queue.Push(through, [2]int32{w, hops[w]})
			}
		}
		for _, v := range seen {
			distance[v] = -1
		}
	}
}
