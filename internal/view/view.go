// Package view defines the options that decide a picture, and converts them to
// and from an address. The CLI's flags, the API's parameters and share links all
// become an [Options]. The browser's copy is generated from params.go.
package view

import (
	"errors"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify"
)

// The values of Options.View.
const (
	Original = "original"
	Gates    = "gates"
	Both     = "both"
)

// The values of Options.Layout.
const (
	Distances = "distances"
	Force     = "force" // runs in the browser, starting from Distances
	File      = "file"
	Mercator  = "mercator" // File, projected to match map tiles
	Clusters  = "clusters"
	Automatic = "auto" // File, Distances or Clusters, whichever suits the graph
)

// A Level chooses gates from the graph's levels: [ByZoom], or a level's number.
// If it is empty, they are chosen by epsilon.
type Level string

// ByZoom shows the level that suits the zoom. Where there is no zoom it means level 0.
const ByZoom Level = "auto"

// Number returns the level's number, or 0 for [ByZoom].
func (l Level) Number() int {
	n, _ := strconv.Atoi(string(l))
	return n
}

// Options holds everything in an address. Vertices are named by id.
type Options struct {
	View     string
	Level    Level
	Epsilon  int // simplify.Auto lets the engine choose
	MaxGates int
	Method   simplify.Method
	Effort   int
	Stretch  float64
	Length   string // as graph.WithLengths takes it
	Layout   string
	Camera   *Camera
	From, To string // the ends of a route

	OnlyRoute bool

	Color, Size     Variable
	Scale           string   // "categories" or "numbers"; empty to tell from Color's values
	Label           Variable // "id" or an attribute; empty for the column that most looks like names
	Labels, Regions bool
	Filters         []Filter // at most MostFilters; a vertex must pass them all
	Select          string
	Open            []string // gates whose territories are shown
	Pins            []Pin
	Sheet           string
	Sort            string // the table's order: a column, after "-" if descending
	Rows            string // "gates" if the table lists only those
	Verify          bool
	Renderer        string

	// Rest holds unknown parameters, and unreadable values of lenient ones.
	Rest url.Values
}

// A Camera centres the layout point X, Y. At Zoom 1 the original fits the window.
type Camera struct{ X, Y, Zoom float64 }

// A Variable names a value per vertex: one of [Measures], or "attribute:" and a
// column's name. Empty means none.
type Variable string

// A Filter keeps the vertices whose value of By equals Is, or lies from Min to Max.
type Filter struct {
	By       Variable
	Near     string // the vertex that "distance" is measured from
	Is       string
	Min, Max *float64
}

// MostFilters is how many filters an address can hold.
const MostFilters = 8

// A Pin holds a dragged vertex in place.
type Pin struct {
	X, Y float64
	ID   string
}

// Default returns what an address with no parameters means.
func Default() Options {
	engine := simplify.DefaultOptions()
	return Options{
		View: Gates, Layout: Distances, Labels: true, Regions: true, Renderer: "auto",
		Epsilon: engine.Epsilon, Method: engine.Method, Effort: engine.Effort, Stretch: engine.Stretch,
	}
}

// Simplify returns the options that the engine takes.
func (o Options) Simplify() simplify.Options {
	engine := simplify.DefaultOptions()
	engine.Epsilon, engine.MaxGates, engine.Method, engine.Effort, engine.Stretch = o.Epsilon, o.MaxGates, o.Method, o.Effort, o.Stretch
	return engine
}

var filterParam = regexp.MustCompile(`^(filter|near|is|min|max)\d?$`)

// Parse reads an address's parameters. An empty one, as a form sends for a
// blank field, keeps its default.
func Parse(query url.Values) (Options, error) {
	o, rest := Default(), url.Values{}
	maps.Copy(rest, query)
	maps.DeleteFunc(rest, func(name string, _ []string) bool { return query.Get(name) == "" })
	for name := range rest {
		if filterParam.MatchString(name) {
			o.Filters = make([]Filter, MostFilters)
			break
		}
	}
	for _, p := range o.params() {
		if !rest.Has(p.name) {
			continue
		}
		if err := p.set(query[p.name]); err == nil {
			rest.Del(p.name)
		} else if p.flags&lenient == 0 {
			return o, err
		}
	}
	if len(rest) > 0 {
		o.Rest = rest
	}
	if o.Filters = slices.DeleteFunc(o.Filters, func(f Filter) bool { return f == Filter{} }); len(o.Filters) == 0 {
		o.Filters = nil
	}
	if o.MaxGates > 0 {
		o.Epsilon = simplify.Auto // a form sends the last epsilon along with a new budget
	}
	return o, o.Validate()
}

// Validate checks what reading the parameters one at a time cannot.
func (o Options) Validate() error {
	if o.Level != "" && (o.Epsilon != simplify.Auto || o.MaxGates > 0) {
		return errors.New("give a level, an epsilon or the most gates allowed, but only one of them")
	}
	return o.Simplify().Validate()
}

// Set reads one parameter, as a flag gives it. It panics if there is none of that name.
func (o *Options) Set(name, text string) error {
	params := o.params()
	return params[slices.IndexFunc(params, func(p param) bool { return p.name == name })].set([]string{text})
}

// Query is the inverse of [Parse]. It leaves out defaults, except the view, and
// either epsilon or a level's layout.
func (o Options) Query() url.Values {
	query := o.query(0)
	maps.Copy(query, o.Rest)
	return query
}

// DrawnQuery is the part of [Options.Query] that the server's pictures depend on.
func (o Options) DrawnQuery() url.Values { return o.query(drawn) }

// StyleQuery is the part of [Options.Query] that labels, colours, sizes and filters vertices.
func (o Options) StyleQuery() url.Values { return o.query(styled) }

// query writes the parameters that have all the given flags.
func (o Options) query(with flags) url.Values {
	query := url.Values{}
	for _, p := range o.params() {
		if texts := p.write(); p.flags&with == with && (p.flags&stated != 0 || !slices.Equal(texts, defaults()[p.name])) {
			query[p.name] = texts
		}
	}
	if o.Level != "" && query.Has("epsilon") {
		query.Del("epsilon")
		query["layout"] = []string{o.Layout} // a page would take its absence to mean auto
	}
	return query
}
