package web

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A ViewerPage is one view of one graph, as the full page or as the embeddable one.
type ViewerPage struct {
	Site    Site
	Boot    Boot
	Still   Still
	Preview *Preview
}

// Boot is what the page and its script know about the graph before the socket
// opens. docs/protocol.md describes each field.
type Boot struct {
	ID             string       `json:"id"`
	Name           string       `json:"name"`
	Credit         string       `json:"credit"`
	Notices        []string     `json:"notices"`
	Base           string       `json:"base"`
	Origin         string       `json:"origin"`
	Query          string       `json:"query"`
	Vertices       int          `json:"vertices"`
	Edges          int          `json:"edges"`
	Components     int          `json:"components"`
	Large          bool         `json:"large"`
	HasCoordinates bool         `json:"hasCoordinates"`
	LengthSources  []string     `json:"lengthSources"`
	Columns        []BootColumn `json:"columns"`
	MaxEpsilon     int          `json:"maxEpsilon"`
	DefaultEffort  int          `json:"defaultEffort"`
	MaxEffort      int          `json:"maxEffort"`
	Owner          bool         `json:"owner"`
	Embed          bool         `json:"embed"`
}

// A BootColumn names a vertex attribute. Its kind is "text", "integer", "real" or "boolean".
type BootColumn struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
}

// A viewerChoice is one entry of a menu: what the address says, and what the user reads.
type viewerChoice struct{ value, text string }

var (
	viewChoices = []viewerChoice{{"original", "Original"}, {"gates", "Gates"}, {"both", "Side by side"}}

	methodChoices = []viewerChoice{
		{"cover", "Fewest gates (set cover)"},
		{"sample", "Sampling (more gates)"},
		{"skip", "On every path (k-skip cover)"},
	}

	exportChoices = []viewerChoice{
		{"json", "Node-link JSON"}, {"graphml", "GraphML"}, {"gexf", "GEXF"},
		{"dot", "DOT"}, {"cyjs", "Cytoscape JSON"}, {"csv", "CSV"}, {"nodes-csv", "CSV of the vertices"},
	}

	// formFields are the parameters that have a control without any script.
	formFields = []string{"view", "epsilon", "max_gates", "method", "effort", "stretch", "length", "layout", "from", "to"}
)

func (p ViewerPage) head() Head {
	return Head{
		Title:   p.Boot.Name,
		Styles:  []string{"viewer.css", "viewer-panel.css", "viewer-cards.css", "plots.css"},
		Script:  "viewer",
		Preview: p.Preview,
		Refresh: p.Still.Loading(),
	}
}

// boot returns p.Boot with empty lists in place of nil ones, which JSON would make null.
func (p ViewerPage) boot() Boot {
	b := p.Boot
	b.Notices = append([]string{}, b.Notices...)
	b.LengthSources = append([]string{}, b.LengthSources...)
	b.Columns = append([]BootColumn{}, b.Columns...)
	return b
}

func (p ViewerPage) state() string {
	if p.Site.HasBundle {
		return "loading"
	}
	return p.Still.State
}

func (p ViewerPage) query() url.Values {
	query, _ := url.ParseQuery(p.Boot.Query) // keeps every pair that parses
	return query
}

func (p ViewerPage) param(name string) string { return p.query().Get(name) }

func (p ViewerPage) view() string { return cmp.Or(p.param("view"), "gates") }

// epsilon is the text of the number field, where blank means automatic.
func (p ViewerPage) epsilon() string {
	if epsilon := p.param("epsilon"); epsilon != "auto" {
		return epsilon
	}
	return ""
}

// carried returns the parameters that the form passes on although it has no
// control for them, as pairs of name and value.
func (p ViewerPage) carried() [][2]string {
	controlled := formFields
	if p.Boot.Embed {
		controlled = []string{"view"}
	}
	query := p.query()
	var carried [][2]string
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if !slices.Contains(controlled, name) {
			for _, value := range query[name] {
				carried = append(carried, [2]string{name, value})
			}
		}
	}
	return carried
}

func (p ViewerPage) url(suffix string) string { return p.Site.URL("/g/" + p.Boot.ID + suffix) }

func (p ViewerPage) formAction() string {
	if p.Boot.Embed {
		return p.url("/embed")
	}
	return p.url("")
}

func (p ViewerPage) exportURL(format string) string {
	query := p.query()
	query.Set("format", format)
	return p.Site.URL("/api/v1/graphs/" + p.Boot.ID + "/export?" + query.Encode())
}

func (p ViewerPage) sizes() string {
	return words.Count(p.Boot.Vertices, "vertex", "vertices") + " · " + words.Count(p.Boot.Edges, "edge", "edges")
}

func (p ViewerPage) layoutChoices() []viewerChoice {
	choices := []viewerChoice{{"distances", "True to distances"}, {"force", "Classic force"}}
	if p.Boot.HasCoordinates {
		choices = append(choices, viewerChoice{"file", "The file's coordinates"})
	}
	return choices
}

// lengthChoices includes the address's own choice, which may be a column's number.
func (p ViewerPage) lengthChoices() []viewerChoice {
	sources := p.Boot.LengthSources
	if chosen := p.param("length"); chosen != "" && !slices.Contains(sources, chosen) {
		sources = append(slices.Clone(sources), chosen)
	}
	choices := []viewerChoice{{"", "Hops"}}
	for _, source := range sources {
		choices = append(choices, viewerChoice{source, describeLength(source)})
	}
	return choices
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
