package atlas

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/regions"
)

const (
	// A region is named after up to this many of its most important vertices.
	leadersPerRegion = 2
	// longestName is the most letters for which a second leader is added to a name.
	longestName = 24
	// depthZoom is the factor of zoom from one depth of regions to the next.
	depthZoom = 2.6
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
	return s.Regions != nil && len(s.Regions.Regions) > 0 && !s.NoRegions && !s.OnlyRoute
}

// addRegions tints the outermost regions, names those of the depth that suits the zoom, and
// outlines the next depth faintly.
func (s *sheet) addRegions() {
	if !s.hasRegions() {
		return
	}
	width, height := s.size()
	named := 0
	for zoom := s.frame.Scale / s.bounds.FitScale(width, height); zoom >= depthZoom; zoom /= depthZoom {
		named++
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
		if r.Depth == named && !s.NoLabels {
			region.Name = s.regionName(s.leaders[id])
		}
		if region.Rings != nil {
			s.p.Regions = append(s.p.Regions, region)
		}
	}
}

func (s *sheet) regionName(leaders []int32) string {
	if len(leaders) == 0 {
		return ""
	}
	if !s.style.Named {
		return "Around " + s.style.Labels(leaders[0])
	}
	var names []string
	for _, v := range leaders {
		names = append(names, s.style.Labels(v))
	}
	if name := strings.Join(slices.Compact(names), " · "); utf8.RuneCountInString(name) <= longestName {
		return name
	}
	return names[0]
}
