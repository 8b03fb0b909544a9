package rank

import (
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// A Network is where routes are searched: the original, or an exact level that
// stands in for it.
type Network struct {
	*csr.Graph
	// All three are nil in the original.
	gates, places, territory []int32
}

// Original returns g as a network.
func Original(g *graph.Graph) Network { return Network{Graph: csr.From(g)} }

// StandIn returns the network of an exact level, whose links are given. Each end
// of a pair moves to the gate of its territory.
func StandIn(links *csr.Graph, gates, territory []int32) Network {
	return Network{links, gates, gategraph.Places(gates), territory}
}

// place returns the network's vertex for one of the original, or -1 if it has none.
func (n Network) place(v int32) int32 {
	switch {
	case n.gates == nil:
		return v
	case n.territory[v] < 0:
		return -1
	}
	return n.places[n.territory[v]]
}

// original returns the vertex of the original that the network numbers x.
func (n Network) original(x int32) int32 {
	if n.gates == nil {
		return x
	}
	return n.gates[x]
}

// sides returns the arcs that a search follows, and the same arcs reversed.
func (n Network) sides(backward bool) (out, in *csr.Adjacency) {
	if backward {
		return &n.Backward, &n.Forward
	}
	return &n.Forward, &n.Backward
}

func length(a *csr.Adjacency, arc int32) int64 {
	if a.Lengths == nil {
		return 1
	}
	return a.Lengths[arc]
}
