package geo

import (
	"encoding/json"
	"io/fs"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/static"
)

// outlines holds each country's rings, as longitudes and latitudes in hundredths of a degree.
// A binary built without the bundle has none.
var outlines = sync.OnceValue(func() (countries [][][]int16) {
	if text, err := fs.ReadFile(static.FS, "dist/countries.json"); err == nil && json.Unmarshal(text, &countries) == nil {
		return countries
	}
	return nil
})

// narrowestLand is the width of window, in degrees of latitude, below which the outlines are too coarse to show.
const narrowestLand = 1.5

type country []ring

type ring struct {
	points []picture.Point
	bounds picture.Box
}

// Countries yields the number and outlines of each country in a box, for a picture of so many
// pixels per layout unit. It yields none unless the box is wide.
func (p *Place) Countries(box picture.Box, scale float64) iter.Seq2[int, [][]picture.Point] {
	return func(yield func(int, [][]picture.Point) bool) {
		if !p.given.Geographic || max(box.Width, box.Height) < narrowestLand*p.degree() {
			return
		}
		for i, c := range p.countries() {
			var rings [][]picture.Point
			for _, r := range c {
				if _, seen := r.bounds.Meet(box); seen && (r.bounds.Width+r.bounds.Height)*scale > 4 {
					if points := picture.Simplified(r.points, 0.4/scale); len(points) > 3 {
						rings = append(rings, points[1:])
					}
				}
			}
			if rings != nil && !yield(i, rings) {
				return
			}
		}
	}
}

// degree returns about how long a degree of latitude is on the layout.
func (p *Place) degree() float64 {
	v := slices.IndexFunc(p.given.X, func(x float64) bool { return !math.IsNaN(x) })
	x, y := p.given.X[v], max(-60, min(p.given.Y[v], 60))
	return p.at(x, y).Distance(p.at(x, y+1))
}

func (p *Place) projectCountries() (countries []country) {
	torn := 40 * p.degree()
	for _, rings := range outlines() {
		var c country
		for _, hundredths := range rings {
			points := p.projectRing(hundredths)
			// A ring on the far side of a regional map is torn apart by the projection.
			whole := true
			for i := 1; i < len(points); i++ {
				whole = whole && points[i].Distance(points[i-1]) < torn
			}
			if whole {
				c = append(c, ring{points, picture.BoundsOfLine(points)})
			}
		}
		countries = append(countries, c)
	}
	return countries
}

// projectRing returns a closed line, with long sides cut up so that they bend with the projection.
func (p *Place) projectRing(hundredths []int16) (points []picture.Point) {
	const longestSide = 2 // degrees
	corner := func(i int) (x, y float64) {
		i %= len(hundredths)
		return max(-179.999, min(float64(hundredths[i])/100, 179.999)), float64(hundredths[i+1]) / 100
	}
	for i := 0; i < len(hundredths); i += 2 {
		x, y := corner(i)
		nextX, nextY := corner(i + 2)
		steps := math.Ceil(math.Hypot(nextX-x, nextY-y) / longestSide)
		for step := 0.0; step < steps; step++ {
			points = append(points, p.at(x+(nextX-x)*step/steps, y+(nextY-y)*step/steps))
		}
	}
	return append(points, p.at(corner(0)))
}
