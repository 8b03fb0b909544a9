// Package lookup answers the viewer's questions about vertices: search, a
// vertex's card, pages of the table and a filter's choices. Its answers are
// small at any size of graph, and docs/protocol.md describes them.
package lookup

import (
	"slices"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Subject is a graph as one view shows it.
type Subject struct {
	Graph *graph.Graph
	Names style.Names
	// Gates is nil where the question does not involve them.
	Gates *simplify.Result
	// Hidden marks the vertices that fail a filter, or is nil.
	Hidden []bool
	// Measures are the computed values that the view uses, as [MeasuresIn] lists them.
	Measures []Measure
}

// A Measure is a computed variable with its values.
type Measure struct {
	Variable view.Variable
	*style.Values
}

// MeasuresIn returns the computed variables that a view colours, sizes, filters
// or sorts by. It leaves out the degrees, which are always shown.
func MeasuresIn(o view.Options) []view.Variable {
	sorted, _ := parseSort(o.Sort)
	used := []view.Variable{o.Color, o.Size, sorted}
	for _, f := range o.Filters {
		used = append(used, f.By)
	}
	all := []view.Variable{"pagerank", "betweenness", "community", "component", "distance", "distance-to"}
	return slices.DeleteFunc(all, func(variable view.Variable) bool { return !slices.Contains(used, variable) })
}

// A Name identifies a vertex to the user.
type Name struct {
	ID    string `json:"id"`
	Label string `json:"label"`
}

// Name returns a vertex's id and label.
func (s Subject) Name(v int32) Name { return Name{s.Graph.ID(v), s.Names.Of(v)} }

// gateOf returns a vertex's nearest gate, or -1.
func (s Subject) gateOf(v int32) int32 {
	if s.Gates == nil {
		return -1
	}
	return s.Gates.Territory[v]
}

func (s Subject) gateName(v int32) *Name {
	if gate := s.gateOf(v); gate >= 0 {
		return new(s.Name(gate))
	}
	return nil
}

// attributes returns the vertex columns other than the one that gives the labels.
func (s Subject) attributes() []*graph.Column {
	return slices.DeleteFunc(slices.Clone(s.Graph.VertexColumns()), func(c *graph.Column) bool { return c == s.Names.Column })
}
