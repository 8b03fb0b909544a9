package render

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
)

const (
	legendSize = 12
	legendRow  = 28
	entrySpace = 22
)

// An entry is a swatch and what it means.
type entry struct {
	meaning string
	width   float64 // of the swatch
	// draw is given the middle of the swatch's left side.
	draw func(at point)
	at   point
}

func (d *painter) legendEntries() (entries []entry) {
	r := d.Result
	if r == nil {
		return nil
	}
	if len(r.Gates) > 0 && d.View == view.Original {
		entries = append(entries, d.dotEntry("Vertex", "vertices", inkLine, 4, 0.75), d.dotEntry("Gate", "gates", inkGate, 7, 1))
	} else if len(r.Gates) > 0 {
		entries = append(entries, d.territoryEntry())
	}
	if d.View != view.Original && len(r.Links) > 0 {
		entries = append(entries, d.weightEntry())
		if slices.Contains(d.Backbone, false) {
			entries = append(entries, d.lineEntry("Link outside the backbone", "links faint", inkLine, 0.7, 0.3))
		}
	}
	if _, count := r.Ungated(d.Graph); count > 0 {
		meaning := fmt.Sprintf("%s no gates: under %d hops across", words.Count(count, "component needs", "components need"), r.Epsilon)
		entries = append(entries, d.dotEntry(meaning, "gateless", inkLine, 5, gatelessOpacity))
	}
	if d.Route != nil {
		entries = append(entries, d.lineEntry(d.describeRoute(), "route", inkRoute, routeWidth, 1))
	}
	return entries
}

func (d *painter) dotEntry(meaning, class string, ink ink, size, opacity float64) entry {
	return entry{meaning: meaning, width: size, draw: func(at point) {
		d.add(layer{class: class + " key", ink: ink, width: size, opacity: opacity, dots: []point{at.plus(point{size / 2, 0})}})
	}}
}

func (d *painter) lineEntry(meaning, class string, ink ink, width, opacity float64) entry {
	const length = 20
	return entry{meaning: meaning, width: length, draw: func(at point) {
		d.add(layer{class: class + " key", ink: ink, width: width, opacity: opacity, lines: []line{{at, at.plus(point{length, 0})}}})
	}}
}

func (d *painter) territoryEntry() entry {
	least := d.largest
	for _, gate := range d.Result.Gates {
		least = min(least, d.territory[gate])
	}
	meaning := words.Count(d.largest, "vertex", "vertices")
	if least < d.largest {
		meaning = words.Number(least) + " to " + meaning
	}
	return entry{meaning: "Gate, sized by its territory: " + meaning, width: 20, draw: func(at point) {
		discs := []disc{{at.plus(point{2.5, 0}), 2.5}, {at.plus(point{14, 0}), 6}}
		d.add(layer{class: "gates key", ink: inkGate, opacity: 1, discs: discs})
	}}
}

func (d *painter) weightEntry() entry {
	least, most := d.weightRange()
	if least == most {
		return d.lineEntry("Link: "+d.roughly(most)+d.unit(most), "links", inkLine, 1, 0.7)
	}
	thick, thin := d.lineEntry("", "links", inkLine, thickest*1.3, 0.7), d.lineEntry("", "links", inkLine, thinnest*1.3, 0.6)
	meaning := "Link, thinner when longer: " + d.roughly(least) + " to " + d.roughly(most) + d.unit(most)
	return entry{meaning: meaning, width: thick.width, draw: func(at point) {
		thick.draw(at.minus(point{0, 3}))
		thin.draw(at.plus(point{0, 3}))
	}}
}

// roughly writes a scaled distance with three digits, or as a whole number.
func (d *painter) roughly(distance int64) string {
	value := d.Graph.Measure().Value(distance)
	if value >= 100 && value < 1e15 {
		return words.Number(int64(value + 0.5))
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}

type legend struct {
	entries []entry
	height  float64
}

func (d *painter) entryText(e entry) text {
	at := e.at.plus(point{e.width + 7, legendSize * 0.35})
	return text{class: "legend", ink: inkMuted, at: at, size: legendSize}.fitted(e.meaning, d.size().x-2*margin-e.width)
}

// flow sets the entries in rows. A picture too small for them has no legend.
func (d *painter) flow(entries []entry) legend {
	at := point{margin, legendRow / 2}
	for i := range entries {
		e := &entries[i]
		width := e.width + 7 + d.entryText(*e).width()
		if at.x > margin && at.x+width > d.size().x-margin {
			at = point{margin, at.y + legendRow}
		}
		e.at, at.x = at, at.x+width+entrySpace
	}
	height := at.y + legendRow/2 + 8
	if len(entries) == 0 || height > d.size().y/3 {
		return legend{}
	}
	return legend{entries, height}
}

func (d *painter) drawLegend(l legend, top float64) {
	for _, e := range l.entries {
		e.at.y += top
		e.draw(e.at)
		d.write(d.entryText(e))
	}
}
