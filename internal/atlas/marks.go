package atlas

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/words"
)

// sides says where a mark is drawn. One on neither side is only the end of a line.
type sides uint8

const (
	inOriginal sides = 1 << iota
	amongGates
	// asGuest is set on a mark that is among the gates only for being selected or on the route.
	asGuest

	everywhere = inOriginal | amongGates
)

const (
	// mostHeldMarks bounds a level that is held while the camera is too far for it.
	mostHeldMarks = 20_000
	// mostMatches is the most that a filter may leave for them to come out of their gates.
	mostMatches = 200
	// mostNeighbors bounds the lines of one selected vertex.
	mostNeighbors = 400
)

// chooseMarks decides which vertices are drawn, and where.
func (s *sheet) chooseMarks() {
	if !s.OnlyRoute {
		s.findHolders()
		s.chooseTier()
		s.chooseOriginal()
		s.unfold()
	}
	s.invite()
}

// findHolders notes the gates that a filter leaves for the sake of their territories.
func (s *sheet) findHolders() {
	if s.style.Hidden == nil {
		return
	}
	s.holding = map[int32]bool{}
	for v, gate := range s.level.Territory {
		if gate >= 0 && !s.style.Hidden[v] {
			s.holding[gate] = true
		}
	}
}

// stays reports whether the filter leaves v on the gates' side.
func (s *sheet) stays(v int32) bool { return s.matches(v) || s.holding[v] }

// show draws v on more sides, as far as the filter allows.
func (s *sheet) show(v int32, where sides) {
	if !s.matches(v) {
		where &^= inOriginal
	}
	if !s.stays(v) {
		where = 0
	}
	s.shown[v] |= where
}

func (s *sheet) chooseTier() {
	var found []int32
	if s.fixed != nil {
		// The browser moves few enough gates apart, and needs them all for that.
		all := s.p.Whole || len(s.level.Gates) <= mostWholeVertices
		found, _ = upTo(math.MaxInt, slices.Values(s.level.Gates), func(v int32) bool {
			return all || s.p.Covers.Holds(s.at(v)) || s.p.Covers.Holds(s.amongGates(v))
		})
	} else {
		most := mostHeldMarks
		if s.p.Whole {
			most = math.MaxInt
		} else if s.Level == ByZoom {
			most = picture.MostMarks
		}
		found, s.gatesLeftOut = s.foremost(most, s.index.within(s.p.Covers, s.marks), s.stays)
	}
	for _, v := range found {
		s.show(v, everywhere)
	}
}

// foremost returns the most important of the vertices that pass a test, and whether it cut any.
func (s *sheet) foremost(most int, vertices iter.Seq[int32], pass func(int32) bool) (found []int32, cut bool) {
	found, _ = upTo(math.MaxInt, vertices, pass)
	if len(found) <= most {
		return found, false
	}
	slices.SortFunc(found, s.byImportance)
	return found[:most], true
}

func (m *Map) byImportance(a, b int32) int { return int(m.rank[a] - m.rank[b]) }

// chooseOriginal gives every vertex in the window a mark, if they are few enough.
func (s *sheet) chooseOriginal() {
	most := picture.MostMarks
	if s.entire {
		most = math.MaxInt
		// Hidden vertices keep their place in the force layout, so that a filter moves nothing.
		for _, v := range s.order {
			s.show(v, 0)
		}
	}
	var found []int32
	if found, s.everyVertex = upTo(most, s.index.within(s.p.Covers, len(s.order)), s.matches); !s.everyVertex {
		return
	}
	for _, v := range found {
		if s.fixed != nil && s.gateOf(v) < 0 {
			s.show(v, everywhere)
		} else {
			s.show(v, inOriginal)
		}
	}
}

// gateOf returns the gate of v's territory, or -1.
func (s *sheet) gateOf(v int32) int32 {
	if s.level.Territory == nil {
		return -1
	}
	return s.level.Territory[v]
}

// tiny reports whether this is a map of a graph that is readable as it is.
func (s *sheet) tiny() bool {
	return s.fixed == nil && len(s.order) <= 200 && s.Graph.NumEdges()+len(s.tiers[0].level.Links) <= 600
}

// unfold brings out the vertices of open territories, a filter's few matches, and all of a tiny graph.
func (s *sheet) unfold() {
	few := s.style.Hidden != nil && s.style.Matches <= mostMatches || s.tiny()
	open := map[int32]bool{}
	for _, v := range s.Open {
		if gate := s.gateOf(v); gate >= 0 {
			open[gate] = true
		}
	}
	if len(open) == 0 && !few {
		return
	}
	most := max(0, picture.MostMarks-len(s.shown))
	if s.everyVertex || s.fixed != nil {
		most = mostHeldMarks
	}
	found, _ := s.foremost(most, s.index.within(s.p.Covers, len(s.order)), func(v int32) bool {
		return s.matches(v) && (few || open[s.gateOf(v)])
	})
	for _, v := range found {
		s.show(v, everywhere)
	}
}

