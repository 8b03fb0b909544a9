package demand

import (
	"context"
	"math/bits"
)

// lanes is the number of breadth-first searches that share a machine word.
const lanes = 64

// hopSearcher runs up to 64 breadth-first searches at once, one in each bit of
// a word, its lane. That costs at most one scan of the edges near the sources for
// each hop, and much less where gates are close together, since a lane stops once
// all of its frontier lies behind gates.
type hopSearcher struct {
	net  *Graph
	rule Rule
	arcs int64 // scanned so far

	visits   []visit
	levels   []level    // stale outside open lanes
	upper    [][]uint64 // the further planes of the levels
	arrivals []arrival  // all zero between steps
	arrived  []int32
	frontier []wave
	visited  []int32
	targets  []target

	// For the last hop of a pair.
	examined []bool
	several  []target // those with several parents
}

// A visit holds the lanes that have seen a vertex, and those of them in which a
// demand can still go on through it.
type visit struct{ seen, open uint64 }

// A level holds a vertex's distance in each open lane, modulo 4, as two planes of
// bits. That tells a parent from any other neighbour, as neighbours differ by at
// most one hop. Against the direction of an arc they can differ by any number, so
// a directed graph gets planes for all the higher bits too.
type level struct{ low, high uint64 }

// levelAt returns the given distance in every lane.
func levelAt(depth int) level { return level{-uint64(depth & 1), -uint64(depth >> 1 & 1)} }

// setDepth records v's distance in some lanes.
func (s *hopSearcher) setDepth(v int32, depth int, lanes uint64) {
	l, at := &s.levels[v], levelAt(depth)
	l.low, l.high = l.low&^lanes|at.low&lanes, l.high&^lanes|at.high&lanes
	for i, plane := range s.upper {
		plane[v] = plane[v]&^lanes | -uint64(depth>>(i+2)&1)&lanes
	}
}

// openAt reports whether v is open in one lane, at a distance that is right modulo 4.
func (s *hopSearcher) openAt(v int32, at level, lane uint64) bool {
	return s.visits[v].open&lane != 0 && ((s.levels[v].low^at.low)|(s.levels[v].high^at.high))&lane == 0
}

// upperIs reports whether the rest of v's distance in one lane matches depth.
func (s *hopSearcher) upperIs(v int32, depth int, lane uint64) bool {
	for i, plane := range s.upper {
		if (plane[v]^-uint64(depth>>(i+2)&1))&lane != 0 {
			return false
		}
	}
	return true
}

// An arrival gathers the waves that reach a vertex in one step.
type arrival struct{ lanes, flags uint64 }

// A wave is a frontier vertex. Its flags are the lanes in which some best path
// to it has passed a gate, or under the Paths rule, has passed none.
type wave struct {
	vertex       int32
	lanes, flags uint64
}

// hopSearcherBytes is the scratch space per vertex, roughly.
const hopSearcherBytes = 96

func upperPlanes(net *Graph, rule Rule) int {
	if !net.Directed {
		return 0
	}
	return bits.Len(uint(rule.hops-1) >> 2)
}

func newHopSearcher(net *Graph, rule Rule) *hopSearcher {
	n := net.Len()
	upper := make([][]uint64, upperPlanes(net, rule))
	for i := range upper {
		upper[i] = make([]uint64, n)
	}
	return &hopSearcher{
		net: net, rule: rule, upper: upper,
		visits: make([]visit, n), levels: make([]level, n),
		arrivals: make([]arrival, n), arrived: make([]int32, n+1), examined: make([]bool, n),
	}
}

func (s *hopSearcher) work() int64 { return s.arcs }

func (s *hopSearcher) width() int { return lanes }

func (s *hopSearcher) search(ctx context.Context, sources []int32, gate []bool, enough int) (targets []target, all bool) {
	for _, v := range s.visited {
		s.visits[v] = visit{}
	}
	s.visited, s.frontier, s.targets = s.visited[:0], s.frontier[:0], s.targets[:0]

	var alive uint64
	for lane, v := range sources {
		w := wave{vertex: v, lanes: 1 << lane}
		if s.rule.everyPath {
			if gate[v] {
				continue
			}
			w.flags = w.lanes
		}
		s.visits[v] = visit{w.lanes, w.lanes}
		s.setDepth(v, 0, w.lanes)
		s.visited, s.frontier = append(s.visited, v), append(s.frontier, w)
		alive |= w.lanes
	}
	for depth := 1; depth < s.rule.hops && alive != 0; depth++ {
		if ctx.Err() != nil {
			return nil, false
		}
		alive = s.settle(s.spread(alive), depth, gate)
	}
	if alive == 0 {
		return nil, true
	}
	s.keepOpen()
	if s.rule.everyPath {
		s.endPaths(gate)
		return s.targets, true
	}
	all = s.endPairs(enough)
	return s.targets, all
}

