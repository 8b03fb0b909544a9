package atlas

import (
	"math"

	"github.com/gatemap/gatemap/internal/picture"
)

// roomySpacing is the pixels between neighbouring marks below which they shrink.
const roomySpacing = 24

// sizer returns what gives a vertex its radii. On a map they fall with rank, and grow
// through a tier so that they do not jump when the next comes in.
func (s *sheet) sizer() func(v int32) [2]float32 {
	if s.fixed != nil {
		return s.fixed.sizer(s.style.Share)
	}
	width, height := s.size()
	var drawn [2]float64
	var points []float32
	for v, where := range s.shown {
		if s.frame.Window.Holds(s.at(v)) {
			drawn[picture.Original] += float64(where & inOriginal)
			drawn[picture.Gates] += float64(where & amongGates / amongGates)
			if where&amongGates != 0 {
				points = append(points, s.Positions[2*v], s.Positions[2*v+1])
			}
		}
	}
	// A small window, or a crowded one, gets smaller marks.
	screen := clamp(math.Sqrt(min(width, height)/picture.ReferenceHeight), 0.7, 1.15)
	screen *= clamp(math.Sqrt(spacing(points, s.frame.Scale)/roomySpacing), 0.65, 1)
	crowding := func(side int) float64 { return clamp(math.Pow(comfortable/max(1, drawn[side]), 0.4), 0.35, 1.15) }
	zoom := s.frame.Scale / s.bounds.FitScale(width, height)
	growth := clamp(math.Pow(zoom/max(1, s.zoom), 0.25), 0.6, 1.6)
	if s.Level != ByZoom {
		growth = clamp(math.Pow(zoom/max(1, s.zoom), 0.15), 0.8, 1.6)
	}
	usual := 2.3
	if s.tiny() {
		usual = clamp(32/math.Sqrt(float64(len(s.order))), usual, 5)
	}
	radius := func(v int32) float64 {
		if s.level.isGate(v) {
			return min(usual*growth*math.Pow(float64(max(s.marks, 60))/float64(s.rank[v]+2), 0.25), max(8, 2.2*usual))
		}
		return usual * growth
	}
	if shares := s.style.Share; shares != nil {
		sized := s.order[:s.marks]
		if s.tiny() {
			sized = s.order
		}
		radius = byShare(1.4*usual*growth, shares, sized)
	}
	return func(v int32) [2]float32 {
		r := radius(v) * screen
		original := r * crowding(picture.Original)
		if s.style.Share == nil && !s.belowLevels() && !s.tiny() {
			original = min(original, max(usual*screen*crowding(picture.Original), 0.65*original))
		}
		return [2]float32{s.frame.Given(original), s.frame.Given(r * crowding(picture.Gates))}
	}
}
