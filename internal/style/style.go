// Package style turns a view's choices of label, colour, size and filters into
// a value per vertex and the legend lines that explain them. The server's
// pictures and the browser's both follow it.
package style

import (
	"context"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Style is how a view dresses each vertex. It is shared, and must not be changed.
type Style struct {
	// Labels returns a vertex's value in the label column, or else its id.
	Labels func(v int32) string
	// Named says that labels are words and not bare numbers.
	Named bool
	// Colors is nil where gatemap's own colours apply. It holds at most [MostColors].
	Colors []picture.Color
	// Class holds each vertex's place in Colors. Place 0 is for those with no colour of their own.
	Class []uint16
	// Key holds the legend's lines for colour, size and filters. Their colours are places in Colors.
	Key []picture.Entry
	// Share holds, from 0 to 1, the amount that each vertex's area follows. It is nil where gatemap's own sizes apply.
	Share []float32
	// Hidden marks the vertices that fail a filter, and is nil if there is no filter.
	Hidden []bool
	// Matches counts the vertices that are not hidden.
	Matches int
}

// New returns the style of a view in O(n log n + m) time, apart from what it asks of in.
func New(ctx context.Context, in Inputs, o view.Options) (*Style, error) {
	names, err := NewNames(in.Graph, o.Label)
	if err != nil {
		return nil, err
	}
	s := &Style{Labels: names.Of, Named: names.areWords(), Matches: in.Graph.NumVertices()}
	if err := s.color(ctx, in, o); err != nil {
		return nil, err
	}
	if err := s.size(ctx, in, o); err != nil {
		return nil, err
	}
	if err := s.filter(ctx, in, o.Filters); err != nil {
		return nil, err
	}
	return s, nil
}

// Bytes estimates the memory that s holds.
func (s *Style) Bytes() int { return 4<<10 + 2*len(s.Class) + 4*len(s.Share) + len(s.Hidden) }

func (s *Style) explain(shape, text string, colors ...uint16) {
	s.Key = append(s.Key, picture.Entry{Shape: shape, Colors: colors, Text: text, Sides: [2]bool{true, true}})
}

// Own returns the attributes that hold the file's own colours and sizes. Each is
// empty if the file has none, or the same for every vertex.
func Own(g *graph.Graph) (color, size view.Variable) {
	for _, name := range []string{"colour", "color"} {
		if c := g.VertexColumn(name); c != nil && c.Kind == graph.Text && varies(g, c) && areColors(GroupsOf(g, c).Names) {
			color = Attribute(c.Name)
		}
	}
	if c := g.VertexColumn(ownSize); c != nil && c.Numeric() && varies(g, c) {
		size = Attribute(c.Name)
	}
	return color, size
}

func varies(g *graph.Graph, c *graph.Column) bool {
	for row := 1; row < g.NumVertices(); row++ {
		if c.Text(row) != c.Text(0) {
			return true
		}
	}
	return false
}

// Shorten cuts a user's text to a length that suits a legend or a list.
func Shorten(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return text
}
