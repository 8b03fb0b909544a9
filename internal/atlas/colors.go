package atlas

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/internal/style"
)

var plainPalette = []picture.Color{
	picture.Neutral: {"#566170", "#a6abb2"},
	picture.Accent:  {"#d9480f", "#ff922b"},
	picture.Missing: {"#c3c6cb", "#5d646f"},
}

// hues go round the colour circle, past the accent's orange. They are dark enough to write
// a name in, and are thinned to a tint for an area.
var hues = [regions.Hues]picture.Color{
	{"#2468b4", "#6aa9ee"}, {"#5b55c4", "#9c98f5"}, {"#9347b8", "#cb8eea"}, {"#bb3d86", "#f08cc2"}, {"#b5484d", "#ee9396"},
	{"#9c7405", "#e0bb55"}, {"#668a0c", "#aecb5c"}, {"#278a45", "#6ccb8a"}, {"#0b8a7d", "#50cabc"}, {"#0d7fa3", "#58c1e4"},
}

// ownColors is the place in a palette where the style's colours start, or else the regions'.
const ownColors = picture.Missing + 1

func paletteFor(look *style.Style) []picture.Color {
	if look.Colors != nil {
		return slices.Concat(plainPalette, look.Colors)
	}
	return slices.Concat(plainPalette, hues[:])
}

// colorOf returns the colour that the style gives v, or else its region's.
func (s *sheet) colorOf(v int32) uint16 {
	if s.style.Colors != nil {
		return ownColors + s.style.Class[v]
	}
	return s.hueAt(s.at(v))
}

// hueAt returns the colour of the region at p, or Neutral.
func (s *sheet) hueAt(p picture.Point) uint16 {
	if s.hasRegions() {
		if r := s.Regions.At(p); r != regions.None {
			return ownColors + uint16(s.Regions.Regions[r].Hue)
		}
	}
	return picture.Neutral
}

func (s *sheet) markColor(v int32) uint16 {
	switch {
	case !s.matches(v) && s.level.isGate(v):
		return picture.Missing // it only stands for the matches in its territory
	case s.style.Colors == nil && s.level.isGate(v):
		return picture.Accent
	}
	return s.colorOf(v)
}

func (s *sheet) dustColor(v int32) uint8 {
	if color := s.colorOf(v); color <= math.MaxUint8 {
		return uint8(color)
	}
	return picture.Neutral
}
