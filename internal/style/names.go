package style

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Names says what each vertex is called.
type Names struct {
	graph *graph.Graph
	// Column holds the labels. It is nil if vertices go by their ids.
	Column *graph.Column
}

// NewNames reads a view's choice of label: "id", an attribute, or "" for the
// column that most looks like names. It reads a bounded sample of each column.
func NewNames(g *graph.Graph, choice view.Variable) (Names, error) {
	switch choice {
	case "":
		return Names{g, labelColumn(g)}, nil
	case "id":
		return Names{g, nil}, nil
	}
	column, err := attribute(g, choice)
	return Names{g, column}, err
}

// Of returns a vertex's label, or its id if it has none.
func (n Names) Of(v int32) string {
	if n.Column != nil {
		if text := n.Column.Text(int(v)); text != "" {
			return text
		}
	}
	return n.graph.ID(v)
}

func (n Names) areWords() bool { return profileOf(n.graph, n.Of).worded > 0.5 }

var (
	nameHeading = regexp.MustCompile(`(?i)^(label|name|title|caption)$`)
	// partHeading matches "page_name" and "displayName", and the word in a few other languages.
	partHeading = regexp.MustCompile(`(?i)label|name|title|caption|symbol|(^|[^a-z])(nom|nome|nombre|naam|titel|titre)($|[^a-z])|имя|название|名`)
	// code matches links, colours, dates and hashes, which hold letters but name nothing.
	code = regexp.MustCompile(`(?i)^([a-z]+://|#[0-9a-f]{6}$|\d{4}-\d\d-\d\d|[0-9a-f-]{24,}$)`)
)

// labelColumn returns the column that best names the vertices, or nil if their ids do.
func labelColumn(g *graph.Graph) (best *graph.Column) {
	idsAreWords := profileOf(g, g.ID).worded > 0.5
	bestRank := 0
	for _, c := range g.VertexColumns() {
		p := profileOf(g, func(v int32) string { return c.Text(int(v)) })
		isLabel := c == g.VertexColumn("label")
		// A class has few values; names have many, though namesakes are common.
		names := c.Kind == graph.Text && p.worded > 0.5 && p.distinct > 0.2
		rank := 0
		switch {
		case names && isLabel:
			rank = 5
		case names && nameHeading.MatchString(c.Name):
			rank = 4
		case names && p.filled > 0.5 && partHeading.MatchString(c.Name):
			rank = 3
		case names && p.filled > 0.8 && p.distinct > 0.8 && !idsAreWords:
			rank = 2
		case isLabel && p.distinct > 0.2:
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = c, rank
		}
	}
	return best
}

// A profile describes a sample of texts. filled is the share that is not empty,
// and the others are shares of those.
type profile struct{ filled, worded, distinct float64 }

func profileOf(g *graph.Graph, text func(v int32) string) profile {
	const (
		sampleSize  = 1000
		longestName = 120
	)
	n := g.NumVertices()
	sampled, seen := min(n, sampleSize), map[string]bool{}
	var filled, worded float64
	for i := range sampled {
		t := text(int32(int64(i) * int64(n) / int64(sampled)))
		if t == "" {
			continue
		}
		filled++
		seen[t] = true
		if strings.ContainsFunc(t, unicode.IsLetter) && utf8.RuneCountInString(t) <= longestName && !code.MatchString(t) {
			worded++
		}
	}
	if filled == 0 {
		return profile{}
	}
	return profile{filled / float64(sampled), worded / filled, float64(len(seen)) / filled}
}
