package render

import (
	"image"
	"image/color"
	"strconv"
)

// A drawing is a picture reduced to shapes. Layers are drawn in order, then texts.
type drawing struct {
	width, height int     // of the output, in pixels
	magnify       float64 // output pixels per drawing pixel
	theme         theme
	transparent   bool
	description   string // the text alternative
	layers        []layer
	texts         []text
}

func (s *drawing) size() point {
	return point{float64(s.width), float64(s.height)}.times(1 / s.magnify)
}

func (s *drawing) add(l layer) {
	if len(l.lines)+len(l.dots)+len(l.discs)+len(l.rings) > 0 || l.image != nil {
		s.layers = append(s.layers, l)
	}
}

func (s *drawing) write(t text) { s.texts = append(s.texts, t) }

// A layer is shapes of one colour.
type layer struct {
	class   string
	ink     color.RGBA
	opacity float64
	width   float64 // of lines and dots
	lines   []line
	joined  bool // the lines are pieces of paths, whose ends must not darken each other
	dots    []point
	discs   []disc    // each has a rim of the background colour
	rings   [][]point // outlines of one area; holes run the other way round

	image     *image.RGBA
	imageArea rect
}

type line struct{ from, to point }

type disc struct {
	centre point
	radius float64
}

// rim is the width of the background-coloured ring that separates overlapping discs.
const rim = 0.7

// A budget bounds the shapes of each layer, and so the size of the output.
type budget struct {
	lines, dots int
	// ownFont leaves out labels that the built-in font cannot write.
	ownFont bool
}

// A theme has the colours that are not the picture's.
type theme struct{ background, text, muted, route color.RGBA }

var (
	light = theme{rgb(0xfbfaf8), rgb(0x1d2126), rgb(0x5c636d), rgb(0x1c7ed6)}
	dark  = theme{rgb(0x14161a), rgb(0xe9ebee), rgb(0xa2a9b3), rgb(0x4dabf7)}
)

// color returns a colour of the picture's palette.
func (d *painter) color(place uint16) color.RGBA {
	text := d.Palette[place][0]
	if d.Dark {
		text = d.Palette[place][1]
	}
	hex, _ := strconv.ParseUint(text[1:], 16, 32) // a palette holds only #rrggbb
	return rgb(uint32(hex))
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}
