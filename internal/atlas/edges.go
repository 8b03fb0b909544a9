package atlas

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

// tether gives a mark to the nearest neighbour of each vertex in the picture. A vertex
// whose edges all leave it would otherwise look isolated.
func (s *sheet) tether() {
	if s.fixed != nil || !s.everyVertex {
		return
	}
	where := inOriginal
	if s.marks == len(s.order) {
		where = everywhere
	}
	for v := range s.index.within(s.p.Covers, len(s.order)) {
		if !s.matches(v) {
			continue
		}
		nearest, least := v, math.Inf(1)
		for _, w := range s.Graph.Neighbors(v) {
			if distance := s.at(v).Distance(s.at(w)); distance < least && s.matches(w) {
				nearest, least = w, distance
			}
		}
		if !s.p.Covers.Holds(s.at(nearest)) {
			s.show(nearest, where)
		}
	}
}

// addEdges joins the marks that the original joins. The other edges are left to the dust.
func (s *sheet) addEdges() {
	if s.OnlyRoute {
		return
	}
	for _, u := range slices.Sorted(maps.Keys(s.shown)) {
		for _, v := range s.Graph.Neighbors(u) {
			if _, ok := s.place[v]; !ok || v < u || s.onlyPasses(u, v) {
				continue
			}
			l := s.edge(u, v)
			a, b := s.p.Marks[l.From], s.p.Marks[l.To]
			if l.Opacity = s.edgeOpacity(l); l.Opacity == [2]float32{} && !s.p.Fixed() {
				continue
			}
			if a.Color == b.Color && a.Color != picture.Accent {
				l.Color = a.Color
			}
			l.Via = s.bendsOf(a.Vertex, b.Vertex)
			s.p.Edges = append(s.p.Edges, l)
		}
	}
	if !s.p.Whole && len(s.p.Edges) > mostLines {
		s.keepShortestEdges()
	}
	if len(s.p.Edges) <= 500 {
		for i := range s.p.Edges {
			s.p.Edges[i].Width = 1.2
		}
	}
	s.shade(s.p.Edges, picture.Original, 0.18)
	s.shade(s.p.Edges, picture.Gates, 0.15)
}

// isKept reports whether the viewer has singled out an end of an edge.
func (s *sheet) isKept(u, v int32) bool {
	return slices.Contains(s.Keep, u) || slices.Contains(s.Keep, v)
}

// onlyPasses reports whether both ends of an edge lie outside a map's picture, where it would be clutter.
func (s *sheet) onlyPasses(u, v int32) bool {
	return s.fixed == nil && !s.p.Covers.Holds(s.at(u)) && !s.p.Covers.Holds(s.at(v)) && !s.isKept(u, v)
}

// edgeOpacity returns an edge's opacity on each side, before crowding fades it.
func (s *sheet) edgeOpacity(l picture.Line) (opacity [2]float32) {
	a, b := s.p.Marks[l.From], s.p.Marks[l.To]
	both, either := s.shown[a.Vertex]&s.shown[b.Vertex], s.shown[a.Vertex]|s.shown[b.Vertex]
	kept, full := s.isKept(a.Vertex, b.Vertex), float32(0.5)
	if s.fixed == nil && !s.streetLike && !kept && len(s.order) > comfortable {
		full *= float32(max(0.25, min(0.7, 150/float64(len(s.shown))), s.nearness(l)))
		// A hub's many edges out of the picture would bury those within it.
		if !s.p.Covers.Holds(a.At[picture.Original]) || !s.p.Covers.Holds(b.At[picture.Original]) {
			full *= float32(clamp(4/float64(min(s.Graph.Degree(a.Vertex), s.Graph.Degree(b.Vertex))), 0.3, 1))
		}
	}
	if both&inOriginal != 0 && (s.everyVertex || kept || s.belowLevels()) {
		opacity[picture.Original] = full
	}
	if both&amongGates != 0 && either&asGuest == 0 && (s.belowLevels() || a.Role != picture.Gate || b.Role != picture.Gate) {
		opacity[picture.Gates] = full
		if a.Role == picture.Ungated {
			opacity[picture.Gates] *= picture.Dimmed
		}
	}
	return opacity
}

// edge returns the line for an edge, which points the way it can be taken.
func (s *sheet) edge(u, v int32) picture.Line {
	l := picture.Line{From: s.place[u], To: s.place[v], Weight: float32(s.Graph.Measure().Value(s.Graph.Length(u, v))), Width: 0.8}
	if s.p.Directed {
		_, forth := s.Graph.ArcLength(u, v)
		_, back := s.Graph.ArcLength(v, u)
		if l.TwoWay = forth && back; !forth {
			l.From, l.To = l.To, l.From
		}
	}
	return l
}

// keepShortestEdges cuts the edges to their bound, sparing those of kept vertices.
func (s *sheet) keepShortestEdges() {
	length := func(l picture.Line) float64 {
		if s.isKept(s.p.Marks[l.From].Vertex, s.p.Marks[l.To].Vertex) {
			return 0
		}
		return s.pixels(l, picture.Original)
	}
	slices.SortStableFunc(s.p.Edges, func(a, b picture.Line) int { return cmp.Compare(length(a), length(b)) })
	s.p.Edges = s.p.Edges[:mostLines]
}
