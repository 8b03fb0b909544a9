package lookup

import (
	"math"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Choices is what a filter on a variable can ask for.
type Choices struct {
	// Classes says that the values name classes. Otherwise they are amounts.
	Classes bool `json:"classes"`
	// Whole says that they are whole numbers, which can be read either way.
	Whole bool `json:"whole"`
	// Range holds the least and the greatest number, if there are any.
	Range *[2]float64 `json:"range"`
	// Commonest is empty for amounts.
	Commonest []Choice `json:"commonest"`
}

// A Choice is a value and the number of vertices that have it.
type Choice struct {
	Value string `json:"value"`
	Count int    `json:"count"`
}

const mostChoices = 200

// ChoicesOf describes a variable's values in O(n log n + m) time.
func ChoicesOf(g *graph.Graph, variable view.Variable, values *style.Values) Choices {
	_, isAttribute := style.AttributeName(variable)
	choices := Choices{Whole: values.Numeric(), Commonest: []Choice{}}
	choices.Classes = !values.Numeric() || values.Numbered || isAttribute && style.HoldsClasses(g, values.Column)
	for v := range g.NumVertices() {
		x, ok := values.Amount(v)
		if !ok {
			continue
		} else if choices.Range == nil {
			choices.Range = &[2]float64{x, x}
		}
		*choices.Range = [2]float64{min(choices.Range[0], x), max(choices.Range[1], x)}
		choices.Whole = choices.Whole && x == math.Trunc(x)
	}
	if choices.Classes {
		groups := style.GroupsOf(g, values.Column)
		for place, name := range groups.Names[:min(len(groups.Names), mostChoices)] {
			choices.Commonest = append(choices.Commonest, Choice{name, groups.Sizes[place]})
		}
	}
	return choices
}
