package picture

import "math"

// The window for which radii are given, and the share of a window that fitted bounds take.
const (
	ReferenceWidth, ReferenceHeight = 1000, 740

	fill = 0.92
)

// growingRadius bounds what a zoom adds to a radius, or one gate would fill the window.
const growingRadius = 2.5

// A Camera centres the layout point X, Y. At Zoom 1 the whole layout fits the window.
type Camera struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Zoom float64 `json:"zoom"`
}

// FitScale returns the pixels per layout unit at which b fits a window.
func (b Box) FitScale(width, height float64) float64 {
	return fill * min(width/b.Width, height/b.Height)
}

// ReferenceScale is FitScale for the reference window.
func (b Box) ReferenceScale() float64 { return b.FitScale(ReferenceWidth, ReferenceHeight) }

// Framing returns the camera at which part fills a window on a layout with these bounds.
func (b Box) Framing(part Box, width, height float64) Camera {
	return Camera{part.X, part.Y, part.FitScale(width, height) / b.FitScale(width, height)}
}

// A Frame is one look at a layout. web/app has its twin, and a browser test holds the two together.
type Frame struct {
	// Window is the part of the layout in sight.
	Window Box
	// Scale is in pixels per layout unit.
	Scale float64
	// MarkScale is how much marks grow: more slowly than the layout, so that zooming in opens gaps.
	MarkScale float64
}

// NewFrame looks through a camera at a layout, in a window measured in pixels.
func NewFrame(c Camera, bounds Box, width, height float64) Frame {
	scale := bounds.FitScale(width, height) * c.Zoom
	magnified, power := scale/bounds.ReferenceScale(), 0.42
	if magnified < 1 {
		power = 0.75
	}
	return Frame{Box{c.X, c.Y, width / scale, height / scale}, scale, max(0.25, min(math.Pow(magnified, power), 5))}
}

// Pixel returns where p lies, from the window's top left corner.
func (f Frame) Pixel(p Point) (x, y float64) {
	return (float64(p[0]) - f.Window.Left()) * f.Scale, (float64(p[1]) - f.Window.Top()) * f.Scale
}

// Radius returns a mark's radius in pixels.
func (f Frame) Radius(given float32) float64 {
	radius := float64(given)
	if f.MarkScale < 1 {
		return radius * f.MarkScale
	}
	return radius + min(radius, growingRadius)*(f.MarkScale-1)
}

// Given is the inverse of [Frame.Radius].
func (f Frame) Given(pixels float64) float32 {
	if f.MarkScale < 1 || pixels < growingRadius*f.MarkScale {
		return float32(pixels / f.MarkScale)
	}
	return float32(pixels - growingRadius*(f.MarkScale-1))
}

// Boosted returns the width and opacity of a line in a [Picture.Fixed] picture.
// Lines thin out as the camera closes in, so faint ones can afford more ink.
func (f Frame) Boosted(width, opacity float64) (float64, float64) {
	return width * math.Sqrt(max(0.6, min(f.MarkScale, 1.5))), 1 - math.Pow(1-opacity, max(0.6, min(f.MarkScale, 3)))
}
