package atlas

import (
	"testing"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
)

func TestNoStopOfALongRouteIsFolded(t *testing.T) {
	const stops = 600
	route := &simplify.Route{Distance: stops - 1}
	for v := range int32(stops) {
		route.Path = append(route.Path, v)
	}
	p := mapOf(t, graphtest.Path(stops), nil).Picture(Window{Level: ByZoom, Route: route}, nil)
	for v, place := range p.Route.Path {
		if mark := p.Marks[place]; int(mark.Vertex) != v || mark.Role == picture.Folded {
			t.Fatalf("stop %d is %+v", v, mark)
		}
	}
}
