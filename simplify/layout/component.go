package layout

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// A component is a connected part of the graph, renumbered in breadth-first order so
// that neighbours are close in memory. Lengths are in units of typicalStep.
type component struct {
	vertices []int32 // the graph's number for each vertex
	offsets  []int32
	targets  []int32
	lengths  []float32 // nil for hops
	at       []point
	oriented bool // packing must not rotate it
	effort
}

// Lengths are clamped to the range that float32 coordinates can resolve.
const shortestEdge, longestEdge = 1e-3, 1e6

func newDrawing(g *graph.Graph) *drawing {
	n := g.NumVertices()
	offsets, targets, lengths := g.Adjacency()
	all := component{
		vertices: make([]int32, 0, n),
		offsets:  make([]int32, 1, n+1),
		targets:  make([]int32, 0, len(targets)),
		at:       make([]point, n),
		effort:   effortFor(n, len(targets)),
	}
	step := typicalStep(offsets, lengths)
	if lengths != nil {
		all.lengths = make([]float32, 0, len(lengths))
	}
	d := &drawing{vertices: n, unit: step * g.Measure().Value(1)}
	local := slices.Repeat([]int32{-1}, n)
	for root := range int32(n) {
		if local[root] >= 0 {
			continue
		}
		first := len(all.vertices)
		local[root], all.vertices = 0, append(all.vertices, root)
		for head := first; head < len(all.vertices); head++ {
			v := all.vertices[head]
			for arc := offsets[v]; arc < offsets[v+1]; arc++ {
				w := targets[arc]
				if local[w] < 0 {
					local[w], all.vertices = int32(len(all.vertices)-first), append(all.vertices, w)
				}
				all.targets = append(all.targets, local[w])
				if lengths != nil {
					all.lengths = append(all.lengths, float32(min(max(float64(lengths[arc])/step, shortestEdge), longestEdge)))
				}
			}
			all.offsets = append(all.offsets, int32(len(all.targets)))
		}
		end := len(all.vertices)
		d.components = append(d.components, component{
			vertices: all.vertices[first:], offsets: all.offsets[first:], targets: all.targets, lengths: all.lengths, at: all.at[first:end], effort: all.effort,
		})
	}
	slices.SortStableFunc(d.components, func(a, b component) int { return cmp.Compare(len(b.at), len(a.at)) })
	return d
}

// typicalStep is the median distance from a vertex to its nearest neighbour, not
// counting zero. A mean would follow long edges that no shortest path takes.
func typicalStep(offsets []int32, lengths []int64) float64 {
	var steps []int64
	for v := 0; lengths != nil && v+1 < len(offsets); v++ {
		var step int64
		for _, length := range lengths[offsets[v]:offsets[v+1]] {
			if step == 0 || 0 < length && length < step {
				step = length
			}
		}
		if step > 0 {
			steps = append(steps, step)
		}
	}
	if len(steps) == 0 {
		return 1
	}
	slices.Sort(steps)
	// If most vertices have one tiny edge, keep the other edges within the clamp.
	var sample []int64
	for arc := 0; arc < len(lengths); arc += 1 + len(lengths)/1000 {
		sample = append(sample, lengths[arc])
	}
	slices.Sort(sample)
	return max(float64(steps[len(steps)/2]), float64(sample[len(sample)*9/10])/1000)
}

func (c *component) arcs() int { return int(c.offsets[len(c.at)] - c.offsets[0]) }

func (c *component) length(arc int32) float32 {
	if c.lengths == nil {
		return 1
	}
	return c.lengths[arc]
}

// blockSize is how many vertices one core moves at a time.
const blockSize = 512

func workersFor(vertices int) int { return min(parallel.Workers(), 1+vertices/blockSize) }

// eachBlock calls body on each block of vertices, in parallel. A body writes to
// its own block only and reads other vertices from a copy, so the outcome does
// not depend on the order.
func (c *component) eachBlock(ctx context.Context, body func(first int, block []point)) error {
	return parallel.For(ctx, workersFor(len(c.at)), len(c.at), blockSize, func(_, from, to int) { body(from, c.at[from:to]) })
}

// goldenHash is the multiplier of Fibonacci hashing.
const goldenHash = 0x9e3779b1

// random returns a generator that depends on the component alone.
func (c *component) random() *rand.Rand {
	return rand.New(rand.NewPCG(uint64(len(c.at)), 1))
}

// unreached is longer than any distance, yet its square is a finite float32.
const unreached = 1e15

// A prunedSearch is a shortest-path search that stops at a bound per vertex. Unlike
// the engine's searches it runs on a component's clamped float32 lengths. Its
// buffers are reused between sources.
type prunedSearch struct {
	*component
	reached []int32
	queue   heap.Min[int32]
}

// run lowers bound[v] to the distance from source wherever that is less, and
// does not go on from a vertex where it is not. It returns the vertices whose
// bounds fell, in a slice that the next run overwrites.
func (s *prunedSearch) run(source int32, bound []float32) []int32 {
	bound[source] = 0
	if s.lengths != nil {
		return s.dijkstra(source, bound)
	}
	offsets, targets, reached := s.offsets, s.targets, append(s.reached[:0], source)
	for head := 0; head < len(reached); head++ {
		v := reached[head]
		through := bound[v] + 1
		for _, w := range targets[offsets[v]:offsets[v+1]] {
			if through < bound[w] {
				bound[w], reached = through, append(reached, w)
			}
		}
	}
	s.reached = reached
	return reached
}

// dijkstra keys its heap by bit pattern, which orders positive floats.
func (s *prunedSearch) dijkstra(source int32, bound []float32) []int32 {
	s.reached = s.reached[:0]
	for s.queue.Push(0, source); s.queue.Len() > 0; {
		key, v := s.queue.Pop()
		d := math.Float32frombits(uint32(key))
		if d > bound[v] {
			continue
		}
		s.reached = append(s.reached, v)
		lengths := s.lengths[s.offsets[v]:s.offsets[v+1]]
		for i, w := range s.targets[s.offsets[v]:s.offsets[v+1]] {
			if through := d + lengths[i]; through < bound[w] {
				bound[w] = through
				s.queue.Push(int64(math.Float32bits(through)), w)
			}
		}
	}
	return s.reached
}
