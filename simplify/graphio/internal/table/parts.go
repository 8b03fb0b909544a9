package table

import (
	"fmt"
	"path"
	"regexp"
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A Part is a sheet of a workbook or a member of an archive, as far as its start shows.
type Part struct {
	Name string
	// Sample is set for a table, and IsGraph for a format with a signature. A part with neither
	// holds no graph.
	Sample  *Sample
	IsGraph bool
}

var (
	edgesName = regexp.MustCompile(`(?i)edge|links|relation|connection|^out\.`)
	nodesName = regexp.MustCompile(`(?i)node|vertex|vertices|elements`)
	// onlyNodesName tells "Vertices" from "Group Vertices".
	onlyNodesName = regexp.MustCompile(`(?i)^(nodes?|vertices|elements)([ _-]?(list|table))?(\.|$)`)
)

// What a part's content is worth as the graph. Its name adds less than 10.
const (
	notes         = 1
	vertexTable   = 10
	plainTable    = 20
	declaredGraph = 30
)

func points(n int, earned bool) int {
	if earned {
		return n
	}
	return 0
}

// edgePoints rates a part as the graph. Its header counts for more than its name.
func edgePoints(b *builder.Builder, p Part) int {
	name := path.Base(p.Name)
	byName := points(2, edgesName.MatchString(name)) + points(1, edgesName.MatchString(name) || !nodesName.MatchString(name))
	if p.IsGraph {
		return declaredGraph + byName
	}
	if p.Sample == nil || len(p.Sample.Rows) == 0 {
		return 0
	}
	t := exhibit{b, p.Sample, findLayout(b, p.Sample)}
	ends, matrix := NamedEnds(t.names), false
	if asMatrix(t).evidence == clear {
		m, _ := locateMatrix(t)
		matrix = !m.twoMode
	}
	switch {
	case UsualWidth(p.Sample.Rows) < 2 || len(t.body) == 0 || notAGraph(t).evidence > none:
		return notes + byName
	case ends.Rank >= PairedEnds || matrix || b.Options.Source != "" && ColumnNamed(t.names, b.Options.Source) >= 0:
		return declaredGraph + byName
	case t.header != nil && isVertexTable(t.layout):
		return vertexTable + byName
	}
	// Without a telling header, the name counts for more than that the first two columns share ids.
	return plainTable + 2*byName + points(1, ends.Rank > noEnds || overlap(t.body, 0, 1) > 0)
}

// ChooseGraph returns the part that holds the graph. If several may, it asks and returns -1.
func ChooseGraph(b *builder.Builder, parts []Part, whole, kind string) int {
	names := make([]string, len(parts))
	for i, p := range parts {
		names[i] = p.Name
	}
	if chosen := b.Options.Sheet; chosen != "" {
		i := ColumnNamed(names, chosen)
		if i < 0 {
			i = slices.IndexFunc(names, func(name string) bool { return path.Base(name) == chosen })
		}
		if i < 0 {
			b.FailFile(fmt.Errorf("the %s has no %s %s; it has %s", whole, kind, cell.Quote(chosen), cell.Shorten(cell.List(names), 300)))
		}
		return i
	}
	var best []int
	most := -1
	for i, p := range parts {
		if n := edgePoints(b, p); n > most {
			best, most = []int{i}, n
		} else if n == most {
			best = append(best, i)
		}
	}
	// A table with nothing to speak for it is no better than a file that cannot be read.
	if most > 0 && most <= plainTable+2 && slices.ContainsFunc(parts, func(p Part) bool { return p.Sample == nil }) {
		b.Ask(fmt.Sprintf("no %s in the %s (%s) is clearly a graph", kind, whole, cell.Shorten(cell.List(names), 200)), builder.Choose("the "+kind+" "+cell.Quote(names[best[0]]), "sheet", names[best[0]]))
		return -1
	}
	if len(best) == 1 || most == 0 { // if none holds a graph, reading the first says why
		return best[0]
	}
	const shown = 8
	var rivals []string
	var choices []builder.Choice
	for _, i := range best {
		if rivals = append(rivals, names[i]); len(choices) < shown {
			choices = append(choices, builder.Choose("the "+kind+" "+cell.Quote(names[i]), "sheet", names[i]))
		}
	}
	b.Ask(fmt.Sprintf("the %s holds several %ss that could be the graph (%s)", whole, kind, cell.Shorten(cell.List(rivals), 200)), choices...)
	return -1
}

// ChooseVertices returns the part, other than the graph's, that describes the vertices read so
// far, or -1. It needs a header with an id or a name that says so, and one that is better than the others'.
func ChooseVertices(b *builder.Builder, parts []Part, graph int) int {
	best, most := -1, 0
	for i, p := range parts {
		if i == graph || p.Sample == nil || len(p.Sample.Rows) == 0 {
			continue
		}
		l, name := findVertexLayout(b, p.Sample), path.Base(p.Name)
		id, _ := idColumn(l.names)
		keys := columnOf(l.body, max(id, 0))
		matches := keys.count(func(id string) bool { return b.Find([]byte(id)) >= 0 }) > 0
		listed := l.header != nil && matches && len(keys) == len(l.body) && (id >= 0 || !keys.numeric() && edgePoints(b, p) < declaredGraph && overlap(l.body, 0, 1) == 0)
		if len(l.body) == 0 || NamedEnds(l.names).Rank == plainEnds && id < 0 || edgesName.MatchString(name) && !listed || !listed && !nodesName.MatchString(name) {
			continue
		}
		if NamedEnds(findLayout(b, p.Sample).names).Rank == plainEnds && !nodesName.MatchString(name) {
			continue // another edge table, with an id for each edge
		}
		switch n := 1 + points(8, listed) + points(4, onlyNodesName.MatchString(name)) + points(2, nodesName.MatchString(name)) + points(1, id == 0); {
		case n > most:
			best, most = i, n
		case n == most:
			best = -1
		}
	}
	return best
}
