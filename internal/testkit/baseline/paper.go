// Package baseline holds the set-cover method of Ruan, Jin and Huang (ICDM 2011)
// as the paper writes it, to test and measure the real engine against. It counts
// hops, uses one core, and stores every pair under every vertex that covers it.
package baseline

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// ErrTooLarge reports that the candidate sets outgrew the memory allowed.
var ErrTooLarge = errors.New("the candidate sets do not fit in memory")

// entryBytes is the size of a pair's number, with the slack of a growing slice.
const entryBytes = 6

// An Instance is a set-cover instance, in the paper's terms.
type Instance struct {
	// U is the ground set: the pairs that are epsilon hops apart, lower end first.
	U [][2]int32
	// C holds, for each vertex, the places in U of the pairs that it lies between.
	C [][]int32
}

// Gates returns the paper's gate set in rising order, or [ErrTooLarge] if that
// would take more than about the given bytes.
func Gates(ctx context.Context, g *graph.Graph, epsilon int, bytes int64) ([]int32, error) {
	instance, err := Construct(ctx, g, epsilon, bytes)
	if err != nil {
		return nil, err
	}
	return instance.Greedy(ctx)
}

// Construct runs Algorithm 1, BFSSetCoverConstruction, from every vertex. The
// listing mixes up its u, v and x; this follows the text beside it.
func Construct(ctx context.Context, g *graph.Graph, epsilon int, bytes int64) (*Instance, error) {
	n := g.NumVertices()
	instance := &Instance{C: make([][]int32, n)}
	level := slices.Repeat([]int{-1}, n)
	inside := make([][]int32, n) // I(v): the vertices inside shortest paths from u to v
	for u := range int32(n) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		level[u] = 0
		queue := []int32{u}
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			inside[v] = inside[v][:0]
			if level[v] >= 2 {
				for _, x := range g.Neighbors(v) {
					if level[x]+1 == level[v] {
						inside[v] = append(append(inside[v], inside[x]...), x)
					}
				}
				slices.Sort(inside[v])
				inside[v] = slices.Compact(inside[v])
			}
			if level[v] < epsilon {
				for _, w := range g.Neighbors(v) {
					if level[w] < 0 {
						level[w], queue = level[v]+1, append(queue, w)
					}
				}
			} else if u < v {
				for _, x := range inside[v] {
					instance.C[x] = append(instance.C[x], int32(len(instance.U)))
				}
				instance.U = append(instance.U, [2]int32{u, v})
				if bytes -= entryBytes * int64(len(inside[v])+2); bytes < 0 || len(instance.U) == math.MaxInt32 {
					return nil, ErrTooLarge
				}
			}
		}
		for _, v := range queue {
			level[v] = -1
		}
	}
	return instance, nil
}

// Greedy keeps picking the vertex with the lowest price, 1/|C(x) \ R|, where R is
// the pairs covered so far. Like the paper, it keeps the vertices in a queue and
// prices one anew only when it comes to the front.
func (in *Instance) Greedy(ctx context.Context) ([]int32, error) {
	var queue Queue[int32]
	for x, pairs := range in.C {
		queue.Push(-int64(len(pairs)), int32(x))
	}
	var gates []int32
	covered := make([]bool, len(in.U))
	for left := int64(len(in.U)); left > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		key, x := queue.Pop()
		var gain int64
		for _, pair := range in.C[x] {
			if !covered[pair] {
				gain++
			}
		}
		if gain < -key {
			queue.Push(-gain, x)
			continue
		}
		for _, pair := range in.C[x] {
			covered[pair] = true
		}
		gates, left = append(gates, x), left-gain
	}
	slices.Sort(gates)
	return gates, nil
}
