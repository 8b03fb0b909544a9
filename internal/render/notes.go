package render

import (
	"math"
	"strings"

	"github.com/gatemap/gatemap/internal/words"
)

// longestBar is the most pixels that a scale bar takes.
const longestBar = 120

// drawNotes puts the credit in the bottom right corner of a panel, and the scale bar in the left.
func (l *labeller) drawNotes() {
	var notes []string
	if l.omitted {
		notes = append(notes, "Crowded parts are thinned to fit the picture")
	}
	if l.Credit != "" {
		notes = append(notes, l.Credit)
	}
	small := text{class: "caption", ink: l.theme.muted, size: 11, halo: true}
	if notes != nil {
		inset := min(margin, l.area.size().x/50)
		note := small.fitted(strings.Join(notes, " · "), l.area.size().x-2*inset)
		note.at = l.area.high.minus(point{note.width() + inset, 4})
		l.place(note, 0)
	}
	if l.Metres == 0 {
		return
	}
	perPixel := l.Metres / l.frame.Scale
	metres := roundDown(longestBar * perPixel)
	left := point{l.area.low.x + margin, l.area.high.y - 6}
	right, tick := left.plus(point{metres / perPixel, 0}), point{0, -5}
	label := small.fitted(words.Metres(metres), longestBar)
	if label.at = left.plus(point{5, -5}); l.place(label, 0) {
		l.add(layer{class: "scale", ink: l.theme.muted, opacity: 1, width: 1.2, lines: l.appendPath(nil, left.plus(tick), left, right, right.plus(tick))})
	}
}

// roundDown returns the greatest of 1, 2, 5, 10, 20 and so on that is at most x.
func roundDown(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, step := range []float64{5, 2} {
		if step*power <= x {
			return step * power
		}
	}
	return power
}
