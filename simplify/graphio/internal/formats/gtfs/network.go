package gtfs

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// Speeds in metres per second along the straight line, for what the feed gives no time.
const walkingSpeed, ridingSpeed = 1.1, 6

// A network gives the builder its stations and edges.
type network struct {
	feed
	stations *stations
	routes   *routes

	vertex map[int32]int32 // by station, for those that a trip calls at
	served []int32         // the inverse
	parts  lines.Parts
	joined map[[2]int32]bool // by a transfer, or barred from one
}

func (n *network) addRides(rides []*ride) {
	if len(rides) == 0 {
		n.FailFile(errors.New("the timetable has no trip that calls at two stations"))
	}
	n.vertex, n.joined, n.parts = map[int32]int32{}, map[[2]int32]bool{}, lines.NewParts(len(n.stations.stops))
	untimed := 0
	n.LeaveText()
	for _, r := range rides {
		seconds, ok := median(r.seconds)
		if !ok {
			seconds, untimed = n.stations.distance(r.from, r.to)/ridingSpeed, untimed+1
		}
		row := n.edge(r.from, r.to, seconds, "ride")
		busiest := slices.SortedFunc(maps.Keys(r.routes), func(a, b int32) int { return cmp.Or(r.routes[b]-r.routes[a], int(a-b)) })
		var names []string
		for _, number := range busiest {
			names = append(names, n.routes.list[number].name)
		}
		slices.Sort(names)
		n.EdgeData.Named("routes").SetText(row, []byte(strings.Join(slices.Compact(names), ", ")))
		n.EdgeData.Named("color").Set(row, []byte(n.routes.list[busiest[0]].color))
	}
	if untimed > 0 {
		n.Noticef("No trip gives a time for %s, so it was estimated from the distance.", words.Count(untimed, "ride", "rides"))
	}
}

// median returns the middle of the counted values, or the lower of two.
func median(counts map[int32]int) (float64, bool) {
	total, passed := 0, 0
	for _, count := range counts {
		total += count
	}
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		if passed += counts[value]; 2*passed >= total {
			return float64(value), true
		}
	}
	return 0, false
}

// addTransfers joins the stations that transfers.txt does, and with a snapping
// distance, any others that are as near.
func (n *network) addTransfers() {
	const impossible = 3 // higher types are for staying on board
	n.rows("transfers.txt", 0, []string{"from_stop_id", "to_stop_id", "transfer_type", "min_transfer_time"}, func(c [][]byte) {
		from, okFrom := n.stations.of[string(c[0])]
		to, okTo := n.stations.of[string(c[1])]
		kind, _ := natural(c[2])
		seconds, timed := natural(c[3])
		switch {
		case kind > impossible:
		case !okFrom || !okTo:
			n.BadRowf("the stops %s and %s are not both in stops.txt", cell.Quote(c[0]), cell.Quote(c[1]))
		case len(c[3]) > 0 && !timed:
			n.BadRowf("the min_transfer_time %s is not a number of seconds", cell.Quote(c[3]))
		case from == to || !n.serves(from) || !n.serves(to):
		case kind == impossible:
			n.joined[[2]int32{from, to}] = true
		case timed:
			n.transfer(from, to, float64(seconds))
		default:
			n.transfer(from, to, n.stations.distance(from, to)/walkingSpeed)
		}
	})
	if n.LeaveText(); n.Options.Snap > 0 {
		n.addWalks(n.Options.Snap)
	}
}

func (n *network) addWalks(reach float64) {
	grid, walks := lines.NewGrid(earth, reach), 0
	for _, from := range n.served {
		here := n.stations.stops[from]
		if !here.placed || !n.OK() || n.Context.Err() != nil {
			continue
		}
		for to := range grid.Near(here.at) {
			metres := n.stations.distance(from, to)
			for _, ends := range [2][2]int32{{from, to}, {to, from}} {
				if metres <= reach && !n.joined[ends] {
					n.transfer(ends[0], ends[1], metres/walkingSpeed)
					walks++
				}
			}
		}
		grid.Add(from, here.at)
	}
	n.Noticef("Snapping added %s between nearby stations, counting each way.", words.Count(walks, "walk", "walks"))
}

func (n *network) transfer(from, to int32, seconds float64) {
	n.joined[[2]int32{from, to}] = true
	n.edge(from, to, seconds, "transfer")
}

func (n *network) serves(station int32) bool {
	_, ok := n.vertex[station]
	return ok
}

func (n *network) edge(from, to int32, seconds float64, kind string) int32 {
	n.parts.Join(from, to)
	row := n.Edge(n.station(from), n.station(to), builder.OneWay)
	n.EdgeData.Named("time").As(graph.Integer).Set(row, rounded(seconds))
	if n.stations.stops[from].placed && n.stations.stops[to].placed {
		n.EdgeData.Named("length").As(graph.Integer).Set(row, rounded(n.stations.distance(from, to)))
	}
	n.EdgeData.Named("kind").SetText(row, []byte(kind))
	return row
}

func rounded(x float64) []byte { return strconv.AppendInt(nil, int64(math.Round(x)), 10) }

// station returns a station's vertex, adding it if it is new.
func (n *network) station(station int32) int32 {
	if !n.serves(station) {
		s := n.stations.stops[station]
		v := n.Vertex([]byte(s.id))
		n.vertex[station], n.served = v, append(n.served, station)
		if n.VertexData.Named("label").Set(v, []byte(s.name)); s.placed {
			earth.Place(n.Builder, v, s.at)
		}
	}
	return n.vertex[station]
}

func (n *network) finish() {
	n.Facts.Length, n.Facts.Units = "time", map[string]string{"time": "s", "length": "m"}
	n.Travel = builder.Timetable
	unserved := 0
	for i, s := range n.stations.stops {
		if s.isStation && !n.serves(int32(i)) {
			n.station(int32(i))
			unserved++
		}
	}
	n.Noticef("An edge's time is the median ride or the transfer, in seconds. Waiting is not counted, neither for a departure nor while a vehicle stands at a stop.")
	if unserved > 0 {
		n.Noticef("No trip calls at %s.", words.Count(unserved, "station", "stations"))
	}
	if count, apart := n.parts.Apart(); apart && n.Options.Snap == 0 {
		n.Noticef("The timetable falls into %s. To allow walking between nearby stations, give a snapping distance (--snap METRES).",
			words.Count(count, "separate part", "separate parts"))
	}
}
