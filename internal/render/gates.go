package render

import (
	"cmp"
	"math"
	"slices"
)

// A mark is a vertex as it is drawn.
type mark struct {
	disc
	vertex int32
}

func centres(marks []mark) []point {
	points := make([]point, len(marks))
	for i, m := range marks {
		points[i] = m.centre
	}
	return points
}

const (
	// gateCover is the share of the map that the gates' discs fill together.
	gateCover     = 0.12
	rimless       = 1.1 // the radius up to which a gate is a plain dot
	mostGate      = 16  // the largest radius
	thickest      = 1.7 // the width of the shortest links, relative to the base
	thinnest      = 0.6
	weightClasses = 4
	// mostFaint bounds the links outside the backbone. More would hide it.
	mostFaint = 6000
)

func (d *painter) drawGates(p *panel) {
	d.drawGateless(p)
	places := make([]point, d.Graph.NumVertices())
	for i, gate := range d.Result.Gates {
		places[gate] = p.at(d.Gates, int32(i))
	}
	gates := d.visibleGates(p, func(gate int32) point { return places[gate] })
	vertices := 1
	for _, gate := range gates {
		vertices += d.territory[gate.vertex]
	}
	spacing := p.spacing(centres(gates))
	d.drawLinks(p, places, clamp(spacing/16, 0.7, 1.3))

	area := spacing * spacing * float64(max(1, len(gates)))
	perVertex := min(math.Sqrt(gateCover*area/math.Pi/float64(vertices)), mostGate/math.Sqrt(float64(max(4, d.largest))))
	least := min(max(0.5, spacing/3.5), clamp(spacing/6, rimless, 2.6))
	for i, gate := range gates {
		gates[i].radius = max(least, perVertex*math.Sqrt(float64(d.territory[gate.vertex])))
	}
	d.addGates(p, gates, rimless)
	d.drawLabels(p, d.drawRoute(p, d.gateRoute(p, places)), gates, area)
}

// visibleGates returns the gates in the panel, largest territory first.
func (d *painter) visibleGates(p *panel, at func(gate int32) point) (gates []mark) {
	if d.Result == nil {
		return nil
	}
	for _, gate := range d.Result.Gates {
		if centre := at(gate); p.area.holds(centre) {
			gates = append(gates, mark{disc{centre: centre}, gate})
		}
	}
	slices.SortFunc(gates, func(a, b mark) int {
		return cmp.Or(d.territory[b.vertex]-d.territory[a.vertex], d.byDegree(a, b))
	})
	return gates
}

// addGates draws the largest gates on top. Those up to the given radius are too
// small for a rim, or to be told apart by size.
func (d *painter) addGates(p *panel, gates []mark, plain float64) {
	small := layer{class: "gates", ink: inkGate, opacity: 0.9}
	large := layer{class: "gates", ink: inkGate, opacity: 1}
	for _, gate := range slices.Backward(thin(p, gates, d.budget.dots/2, func(m mark) point { return m.centre })) {
		if gate.radius <= plain {
			small.width, small.dots = cmp.Or(small.width, 2*gate.radius), append(small.dots, gate.centre)
		} else {
			large.discs = append(large.discs, gate.disc)
		}
	}
	d.add(small)
	d.add(large)
}

// drawLinks draws short links thick and long ones thin, over a faint wash of
// those outside the backbone.
func (d *painter) drawLinks(p *panel, places []point, width float64) {
	least, most := d.weightRange()
	var faint []line
	var strong [weightClasses][]line
	for i, link := range d.Result.Links {
		lines := &faint
		if d.Backbone == nil || d.Backbone[i] {
			share := 0.5
			if most > least {
				share = float64(link.Weight-least) / float64(most-least)
			}
			lines = &strong[int(math.Round(share*(weightClasses-1)))]
		}
		*lines = p.appendLine(*lines, places[link.From], places[link.To])
	}
	faint = p.sample(faint, mostFaint)
	d.addShaded(layer{class: "links faint", ink: inkLine, width: 0.5, opacity: 0.14, lines: faint}, p.newHeat(faint), 0.2)

	count := 0
	for _, lines := range strong {
		count += len(lines)
	}
	for class, lines := range strong {
		strong[class] = p.sample(lines, len(lines)*d.budget.lines/max(1, count))
	}
	heat := p.newHeat(strong[:]...)
	for class, lines := range slices.Backward(strong[:]) {
		long := float64(class) / (weightClasses - 1)
		relative := thickest + long*(thinnest-thickest)
		d.addShaded(layer{class: "links", ink: inkLine, width: width * relative, opacity: 0.7 - 0.15*long, lines: lines}, heat, 0.22*relative)
	}
}

func (d *painter) weightRange() (least, most int64) {
	least = math.MaxInt64
	for _, link := range d.Result.Links {
		least, most = min(least, link.Weight), max(most, link.Weight)
	}
	return least, most
}
