package render

import (
	"iter"
	"math"
	"slices"
)

// A heat map holds the overdraw in each cell of a panel: line length per pixel of area.
type heat struct {
	grid
	cover []float64
}

const (
	heatCell = 16
	// mostProbes bounds the samples taken along one line.
	mostProbes = 12
)

func (p *panel) newHeat(groups ...[]line) heat {
	g := p.newGrid(heatCell)
	h := heat{g, make([]float64, g.cells)}
	for _, lines := range groups {
		for _, l := range lines {
			count, probes := h.probes(l)
			share := l.to.minus(l.from).norm() / count / (heatCell * heatCell)
			for cell := range probes {
				h.cover[cell] += share
			}
		}
	}
	return h
}

// probes yields the cells under evenly spaced points of l.
func (h heat) probes(l line) (count float64, cells iter.Seq[int]) {
	along := l.to.minus(l.from)
	count = clamp(math.Ceil(along.norm()/heatCell), 1, mostProbes)
	return count, func(yield func(int) bool) {
		for i := 0.5; i < count && yield(h.cell(l.from.plus(along.times(i/count)))); i++ {
		}
	}
}

func (h heat) along(l line) (mean float64) {
	count, probes := h.probes(l)
	for cell := range probes {
		mean += h.cover[cell] / count
	}
	return mean
}

const (
	shadeStep = 0.8 // the ratio between one opacity and the next
	// compression is below 1 so that a denser part still looks darker.
	compression  = 0.75
	leastOpacity = 0.015
)

// addShaded adds l's lines, fading those whose overdraw exceeds full. With one
// opacity for all, either a dense core saturates or a lone bridge disappears.
func (s *drawing) addShaded(l layer, h heat, full float64) {
	shades := make([][]line, 1+int(math.Log(leastOpacity/l.opacity)/math.Log(shadeStep)))
	for _, line := range l.lines {
		fading := -compression * math.Log(max(1, h.along(line)*l.width/full))
		shade := min(int(fading/math.Log(shadeStep)+0.5), len(shades)-1)
		shades[shade] = append(shades[shade], line)
	}
	for shade, lines := range slices.Backward(shades) {
		faded := l
		faded.lines, faded.opacity = lines, l.opacity*math.Pow(shadeStep, float64(shade))
		s.add(faded)
	}
}
