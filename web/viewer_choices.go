package web

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/simplify/graph"
)

// The entries of the viewer's menus. They serve the form and the script alike.

var (
	viewChoices = []choice{{"original", "Original"}, {"gates", "Gates"}, {"both", "Side by side"}}

	methodChoices = []choice{
		{"cover", "Fewest gates (set cover)"},
		{"sample", "Sampling (more gates)"},
		{"skip", "On every path (k-skip cover)"},
	}

	formatChoices = []choice{
		{"json", "Node-link JSON"}, {"graphml", "GraphML"}, {"gexf", "GEXF"},
		{"networkx", "JSON for NetworkX"}, {"dot", "DOT"}, {"cyjs", "Cytoscape JSON"}, {"csv", "CSV"}, {"nodes-csv", "CSV of the vertices"},
	}
)

func (p ViewerPage) exportChoices() []choice {
	if p.Boot.HasCoordinates {
		return append(slices.Clone(formatChoices), choice{"geojson", "GeoJSON"})
	}
	return formatChoices
}

// levelChoices always holds the address's own level, though the levels may not be known yet.
func (p ViewerPage) levelChoices() []choice {
	choices := []choice{{"auto", "Follow the zoom"}}
	for level := range p.Still.Levels {
		choices = append(choices, choice{strconv.Itoa(level), "Level " + strconv.Itoa(level)})
	}
	return including(choices, p.param("level"), "Level "+p.param("level"))
}

func including(choices []choice, value, text string) []choice {
	if value == "" || slices.ContainsFunc(choices, func(c choice) bool { return c.value == value }) {
		return choices
	}
	return append(choices, choice{value, text})
}

func (p ViewerPage) layoutChoices() []choice {
	choices := []choice{{"auto", "Automatic"}, {"clusters", "Clusters apart"}, {"distances", "True to distances"}, {"force", "Classic force"}}
	if p.Boot.HasCoordinates {
		choices = append(choices, choice{"file", "The file's coordinates"})
	}
	if p.Boot.Geographic && p.Boot.TileURL != "" {
		choices = append(choices, choice{"mercator", "Over a street map"})
	}
	return choices
}

func (p ViewerPage) centralityChoices() []choice {
	degrees := []choice{{"degree", "Degree"}}
	if p.Boot.Directed {
		degrees = append(degrees, choice{"in-degree", "In-degree"}, choice{"out-degree", "Out-degree"})
	}
	return append(degrees, choice{"pagerank", "PageRank"}, choice{"betweenness", "Betweenness"})
}

func (p ViewerPage) colorChoices() []choice {
	groups := []choice{{"", "Gate or not"}, {"territory", "Territory"}, {"community", "Detected community"}, {"component", "Component"}}
	return slices.Concat(groups, p.centralityChoices(), p.attributeChoices("text", "integer", "real", "boolean"))
}

func (p ViewerPage) sizeChoices() []choice {
	community := []choice{{"community", "Size of its community"}}
	return slices.Concat([]choice{{"", "Territory"}}, p.centralityChoices(), community, p.attributeChoices("integer", "real"))
}

func (p ViewerPage) filterChoices() []choice {
	groups := []choice{{"", "Nothing: show all"}, {"component", "Component"}, {"community", "Detected community"}, {"distance", "Distance from a vertex"}}
	if p.Boot.Directed {
		groups = append(groups, choice{"distance-to", "Distance to a vertex"})
	}
	return slices.Concat(groups, p.centralityChoices(), p.attributeChoices("text", "integer", "real", "boolean"))
}

// labelChoices starts with the column that gatemap picks, which needs no parameter.
func (p ViewerPage) labelChoices() []choice {
	choices := append([]choice{{"id", "Id"}}, p.attributeChoices("text", "integer", "real", "boolean")...)
	usual := max(0, slices.IndexFunc(choices, func(c choice) bool { return c.value == string(style.Attribute(p.Boot.LabelColumn)) }))
	first := choices[usual]
	choices = append([]choice{{"", first.text}}, slices.Delete(choices, usual, usual+1)...)
	return including(choices, p.param("label"), first.text)
}

func (p ViewerPage) attributeChoices(kinds ...string) (choices []choice) {
	for _, column := range p.Boot.Columns {
		if slices.Contains(kinds, column.Kind) {
			choices = append(choices, choice{string(style.Attribute(column.Name)), "Attribute: " + column.Name})
		}
	}
	return choices
}

// lengthChoices includes the address's own choice, which may be a column's number.
func (p ViewerPage) lengthChoices() []choice {
	choices := []choice{{"", "Hops"}}
	for _, source := range p.Boot.LengthSources {
		choices = append(choices, choice{source, describeLength(source)})
	}
	return including(choices, p.param("length"), describeLength(p.param("length")))
}

func describeLength(source string) string {
	if column, inverse := strings.CutPrefix(source, "1/"); inverse {
		return "1 / " + column + " (a strength)"
	}
	switch source {
	case graph.StraightLine:
		return "Straight-line length"
	case graph.GreatCircle:
		return "Great-circle kilometres"
	}
	return source
}
