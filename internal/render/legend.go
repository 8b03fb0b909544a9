package render

import (
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

const (
	legendSize    = 12
	legendRow     = 22
	legendPadding = 16
	entrySpace    = 22
	swatchSpace   = 7
)

// A legend is the picture's entries, set in rows along the bottom.
type legend struct {
	entries []picture.Entry
	// at holds the middle of each entry's left side, from the legend's top left corner.
	at     []point
	height float64
}

func swatchWidth(e picture.Entry) float64 {
	switch e.Shape {
	case "heading":
		return -swatchSpace
	case "disc":
		return 10 * float64(len(e.Colors))
	}
	return 20
}

func (d *painter) entryText(e picture.Entry, at point) text {
	t := text{class: "legend", ink: d.theme.muted, size: legendSize, bold: e.Shape == "heading"}
	t.at = at.plus(point{swatchWidth(e) + swatchSpace, legendSize * 0.35})
	return t.fitted(e.Text, d.size().x-2*margin-swatchWidth(e)-swatchSpace)
}

// flow sets the entries for the sides shown. An image too small for them has no legend.
func (d *painter) flow() (l legend) {
	at := point{margin, (legendRow + legendPadding) / 2}
	for _, e := range d.Legend {
		if !slices.ContainsFunc(d.sides(), func(side int) bool { return e.Sides[side] }) {
			continue
		}
		width := swatchWidth(e) + swatchSpace + d.entryText(e, at).width()
		if at.x > margin && (at.x+width > d.size().x-margin || e.Shape == "heading") {
			at = point{margin, at.y + legendRow}
		}
		l.entries, l.at = append(l.entries, e), append(l.at, at)
		at.x += width + entrySpace
	}
	if l.height = at.y + (legendRow+legendPadding)/2; len(l.entries) == 0 || l.height > d.size().y/3 {
		return legend{}
	}
	return l
}

func (d *painter) drawLegend(l legend) {
	for i, e := range l.entries {
		at := l.at[i].plus(point{0, d.size().y - l.height})
		d.drawSwatch(e, at)
		d.write(d.entryText(e, at))
	}
}

func (d *painter) drawSwatch(e picture.Entry, at point) {
	key := layer{class: "key", ink: d.color(picture.Neutral), opacity: 1}
	if len(e.Colors) > 0 {
		key.ink = d.color(e.Colors[0])
	}
	across := []line{{at, at.plus(point{20, 0})}}
	switch e.Shape {
	case "disc":
		for i, color := range e.Colors {
			d.add(layer{class: "key", ink: d.color(color), opacity: 1, width: 8, dots: []point{at.plus(point{4 + 10*float64(i), 0})}})
		}
	case "sizes":
		key.discs = []disc{{at.plus(point{2.5, 0}), 2.5}, {at.plus(point{14, 0}), 6}}
	case "line":
		key.lines, key.width, key.opacity = across, 1.3, 0.7
	case "route":
		key.lines, key.width, key.ink = across, routeWidth, d.theme.route
	case "area":
		key.rings, key.opacity = [][]point{{at.plus(point{0, -6}), at.plus(point{20, -6}), at.plus(point{20, 6}), at.plus(point{0, 6})}}, 0.22
	case "dust":
		key.width, key.opacity = 1.8, 0.6
		for _, speck := range []point{{2, 2}, {5, -3}, {8, 4}, {10, -1}, {14, 2}, {15, -4}, {18, 0}} {
			key.dots = append(key.dots, at.plus(speck))
		}
	}
	d.add(key)
}
