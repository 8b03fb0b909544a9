package style

import (
	"context"
	"fmt"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
)

// color picks the scale that suits the view's variable.
func (s *Style) color(ctx context.Context, in Inputs, o view.Options) error {
	g := in.Graph
	if o.Color == "territory" {
		territory, err := in.Territory(ctx)
		if err == nil {
			s.explain("heading", "Colour by territory")
			s.colorLikeAMap(g, numberGates(territory), "A gate and the vertices nearest to it")
		}
		return err
	}
	values, err := in.Values(ctx, o.Color, Near(o))
	if values == nil {
		return err
	}
	if !isCategorical(g, values, o) {
		s.explain("heading", "Colour by "+values.Title())
		s.colorRanges(g, values)
		return nil
	}
	groups := GroupsOf(g, values.Column)
	if areColors(groups.Names) {
		s.colorAsGiven(g, groups)
		return nil
	}
	s.explain("heading", "Colour by "+values.Title())
	if named := groups.Sizes[:min(len(groups.Sizes), len(categories))]; 5*sum(named) >= 4*sum(groups.Sizes) {
		s.colorGroups(groups, values.Numbered)
	} else if o.Color == "community" {
		s.colorLikeAMap(g, groups.Of, words.Count(len(groups.Names), "community", "communities")+"; colours repeat")
	} else {
		s.colorLikeAMap(g, groups.Of, words.Count(len(groups.Names), "value", "values")+"; colours repeat")
	}
	return nil
}

func sum(sizes []int) (total int) {
	for _, size := range sizes {
		total += size
	}
	return total
}

// paint sets the colours, and gives each group the one that classOf names, counted from 1.
func (s *Style) paint(colors []picture.Color, group []int32, classOf func(group int32) int) {
	s.Colors, s.Class = slices.Concat([]picture.Color{missing}, colors), make([]uint16, len(group))
	for v, place := range group {
		if place >= 0 {
			s.Class[v] = uint16(classOf(place))
		}
	}
}

// colorGroups gives each of the commonest groups a colour of its own.
func (s *Style) colorGroups(groups Groups, numbered bool) {
	named := min(len(groups.Names), len(categories))
	s.paint(categories[:named], groups.Of, func(place int32) int {
		if int(place) >= named {
			return 0
		}
		return int(place) + 1
	})
	for place, name := range groups.Names[:named] {
		if numbered {
			name = "No. " + name
		}
		s.explainGroup(name, groups.Sizes[place], uint16(place+1))
	}
	if rest := len(groups.Of) - sum(groups.Sizes[:named]); named < len(groups.Names) {
		s.explainGroup("Other", rest, 0)
	} else if rest > 0 {
		s.explainGroup("No value", rest, 0)
	}
}

func (s *Style) explainGroup(name string, size int, color uint16) {
	s.explain("disc", fmt.Sprintf("%s (%s)", Shorten(name), words.Number(size)), color)
}

// colorRanges makes classes that hold about equally many vertices, since degrees and their like have long tails.
func (s *Style) colorRanges(g *graph.Graph, values *Values) {
	var sorted []float64
	for v := range g.NumVertices() {
		if x, ok := values.Amount(v); ok {
			sorted = append(sorted, x)
		}
	}
	slices.Sort(sorted)
	ranges := equalRanges(sorted, len(ramp))

	s.Colors, s.Class = []picture.Color{missing}, make([]uint16, g.NumVertices())
	for i, r := range ranges {
		steps := max(len(ranges)-1, 1)
		s.Colors = append(s.Colors, ramp[(i*(len(ramp)-1)+steps/2)/steps])
		if low, high := about(r[0]), about(r[1]); low == high {
			s.explain("disc", low, uint16(i+1))
		} else {
			s.explain("disc", low+" to "+high, uint16(i+1))
		}
	}
	for v := range s.Class {
		if x, ok := values.Amount(v); ok {
			s.Class[v] = uint16(1 + slices.IndexFunc(ranges, func(r [2]float64) bool { return x <= r[1] }))
		}
	}
	if len(sorted) < len(s.Class) {
		s.explain("disc", "No value", 0)
	}
}

// equalRanges splits sorted values into at most count ranges of about equally many. Equal values stay together.
func equalRanges(sorted []float64, count int) (ranges [][2]float64) {
	for start := 0; start < len(sorted); {
		left := count - len(ranges)
		even := start + (len(sorted)-start+left-1)/left
		before, end := even, even
		for before > start && before < len(sorted) && sorted[before] == sorted[before-1] {
			before--
		}
		for end < len(sorted) && sorted[end] == sorted[end-1] {
			end++
		}
		if before > start && even-before < end-even {
			end = before
		}
		ranges, start = append(ranges, [2]float64{sorted[start], sorted[end-1]}), end
	}
	return ranges
}

// numberGates renames each territory by its gate's place among the gates.
func numberGates(territory []int32) []int32 {
	group := slices.Repeat([]int32{-1}, len(territory))
	var gates int32
	for v, gate := range territory {
		if int(gate) == v {
			group[v] = gates
			gates++
		}
	}
	for v, gate := range territory {
		if gate >= 0 {
			group[v] = group[gate]
		}
	}
	return group
}

// colorLikeAMap colours more groups than there are colours: each in turn takes the colour that it borders least.
func (s *Style) colorLikeAMap(g *graph.Graph, group []int32, text string) {
	count := int32(0)
	for _, place := range group {
		count = max(count, place+1)
	}
	first, next := slices.Repeat([]int32{-1}, int(count)), make([]int32, len(group))
	for v, place := range group {
		if place >= 0 {
			first[place], next[v] = int32(v), first[place]
		}
	}
	chosen := make([]int, count)
	for place := range count {
		var borders [safeCategories]int
		for v := first[place]; v >= 0; v = next[v] {
			for _, u := range g.Neighbors(v) {
				if other := group[u]; other >= 0 && other < place {
					borders[chosen[other]]++
				}
			}
		}
		// Starting each search at another colour uses them all evenly.
		best := int(place) % safeCategories
		for step := range safeCategories {
			if color := (int(place) + step) % safeCategories; borders[color] < borders[best] {
				best = color
			}
		}
		chosen[place] = best
	}
	s.paint(categories[:safeCategories], group, func(place int32) int { return chosen[place] + 1 })
	s.explain("disc", text, 1, 2, 3, 4)
}
