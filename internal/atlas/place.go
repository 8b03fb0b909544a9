package atlas

import (
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

// addPlace adds the scale, the tiles and the land of a real place.
func (s *sheet) addPlace() {
	if s.Place == nil {
		return
	}
	window := s.frame.Window
	s.p.Metres = s.Place.Metres(s.Nearest(picture.Point{float32(window.X), float32(window.Y)}), window)
	if !s.p.Whole || s.fixed != nil {
		// A whole picture serves any camera, but its tiles are those of the one asked for.
		width, height := s.size()
		asked := picture.NewFrame(s.p.Camera, s.bounds, width, height)
		s.p.Tiles = s.Place.Tiles(asked.Window, asked.Scale)
	}
	for i, rings := range s.Place.Countries(s.p.Covers, s.frame.Scale) {
		s.p.Regions = append(s.p.Regions, picture.Region{ID: int32(-1 - i), Rings: rings, Color: picture.Neutral, Fill: 0.1, Border: 0.2})
	}
}

// tolerance is how far, in layout units, a drawn shape may stray to save points.
func (s *sheet) tolerance() float64 {
	const closerLook = 16 // the zoom up to which a picture that serves all zooms stays smooth
	if s.p.Fixed() {
		return traceTolerance / s.frame.Scale / closerLook
	}
	return traceTolerance / s.frame.Scale
}

// bendsOf returns the points between the ends of an edge, simplified for the zoom.
func (s *sheet) bendsOf(u, v int32) []picture.Point {
	shape := s.Place.Shape(u, v)
	if len(shape) == 0 {
		return nil
	}
	line := picture.Simplified(slices.Concat([]picture.Point{s.at(u)}, shape, []picture.Point{s.at(v)}), s.tolerance())
	return line[1 : len(line)-1]
}

// courseOf returns the line along a path's edges, or nil if they are all straight.
func (s *sheet) courseOf(path []int32) []picture.Point {
	var course []picture.Point
	for i, v := range path {
		if i > 0 {
			course = append(course, s.bendsOf(path[i-1], v)...)
		}
		course = append(course, s.at(v))
	}
	if len(course) == len(path) {
		return nil
	}
	return course
}
