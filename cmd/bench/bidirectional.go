package main

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// bidirectionalBFS expands the smaller frontier one level at a time, and stops when
// the two meet. Visits are stamped per query, so nothing needs clearing.
func bidirectionalBFS(g *graph.Graph) distanceFunc {
	stamps := make([]uint32, g.NumVertices())
	var frontiers [2][]int32
	var next []int32
	var base uint32
	return func(from, to int32) (int64, bool) {
		if from == to {
			return 0, true
		}
		base += 2
		stamps[from], stamps[to] = base, base+1
		frontiers[0], frontiers[1] = append(frontiers[0][:0], from), append(frontiers[1][:0], to)
		for distance := int64(1); len(frontiers[0]) > 0 && len(frontiers[1]) > 0; distance++ {
			var side uint32
			if len(frontiers[1]) < len(frontiers[0]) {
				side = 1
			}
			next = next[:0]
			for _, v := range frontiers[side] {
				for _, w := range g.Neighbors(v) {
					if stamps[w] < base {
						stamps[w], next = base+side, append(next, w)
					} else if stamps[w] != base+side {
						return distance, true
					}
				}
			}
			frontiers[side], next = next, frontiers[side]
		}
		return math.MaxInt64, false
	}
}

// bidirectionalDijkstra advances the side with the shorter queue, until the two
// radii add up to the shortest path found.
func bidirectionalDijkstra(g *graph.Graph) distanceFunc {
	const unreached = math.MaxInt64 / 4
	offsets, targets, lengths := g.Adjacency()
	distances := slices.Repeat([][2]int64{{unreached, unreached}}, g.NumVertices())
	var queues [2]vertexQueue
	var touched []int32
	return func(from, to int32) (int64, bool) {
		for _, v := range touched {
			distances[v] = [2]int64{unreached, unreached}
		}
		touched = append(touched[:0], from, to)
		distances[from][0], distances[to][1] = 0, 0
		queues[0], queues[1] = append(queues[0][:0], queued{0, from}), append(queues[1][:0], queued{0, to})
		best := distances[to][0]
		for len(queues[0]) > 0 && len(queues[1]) > 0 && queues[0][0].distance+queues[1][0].distance < best {
			side := 0
			if len(queues[1]) < len(queues[0]) {
				side = 1
			}
			at := queues[side].pop()
			for arc := offsets[at.vertex]; arc < offsets[at.vertex+1] && at.distance == distances[at.vertex][side]; arc++ {
				if w, through := targets[arc], at.distance+lengths[arc]; through < distances[w][side] {
					distances[w][side], touched = through, append(touched, w)
					queues[side].push(queued{through, w})
					best = min(best, through+distances[w][1-side])
				}
			}
		}
		return best, best < unreached
	}
}

type queued struct {
	distance int64
	vertex   int32
}

// A vertexQueue is a binary heap. container/heap would slow the baseline unfairly.
type vertexQueue []queued

func (q *vertexQueue) push(item queued) {
	h := append(*q, item)
	for i := len(h) - 1; i > 0 && h[i].distance < h[(i-1)/2].distance; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

func (q *vertexQueue) pop() queued {
	least, h := (*q)[0], (*q)[:len(*q)-1]
	(*q)[0] = (*q)[len(h)]
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].distance < h[child].distance {
			child++
		}
		if h[i].distance <= h[child].distance {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*q = h
	return least
}
