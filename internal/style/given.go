package style

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify/graph"
)

var hexColor = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)

func areColors(names []string) bool {
	return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return !hexColor.MatchString(name) })
}

// colorAsGiven uses groups whose names are #rrggbb colours.
func (s *Style) colorAsGiven(g *graph.Graph, groups Groups) {
	colors, classes := mergeColors(groups.Names)
	s.paint(colors, groups.Of, func(place int32) int { return classes[place] })

	meaning, names := meaningOf(g, groups)
	if meaning == "" {
		s.explain("disc", "The file's own colours", []uint16{1, 2, 3, 4}[:min(4, len(colors))]...)
		return
	}
	s.explain("heading", "The file's colours, by "+Shorten(meaning))
	for place, name := range names {
		s.explainGroup(name, groups.Sizes[place], uint16(classes[place]))
	}
}

// mergeColors returns a palette and each name's place in it, counted from 1.
// If the names are too many, near colours share the first, and so the commonest, of them.
func mergeColors(names []string) (colors []picture.Color, classes []int) {
	for dropped := 0; ; dropped++ {
		mask := 0x010101 * (0xff >> dropped << dropped)
		places := map[int]int{}
		colors, classes = nil, nil
		for _, name := range names {
			rgb, _ := strconv.ParseInt(name[1:], 16, 32) // areColors has checked it
			bucket := int(rgb) & mask
			if places[bucket] == 0 {
				colors = append(colors, visible(int(rgb)))
				places[bucket] = len(colors)
			}
			classes = append(classes, places[bucket])
		}
		if len(colors) < MostColors {
			return colors, classes
		}
	}
}

// visible keeps a colour as it is, except that it darkens near-white for a light page and lightens near-black for a dark one.
func visible(rgb int) picture.Color {
	const darkest, lightest = 70, 225
	r, g, b := rgb>>16, rgb>>8&0xff, rgb&0xff
	luma := (299*r + 587*g + 114*b) / 1000
	hex := func(adjust func(channel int) int) string {
		return fmt.Sprintf("#%02x%02x%02x", adjust(r), adjust(g), adjust(b))
	}
	return picture.Color{
		hex(func(c int) int { return c * lightest / max(luma, lightest) }),
		hex(func(c int) int { return 255 - (255-c)*(255-darkest)/(255-min(luma, darkest)) }),
	}
}

// meaningOf finds an attribute that has one value per colour, as after colouring
// by a partition in Gephi. It returns its name and those values, or "".
func meaningOf(g *graph.Graph, colors Groups) (attribute string, names []string) {
	count := len(colors.Names)
	// With a colour per vertex, any unique attribute would match.
	if count < 2 || count > len(categories) || 2*count > g.NumVertices() {
		return "", nil
	}
	for _, c := range g.VertexColumns() {
		// Equal partitions are numbered alike, since both go by size and then by first vertex.
		if groups := GroupsOf(g, c); slices.Equal(groups.Of, colors.Of) && !areColors(groups.Names) && !isChannel(c.Name) {
			return c.Name, groups.Names
		}
	}
	return "", nil
}

// isChannel reports a column in which Gephi's GraphML holds part of a colour.
func isChannel(name string) bool { return name == "r" || name == "g" || name == "b" }
