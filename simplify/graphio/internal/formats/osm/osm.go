// Package osm reads the streets of an OpenStreetMap extract, in PBF or XML.
package osm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
)

// The two encodings of an extract.
var (
	PBF = format.Format{Name: "pbf", Extensions: []string{".osm.pbf", ".pbf"}, Magic: isPBF, ReadBinary: readPBF, Finish: finish}
	XML = format.Format{Name: "osm", Extensions: []string{".osm"}, Signature: format.Matches(`^<osm[\s>]`), Root: "osm", ReadXML: readXML, Finish: finish}
)

// credit is what OpenStreetMap's licence asks to be shown with its data.
const credit = "© OpenStreetMap contributors"

// A place is a longitude and a latitude in units of 10⁻⁷ degrees, as OpenStreetMap stores them.
type place struct{ longitude, latitude int32 }

const perDegree = 10_000_000

// nowhere is the place of a node that the extract lacks.
var nowhere = place{math.MinInt32, math.MinInt32}

type node struct {
	id int64
	place
}

// A way is a kept way. A one-way street runs in the order of its nodes.
type way struct {
	street
	id       int64
	from, to int // in extract.refs
}

// An extract collects the ways of one network, and then the places of their nodes.
type extract struct {
	*builder.Builder
	network  network
	highways int // ways with a highway tag, kept or not
	ways     []way
	refs     []int64
	names    map[string]string

	early  []node  // nodes that came before the last way, as they do in XML
	ids    []int64 // of the ways' nodes, sorted; set by index
	places []place // beside ids
	cursor int     // in ids, at the last node looked up
}

func newExtract(b *builder.Builder) *extract {
	name := cmp.Or(b.Options.Network, networks[0].name)
	i := slices.IndexFunc(networks, func(n network) bool { return n.name == name })
	if i < 0 {
		b.FailFile(fmt.Errorf("there is no network %s; choose drive, walk, bike or all", cell.Quote(name)))
	}
	return &extract{Builder: b, network: networks[max(0, i)], names: map[string]string{}}
}

// Each node of a kept way costs about this many bytes until the graph is built.
const bytesPerRef = 48

// addWay keeps a way if it belongs to the network.
func (e *extract) addWay(id int64, t tags, refs []int64) {
	if t.get("highway") == "" {
		return
	}
	e.highways++
	s, backward, ok := e.network.street(t)
	if !ok || len(refs) < 2 {
		return
	}
	if e.Keep(bytesPerRef * (len(refs) + 2)); !e.OK() {
		return
	}
	s.name, s.class = e.intern(s.name), e.intern(s.class)
	from := len(e.refs)
	if e.refs = append(e.refs, refs...); backward {
		slices.Reverse(e.refs[from:])
	}
	e.ways = append(e.ways, way{s, id, from, len(e.refs)})
}

func (e *extract) intern(text string) string {
	kept, ok := e.names[text]
	if !ok {
		e.Keep(2*len(text) + 64)
		text = strings.Clone(text)
		kept = strings.ToValidUTF8(text, "\uFFFD")
		e.names[text] = kept
	}
	return kept
}

// addNode records a node's place, given in degrees. Once the ways are indexed, it
// keeps only their nodes.
func (e *extract) addNode(id int64, longitude, latitude float64) {
	if !(math.Abs(longitude) <= 180 && math.Abs(latitude) <= 90) {
		e.Failf("the node %d is at longitude %v and latitude %v, which is not on the Earth", id, longitude, latitude)
		return
	}
	n := node{id, place{int32(math.Round(longitude * perDegree)), int32(math.Round(latitude * perDegree))}}
	if e.ids != nil {
		e.locate(n)
	} else if e.Keep(16); e.OK() {
		e.early = append(e.early, n)
	}
}

func (e *extract) locate(n node) {
	if i, ok := e.find(n.id); ok {
		e.places[i] = n.place
	}
}

// find returns the index of the first id that is at least the given one. Ids mostly
// come in rising order, so it looks at the last answer before it searches.
func (e *extract) find(id int64) (int, bool) {
	for i := e.cursor; i <= min(e.cursor+1, len(e.ids)); i++ {
		if (i == 0 || e.ids[i-1] < id) && (i == len(e.ids) || id <= e.ids[i]) {
			e.cursor = i
			return i, i < len(e.ids) && e.ids[i] == id
		}
	}
	i, ok := slices.BinarySearch(e.ids, id)
	e.cursor = i
	return i, ok
}

// index ends the ways. It takes O(r log r) time for r references to nodes.
func (e *extract) index() {
	switch {
	case e.highways == 0:
		e.FailFile(errors.New("the extract has no way with a highway tag; if it should, the file may be cut short"))
	case len(e.ways) == 0:
		e.FailFile(fmt.Errorf("the extract has no street of the network %q; choose another with --network", e.network.name))
	}
	// Extracts that were joined repeat the ways on their border.
	slices.SortStableFunc(e.ways, func(a, b way) int { return cmp.Compare(a.id, b.id) })
	e.ways = slices.CompactFunc(e.ways, func(a, b way) bool { return a.id == b.id })
	ids := slices.Clone(e.refs)
	slices.Sort(ids)
	e.ids = append([]int64{}, slices.Compact(ids)...)
	e.places = slices.Repeat([]place{nowhere}, len(e.ids))
	for _, n := range e.early {
		e.locate(n)
	}
	e.early = nil
}
