package view

import (
	"fmt"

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
	// stated parameters are written even at their default.
	stated
	// lenient parameters keep their default if unreadable. The browser reports that.
	lenient
)

// Measures are the variables that every graph has.
var Measures = []string{"territory", "degree", "community", "component", "distance"}

// params is the one list of a view's parameters, in the order that the browser
// writes them. Run go generate after changing it.
func (o *Options) params() []param {
	return []param{
		{"view", drawn | stated, choice(&o.View, Original, Gates, Both)},
		{"epsilon", computed | drawn | stated, epsilon(&o.Epsilon)},
		{"max_gates", computed | drawn, whole(&o.MaxGates, 1)},
		{"method", computed | drawn, choice(&o.Method, simplify.Cover, simplify.Sample, simplify.Skip)},
		{"effort", computed | drawn, whole(&o.Effort, 0)},
		{"stretch", computed | drawn, factor(&o.Stretch)},
		{"length", computed | drawn, text(&o.Length)},
		{"layout", computed | drawn, choice(&o.Layout, Distances, Force, File)},
		{"from", drawn, text(&o.From)},
		{"to", drawn, text(&o.To)},
		{"color", lenient, variable(&o.Color)},
		{"size", lenient, variable(&o.Size)},
		{"labels", lenient, toggle(&o.Labels)},
		{"filter", lenient, variable(&o.Filter.By)},
		{"near", lenient, text(&o.Filter.Near)},
		{"is", lenient, text(&o.Filter.Is)},
		{"min", lenient, bound(&o.Filter.Min)},
		{"max", lenient, bound(&o.Filter.Max)},
		{"select", lenient, text(&o.Select)},
		{"open", lenient, list(&o.Open, text)},
		{"pin", lenient, list(&o.Pins, pin)},
		{"sheet", lenient, choice(&o.Sheet, "", "plots", "table")},
		{"verify", lenient, toggle(&o.Verify)},
		{"renderer", lenient, choice(&o.Renderer, "auto", "canvas", "webgl")},
		{"camera", drawn, camera(&o.Camera)},
	}
}

func (p param) set(texts []string) error {
	if !p.read(texts) {
		return fmt.Errorf("%s must be %s, not %q", p.name, p.wants, texts[0])
	}
	return nil
}
