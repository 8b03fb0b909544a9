// Package hitting finds a small hitting set: few vertices, the gates, such that
// each of a list of demands holds one. This is set cover seen from the other
// side. Demands may keep arriving while the gates are chosen.
package hitting

import "slices"

// A List holds sets of vertices, end to end. The zero value is empty.
type List struct {
	ends    []int32
	members []int32
	// pairs is empty, or names for each set the pair of vertices that demands it.
	pairs [][2]int32
}

// Len returns the number of sets.
func (l *List) Len() int { return max(0, len(l.ends)-1) }

// Members returns the total size of the sets.
func (l *List) Members() int { return len(l.members) }

// At returns set i.
func (l *List) At(i int32) []int32 { return l.members[l.ends[i]:l.ends[i+1]] }

// Append adds a copy of a set.
func (l *List) Append(set []int32) {
	if len(l.ends) == 0 {
		l.ends = append(l.ends, 0)
	}
	l.members = append(roomFor(l.members, len(set)), set...)
	l.ends = append(roomFor(l.ends, 1), int32(len(l.members)))
}

// AppendPair adds a copy of the set that a pair demands.
func (l *List) AppendPair(set []int32, pair [2]int32) {
	l.Append(set)
	l.pairs = append(roomFor(l.pairs, 1), pair)
}

// Pair returns the pair that demands set i.
func (l *List) Pair(i int32) [2]int32 { return l.pairs[i] }

// Reset empties the list and keeps its memory.
func (l *List) Reset() { l.ends, l.members, l.pairs = l.ends[:0], l.members[:0], l.pairs[:0] }

// roomFor grows a slice by half when it is full. Append's steps of a quarter
// would copy a long list many more times.
func roomFor[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return slices.Grow(s, more+len(s)/2)
}
