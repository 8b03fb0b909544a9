package stack

import "github.com/gatemap/gatemap/simplify/internal/heap"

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

	labels  []node // by vertex; stale unless search matches
	search  int32
	waiting int // open vertices in the queue

	queue heap.Tied
	// When lengths are hops, a list for each count replaces the heap.
	byHops  bool
	buckets [][]int32
	bucket  int
}

type node struct {
	length  int64
	hops    int32
	vertex  int32
	parents int32 // the first of its list in tree.parents, or -1
	search  int32
	open    bool
}

// A parent is the last arc of a best path, and the node that it leaves.
type parent struct{ node, arc, next int32 }

func newTree(a *arcs, byHops bool) *tree {
	return &tree{arcs: a, byHops: byHops, labels: make([]node, a.Len())}
}

func (t *tree) start(source int32) {
	t.search++
	t.nodes, t.parents, t.queue, t.waiting = t.nodes[:0], t.parents[:0], t.queue[:0], 1
	for ; t.bucket < len(t.buckets); t.bucket++ {
		t.buckets[t.bucket] = t.buckets[t.bucket][:0]
	}
	t.bucket = 0
	t.labels[source] = node{vertex: source, parents: -1, search: t.search, open: true}
	t.push(source, 0, 0)
}

func (t *tree) push(v int32, length int64, hops int32) {
	if !t.byHops {
		t.queue.Push(heap.Entry{Key: length, Tie: hops, Vertex: v})
		return
	}
	for int(hops) >= len(t.buckets) {
		t.buckets = append(t.buckets, nil)
	}
	t.buckets[hops] = append(t.buckets[hops], v)
}

func (t *tree) pop() (v int32, length int64, hops int32) {
	if !t.byHops {
		e := t.queue.Pop()
		return e.Vertex, e.Key, e.Tie
	}
	for len(t.buckets[t.bucket]) == 0 {
		t.bucket++
	}
	b := t.buckets[t.bucket]
	t.buckets[t.bucket] = b[:len(b)-1]
	return b[len(b)-1], int64(t.bucket), int32(t.bucket)
}

// settle appends the nearest queued vertex to nodes, or reports that the search is over.
func (t *tree) settle() bool {
	for t.waiting > 0 {
		v, length, hops := t.pop()
		if at := &t.labels[v]; at.length == length && at.hops == hops {
			if at.open {
				t.waiting--
			}
			t.nodes = append(t.nodes, *at)
			return true
		}
	}
	return false
}

// last returns the node that was settled last.
func (t *tree) last() *node { return &t.nodes[len(t.nodes)-1] }

// scan offers the paths through the last node to its neighbours.
func (t *tree) scan(open bool) {
	at, from := *t.last(), int32(len(t.nodes)-1)
	first, end := t.Offsets[at.vertex], t.Offsets[at.vertex+1]
	t.work += int(end - first)
	for arc := first; arc < end; arc++ {
		length, hops := at.length+1, at.hops+1
		if t.Lengths != nil {
			length = at.length + t.Lengths[arc]
		}
		w := t.Targets[arc]
		to := &t.labels[w]
		known := to.search == t.search
		if known && length > to.length {
			continue
		}
		if t.hops != nil {
			hops = at.hops + t.hops[arc]
		}
		if known && length == to.length && hops > to.hops {
			continue
		}
		if known && to.open {
			t.waiting--
		}
		if !known || length < to.length || hops < to.hops {
			*to = node{length: length, hops: hops, vertex: w, parents: -1, search: t.search, open: true}
			t.push(w, length, hops)
		}
		t.parents = append(t.parents, parent{from, arc, to.parents})
		to.parents = int32(len(t.parents) - 1)
		if to.open = to.open && open; to.open {
			t.waiting++
		}
	}
}
