package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/analysis"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// variableKinds names the task behind each variable that needs one.
var variableKinds = map[view.Variable]Kind{"territory": Gates, "community": Communities, "pagerank": PageRank, "betweenness": Betweenness}

// StyleKinds returns the tasks that a view's colours, sizes and filters need.
func StyleKinds(o view.Options) (kinds []Kind) {
	used := []view.Variable{o.Color, o.Size}
	for _, f := range o.Filters {
		used = append(used, f.By)
	}
	for _, variable := range used {
		if kind, ok := variableKinds[variable]; ok && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// StyleInputs returns the values that a view of g can be styled by.
func StyleInputs(from Source, g *graph.Graph, o view.Options) style.Inputs {
	scores := func(kind Kind) func(context.Context) (analysis.Scores, error) {
		return func(ctx context.Context) (scores analysis.Scores, err error) {
			err = readReport(ctx, from, NewTask(kind, o), &scores)
			return scores, err
		}
	}
	return style.Inputs{
		Graph: g, PageRank: scores(PageRank), Betweenness: scores(Betweenness),
		Territory: func(ctx context.Context) ([]int32, error) {
			r, err := Gather(ctx, from, g, o, Gates)
			if err != nil {
				return nil, err
			}
			return r.Territory, nil
		},
		Communities: func(ctx context.Context) ([]int32, error) {
			var found analysis.CommunitySet
			err := readReport(ctx, from, NewTask(Communities, o), &found)
			return found.Community, err
		},
	}
}

// Prune removes from a view the attributes and vertices that g lacks, and says
// what each was. A link with a typing mistake then still shows the rest. A
// route's end that is a place or a label becomes its vertex's id.
func Prune(g *graph.Graph, o view.Options) (_ view.Options, problems []string) {
	noVertex := func(id string) bool {
		_, err := Vertex(g, id)
		if err == nil || id == "" {
			return false
		}
		problems = append(problems, err.Error())
		return true
	}
	noColumn := func(variable view.Variable) bool {
		name, isAttribute := strings.CutPrefix(string(variable), "attribute:")
		if !isAttribute || g.VertexColumn(name) != nil {
			return false
		}
		problems = append(problems, fmt.Sprint(&style.UnknownAttributeError{Name: name}))
		return true
	}
	for _, variable := range []*view.Variable{&o.Color, &o.Size, &o.Label} {
		if noColumn(*variable) {
			*variable = ""
		}
	}
	locator := Locator{Graph: g}
	for _, end := range []*string{&o.From, &o.To} {
		if *end == "" {
			continue
		}
		if v, err := locator.End(*end); err == nil {
			*end = g.ID(v)
		} else {
			*end, problems = "", append(problems, err.Error())
		}
	}
	if noVertex(o.Select) {
		o.Select = ""
	}
	o.Filters = slices.DeleteFunc(slices.Clone(o.Filters), func(f view.Filter) bool { return noColumn(f.By) || noVertex(f.Near) })
	o.Open = slices.DeleteFunc(slices.Clone(o.Open), noVertex)
	o.Pins = slices.DeleteFunc(slices.Clone(o.Pins), func(p view.Pin) bool { return noVertex(p.ID) })
	return o, problems
}
