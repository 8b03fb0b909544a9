package simplify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// A Link joins two gates that are fewer than ε hops apart with no gate between.
type Link struct {
	// From and To are vertices of the original, and From < To unless the
	// result is directed.
	From, To int32
	// Weight is their distance, scaled as [graph.Measure] describes.
	Weight int64
}

// A Result is a gate graph. Its methods do not change it, and expect a result
// from [Simplify] or one that [Verify] accepts.
type Result struct {
	// Epsilon is the one used, never [Auto]. It is 0 on a [Ranked] level.
	Epsilon int
	Method  Method
	// Directed says that the original is directed. Each link then runs one way.
	Directed bool
	// Stretch is the factor by which a distance through the links may be too long.
	Stretch float64
	// LowerBound is proven: no gate set for this epsilon is smaller.
	LowerBound int
	// Certificate is the proof of LowerBound, if [Options] asked for it.
	Certificate *Certificate
	// Gates holds vertices of the original, rising.
	Gates []int32
	// Links is ordered by From, then To.
	Links []Link
	// Territory holds each vertex's nearest gate, or -1 if its component needs none.
	Territory []int32
	// Notices are sentences for the user.
	Notices []string
}

// Graph returns the gate graph as a graph of its own. Vertex i is Gates[i],
// with the id and attributes it has in g, and the i-th of its arcs is Links[i]. The edge
// attribute "weight" holds the weights in g's unit, and is the graph's lengths.
// It takes time linear in the gates and links.
func (r *Result) Graph(g *graph.Graph) *graph.Graph {
	parts := graph.Parts{IDs: make([]string, len(r.Gates)), Edges: make([][2]int32, len(r.Links)), Directed: r.Directed}
	for i, x := range r.Gates {
		parts.IDs[i] = g.ID(x)
	}
	for _, c := range g.VertexColumns() {
		parts.VertexColumns = append(parts.VertexColumns, c.Select(r.Gates))
	}
	place, measure := gategraph.Places(r.Gates), g.Measure()
	weight := &graph.Column{Name: "weight", Kind: graph.Real}
	if measure.Decimals == 0 {
		weight.Kind = graph.Integer
	}
	// Last first, so that the column is allocated once.
	for i, l := range slices.Backward(r.Links) {
		parts.Edges[i] = [2]int32{place[l.From], place[l.To]}
		if weight.Kind == graph.Integer {
			weight.SetInteger(i, l.Weight)
		} else {
			weight.SetReal(i, measure.Value(l.Weight))
		}
	}
	if r.Directed {
		parts.EdgeColumns = []*graph.Column{weight} // for Build to put in its order
	}
	h, _, err := graph.Build(parts)
	if err == nil {
		if !r.Directed {
			h = h.WithEdgeColumns(weight)
		}
		h, err = h.WithLengths(weight.Name)
	}
	if err != nil {
		panic("simplify: Graph of a malformed result: " + err.Error())
	}
	return h
}

// Ungated counts the components of g that have no gate, and their vertices, in
// O(n + m) time.
func (r *Result) Ungated(g *graph.Graph) (vertices, components int) {
	if r.Territory != nil && !slices.Contains(r.Territory, -1) {
		return 0, 0
	}
	component, sizes := g.Components()
	for _, x := range r.Gates {
		sizes[component[x]] = 0
	}
	for _, size := range sizes {
		if size > 0 {
			vertices, components = vertices+size, components+1
		}
	}
	return vertices, components
}

// canonical returns a copy of r in the order that [Result] promises, which one
// read from a file may lack, or says why r cannot be a result for g.
func (r *Result) canonical(g *graph.Graph) (*Result, error) {
	c := *r
	c.Method, c.Stretch = cmp.Or(r.Method, Cover), cmp.Or(r.Stretch, 1)
	if err := c.checkClaim(); err != nil {
		return nil, err
	}
	if c.Directed != g.Directed() {
		return nil, fmt.Errorf("the result is %s, and the graph is %s", directedness(c.Directed), directedness(g.Directed()))
	}
	inGraph := func(v int32) bool { return v >= 0 && int(v) < g.NumVertices() }
	isGate := make([]bool, g.NumVertices())
	for _, x := range c.Gates {
		if !inGraph(x) {
			return nil, fmt.Errorf("the gate numbered %d is not a vertex of the graph", x)
		}
		if isGate[x] {
			return nil, fmt.Errorf("the gate %q is listed twice", g.ID(x))
		}
		isGate[x] = true
	}
	if !slices.IsSorted(c.Gates) {
		c.Gates = slices.Sorted(slices.Values(c.Gates))
	}
	reversed := func(l Link) bool { return l.From > l.To && !c.Directed }
	if !slices.IsSortedFunc(c.Links, gategraph.ByEnds) || slices.ContainsFunc(c.Links, reversed) {
		c.Links = slices.Clone(c.Links)
		for i, l := range c.Links {
			if reversed(l) {
				c.Links[i].From, c.Links[i].To = l.To, l.From
			}
		}
		slices.SortFunc(c.Links, gategraph.ByEnds)
	}
	for i, l := range c.Links {
		var problem string
		switch {
		case !inGraph(l.From) || !inGraph(l.To):
			return nil, fmt.Errorf("the link between the vertices numbered %d and %d leaves the graph", l.From, l.To)
		case l.From == l.To:
			problem = "is a loop"
		case !isGate[l.From] || !isGate[l.To]:
			problem = "has an end that is not a gate"
		case i > 0 && gategraph.ByEnds(c.Links[i-1], l) == 0:
			problem = "is listed twice"
		case l.Weight < 0 || l.Weight > maxWeight:
			problem = "has the impossible weight " + g.Measure().Format(l.Weight)
		default:
			continue
		}
		return nil, fmt.Errorf("the link %s %s", between(g, l.From, l.To), problem)
	}
	return &c, nil
}

func directedness(directed bool) string {
	if directed {
		return "directed"
	}
	return "undirected"
}

// between names a pair, as in "the link between a and b" or "the link from a to b".
func between(g *graph.Graph, from, to int32) string {
	if g.Directed() {
		return fmt.Sprintf("from %q to %q", g.ID(from), g.ID(to))
	}
	return fmt.Sprintf("between %q and %q", g.ID(from), g.ID(to))
}

// checkClaim says what is wrong with r's epsilon, method or stretch.
func (r *Result) checkClaim() error {
	switch {
	case r.IsRanked():
		return r.checkRanked()
	case r.Epsilon < 2:
		return epsilonError(r.Epsilon)
	}
	return cmp.Or(checkMethod(r.Method), checkStretch(r.Stretch))
}

// maxWeight is above every distance: a graph scales its lengths to 15 digits.
const maxWeight = 1 << 51
