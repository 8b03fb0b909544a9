package demand

// The last hop of a search reaches the most vertices, so it is taken from the
// open part of the frontier alone.

// keepOpen cuts the frontier down to its open lanes.
func (s *hopSearcher) keepOpen() {
	kept := 0
	for _, w := range s.frontier {
		if s.rule.everyPath {
			w.lanes &= w.flags
		} else {
			w.lanes &^= w.flags
		}
		s.frontier[kept] = w
		kept += 1 - isZero(w.lanes)
	}
	s.frontier = s.frontier[:kept]
}

// endPaths finds the targets that some open path reaches.
func (s *hopSearcher) endPaths(gate []bool) {
	for _, v := range s.spread(^uint64(0)) {
		if fresh := s.arrivals[v].lanes &^ s.visits[v].seen; fresh != 0 && !gate[v] {
			s.targets = append(s.targets, target{v, fresh})
		}
		s.arrivals[v] = arrival{}
	}
}

// endPairs finds the targets whose parents are all open, except those that
// another dominates. It reports false if it stopped early with enough of them.
//
// It borrows arrivals: lanes for where a vertex is a target with one parent, and
// flags for where it is the parent of such a target.
func (s *hopSearcher) endPairs(enough int) (all bool) {
	// A prime stride visits each parent once, and makes any first part a fair sample.
	const prime = 1<<31 - 1
	size := len(s.frontier)
	next, stride := int(s.visited[0])%size, 1
	if size > enough {
		stride = prime % size
	}
	examined, done := s.arrived[:0], 0
	for s.several = s.several[:0]; done < size && len(s.targets)+len(s.several)/16 < enough; done++ {
		parent := s.frontier[next]
		if next += stride; next >= size {
			next -= size
		}
		unclaimed := parent.lanes
		for _, v := range s.net.Forward.Neighbors(parent.vertex) {
			if unclaimed&^s.visits[v].seen == 0 {
				continue
			}
			if !s.examined[v] {
				s.examined[v], examined = true, append(examined, v)
				s.examine(v)
			}
			if claim := unclaimed & s.arrivals[v].lanes; claim != 0 {
				s.targets = append(s.targets, target{v, claim})
				if unclaimed &^= claim; unclaimed == 0 {
					break
				}
			}
		}
		s.arrivals[parent.vertex].flags = parent.lanes &^ unclaimed
	}
	for _, t := range s.several {
		for _, p := range s.net.Backward.Neighbors(t.vertex) {
			t.lanes &^= s.arrivals[p].flags
		}
		if t.lanes != 0 {
			s.targets = append(s.targets, t)
		}
	}

	for _, v := range examined {
		s.examined[v], s.arrivals[v].lanes = false, 0
	}
	for _, parent := range s.frontier {
		s.arrivals[parent.vertex].flags = 0
	}
	return done == size
}

// examine finds the lanes in which v is a target whose parents are all open. In
// a lane that has not seen v, any in-neighbour that it has seen is a parent.
func (s *hopSearcher) examine(v int32) {
	var once, twice uint64
	visits := s.visits
	closed := visits[v].seen
	neighbors := s.net.Backward.Neighbors(v)
	s.arcs += int64(len(neighbors))
	for _, p := range neighbors {
		parent := visits[p]
		closed |= parent.seen &^ parent.open
		twice |= once & parent.seen
		once |= parent.seen
	}
	s.arrivals[v].lanes = once &^ twice &^ closed
	if twice&^closed != 0 {
		s.several = append(s.several, target{v, twice &^ closed})
	}
}
