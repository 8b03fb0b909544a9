package demand

import "context"

// A Rule says which sets of vertices must each hold a gate.
type Rule struct {
	hops      int  // between the ends of a demand
	everyPath bool // a demand is one whole path, not the interior of a pair
}

// Pairs is the rule for a gate set. Each pair whose best paths have epsilon
// hops makes a demand of its interior: the vertices strictly inside any of them.
func Pairs(epsilon int) Rule { return Rule{hops: epsilon} }

// Paths is the rule for a k-skip cover, k ≥ 2. Each best path of k vertices is
// a demand, with its ends.
func Paths(k int) Rule { return Rule{hops: k - 1, everyPath: true} }

// Least returns the fewest members that a demand can have.
func (r Rule) Least() int {
	if r.everyPath {
		return r.hops + 1
	}
	return r.hops - 1
}

// A target is the far end of an open demand, for each source in its lanes.
type target struct {
	vertex int32
	lanes  uint64
}

// A searcher runs bounded searches with its own scratch space.
type searcher interface {
	// width is the most sources that one search takes.
	width() int
	// search returns the far ends of the sources' open demands; bit i of a
	// target's lanes stands for sources[i]. The caller may change the slice,
	// which is good until the next search. Once it has enough targets it may stop,
	// and report that they are not all. Cancelling ctx leaves them incomplete.
	//
	// Under the Pairs rule, a target that has one parent, the vertex before it on
	// a best path, dominates every target with that parent: their interiors
	// contain its own. Only the lowest such target is returned. So for each
	// skipped pair there is one with a smaller interior, or an equal one and a lower end.
	search(ctx context.Context, sources []int32, gate []bool, enough int) (targets []target, all bool)
	// work returns the number of arcs scanned so far.
	work() int64
	// trace appends the members of an open demand of the last search.
	trace(members []int32, vertex int32, lane int) []int32
}
