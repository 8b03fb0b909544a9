package atlas

import (
	"math"

	"github.com/gatemap/gatemap/internal/picture"
)

// A tier is a step of the zoom. The first are the levels, and in the others the
// remaining vertices come in by importance.
type tier struct {
	// marks counts the vertices shown, from the start of the map's order.
	marks int
	// zoom is the least at which the tier is shown.
	zoom float64
	// level holds the gates among them. It is nil for the original alone.
	level *level
}

const (
	// comfortable is the most marks in a typical window when a tier comes in.
	comfortable = 650
	// Each tier stays on screen for a while, but not until the window is empty.
	leastZoomStep, mostZoomStep = 1.6, 2.6
	// vertexGrowth is how many times more marks each tier below the levels has.
	vertexGrowth = 4
)

func newTiers(m *Map) (tiers []tier) {
	if m.fixed != nil {
		return []tier{{marks: len(m.fixed.Gates), level: m.fixed.level}}
	}
	for i, l := range m.Levels.Levels {
		tiers = append(tiers, tier{marks: len(l.Gates), level: newLevel(m, i, l.Result)})
	}
	for last := tiers[len(tiers)-1]; last.marks < len(m.order) || len(tiers) == len(m.Levels.Levels); {
		last.marks = max(vertexGrowth*last.marks, comfortable)
		if 3*last.marks > 2*len(m.order) {
			last.marks = len(m.order)
		}
		tiers = append(tiers, last)
	}
	for i := 1; i < len(tiers); i++ {
		// A level with no gates would be a blank, so what follows it starts with it.
		if tiers[i-1].marks > 0 {
			tiers[i].zoom = m.roomyZoom(tiers[i].marks, leastZoomStep*max(1, tiers[i-1].zoom))
		}
	}
	return tiers
}

// roomyZoom returns a zoom, from least upward, at which most windows centred on one of the
// first so many vertices hold a comfortable number of them.
func (m *Map) roomyZoom(marks int, least float64) float64 {
	const samples, mostCrowded, step = 24, 7, 1.15
	even := 0.8 * math.Sqrt(float64(marks)/comfortable) // enough if they were spread evenly
	zoom := max(least, even)
	// A crowded part must not keep the rest empty: there the tier waits for a closer look anyway.
	for limit := max(mostZoomStep/leastZoomStep*least, 2.5*even); zoom*step < limit; zoom *= step {
		crowded := 0
		for i := range samples {
			p := m.at(m.order[i*marks/samples])
			frame := picture.NewFrame(picture.Camera{X: float64(p[0]), Y: float64(p[1]), Zoom: zoom}, m.bounds, picture.ReferenceWidth, picture.ReferenceHeight)
			if _, all := upTo(comfortable, m.index.within(frame.Window, marks), nil); !all {
				crowded++
			}
		}
		if crowded <= mostCrowded {
			break
		}
	}
	return significant(zoom, 3)
}

// zooms returns the zoom of each level, and then that of the first other vertices.
func (m *Map) zooms() (zooms []float64) {
	if m.fixed != nil {
		return nil
	}
	for _, t := range m.tiers[:len(m.Levels.Levels)+1] {
		zooms = append(zooms, t.zoom)
	}
	return zooms
}

// significant rounds to a number of digits.
func significant(x float64, digits int) float64 {
	if x == 0 || math.IsInf(x, 0) {
		return x
	}
	shift := digits - 1 - int(math.Floor(math.Log10(math.Abs(x))))
	if shift < 0 {
		return math.Round(x/math.Pow10(-shift)) * math.Pow10(-shift)
	}
	return math.Round(x*math.Pow10(shift)) / math.Pow10(shift)
}
