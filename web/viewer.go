package web

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
)

// A ViewerPage is one view of one graph, as the full page or as the embeddable one.
type ViewerPage struct {
	Site    Site
	Boot    Boot
	Still   Still
	Preview *Preview
	// CanReread says that this browser may read the graph's file again, with direction or without.
	CanReread bool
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
	Large          bool         `json:"large"` // Deprecated: always false.
	Directed       bool         `json:"directed"`
	HasCoordinates bool         `json:"hasCoordinates"`
	Geographic     bool         `json:"geographic"`
	TileURL        string       `json:"tileUrl"`
	TileCredit     string       `json:"tileCredit"`
	LengthSources  []string     `json:"lengthSources"`
	Columns        []BootColumn `json:"columns"`
	LabelColumn    string       `json:"labelColumn"`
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

// formFields are the parameters that have a control without any script.
var formFields = []string{
	"view", "level", "epsilon", "max_gates", "method", "effort", "stretch", "length", "layout", "color", "size", "label", "from", "to",
}

func (p ViewerPage) head() Head {
	return Head{
		Title:   p.Boot.Name,
		Styles:  []string{"viewer.css", "viewer-panel.css", "viewer-cards.css", "viewer-sheets.css", "plots.css"},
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

func (p ViewerPage) query() url.Values {
	query, _ := url.ParseQuery(p.Boot.Query) // keeps every pair that parses
	return query
}

func (p ViewerPage) param(name string) string { return p.query().Get(name) }

func (p ViewerPage) view() string { return cmp.Or(p.param("view"), "gates") }

func (p ViewerPage) layout() string { return cmp.Or(p.param("layout"), "distances") }

// mode is "map" where levels give the gates, and otherwise "epsilon".
func (p ViewerPage) mode() string {
	if p.param("level") != "" {
		return "map"
	}
	return "epsilon"
}

// mapURL is this view with levels in place of its fixed epsilon.
func (p ViewerPage) mapURL() string {
	query := p.query()
	for _, name := range []string{"epsilon", "max_gates", "method", "effort", "stretch"} {
		query.Del(name)
	}
	query.Set("level", "auto")
	query.Set("layout", p.layout())
	return p.url("?" + query.Encode())
}

func (p ViewerPage) epsilonPlaceholder() string {
	if p.mode() == "map" {
		return "e.g. 4"
	}
	return "auto"
}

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

// exportURL downloads the view's gate graph or original, or else its route alone.
func (p ViewerPage) exportURL(format string, route bool) string {
	query := p.query()
	if !route {
		query.Del("from")
		query.Del("to")
	}
	query.Set("format", format)
	if query.Get("level") == "auto" && !route {
		query.Set("level", strconv.Itoa(max(0, min(p.Still.Level, p.Still.Levels-1))))
	}
	return p.Site.URL("/api/v1/graphs/" + p.Boot.ID + "/export?" + query.Encode())
}

func (p ViewerPage) sizes() string {
	if p.Boot.Directed {
		return sizes(p.Boot.Vertices, p.Boot.Edges) + " · directed"
	}
	return sizes(p.Boot.Vertices, p.Boot.Edges)
}
