package osm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// tags holds a way's keys and values.
type tags [][2]string

func (t tags) get(key string) string {
	for _, tag := range t {
		if tag[0] == key {
			return tag[1]
		}
	}
	return ""
}

func (t tags) is(key string, values ...string) bool { return slices.Contains(values, t.get(key)) }

// A street is what the graph keeps of a way's tags.
type street struct {
	name, class string
	speed       float32 // in metres per second, or 0 if the network has no times
	oneWay      bool
}

// A network says which ways one kind of traveller may use.
type network struct {
	name string
	// classes are the values of highway that are open unless a tag closes them, and
	// signed those that a tag for the traveller must open. Nil classes mean every way.
	classes, signed []string
	// access holds the tags that open or close a way, the most specific first.
	access []string
}

var (
	motorways = strings.Fields("motorway motorway_link")
	roads     = strings.Fields("trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential living_street road")
	lanes     = strings.Fields("service track path pedestrian bridleway")
)

// networks has the default first.
var networks = []network{
	{"drive", slices.Concat(motorways, roads), nil, []string{"motorcar", "motor_vehicle", "vehicle", "access"}},
	{"walk", slices.Concat(roads, lanes, []string{"footway", "steps", "corridor", "elevator"}), []string{"cycleway", "busway"}, []string{"foot", "access"}},
	{"bike", slices.Concat(roads, lanes, []string{"cycleway"}), []string{"footway", "busway"}, []string{"bicycle", "vehicle", "access"}},
	{name: "all"},
}

// street reads a way's tags. It also reports whether a one-way street runs against
// the order of its nodes, and whether the way belongs to the network at all.
func (n network) street(t tags) (s street, backward, ok bool) {
	s = street{name: cmp.Or(t.get("name"), t.get("ref")), class: t.get("highway")}
	if !n.admits(t) {
		return s, false, false
	}
	if n.name == "drive" {
		s.speed = float32(speedOf(t) / 3.6)
	}
	direction := t.get("oneway")
	switch {
	case n.name == "walk":
		direction = "no"
	case n.name == "bike" && t.get("oneway:bicycle") != "":
		direction = t.get("oneway:bicycle")
	case n.name == "bike" && strings.HasPrefix(cmp.Or(t.get("cycleway"), t.get("cycleway:left"), t.get("cycleway:right")), "opposite"):
		direction = "no"
	case direction == "" && (s.class == "motorway" || t.is("junction", "roundabout", "circular")):
		direction = "yes"
	}
	backward = direction == "-1" || direction == "reverse"
	s.oneWay = backward || direction == "yes" || direction == "true" || direction == "1"
	return s, backward, true
}

func (n network) admits(t tags) bool {
	if n.classes == nil {
		return true
	}
	if t.is("area", "yes") && n.name != "walk" { // paths end on the outline of a square
		return false
	}
	if t.is("highway", n.signed...) {
		return t.is(n.access[0], "yes", "designated", "permissive")
	}
	for _, key := range n.access {
		if t.get(key) != "" {
			return t.is("highway", n.classes...) && !t.is(key, "no", "private")
		}
	}
	return t.is("highway", n.classes...)
}

// usualSpeeds holds km/h by class, for ways with no usable maxspeed. Others get 30.
var usualSpeeds = map[string]float64{
	"motorway": 110, "trunk": 90, "primary": 70, "secondary": 60, "tertiary": 50, "unclassified": 40, "living_street": 10,
	"motorway_link": 60, "trunk_link": 50, "primary_link": 40, "secondary_link": 40,
}

// speedOf returns a way's speed limit in km/h.
func speedOf(t tags) float64 {
	limit, _, _ := strings.Cut(t.get("maxspeed"), ";")
	limit, miles := strings.CutSuffix(limit, "mph")
	speed, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(limit, "km/h")), 64)
	switch {
	case err == nil && speed >= 1 && speed <= 300 && miles:
		return speed * 1.609344
	case err == nil && speed >= 1 && speed <= 300:
		return speed
	case strings.HasSuffix(limit, ":urban"):
		return 50
	}
	return cmp.Or(usualSpeeds[t.get("highway")], 30)
}
