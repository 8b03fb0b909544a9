package view

import (
	"fmt"
	"strconv"
	"sync"

	"github.com/gatemap/gatemap/simplify"
)

//go:generate go test -run TestTypeScriptIsCurrent -update

// A param ties a name in the address to a field of [Options].
type param struct {
	name  string
	flags flags
	codec
}

type flags int

const (
	// computed parameters decide what the server computes.
	computed flags = 1 << iota
	// drawn parameters change the server's pictures.
	drawn
	// styled parameters decide each vertex's label, colour, size and visibility.
	styled
	// stated parameters are written even at their default.
	stated
	// lenient parameters keep their default if unreadable. The browser reports that.
	lenient
)

// Measures are the variables that every graph has.
var Measures = []string{"territory", "degree", "community", "component", "distance", "pagerank", "betweenness", "in-degree", "out-degree", "distance-to"}

// params is the one list of a view's parameters, in the order that the browser
// writes them. Run go generate after changing it. It has parameters only for the
// filters that o holds.
func (o *Options) params() []param {
	const style = styled | drawn | lenient
	params := []param{
		{"view", drawn | stated, choice(&o.View, Original, Gates, Both)},
		{"level", computed | drawn, level(&o.Level)},
		{"epsilon", computed | drawn | stated, epsilon(&o.Epsilon)},
		{"max_gates", computed | drawn, whole(&o.MaxGates, 1)},
		{"method", computed | drawn, choice(&o.Method, simplify.Cover, simplify.Sample, simplify.Skip)},
		{"effort", computed | drawn, whole(&o.Effort, 0)},
		{"stretch", computed | drawn, factor(&o.Stretch)},
		{"length", computed | drawn, text(&o.Length)},
		{"layout", computed | drawn, choice(&o.Layout, Distances, Force, File, Mercator, Clusters, Automatic)},
		{"from", drawn, text(&o.From)},
		{"to", drawn, text(&o.To)},
		{"route", drawn | lenient, word(&o.OnlyRoute, "only")},
		{"color", style, variable(&o.Color, Measures...)},
		{"scale", style, choice(&o.Scale, "", "categories", "numbers")},
		{"size", style, variable(&o.Size, Measures...)},
		{"label", style, variable(&o.Label, "id")},
		{"labels", drawn | lenient, toggle(&o.Labels)},
		{"regions", drawn | lenient, toggle(&o.Regions)},
	}
	for i := range o.Filters {
		f, suffix := &o.Filters[i], ""
		if i > 0 {
			suffix = strconv.Itoa(i + 1)
		}
		params = append(params,
			param{"filter" + suffix, style, variable(&f.By, Measures...)},
			param{"near" + suffix, style, text(&f.Near)},
			param{"is" + suffix, style, text(&f.Is)},
			param{"min" + suffix, style, bound(&f.Min)},
			param{"max" + suffix, style, bound(&f.Max)},
		)
	}
	return append(params, []param{
		{"select", drawn | lenient, text(&o.Select)},
		{"open", drawn | lenient, list(&o.Open, text)},
		{"pin", drawn | lenient, list(&o.Pins, pin)},
		{"sheet", lenient, choice(&o.Sheet, "", "plots", "table")},
		{"sort", lenient, text(&o.Sort)},
		{"rows", lenient, choice(&o.Rows, "", "gates")},
		{"verify", lenient, toggle(&o.Verify)},
		{"renderer", lenient, choice(&o.Renderer, "auto", "canvas", "webgl")},
		{"camera", drawn, camera(&o.Camera)},
	}...)
}

// allParams returns every parameter, tied to options that hold the defaults.
func allParams() []param {
	o := Default()
	o.Filters = make([]Filter, MostFilters)
	return o.params()
}

// defaults holds each parameter's default, as an address would have it.
var defaults = sync.OnceValue(func() map[string][]string {
	texts := map[string][]string{}
	for _, p := range allParams() {
		texts[p.name] = p.write()
	}
	return texts
})

func (p param) set(texts []string) error {
	if !p.read(texts) {
		return fmt.Errorf("%s must be %s, not %q", p.name, p.wants, texts[0])
	}
	return nil
}
