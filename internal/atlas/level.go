package atlas

import (
	"cmp"
	"slices"
	"sync"

	"github.com/gatemap/gatemap/simplify"
)

// A level is a gate graph, with its links found by gate. What it derives is worked
// out when a picture first needs it.
type level struct {
	*simplify.Result
	m      *Map
	number int
	// incidence lists each gate's links, by the gate's rank.
	incidence func() [][]int32
	// strong marks the links that a map draws unasked.
	strong func() []bool
	// longest is the greatest drawn distance between the ends of a link.
	longest func() float64
}

// nearestLinks is how many of its links each gate keeps where there are too many to read.
const nearestLinks = 3

func newLevel(m *Map, number int, r *simplify.Result) *level {
	l := &level{Result: r, m: m, number: number}
	l.incidence, l.strong = sync.OnceValue(l.findIncidence), sync.OnceValue(l.findStrong)
	l.longest = sync.OnceValue(func() (longest float64) {
		for _, link := range l.Links {
			longest = max(longest, m.at(link.From).Distance(m.at(link.To)))
		}
		return longest
	})
	return l
}

func (l *level) isGate(v int32) bool { return int(l.m.rank[v]) < len(l.Gates) }

// linksOf returns places in Links, and nothing unless v is a gate.
func (l *level) linksOf(v int32) []int32 {
	if !l.isGate(v) {
		return nil
	}
	return l.incidence()[l.m.rank[v]]
}

// has reports whether a link runs from one gate to another.
func (l *level) has(from, to int32) bool {
	_, found := slices.BinarySearchFunc(l.Links, 0, func(link simplify.Link, _ int) int {
		return cmp.Or(cmp.Compare(link.From, from), cmp.Compare(link.To, to))
	})
	return found
}

func (l *level) findIncidence() [][]int32 {
	counts := make([]int, len(l.Gates))
	for _, link := range l.Links {
		counts[l.m.rank[link.From]]++
		counts[l.m.rank[link.To]]++
	}
	lists, room := make([][]int32, len(l.Gates)), make([]int32, 2*len(l.Links))
	for rank, count := range counts {
		lists[rank], room = room[:0:count], room[count:]
	}
	for i, link := range l.Links {
		for _, end := range [2]int32{link.From, link.To} {
			lists[l.m.rank[end]] = append(lists[l.m.rank[end]], int32(i))
		}
	}
	return lists
}

func (l *level) findStrong() []bool {
	// Links that follow their routes lie on each other, and so make no clutter.
	if l.m.streetLike || len(l.Links) <= nearestLinks*len(l.Gates) {
		return slices.Repeat([]bool{true}, len(l.Links))
	}
	lengths, strong := make([]float32, len(l.Links)), make([]bool, len(l.Links))
	for i, link := range l.Links {
		lengths[i] = float32(l.m.at(link.From).Distance(l.m.at(link.To)))
	}
	var sorted []int32
	for _, links := range l.incidence() {
		sorted = append(sorted[:0], links...)
		slices.SortFunc(sorted, func(a, b int32) int { return cmp.Or(cmp.Compare(lengths[a], lengths[b]), int(a-b)) })
		for _, i := range sorted[:min(len(sorted), nearestLinks)] {
			strong[i] = true
		}
	}
	return strong
}

// otherEnd returns the end of a link that is not v.
func otherEnd(link simplify.Link, v int32) int32 { return link.From + link.To - v }
