package demand

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// At 3 hops, a pair whose only shortest path is u, a, b, v demands just {a, b}.
// Every other pair with a path through that edge demands more, so one such pair,
// the edge's witness, stands for them all. In a graph with few short cycles
// nearly every edge has a witness, which is found in a few tries. That takes
// near-linear time, while the number of pairs grows much faster.

// ListEdges lists the demands that are a single edge, under the rule Pairs(3) by
// hops. Every other demand contains one of them or ends at a returned source.
// It reports false, having listed nothing, if the rule is another, or if a sample
// shows that over half the vertices would be returned.
func (l *Lister) ListEdges(ctx context.Context, take func(*hitting.List) error) (sources []int32, ok bool, err error) {
	const stride = 61
	if l.rule != Pairs(3) || l.net.Forward.Lengths != nil {
		return nil, false, nil
	}
	finder, left := newWitnessFinder(l.net), 0
	for a := 0; a < l.net.Len() && ctx.Err() == nil; a += stride {
		var sample witnessed
		finder.find(int32(a), &sample)
		// One sampled hub says little about the other vertices.
		if left += stride * min(len(sample.sources), 16); left > l.net.Len()/2 {
			return nil, false, nil
		}
	}
	sources, err = l.listEdges(ctx, take)
	return sources, true, err
}

func (l *Lister) listEdges(ctx context.Context, take func(*hitting.List) error) (sources []int32, err error) {
	const chunk = 1024
	finders, parts := make([]*witnessFinder, len(l.searchers)), make([]witnessed, (l.net.Len()+chunk-1)/chunk)
	err = parallel.For(ctx, len(finders), l.net.Len(), chunk, func(worker, from, to int) {
		if finders[worker] == nil {
			finders[worker] = newWitnessFinder(l.net)
		}
		var part witnessed
		for a := from; a < to; a++ {
			finders[worker].find(int32(a), &part)
		}
		parts[from/chunk] = part
	})
	for i := 0; i < len(parts) && err == nil; i++ {
		sources, err = append(sources, parts[i].sources...), take(&parts[i].demands)
		parts[i] = witnessed{}
	}
	slices.Sort(sources)
	return slices.Compact(sources), err
}

type witnessed struct {
	demands hitting.List
	sources []int32 // of the paths through the edges with no witness
}

// A witnessFinder is the scratch space of one goroutine.
type witnessFinder struct {
	net           *Graph
	cost          []int32 // the arcs that a search of two hops scans from each vertex
	marks         []uint8 // by the search from u, and zero between searches
	starts, heads []int32
}

func newWitnessFinder(net *Graph) *witnessFinder {
	f := &witnessFinder{net: net, cost: make([]int32, net.Len()), marks: make([]uint8, net.Len())}
	for u := range int32(net.Len()) {
		for _, x := range net.Forward.Neighbors(u) {
			f.cost[u] += int32(net.Forward.Degree(x))
		}
	}
	return f
}

// The marks of a search of two hops.
const (
	unreached = iota
	oneParent // at two hops
	otherwise // nearer, or with several parents
)

// find looks for a witness of each edge from a. An undirected edge belongs to
// its end of lower degree, which leaves more choice of v at the other.
func (f *witnessFinder) find(a int32, found *witnessed) {
	const tries, candidates = 4, 16
	out, in := &f.net.Forward, &f.net.Backward
	f.heads = f.heads[:0]
	for _, b := range out.Neighbors(a) {
		if f.net.Directed && out.Degree(b) > 0 || !f.net.Directed && out.Degree(a) > 1 && cmp.Or(out.Degree(b)-out.Degree(a), int(b-a)) > 0 {
			f.heads = append(f.heads, b)
		}
	}
	if len(f.heads) == 0 {
		return
	}
	// A u with little around it is cheap to search from, and has few other paths.
	f.starts = append(f.starts[:0], in.Neighbors(a)[:min(candidates, in.Degree(a))]...)
	slices.SortStableFunc(f.starts, func(u, w int32) int { return cmp.Compare(f.cost[u], f.cost[w]) })
	for _, u := range f.starts[:min(tries, len(f.starts))] {
		f.mark(u)
		f.heads = slices.DeleteFunc(f.heads, func(b int32) bool {
			v, ok := f.endBeyond(b)
			if ok {
				found.demands.AppendPair([]int32{a, b}, [2]int32{u, v})
			}
			return ok
		})
		if f.unmark(u); len(f.heads) == 0 {
			return
		}
	}
	for _, u := range in.Neighbors(a) {
		if len(f.heads) > 1 || f.heads[0] != u {
			found.sources = append(found.sources, u)
		}
	}
}

func (f *witnessFinder) mark(u int32) {
	out, marks := &f.net.Forward, f.marks
	for _, x := range out.Neighbors(u) {
		for _, y := range out.Neighbors(x) {
			marks[y] = min(marks[y]+1, otherwise)
		}
		marks[x] = otherwise
	}
	marks[u] = otherwise
}

func (f *witnessFinder) unmark(u int32) {
	out, marks := &f.net.Forward, f.marks
	for _, x := range out.Neighbors(u) {
		for _, y := range out.Neighbors(x) {
			marks[y] = unreached
		}
		marks[x] = unreached
	}
	marks[u] = unreached
}

// endBeyond returns a vertex whose only shortest path from the marked u has 3
// hops and passes b, if it finds one among the first few neighbours of b.
func (f *witnessFinder) endBeyond(b int32) (int32, bool) {
	const tries = 64
	if f.marks[b] != oneParent {
		return 0, false
	}
	ends := f.net.Forward.Neighbors(b)
	isOtherParent := func(p int32) bool { return f.marks[p] != unreached && p != b }
	// Later vertices tend to be farther from the hubs, and of lower degree.
	for _, v := range slices.Backward(ends[max(0, len(ends)-tries):]) {
		if f.marks[v] == unreached && !slices.ContainsFunc(f.net.Backward.Neighbors(v), isOtherParent) {
			return v, true
		}
	}
	return 0, false
}