// invite adds the vertices that the viewer has singled out, whatever the filter says.
func (s *sheet) invite() {
	guest := func(v int32) {
		if s.shown[v]&amongGates == 0 && s.fixed != nil && !s.OnlyRoute {
			s.shown[v] |= asGuest
		}
		s.shown[v] |= everywhere
	}
	for _, v := range s.Keep {
		guest(v)
		if s.OnlyRoute {
			continue
		}
		if gate := s.gateOf(v); gate >= 0 && s.stays(gate) {
			s.show(gate, everywhere)
		}
		where := inOriginal
		if s.belowLevels() {
			where = everywhere
		}
		neighbors, _ := s.foremost(mostNeighbors, slices.Values(s.Graph.Neighbors(v)), s.matches)
		for _, w := range neighbors {
			s.show(w, where)
		}
	}
	if s.Route == nil {
		return
	}
	// On a long route a disc for each stop would bury the line.
	const mostStops = 60
	for i, v := range s.Route.Path {
		s.shown[v] |= 0
		if i == 0 || i == len(s.Route.Path)-1 || len(s.Route.Path) <= mostStops {
			guest(v)
		}
	}
}

// amongGates returns where v lies on the gates' side.
func (s *sheet) amongGates(v int32) picture.Point {
	if s.fixed != nil && s.level.isGate(v) {
		return picture.PointOf(s.GatePositions, s.fixed.place(v))
	}
	return s.at(v)
}

func (s *sheet) addMarks() {
	vertices := slices.SortedFunc(maps.Keys(s.shown), s.byImportance)
	s.place = make(map[int32]int32, len(vertices))
	for i, v := range vertices {
		s.place[v] = int32(i)
	}
	radii := s.sizer()
	s.p.Marks = make([]picture.Mark, len(vertices))
	for i, v := range vertices {
		mark := picture.Mark{
			Vertex: v, ID: s.Graph.ID(v), Label: s.style.Labels(v), Role: s.roleOf(v), Gate: -1,
			At: [2]picture.Point{s.at(v), s.amongGates(v)}, Radius: radii(v), Color: s.markColor(v),
		}
		// Among names, the number of a vertex that has none is only clutter.
		if s.style.Named && mark.Label == mark.ID && !hasLetter(mark.ID) {
			mark.Label = ""
		}
		if place, ok := s.place[s.gateOf(v)]; ok {
			mark.Gate = place
		}
		for side, flag := range []sides{inOriginal, amongGates} {
			if s.shown[v]&flag == 0 {
				mark.Radius[side] = 0
			}
		}
		if s.gatesAreDust() && s.shown[v]&asGuest == 0 && !slices.Contains(s.Keep, v) {
			mark.Radius[picture.Original] = 0
		}
		if s.fixed != nil {
			mark.Room = s.fixed.room(v, s.entire)
		}
		s.p.Marks[i] = mark
	}
	// Bare ids say less than names do, so they get less of the picture.
	switch {
	case s.NoLabels:
	case s.style.Named && s.Place.HasShapes():
		s.p.Labels = 32 // junctions have long names
	case s.style.Named:
		s.p.Labels = 55
	default:
		s.p.Labels = 14
	}
}

// gatesAreDust reports whether a fixed epsilon has so many gates in the window that marking them would hide the original.
func (s *sheet) gatesAreDust() bool {
	return s.fixed != nil && !s.everyVertex && len(s.shown) > mostHeldMarks
}

func (s *sheet) roleOf(v int32) picture.Role {
	switch {
	case s.level.isGate(v):
		return picture.Gate
	case s.fixed != nil && s.gateOf(v) < 0:
		return picture.Ungated
	case s.shown[v]&amongGates != 0:
		return picture.Unfolded
	}
	return picture.Folded
}

func (s *sheet) addRoute() {
	if s.Route == nil {
		return
	}
	s.p.Route = &picture.Route{Text: words.Distance(s.Graph.Measure(), s.Route.Distance), Course: s.courseOf(s.Route.Path)}
	for _, v := range s.Route.Path {
		s.p.Route.Path = append(s.p.Route.Path, s.place[v])
		// A folded stop, even one with no disc, would bend the line to its gate.
		if stop := &s.p.Marks[s.place[v]]; stop.Role == picture.Folded {
			stop.Role = picture.Unfolded
		}
	}
	for _, v := range s.Route.Gates {
		if place, ok := s.place[v]; ok && s.level.isGate(v) {
			s.p.Route.Gates = append(s.p.Route.Gates, place)
		}
	}
}
