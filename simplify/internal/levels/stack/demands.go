package stack

import (
	"cmp"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
)

// A lister finds the demands that start at a gate. The gates x and y make a
// demand if a best path joins them whose hops and two tails add up to epsilon or
// more. Its members are x, y and the gates between them.
type lister struct {
	*tree
	epsilon  int32
	directed bool

	states  []state // indexed like the tree's nodes
	ends    []int32 // nodes at which a demand ends
	members []int32
	traced  int32
}

type state struct {
	// before is the most hops that a path to here may have before the source.
	// beforeSecond is the same if the path starts at its second gate instead,
	// less the hops of the link that this leaves out.
	before, beforeSecond int32
	paths                float32 // the number of best paths
	traced               int32
}

const none = math.MinInt32 / 2

// list appends demands that start at source and hold no chosen gate, and reports
// whether those were all. It leaves out any that contains another, as far as it
// can tell. Past the quota of members, it keeps the demands of fewest paths:
// they have the fewest members, and whatever meets them tends to meet the rest.
func (l *lister) list(demands *hitting.List, source int32, chosen []bool, quota int) (all bool) {
	if chosen[source] {
		return true
	}
	l.search(source, chosen)
	slices.SortFunc(l.ends, func(a, b int32) int {
		return cmp.Or(cmp.Compare(l.states[a].paths, l.states[b].paths), cmp.Compare(a, b))
	})
	for _, end := range l.ends {
		if quota <= 0 {
			return false
		}
		members := l.trace(end)
		demands.Append(members)
		quota -= len(members)
	}
	return true
}

// search fills ends. A path stops being open at a chosen gate and at the end of
// a demand, since every demand beyond contains that one.
func (l *lister) search(source int32, chosen []bool) {
	l.start(source)
	l.settle()
	l.scan(true)
	l.states, l.ends = append(l.states[:0], state{paths: 1}), l.ends[:0]
	for l.settle() {
		at, s := l.last(), state{before: none, beforeSecond: none}
		open := at.open && !chosen[at.vertex]
		if open {
			span, shorterSpan := int32(none), int32(none)
			for i := at.parents; i >= 0; i = l.parents[i].next {
				p := l.parents[i]
				via := l.states[p.node]
				switch {
				case p.node == 0:
					via.before, via.beforeSecond = l.behind[p.arc], none
				case l.isSecond(p.node):
					via.beforeSecond = max(via.beforeSecond, l.behind[p.arc]-l.nodes[p.node].hops)
				}
				s.before, s.beforeSecond, s.paths = max(s.before, via.before), max(s.beforeSecond, via.beforeSecond), s.paths+via.paths
				span, shorterSpan = max(span, via.before+at.hops+l.ahead[p.arc]), max(shorterSpan, via.beforeSecond+at.hops+l.ahead[p.arc])
			}
			open = span < l.epsilon
			// An undirected demand is found from both its ends, and listed from the lower.
			if !open && shorterSpan < l.epsilon && (l.directed || source < at.vertex) {
				l.ends = append(l.ends, int32(len(l.states)))
			}
		}
		l.states = append(l.states, s)
		l.scan(open)
	}
}

// isSecond reports whether a link joins the source to a node. A link has no gate
// between its ends, so the source is then the node's only parent.
func (l *lister) isSecond(node int32) bool { return l.parents[l.nodes[node].parents].node == 0 }

// trace returns the gates on the best paths to a node, with both ends.
func (l *lister) trace(end int32) []int32 {
	l.traced++
	found := append(l.members[:0], end)
	for i := 0; i < len(found); i++ {
		at := &l.nodes[found[i]]
		for p := at.parents; p >= 0; p = l.parents[p].next {
			if node := l.parents[p].node; l.states[node].traced != l.traced {
				l.states[node].traced, found = l.traced, append(found, node)
			}
		}
		found[i] = at.vertex
	}
	l.members = found
	return found
}
