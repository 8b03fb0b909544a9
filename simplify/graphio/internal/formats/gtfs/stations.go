package gtfs

import (
	"cmp"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
)

// A stop is a row of stops.txt: a station, a platform, an entrance or a lone stop.
type stop struct {
	id, name, parent string
	at               lines.Point
	placed           bool
	isStation        bool // or a lone stop
}

// stations holds the stops, and finds the station of each.
type stations struct {
	stops []stop
	of    map[string]int32 // from any stop's id to its station's place in stops
}

var earth = lines.Space{Degrees: true}

func (f feed) stations() *stations {
	s := &stations{of: map[string]int32{}}
	f.rows("stops.txt", 1, []string{"stop_id", "stop_name", "stop_lon", "stop_lat", "parent_station", "location_type"}, func(c [][]byte) {
		x, errX := degrees(c[2])
		y, errY := degrees(c[3])
		next := stop{id: string(c[0]), name: string(c[1]), parent: string(c[4]), at: lines.Point{X: x, Y: y}, placed: len(c[2])+len(c[3]) > 0}
		switch _, repeated := s.of[next.id]; {
		case next.id == "":
			f.BadRowf("a stop has no id")
		case repeated:
			f.BadRowf("the stop %s is listed twice", cell.Quote(next.id))
		case next.placed && (errX != nil || errY != nil || !next.at.InDegrees()):
			f.BadRowf("%s and %s are not a latitude and a longitude", cell.Quote(c[3]), cell.Quote(c[2]))
		default:
			f.Keep(128 + len(next.id) + len(next.name) + len(next.parent))
			kind, _ := natural(c[5])
			next.isStation = kind <= 1
			s.of[next.id], s.stops = int32(len(s.stops)), append(s.stops, next)
		}
	})
	// A boarding area belongs to a platform, and that to a station.
	tops := make([]int32, len(s.stops))
	for i := range tops {
		tops[i] = int32(i)
		for range 2 {
			if parent, ok := s.of[s.stops[tops[i]].parent]; ok {
				tops[i] = parent
			}
		}
	}
	for i, top := range tops {
		s.of[s.stops[i].id] = top
		s.stops[i].isStation = s.stops[i].isStation && int(top) == i
	}
	return s
}

// distance returns the metres between two stations, or 0 if one has no place.
func (s *stations) distance(from, to int32) float64 {
	if !s.stops[from].placed || !s.stops[to].placed {
		return 0
	}
	return earth.Distance(s.stops[from].at, s.stops[to].at)
}

type route struct{ name, color string }

// routes holds the rows of routes.txt, and any others that trips name.
type routes struct {
	list []route
	of   map[string]int32
}

func (f feed) routes() *routes {
	r := &routes{of: map[string]int32{}}
	f.rows("routes.txt", 1, []string{"route_id", "route_short_name", "route_long_name", "route_color"}, func(c [][]byte) {
		color, _ := cell.ParseColor("#" + string(c[3]))
		r.add(f, string(c[0]), route{cmp.Or(string(c[1]), string(c[2]), string(c[0])), color})
	})
	return r
}

func (r *routes) add(f feed, id string, next route) int32 {
	if _, ok := r.of[id]; !ok {
		f.Keep(96 + len(id) + len(next.name))
		r.of[id], r.list = int32(len(r.list)), append(r.list, next)
	}
	return r.of[id]
}

type trip struct{ number, route int32 }

func (f feed) trips(r *routes) map[string]trip {
	trips := map[string]trip{}
	f.rows("trips.txt", 2, []string{"trip_id", "route_id"}, func(c [][]byte) {
		if _, repeated := trips[string(c[0])]; !repeated {
			f.Keep(48 + len(c[0]))
			trips[string(c[0])] = trip{int32(len(trips)), r.add(f, string(c[1]), route{name: string(c[1])})}
		}
	})
	return trips
}
