package gtfs

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A call is a row of stop_times.txt. Its times are seconds, or blank.
type call struct {
	trip
	sequence, station  int32
	arrival, departure int32
}

const (
	blank = -1
	day   = 24 * 60 * 60
	// callBytes is the size of a call, with room for its list to grow.
	callBytes = 32
)

// A ride is all the trips that go straight from one station to another.
type ride struct {
	from, to int32
	seconds  map[int32]int // how many trips take each time
	routes   map[int32]int // how many belong to each route
}

// rides returns them in the order in which the trips first take them.
func (f feed) rides(s *stations, trips map[string]trip) (rides []*ride) {
	calls := f.calls(s, trips)
	slices.SortFunc(calls, func(a, b call) int {
		return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.sequence, b.sequence))
	})
	byEnds, backward := map[[2]int32]*ride{}, 0
	for len(calls) > 0 && f.OK() {
		end := 1
		for end < len(calls) && calls[end].trip == calls[0].trip {
			end++
		}
		interpolate(calls[:end], s)
		for i, to := range calls[1:end] {
			from := calls[i]
			if from.station == to.station {
				continue
			}
			r := byEnds[[2]int32{from.station, to.station}]
			if r == nil {
				f.Keep(512)
				r = &ride{from.station, to.station, map[int32]int{}, map[int32]int{}}
				byEnds[[2]int32{from.station, to.station}], rides = r, append(rides, r)
			}
			r.routes[from.route]++
			if seconds, ok := elapsed(from, to); ok {
				r.seconds[seconds]++
			} else if from.departure != blank && to.arrival != blank {
				backward++
			}
		}
		calls = calls[end:]
	}
	if backward > 0 {
		f.Noticef("Left out the times of %s that would arrive before leaving.", words.Count(backward, "ride", "rides"))
	}
	return rides
}

func (f feed) calls(s *stations, trips map[string]trip) (calls []call) {
	columns := []string{"trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"}
	f.rows("stop_times.txt", 3, columns, func(c [][]byte) {
		t, isTrip := trips[string(c[0])]
		station, isStop := s.of[string(c[1])]
		sequence, isNumber := natural(c[2])
		arrival, okArrival := parseTime(c[3])
		departure, okDeparture := parseTime(c[4])
		switch {
		case isTrip && len(c[1]) == 0 && isNumber: // service on demand names an area instead
		case !isTrip:
			f.BadRowf("the trip %s is not in trips.txt", cell.Quote(c[0]))
		case !isStop:
			f.BadRowf("the stop %s is not in stops.txt", cell.Quote(c[1]))
		case !isNumber:
			f.BadRowf("the stop_sequence %s is not a whole number", cell.Quote(c[2]))
		case !okArrival || !okDeparture:
			f.BadRowf("the times %s and %s are not both like 25:30:00, or blank", cell.Quote(c[3]), cell.Quote(c[4]))
		default:
			if arrival == blank || departure == blank {
				arrival, departure = max(arrival, departure), max(arrival, departure)
			}
			f.Keep(callBytes)
			calls = append(calls, call{t, int32(sequence), station, arrival, departure})
		}
	})
	return calls
}

// parseTime reads H:MM:SS or H:MM. A trip that runs past midnight has hours from 24.
func parseTime(text []byte) (int32, bool) {
	if len(text) == 0 {
		return blank, true
	}
	first, rest, _ := bytes.Cut(text, []byte(":"))
	second, third, hasSeconds := bytes.Cut(rest, []byte(":"))
	hours, okHours := cell.Natural(first)
	minutes, okMinutes := cell.Natural(second)
	seconds, okSeconds := cell.Natural(third)
	return int32(3600*hours + 60*minutes + seconds), okHours && okMinutes && okSeconds == hasSeconds && hours < 1000 && minutes < 60 && seconds <= 60
}

// elapsed returns the seconds from leaving one call to reaching another, if they are known.
func elapsed(from, to call) (int32, bool) {
	seconds := to.arrival - from.departure
	if seconds < -day/2 { // some feeds start again from 0:00
		seconds += day
	}
	return seconds, from.departure != blank && to.arrival != blank && seconds >= 0
}

// interpolate fills in a trip's blank times, in proportion to distance.
func interpolate(calls []call, s *stations) {
	// The extra metre shares the time evenly among stops that have no place.
	step := func(i int) float64 { return 1 + s.distance(calls[i-1].station, calls[i].station) }
	for last, next := 0, 1; next < len(calls); next++ {
		if calls[next].arrival == blank {
			continue
		}
		if seconds, ok := elapsed(calls[last], calls[next]); ok && next > last+1 {
			var whole, part float64
			for i := last + 1; i <= next; i++ {
				whole += step(i)
			}
			for i := last + 1; i < next; i++ {
				part += step(i)
				calls[i].arrival = calls[last].departure + int32(float64(seconds)*part/whole+0.5)
				calls[i].departure = calls[i].arrival
			}
		}
		last = next
	}
}
