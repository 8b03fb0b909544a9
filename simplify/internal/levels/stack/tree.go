package stack

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// A tree is Dijkstra's algorithm by length and then by hops, which records every
// best path. The caller settles a vertex, looks at its parents, and scans it as
// open or not. A vertex is open if all its parents were scanned as open, and the
// search ends when no open vertex is queued.
type tree struct {
	*arcs
	// nodes lists the settled vertices in order, from the source.
	nodes   []node
	parents []parent
	work    int // arcs scanned by all searches so far

	labels  []label // by vertex
	queued  []int32 // each vertex as often as it was queued
	waiting int32   // open vertices in the queue
	ones    []int32 // the hops of the original's edges

	// By hops, the queue is a list for each count.
	buckets [][]int32
	bucket  int
	// By length:
	lengths []int64
	queue   heap.Tied
}

type node struct {
	vertex, hops int32
	parents      int32 // the first of its list in tree.parents, or -1
	open         bool
}

// A parent is the last arc of a best path, and the node that it leaves.
type parent struct{ node, arc, next int32 }

type label struct {
	key     int32 // twice the hops, plus 1 if open
	parents int32
}

var unreached = label{math.MaxInt32 - 1, -1}

func newTree(a *arcs, byHops bool) *tree {
	t := &tree{arcs: a, labels: slices.Repeat([]label{unreached}, a.Len())}
	if !byHops {
		t.lengths = make([]int64, a.Len())
	}
	return t
}

func (t *tree) start(source int32) {
	for _, v := range t.queued {
		t.labels[v] = unreached
	}
	t.nodes, t.parents, t.queued, t.waiting = t.nodes[:0], t.parents[:0], append(t.queued[:0], source), 1
	t.labels[source] = label{1, -1}
	if t.lengths != nil {
		t.lengths[source], t.queue = 0, append(t.queue[:0], heap.Entry{Vertex: source})
		return
	}
	for ; t.bucket < len(t.buckets); t.bucket++ {
		t.buckets[t.bucket] = t.buckets[t.bucket][:0]
	}
	t.bucket = 0
	t.file(source)
}

// settle appends the nearest queued vertex to nodes, or reports that the search is over.
func (t *tree) settle() bool {
	for t.waiting > 0 {
		var v, hops int32
		if t.lengths == nil {
			for len(t.buckets[t.bucket]) == 0 {
				t.bucket++
			}
			b := t.buckets[t.bucket]
			v, hops, t.buckets[t.bucket] = b[len(b)-1], int32(t.bucket), b[:len(b)-1]
		} else if e := t.queue.Pop(); e.Key == t.lengths[e.Vertex] {
			v, hops = e.Vertex, e.Tie
		} else {
			continue
		}
		if l := t.labels[v]; l.key>>1 == hops {
			t.waiting -= l.key & 1
			t.nodes = append(t.nodes, node{v, hops, l.parents, l.key&1 == 1})
			return true
		}
	}
	return false
}

// last returns the node that was settled last.
func (t *tree) last() *node { return &t.nodes[len(t.nodes)-1] }

// distance returns the length of a node's best paths.
func (t *tree) distance(at *node) int64 {
	if t.lengths == nil {
		return int64(at.hops)
	}
	return t.lengths[at.vertex]
}

// scan offers the paths through the last node to its neighbours.
func (t *tree) scan(open bool) {
	at := t.last()
	key, first, end := 2*at.hops, t.Offsets[at.vertex], t.Offsets[at.vertex+1]
	if open {
		key++
	}
	t.work += int(end - first)
	var hops []int32
	if t.hops != nil {
		hops = t.hops[first:end]
	} else {
		for len(t.ones) < int(end-first) {
			t.ones = append(t.ones, 1)
		}
		hops = t.ones[:end-first]
	}
	if t.lengths == nil {
		t.scanByHops(key, first, hops)
	} else {
		t.scanByLength(key, first, hops)
	}
}

// scanByHops does not branch on whether a path is shorter, equal or longer. In a
// mesh that cannot be predicted, and would take half of all the time.
func (t *tree) scanByHops(key, first int32, hops []int32) {
	from, n, queuedBefore := int32(len(t.nodes)-1), int32(len(t.parents)), len(t.queued)
	parents := slices.Grow(t.parents, len(hops))[:int(n)+len(hops)]
	queued, q := slices.Grow(t.queued, len(hops))[:queuedBefore+len(hops)], int32(queuedBefore)
	labels, waiting := t.labels, t.waiting
	for i, w := range t.Targets[first:][:len(hops)] {
		held, offer := labels[w], key+2*hops[i]
		excess := offer>>1 - held.key>>1
		shorter, noLonger := excess>>31, (excess-1)>>31 // all bits set, or none
		parents[n], queued[q] = parent{from, first + int32(i), held.parents | shorter}, w
		best := min(held.key, offer)
		labels[w] = label{best, held.parents&^noLonger | n&noLonger}
		n, q, waiting = n-noLonger, q-shorter, waiting+best&1-held.key&1
	}
	t.parents, t.queued, t.waiting = parents[:n], queued[:q], waiting
	for _, w := range t.queued[queuedBefore:] {
		t.file(w)
	}
}

// file puts v in the bucket for its hops.
func (t *tree) file(v int32) {
	hops := t.labels[v].key >> 1
	for int(hops) >= len(t.buckets) {
		t.buckets = append(t.buckets, nil)
	}
	t.buckets[hops] = append(t.buckets[hops], v)
}

func (t *tree) scanByLength(key, first int32, hops []int32) {
	from, length := int32(len(t.nodes)-1), t.distance(t.last())
	for i := range hops {
		arc := first + int32(i)
		w := t.Targets[arc]
		held, next := t.labels[w], label{key + 2*hops[i], -1}
		offer := heap.Entry{Key: length + t.Lengths[arc], Tie: next.key >> 1, Vertex: w}
		switch best := (heap.Entry{Key: t.lengths[w], Tie: held.key >> 1, Vertex: w}); {
		case held == unreached || offer.Before(best):
			t.lengths[w], t.queued = offer.Key, append(t.queued, w)
			t.queue.Push(offer)
		case offer == best:
			next = label{min(next.key, held.key), held.parents}
		default:
			continue
		}
		t.labels[w] = label{next.key, int32(len(t.parents))}
		t.parents = append(t.parents, parent{from, arc, next.parents})
		t.waiting += next.key&1 - held.key&1
	}
}
