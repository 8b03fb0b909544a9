package demand

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// lengthSearcher is Dijkstra's algorithm from one source, with paths ordered by
// length and then by hops. A chain of many short edges can beat a path within
// the rule's hops, so it goes on for as long as any queued vertex is open.
type lengthSearcher struct {
	net  *Graph
	rule Rule
	arcs int64 // scanned so far
	// A key is length<<shift + hops. Hops stop counting one past the rule's,
	// which keeps the order of all paths that matter.
	shift uint

	labels  []label
	queue   heap.Min[int32]
	visited []int32
	targets []target
}

type label struct {
	key     int64
	parent  int32 // an open one
	several bool  // parents
	open    bool  // a demand can still end here or go on through here
	claimed bool  // by a target whose only parent this is
}

const (
	unseen = math.MaxInt64
	// lengthSearcherBytes is the scratch space per vertex, roughly.
	lengthSearcherBytes = 52
)

func keyShift(rule Rule) uint { return uint(bits.Len(uint(rule.hops + 1))) }

// checkKeys refuses lengths whose sums leave no room in a key for the hops.
// Distances have at most 15 digits, so that takes thousands of hops.
func checkKeys(net *Graph, rule Rule) error {
	var total, longest float64
	for _, length := range net.Forward.Lengths {
		total, longest = total+float64(length), max(longest, float64(length))
	}
	if !net.Directed {
		total /= 2
	}
	if farthest := min(total, longest*float64(net.Len())) + longest; farthest >= math.Ldexp(0.999, 63-int(keyShift(rule))) {
		return fmt.Errorf("lengths with so many digits cannot be compared exactly over %d hops; round them or lower epsilon", rule.hops)
	}
	return nil
}

func newLengthSearcher(net *Graph, rule Rule) *lengthSearcher {
	return &lengthSearcher{net: net, rule: rule, shift: keyShift(rule), labels: slices.Repeat([]label{{key: unseen}}, net.Len())}
}

func (s *lengthSearcher) work() int64 { return s.arcs }

func (s *lengthSearcher) width() int { return 1 }

func (s *lengthSearcher) hops(key int64) int { return int(key & (1<<s.shift - 1)) }

func (s *lengthSearcher) search(_ context.Context, sources []int32, gate []bool, _ int) (targets []target, all bool) {
	for _, v := range s.visited {
		s.labels[v] = label{key: unseen}
	}
	source := sources[0]
	s.visited, s.targets = append(s.visited[:0], source), s.targets[:0]
	s.labels[source] = label{open: true}
	s.queue.Reset()
	s.queue.Push(0, source)

	for waiting := 1; waiting > 0; {
		key, v := s.queue.Pop()
		at := &s.labels[v]
		if key > at.key {
			continue
		}
		hops := s.hops(key)
		if at.open {
			waiting--
			blocked := gate[v] && (s.rule.everyPath || 0 < hops && hops < s.rule.hops)
			if hops == s.rule.hops && !blocked {
				s.targets = append(s.targets, target{v, 1})
			}
			at.open = !blocked && hops < s.rule.hops
		}
		if hops <= s.rule.hops {
			key++
		}
		waiting += s.relax(v, key, at.open)
	}
	if !s.rule.everyPath {
		s.dropDominated()
	}
	return s.targets, true
}

// relax offers each neighbour the path through v, whose key has the next hop
// counted. It returns the change in the number of open vertices in the queue.
func (s *lengthSearcher) relax(v int32, key int64, open bool) (change int) {
	targets, lengths := s.net.Forward.Arcs(v)
	s.arcs += int64(len(targets))
	for i, w := range targets {
		through := key + lengths[i]<<s.shift
		to := &s.labels[w]
		if through > to.key {
			continue
		}
		change += isFalse(to.open)
		switch {
		case through < to.key:
			if to.key == unseen {
				s.visited = append(s.visited, w)
			}
			*to = label{key: through, parent: v, open: open}
			s.queue.Push(through, w)
		case !s.rule.everyPath:
			to.several, to.open = true, to.open && open
		case open:
			to.parent, to.open = v, true
		}
		change -= isFalse(to.open)
	}
	return change
}

// dropDominated drops the targets whose demand contains that of another.
func (s *lengthSearcher) dropDominated() {
	slices.SortFunc(s.targets, func(a, b target) int { return int(a.vertex - b.vertex) })
	for i, t := range s.targets {
		if at := s.labels[t.vertex]; !at.several {
			if s.labels[at.parent].claimed {
				s.targets[i].lanes = 0
			}
			s.labels[at.parent].claimed = true
		}
	}
	s.targets = slices.DeleteFunc(s.targets, func(t target) bool {
		if s.labels[t.vertex].several {
			for p := range s.parents(t.vertex) {
				if s.labels[p].claimed {
					return true
				}
			}
		}
		return t.lanes == 0
	})
}

// parents yields the vertices before v on its best paths.
func (s *lengthSearcher) parents(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		tails, lengths := s.net.Backward.Arcs(v)
		for i, p := range tails {
			if s.labels[p].key == s.labels[v].key-1-lengths[i]<<s.shift && !yield(p) {
				return
			}
		}
	}
}

func (s *lengthSearcher) trace(members []int32, v int32, _ int) []int32 {
	if s.rule.everyPath {
		for range s.rule.hops + 1 {
			members, v = append(members, v), s.labels[v].parent
		}
		return members
	}
	// Every member is open, so that can serve to mark it as not yet listed.
	first := len(members)
	for next := first; s.hops(s.labels[v].key) > 1; next++ {
		for p := range s.parents(v) {
			if s.labels[p].open {
				s.labels[p].open = false
				members = append(members, p)
			}
		}
		v = members[next]
	}
	for _, p := range members[first:] {
		s.labels[p].open = true
	}
	return members
}
