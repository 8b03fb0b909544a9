package style

import (
	"cmp"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Groups holds a column's distinct values as text, the commonest first.
type Groups struct {
	Names []string
	Sizes []int
	// Of holds each vertex's place in Names, or -1 if it has no value.
	Of []int32
}

// GroupsOf groups the vertices by a column, in O(n log n) time.
func GroupsOf(g *graph.Graph, c *graph.Column) Groups {
	var found Groups
	places, of := map[string]int32{}, slices.Repeat([]int32{-1}, g.NumVertices())
	for v := range of {
		text := c.Text(v)
		if text == "" {
			continue
		}
		place, seen := places[text]
		if !seen {
			place = int32(len(places))
			places[text], found.Names, found.Sizes = place, append(found.Names, text), append(found.Sizes, 0)
		}
		found.Sizes[place]++
		of[v] = place
	}

	rank := ranksBySize(found.Sizes)
	groups := Groups{make([]string, len(rank)), make([]int, len(rank)), of}
	for place, r := range rank {
		groups.Names[r], groups.Sizes[r] = found.Names[place], found.Sizes[place]
	}
	for v, place := range of {
		if place >= 0 {
			of[v] = rank[place]
		}
	}
	return groups
}

// ranksBySize numbers the sizes from 0, the largest first.
func ranksBySize(sizes []int) []int32 {
	order := make([]int32, len(sizes))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(sizes[b]-sizes[a], int(a-b)) })
	rank := make([]int32, len(sizes))
	for r, i := range order {
		rank[i] = int32(r)
	}
	return rank
}
