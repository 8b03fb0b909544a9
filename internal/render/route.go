package render

import (
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
)

const (
	routeWidth = 3
	stopRadius = 3.5
	endRadius  = 6.5
)

// stops returns the marks that the route is drawn through. At a fixed epsilon the gates
// have places of their own, so among them it goes from gate to gate.
func (p *panel) stops() []int32 {
	r := p.Route
	if r == nil {
		return nil
	}
	if p.side == picture.Original || p.Level >= 0 || len(r.Gates) == 0 {
		return r.Path
	}
	return slices.Compact(slices.Concat(r.Path[:1], r.Gates, r.Path[len(r.Path)-1:]))
}

func (p *panel) drawRoute() {
	stops := p.stops()
	var points []point
	var discs []disc
	for i, stop := range stops {
		d := p.discOf(stop)
		points = append(points, d.centre)
		switch {
		case !p.area.holds(d.centre):
		case i == 0 || i == len(stops)-1:
			discs = append(discs, disc{d.centre, endRadius})
		// Where stops follow closely, a disc for each would bury the line.
		case d.radius > 0 && (discs == nil || discs[len(discs)-1].centre.minus(d.centre).norm() > 6*stopRadius):
			discs = append(discs, disc{d.centre, stopRadius})
		}
	}
	if len(stops) > 0 && len(stops) == len(p.Route.Path) && p.Route.Course != nil {
		points = p.pixels(nil, p.Route.Course)
	}
	lines := p.appendPath(nil, points...)
	p.add(layer{class: "background", ink: p.theme.background, width: routeWidth + 3, opacity: 0.85, lines: lines})
	p.add(layer{class: "route", ink: p.theme.route, width: routeWidth, opacity: 1, lines: lines})
	p.add(layer{class: "route", ink: p.theme.route, opacity: 1, discs: discs})
}
