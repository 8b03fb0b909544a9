package atlas

import (
	"iter"
	"math"

	"github.com/gatemap/gatemap/internal/picture"
)

const (
	// heatCell is the side, in pixels, of the squares in which crowding is measured.
	heatCell = 16
	// mostHeatCells bounds the squares along a side, for a whole level seen from near.
	mostHeatCells = 512
	// mostProbes bounds the points at which a line's crowding is measured.
	mostProbes = 12

	// shadeStep is the ratio between one opacity and the next.
	shadeStep = 0.8
	// compression is below 1 so that a denser part still looks darker.
	compression  = 0.75
	leastOpacity = 0.015
)

// shade fades each line on one side the more, the more often lines cover its surroundings,
// from the cover given as full upward. So a dense core keeps its texture while a lone
// bridge stays visible, which no single opacity allows.
func (s *sheet) shade(lines []picture.Line, side int, full float64) {
	box := s.p.Covers
	cell := max(heatCell/s.frame.Scale, max(box.Width, box.Height)/mostHeatCells)
	columns, rows := int(box.Width/cell)+1, int(box.Height/cell)+1
	// probes yields the squares under evenly spaced points of a line, with the pixels of line for each.
	probes := func(l picture.Line) iter.Seq2[int, float64] {
		return func(yield func(int, float64) bool) {
			p, q := s.p.Marks[l.From].At[side], s.p.Marks[l.To].At[side]
			enter, leave, ok := box.Clip(p, q)
			length := p.Distance(q) * (leave - enter)
			count := clamp(math.Ceil(length/cell), 1, mostProbes)
			for i := 0.5; ok && l.Opacity[side] > 0 && i < count; i++ {
				t := enter + (leave-enter)*i/count
				column := int(clamp((float64(p[0])+t*float64(q[0]-p[0])-box.Left())/cell, 0, float64(columns-1)))
				row := int(clamp((float64(p[1])+t*float64(q[1]-p[1])-box.Top())/cell, 0, float64(rows-1)))
				ok = yield(row*columns+column, length*s.frame.Scale/count)
			}
		}
	}
	var darkest float32
	for _, l := range lines {
		darkest = max(darkest, l.Opacity[side])
	}
	cover, area := make([]float64, columns*rows), cell*cell*s.frame.Scale*s.frame.Scale
	for _, l := range lines {
		for square, pixels := range probes(l) {
			cover[square] += pixels * float64(l.Width*l.Opacity[side]/darkest) / area
		}
	}
	for i, l := range lines {
		if l.Opacity[side] == 0 {
			continue
		}
		var total, count float64
		for square := range probes(l) {
			total, count = total+cover[square], count+1
		}
		opacity := float64(l.Opacity[side]) / math.Pow(max(1, total/max(1, count)/full), compression)
		steps := math.Round(math.Log(max(opacity, leastOpacity)) / math.Log(shadeStep))
		lines[i].Opacity[side] = float32(math.Pow(shadeStep, steps))
	}
}