// spread sends the frontier's live lanes one hop on, and returns the vertices reached.
func (s *hopSearcher) spread(alive uint64) []int32 {
	if len(s.frontier) > len(s.visits)/8 {
		return s.flood(alive)
	}
	arrivals, arrived, count := s.arrivals, s.arrived, 0
	for _, from := range s.frontier {
		if from.lanes &= alive; from.lanes == 0 {
			continue
		}
		neighbors := s.net.Forward.Neighbors(from.vertex)
		s.arcs += int64(len(neighbors))
		for _, v := range neighbors {
			// Written to compile without a branch, which would be unpredictable.
			a := &arrivals[v]
			arrived[count] = v
			count += isZero(a.lanes)
			a.lanes |= from.lanes
			a.flags |= from.flags
		}
	}
	return arrived[:count]
}

// flood is spread for a frontier so large that it pays to find the arrivals by one
// scan afterwards. They then come in order, which suits the cache.
func (s *hopSearcher) flood(alive uint64) []int32 {
	arrivals, arrived, count := s.arrivals, s.arrived, 0
	for _, from := range s.frontier {
		neighbors, living := s.net.Forward.Neighbors(from.vertex), from.lanes&alive
		s.arcs += int64(len(neighbors))
		for _, v := range neighbors {
			a := &arrivals[v]
			a.lanes |= living
			a.flags |= from.flags & living
		}
	}
	for v, a := range arrivals {
		arrived[count] = int32(v)
		count += 1 - isZero(a.lanes)
	}
	return arrived[:count]
}

func isZero(x uint64) int {
	if x == 0 {
		return 1
	}
	return 0
}

// settle makes the first arrivals the new frontier, and returns the lanes in
// which any of it is open.
func (s *hopSearcher) settle(arrived []int32, depth int, gate []bool) (alive uint64) {
	frontier := s.frontier[:0]
	for _, v := range arrived {
		a, visit := s.arrivals[v], &s.visits[v]
		s.arrivals[v] = arrival{}
		fresh := a.lanes &^ visit.seen
		if fresh == 0 {
			continue
		}
		if visit.seen == 0 {
			s.visited = append(s.visited, v)
		}
		passable := -uint64(isFalse(gate[v]))
		open := fresh & a.flags & passable
		flags := open
		if !s.rule.everyPath {
			open = fresh &^ a.flags & passable
			flags = fresh &^ open
		}
		visit.seen |= fresh
		if open != 0 {
			s.setDepth(v, depth, open)
			visit.open |= open
			alive |= open
		}
		frontier = append(frontier, wave{v, fresh, flags})
	}
	s.frontier = frontier
	return alive
}

func isFalse(b bool) int {
	if b {
		return 0
	}
	return 1
}

func (s *hopSearcher) trace(members []int32, v int32, lane int) []int32 {
	bit := uint64(1) << lane
	if s.rule.everyPath {
		return s.tracePath(members, v, bit)
	}
	// Every member is open, so that bit can serve to mark it as not yet listed.
	first := len(members)
	layer := []int32{v}
	for depth := s.rule.hops - 1; depth > 0; depth-- {
		at, start := levelAt(depth), len(members)
		for _, child := range layer {
			for _, p := range s.net.Backward.Neighbors(child) {
				if s.openAt(p, at, bit) && s.upperIs(p, depth, bit) {
					s.visits[p].open &^= bit
					members = append(members, p)
				}
			}
		}
		layer = members[start:]
	}
	for _, p := range members[first:] {
		s.visits[p].open |= bit
	}
	return members
}

func (s *hopSearcher) tracePath(members []int32, v int32, bit uint64) []int32 {
	members = append(members, v)
	for depth := s.rule.hops - 1; depth >= 0; depth-- {
		for _, p := range s.net.Backward.Neighbors(v) {
			if s.openAt(p, levelAt(depth), bit) && s.upperIs(p, depth, bit) {
				v = p
				break
			}
		}
		members = append(members, v)
	}
	return members
}
