package atlas

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/regions"
)

const (
	// A region's name comes from this many of its most important vertices.
	leadersPerRegion = 6
	// longestPair is the most letters for which a second leader is added to a name.
	longestPair = 24
	// A name may be nameSpan times as wide as a square of its region's area, at letterWidth pixels per letter.
	nameSpan, letterWidth = 2.2, 7.5
	// A name made of a bare id says less, so it must fit more closely.
	idSpan = 1.45
	// depthZoom is the factor of zoom from one depth of regions to the next.
	depthZoom = 2.6
	// smallWindow is the share of the reference window's side below which deeper names come in later.
	smallWindow = 0.8
)

func (m *Map) findLeaders() [][]int32 {
	if m.Regions == nil {
		return nil
	}
	leaders := make([][]int32, len(m.Regions.Regions))
	wanted := leadersPerRegion * len(leaders)
	for _, v := range m.order {
		if wanted == 0 {
			break
		}
		for r := m.Regions.At(m.at(v)); r != regions.None && len(leaders[r]) < leadersPerRegion; r = m.Regions.Regions[r].Parent {
			leaders[r], wanted = append(leaders[r], v), wanted-1
		}
	}
	return leaders
}

func (s *sheet) hasRegions() bool {
	// Over real lines, regions named by numbers would only blur the coasts.
	useful := s.style.Named || !s.Place.HasShapes()
	return s.Regions != nil && len(s.Regions.Regions) > 0 && useful && !s.NoRegions && !s.OnlyRoute
}

// addRegions tints the outermost regions, names those of the depth that suits the zoom, and
// outlines the next depth faintly.
func (s *sheet) addRegions() {
	if !s.hasRegions() {
		return
	}
	named := 0
	// A small window goes by the pixels that a region takes, or names would cover it.
	for zoom := s.frame.Scale / max(s.bounds.FitScale(s.size()), smallWindow*s.bounds.ReferenceScale()); zoom >= depthZoom; zoom /= depthZoom {
		named++
	}
	span := idSpan
	if s.style.Named {
		span = nameSpan
	}
	for id, r := range s.Regions.Regions {
		if r.Depth > named+1 {
			break
		}
		region := picture.Region{ID: int32(id), Depth: r.Depth, Color: ownColors + uint16(r.Hue), At: r.Centre}
		for _, ring := range r.Rings {
			if _, ok := picture.BoundsOfLine(ring).Meet(s.p.Covers); ok {
				region.Rings = append(region.Rings, ring)
			}
		}
		switch {
		case r.Depth == 0:
			// From near, one region fills the window, and its tint says little.
			region.Fill, region.Border = max(0.1-0.02*float32(named), 0.04), 0.38
		case r.Depth <= named:
			region.Fill, region.Border = 0.014*float32(id%3), 0.2
		default:
			region.Fill, region.Border = 0.014*float32(id%3), 0.07
		}
		// A tint would be taken for the colours that the viewer chose.
		if s.style.Colors != nil {
			region.Color, region.Fill, region.Border = picture.Neutral, region.Fill/5, 0.5*region.Border
		}
		// Real streets are the picture, and a strong outline would be taken for one.
		if s.Place.HasShapes() {
			region.Fill, region.Border = 0.7*region.Fill, 0.3*region.Border
		}
		if r.Depth == named && !s.NoLabels {
			var leader int32
			region.Name, leader = s.regionName(s.leaders[id], int(span*math.Sqrt(float64(r.Area))*s.frame.Scale/letterWidth))
			// A street's name must not stand on another street.
			if s.Place.HasShapes() && region.Name != "" {
				region.At = s.at(leader)
			}
		}
		if region.Rings != nil {
			s.p.Regions = append(s.p.Regions, region)
		}
	}
}

// regionName returns a name of at most so many letters, or "", and the leader that it is from.
func (s *sheet) regionName(leaders []int32, room int) (string, int32) {
	var names []string
	var sources []int32
	for _, v := range leaders {
		name := s.style.Labels(v)
		if s.Place.HasShapes() {
			name, _, _ = strings.Cut(name, " & ") // a junction's first street
		}
		if !s.style.Named {
			name = "Around " + name
		}
		if hasLetter(name) && !slices.Contains(names, name) {
			names, sources = append(names, name), append(sources, v)
		}
	}
	if len(names) > 1 && s.style.Named && !s.Place.HasShapes() {
		if pair := names[0] + " · " + names[1]; utf8.RuneCountInString(pair) <= min(room, longestPair) {
			return pair, sources[0]
		}
	}
	for i, name := range names[:min(len(names), 3)] {
		if utf8.RuneCountInString(name) <= room {
			return name, sources[i]
		}
	}
	return "", -1
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }
