package render

import (
	"math"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

const (
	labelSize    = 11.5
	nameSize     = 13.5 // of a region
	longestLabel = 170  // pixels
	longestName  = 230
	// labelSpace keeps labels apart, so that they spread over the map.
	labelSpace = 9
	// triesPerLabel bounds the search for labels that fit.
	triesPerLabel = 12
	// fewMarks is the most that all get a label, if there is room.
	fewMarks = 40
)

// A labeller places texts greedily, inside a panel and clear of each other.
type labeller struct {
	*panel
	taken []rect
	// discs are those of the most important marks, which a label covers only if it must.
	discs []rect
	named map[int32]bool
	// names are those of the regions written, which their leading gates need not repeat.
	names []string
}

// drawLabels names the route's ends, the regions, the route's stops and then the marks.
func (p *panel) drawLabels() {
	l := labeller{panel: p, named: map[int32]bool{}}
	l.drawNotes()
	marks, stops := p.visibleMarks(), p.stops()
	for _, mark := range marks[:min(len(marks), 300)] {
		l.discs = append(l.discs, p.discOf(mark).box())
	}
	if len(stops) > 0 {
		for _, end := range []int32{stops[0], stops[len(stops)-1]} {
			l.label(end, disc{p.discOf(end).centre, endRadius}, text{class: "route", ink: p.theme.route, size: labelSize + 1.5, bold: true, halo: true}, 0)
		}
	}
	for _, r := range p.Regions {
		l.name(r)
	}
	size := p.area.size()
	left := int(float64(p.Labels) * math.Pow(size.x*size.y/(picture.ReferenceWidth*picture.ReferenceHeight), 0.75))
	if p.Labels > 0 && len(marks) <= fewMarks {
		left = fewMarks
	}
	for _, stop := range stops {
		if d := p.discOf(stop); d.radius > 0 && p.Labels > 0 {
			l.label(stop, d, text{class: "route", ink: p.theme.route, size: labelSize, halo: true}, 2)
		}
	}
	for _, mark := range marks[:min(len(marks), left*triesPerLabel)] {
		if left > 0 && !slices.Contains(l.names, p.Marks[mark].Label) && l.label(mark, p.discOf(mark), text{class: "labels", ink: p.theme.text, size: labelSize, halo: true}, labelSpace) {
			left--
		}
	}
}

func (c disc) box() rect { return rect{c.centre, c.centre}.grown(c.radius) }

// name writes a region's name at its centre, or a little above or below.
func (l *labeller) name(r picture.Region) {
	if r.Name == "" {
		return
	}
	name := text{class: "names", ink: l.color(r.Color), size: nameSize, bold: true, halo: true}.fitted(r.Name, longestName)
	centre := l.pixel(r.At).plus(point{-name.width() / 2, 0.35 * nameSize})
	var spots []point
	for _, down := range []float64{0, -1, 1, -2, 2} {
		spots = append(spots, centre.plus(point{0, down * nameSize}))
	}
	if l.placeAtBest(name, spots, 4) {
		l.names = append(l.names, r.Name)
	}
}

// label writes a mark's label to its right, left, top or bottom, and reports whether there was room.
func (l *labeller) label(mark int32, d disc, style text, space float64) bool {
	if l.named[mark] || !l.area.holds(d.centre) || space > 0 && slices.ContainsFunc(l.taken, d.box().meets) {
		return false
	}
	label := style.fitted(l.Marks[mark].Label, longestLabel)
	if label.words == "" && space > 0 {
		return false
	} else if label.words == "" {
		label = style.fitted(l.Marks[mark].ID, longestLabel)
	}
	width, reach, middle := label.width(), d.radius+3, label.size*0.35
	spots := []point{{reach, middle}, {-reach - width, middle}, {-width / 2, -reach - 2}, {-width / 2, reach + label.size*0.8}}
	for i := range spots {
		spots[i] = d.centre.plus(spots[i])
	}
	if l.named[mark] = l.placeAtBest(label, spots, space); l.named[mark] {
		l.taken = append(l.taken, d.box().grown(-space))
	}
	return l.named[mark]
}

// placeAtBest tries the spots in order of how few discs the text would cover there.
func (l *labeller) placeAtBest(t text, spots []point, space float64) bool {
	t.at = point{}
	box := t.box()
	covered := func(spot point) (count int) {
		for _, d := range l.discs {
			if d.meets(rect{box.low.plus(spot), box.high.plus(spot)}) {
				count++
			}
		}
		return count
	}
	slices.SortStableFunc(spots, func(a, b point) int { return covered(a) - covered(b) })
	return slices.ContainsFunc(spots, func(spot point) bool {
		t.at = spot
		return l.place(t, space)
	})
}

func (l *labeller) place(t text, space float64) bool {
	box := t.box()
	if l.budget.ownFont && !t.inFont() || !l.area.holds(box.low) || !l.area.holds(box.high) || slices.ContainsFunc(l.taken, box.grown(space).meets) {
		return false
	}
	l.taken = append(l.taken, box)
	l.write(t)
	return true
}
