package lookup

import (
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/internal/words"
)

// A Card describes one vertex.
type Card struct {
	Name
	// Gate is its nearest gate, and Territory the size of its own territory if it is a gate.
	Gate      *Name `json:"gate"`
	Territory int   `json:"territory"`
	Hidden    bool  `json:"hidden"`
	// Facts are its id, measures and attributes, as pairs of name and text.
	Facts [][2]string `json:"facts"`
	// Neighbors and Linked hold one list, or in a directed graph two: out, and then in.
	Neighbors []List `json:"neighbors"`
	Linked    []List `json:"linked"`
}

// A List names the vertices of highest degree among Count.
type List struct {
	Count int    `json:"count"`
	First []Name `json:"first"`
}

const mostListed = 60

// Card describes v, in O(n + links) time if it is a gate.
func (s Subject) Card(v int32) Card {
	card := Card{Name: s.Name(v), Gate: s.gateName(v), Hidden: s.Hidden != nil && s.Hidden[v]}
	card.Neighbors = s.lists(arcsOf(s.Graph.Forward())(v), arcsOf(s.Graph.Backward())(v))
	if card.ID != card.Label {
		card.Facts = append(card.Facts, [2]string{"id", card.ID})
	}
	card.Facts = append(card.Facts, [2]string{"degree", words.Number(s.Graph.Degree(v))})
	for _, m := range s.Measures {
		if m.Has(int(v)) {
			card.Facts = append(card.Facts, [2]string{m.heading(), m.Rounded(int(v))})
		}
	}
	for _, c := range s.attributes() {
		if text := c.Text(int(v)); text != "" {
			card.Facts = append(card.Facts, [2]string{c.Name, text})
		}
	}

	var out, in []int32
	if s.gateOf(v) == v {
		card.Territory = int(s.territorySizes()[v])
		for _, link := range s.Gates.Links {
			if link.From == v {
				out = append(out, link.To)
			} else if link.To == v {
				in = append(in, link.From)
			}
		}
	}
	if !s.Graph.Directed() {
		out = append(out, in...) // each link is stored one way only
	}
	card.Linked = s.lists(out, in)
	return card
}

func (m Measure) heading() string {
	if m.Estimate != "" {
		return m.Name + " (estimate)"
	}
	return m.Name
}

func arcsOf(offsets, targets []int32, _ []int64) func(v int32) []int32 {
	return func(v int32) []int32 { return targets[offsets[v]:offsets[v+1]] }
}

func (s Subject) lists(out, in []int32) []List {
	if s.Graph.Directed() {
		return []List{s.list(out), s.list(in)}
	}
	return []List{s.list(out)}
}

func (s Subject) list(vertices []int32) List {
	sorted := slices.SortedFunc(slices.Values(vertices), func(u, v int32) int {
		return cmp.Or(s.Graph.Degree(v)-s.Graph.Degree(u), int(u-v))
	})
	first := make([]Name, min(len(sorted), mostListed))
	for i := range first {
		first[i] = s.Name(sorted[i])
	}
	return List{len(vertices), first}
}

// territorySizes returns, for each vertex, the number of vertices whose gate it is.
func (s Subject) territorySizes() []int32 {
	sizes := make([]int32, s.Graph.NumVertices())
	for _, gate := range s.Gates.Territory {
		if gate >= 0 {
			sizes[gate]++
		}
	}
	return sizes
}

// A Stop is a vertex on a route.
type Stop struct {
	Name
	// Gate says that the route's sum goes through it.
	Gate bool `json:"gate"`
}

// Stops names every vertex of a path, and marks those among gates.
func (s Subject) Stops(path, gates []int32) []Stop {
	sorted := slices.Sorted(slices.Values(gates))
	stops := make([]Stop, len(path))
	for i, v := range path {
		_, isGate := slices.BinarySearch(sorted, v)
		stops[i] = Stop{s.Name(v), isGate}
	}
	return stops
}
