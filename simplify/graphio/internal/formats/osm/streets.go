package osm

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A segment joins two successive nodes of a way. Nodes are indices into extract.ids.
type segment struct{ from, to, way int32 }

// A step is the travel along a segment to a node.
type step struct{ node, way int32 }

// A chain is the run of segments between two vertices. Its first step only names the start.
type chain []step

// build adds the vertices and edges, in O(s log s) time for s segments.
func (e *extract) build() {
	if !e.OK() {
		return
	}
	segments, cut := e.segments()
	if len(segments) == 0 {
		e.FailFile(errors.New("the extract has streets but not their nodes, so their places are unknown"))
		return
	}
	for _, c := range simple(e.chains(segments)) {
		if e.addEdge(c); !e.OK() || e.Context.Err() != nil {
			return
		}
	}
	if e.network.classes != nil {
		e.Noticef("Read the %q network: %s of the %s with a highway tag. Choose another with --network: drive, walk, bike or all.",
			e.network.name, words.Number(len(e.ways)), words.Count(e.highways, "way", "ways"))
	}
	if cut > 0 {
		e.Noticef("Cut %s at the edge of the extract, which lacks some of the nodes.", words.Count(cut, "way", "ways"))
	}
	if e.network.name == "drive" || e.network.name == "bike" {
		e.Travel = builder.Streets
	}
	e.Facts = streetFacts()
	if e.ways[0].speed > 0 {
		e.Facts.Units["time"] = "s"
	}
}

func streetFacts() graph.Facts {
	return graph.Facts{Credit: credit, Length: "length", Units: map[string]string{"length": "m"}}
}

// segments leaves out those with a missing node, and counts the ways that lose any.
func (e *extract) segments() (segments []segment, cut int) {
	segments = make([]segment, 0, len(e.refs))
	for w, way := range e.ways {
		last, whole := -1, true
		for _, id := range e.refs[way.from:way.to] {
			i, _ := e.find(id)
			if e.places[i] == nowhere {
				i, whole = -1, false
			} else if last >= 0 && last != i {
				segments = append(segments, segment{int32(last), int32(i), int32(w)})
			}
			last = i
		}
		if !whole {
			cut++
		}
	}
	e.refs = nil
	return segments, cut
}

// chains joins the segments at each node where a street merely goes on: two segments
// meet there, with the same name, class and direction.
func (e *extract) chains(segments []segment) (chains []chain) {
	degree, pair := make([]uint8, len(e.ids)), make([][2]int32, len(e.ids))
	for i, s := range segments {
		for _, n := range [2]int32{s.from, s.to} {
			pair[n][degree[n]%2], degree[n] = int32(i), min(degree[n]+1, 3)
		}
	}
	passes := func(n int32) bool {
		s, t := segments[pair[n][0]], segments[pair[n][1]]
		a, b := &e.ways[s.way], &e.ways[t.way]
		return degree[n] == 2 && a.name == b.name && a.class == b.class && a.oneWay == b.oneWay && (!a.oneWay || (s.to == n) == (t.from == n))
	}
	used := make([]bool, len(segments))
	follow := func(n, i int32) chain {
		c := chain{{n, segments[i].way}}
		for !used[i] {
			used[i], n = true, segments[i].from+segments[i].to-n
			if c = append(c, step{n, segments[i].way}); passes(n) {
				i = pair[n][0] + pair[n][1] - i
			}
		}
		return c
	}
	for _, rings := range []bool{false, true} { // a ring on its own has no junction to start from
		for i, s := range segments {
			switch {
			case used[i]:
			case rings || !passes(s.from):
				chains = append(chains, follow(s.from, int32(i)))
			case !passes(s.to) && !e.ways[s.way].oneWay:
				chains = append(chains, follow(s.to, int32(i)))
			}
		}
	}
	return chains
}

// simple splits loops, and all but one of the chains between the same two nodes, at
// an inner node. A graph has no loops or repeated edges, so the map would lose them.
func simple(chains []chain) (split []chain) {
	ends := func(c chain) int64 {
		u, v := c[0].node, c[len(c)-1].node
		return int64(min(u, v))<<32 | int64(max(u, v))
	}
	slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Or(cmp.Compare(ends(a), ends(b)), len(a)-len(b)) })
	for i, c := range chains {
		parts, last := 1, len(c)-1
		if c[0].node == c[last].node {
			parts = 3
		} else if i > 0 && ends(chains[i-1]) == ends(c) {
			parts = 2
		}
		parts = min(parts, last)
		for part := range parts {
			split = append(split, c[part*last/parts:(part+1)*last/parts+1])
		}
	}
	return split
}

func (e *extract) addEdge(c chain) {
	s, direction := e.ways[c[1].way].street, builder.TwoWay
	// A mix of footpaths and roads has no one traveller, so it is directed only on request.
	if s.oneWay && (e.network.classes != nil || e.Options.Directed) {
		direction = builder.OneWay
	}
	row := e.Edge(e.vertex(c[0].node), e.vertex(c[len(c)-1].node), direction)
	if !e.OK() {
		return
	}
	var length, time float64
	course := append(make([]lines.Point, 0, len(c)), e.places[c[0].node].point())
	for i, to := range c[1:] {
		course = append(course, e.places[to.node].point())
		metres := earth.Distance(course[i], course[i+1])
		length, time = length+metres, time+metres/float64(e.ways[to.way].speed)
	}
	e.EdgeData.Named("length").As(graph.Real).SetReal(row, math.Round(100*length)/100)
	if s.speed > 0 {
		e.EdgeData.Named("time").As(graph.Real).SetReal(row, math.Round(100*time)/100)
	}
	e.EdgeData.Named("highway").SetText(row, []byte(s.class))
	e.EdgeData.Named("name").As(graph.Text).Set(row, []byte(s.name))
	e.EdgeData.Named(graph.ShapeColumn).SetText(row, earth.AppendWKT(nil, course))
}

func (e *extract) vertex(n int32) int32 {
	id := strconv.AppendInt(make([]byte, 0, 20), e.ids[n], 10)
	if v := e.Find(id); v >= 0 {
		return v
	}
	v := e.Declare(id)
	if e.OK() {
		e.VertexData.Named("longitude").As(graph.Real).Set(v, appendDegrees(nil, e.places[n].longitude))
		e.VertexData.Named("latitude").As(graph.Real).Set(v, appendDegrees(nil, e.places[n].latitude))
	}
	return v
}

var earth = lines.Space{Degrees: true}

func (p place) point() lines.Point {
	return lines.Point{X: float64(p.longitude) / perDegree, Y: float64(p.latitude) / perDegree}
}

func appendDegrees(text []byte, x int32) []byte {
	return strconv.AppendFloat(text, float64(x)/perDegree, 'f', -1, 64)
}
