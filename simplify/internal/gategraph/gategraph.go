// Package gategraph builds the links and the territories of a gate set.
package gategraph

import (
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// A Link joins two gates and weighs their distance. It has the
// shape of the public simplify.Link; see [LinkOf].
type Link = struct {
	From, To int32
	Weight   int64
}

// LinkOf lets packages beneath simplify work on its slices of links without
// importing it, and without copying millions of them.
type LinkOf interface{ ~Link }

// ByEnds orders links by From, then To.
func ByEnds[L LinkOf](a, b L) int {
	x, y := Link(a), Link(b)
	return cmp.Compare(int64(x.From)<<32|int64(x.To), int64(y.From)<<32|int64(y.To))
}

// Mark says for each of n vertices whether it is one of the gates.
func Mark(n int, gates []int32) []bool {
	isGate := make([]bool, n)
	for _, x := range gates {
		isGate[x] = true
	}
	return isGate
}

// Places maps each vertex, up to the last of the rising gates, to its place
// among them, or to -1.
func Places(gates []int32) []int32 {
	if len(gates) == 0 {
		return nil
	}
	place := slices.Repeat([]int32{-1}, int(gates[len(gates)-1])+1)
	for i, x := range gates {
		place[x] = int32(i)
	}
	return place
}

// Graph returns the gate graph in a form for searching, with vertex i for
// gates[i]. The gates rise and the links are in order. It takes linear time.
func Graph[L LinkOf](gates []int32, links []L, directed bool) *csr.Graph {
	place, ways := Places(gates), 2
	if directed {
		ways = 1
	}
	offsets := make([]int32, len(gates)+2)
	for _, l := range links {
		ends := [2]int32{Link(l).From, Link(l).To}
		for _, x := range ends[:ways] {
			offsets[place[x]+2]++
		}
	}
	for i := 1; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	targets, lengths := make([]int32, ways*len(links)), make([]int64, ways*len(links))
	for _, l := range links {
		ends := [2]int32{place[Link(l).From], place[Link(l).To]}
		for side, x := range ends[:ways] {
			targets[offsets[x+1]], lengths[offsets[x+1]] = ends[1-side], Link(l).Weight
			offsets[x+1]++
		}
	}
	return csr.New(csr.Of(offsets[:len(gates)+1], targets, lengths), directed)
}
