package render

import (
	"cmp"
	"slices"
	"strconv"
)

const (
	labelSize    = 11.5
	longestLabel = 170 // pixels
	// areaPerLabel is in square pixels. A numeric label is less useful than a
	// name, so it counts as numberCost labels.
	areaPerLabel = 6_000
	numberCost   = 4
	// labelSpace keeps labels apart, so that they spread over the map.
	labelSpace = 12
	// mostCandidates bounds the search for labels that fit.
	mostCandidates = 600
)

// otherCandidates returns the vertices that are not gates, by falling degree,
// if the panel holds few enough to name.
func (d *painter) otherCandidates(p *panel, visible int, radius float64) (marks []mark) {
	if visible > mostCandidates {
		return nil
	}
	for v := range int32(d.Graph.NumVertices()) {
		if at := p.at(d.Original, v); d.territory[v] == 0 && p.area.holds(at) {
			marks = append(marks, mark{disc{at, radius}, v})
		}
	}
	slices.SortFunc(marks, d.byDegree)
	return marks
}

// byDegree puts higher degrees first. It scrambles ties, because vertices with
// close numbers often lie close together.
func (d *painter) byDegree(a, b mark) int {
	const scramble = 0x9e3779b1
	return cmp.Or(d.Graph.Degree(b.vertex)-d.Graph.Degree(a.vertex), cmp.Compare(uint32(a.vertex)*scramble, uint32(b.vertex)*scramble))
}

// drawLabels names the ends of the route, then the candidates in order, while
// their labels do not overlap and the map's area has room for more.
func (d *painter) drawLabels(p *panel, ends, candidates []mark, covered float64) {
	if d.Bare {
		return
	}
	l := labeller{painter: d, panel: p, named: map[int32]bool{}}
	if p.omitted {
		note := text{class: "caption", ink: inkMuted, size: 11, halo: true}
		note = note.fitted("Crowded parts are thinned to fit the picture", p.area.size().x-2*margin)
		note.at = p.area.high.minus(point{note.width() + margin, 4})
		l.taken = append(l.taken, note.box())
		d.write(note)
	}
	for _, end := range ends {
		l.taken = append(l.taken, end.box())
	}
	for _, end := range ends {
		l.try(end, text{class: "route", ink: inkRoute, size: labelSize + 1.5, bold: true, halo: true}, 0)
	}
	few := len(candidates) <= 40
	left := clamp(covered/areaPerLabel, 12, 48)
	for _, m := range candidates[:min(len(candidates), mostCandidates)] {
		if left <= 0 && !few {
			break
		}
		if !l.try(m, text{class: "labels", ink: inkText, size: labelSize, halo: true}, labelSpace) {
			continue
		}
		left--
		if _, err := strconv.ParseFloat(d.Graph.Label(m.vertex), 64); err == nil {
			left -= numberCost - 1
		}
	}
}

func (c disc) box() rect { return rect{c.centre, c.centre}.grown(c.radius) }

type labeller struct {
	*painter
	panel *panel
	taken []rect
	named map[int32]bool
}

// try writes m's label to its right, left, top or bottom, wherever there is
// first room, and reports whether there was any.
func (l *labeller) try(m mark, style text, space float64) bool {
	if l.named[m.vertex] || space > 0 && slices.ContainsFunc(l.taken, m.box().meets) {
		return false
	}
	label := style.fitted(l.Graph.Label(m.vertex), longestLabel)
	width, reach, middle := label.width(), m.radius+3, label.size*0.35
	for _, offset := range []point{{reach, middle}, {-reach - width, middle}, {-width / 2, -reach - 2}, {-width / 2, reach + label.size*0.8}} {
		label.at = m.centre.plus(offset)
		box := label.box()
		if l.panel.area.holds(box.low) && l.panel.area.holds(box.high) && !slices.ContainsFunc(l.taken, box.grown(space).meets) {
			l.taken, l.named[m.vertex] = append(l.taken, box, m.box()), true
			l.write(label)
			return true
		}
	}
	return false
}
