package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// evidence is how strongly a table supports a reading.
type evidence int

const (
	against evidence = iota - 1
	none
	possible // as likely as one edge per row, so the user must choose
	clear    // the reading is taken, with a notice
)

// A reading is a way to read a table other than as one edge per row between its usual columns.
type reading struct {
	evidence
	// doubt says what speaks for it, if it is possible, and notice what was done, if it is clear.
	doubt, notice string
	// choices holds the settings that select it, and then any variants.
	choices []builder.Choice
}

// An exhibit is the table being judged.
type exhibit struct {
	*builder.Builder
	sample *Sample
	layout
}

// witnesses each weigh one reading. Where several are clear, the first counts.
var witnesses = []func(exhibit) reading{
	asNamedVertexTable, notAGraph, asEdgeIndex, asMatrix, asSeveralTargets, asReferences, asVertexTable, asSIF, asAdjacencyList, withSpacedNames, withOtherSource, withLeadingTime, asMeasurements, asForeignTable,
}

// weigh returns the table's shape. It takes a reading that is clear by changing the options, as
// the user's flags would, and asks if one is merely possible.
func weigh(t exhibit) (shape string) {
	shape = CSV
	if t.sample.spaced() || t.sample.Separator == '\t' && (t.header == nil || t.commented) {
		shape = EdgeList
	}
	if t.Options.Source != "" || t.Options.Target != "" {
		return shape
	}
	var doubt string
	var choices []builder.Choice
	for _, witness := range witnesses {
		r := witness(t)
		if r.evidence == clear && doubt == "" {
			return cmp.Or(t.take(r), shape)
		}
		if r.evidence >= possible {
			doubt, choices = cmp.Or(doubt, r.doubt), append(choices, r.choices...)
		}
		if r.evidence >= possible && r.choices[0].Settings["from"] == EdgeList {
			preview(t.Builder, layout{body: t.sample.Rows})
			t.Ask(doubt, choices...) // it is no table, so no other reading applies
			return shape
		}
	}
	if doubt != "" {
		preview(t.Builder, t.layout)
		source, target := 0, 1
		if named := NamedEnds(t.names); named.Rank > noEnds {
			source, target = named.Source, named.Target
		}
		if plain := t.chooseEnds(source, target); !slices.ContainsFunc(choices, func(c builder.Choice) bool { return c.Label == plain.Label }) {
			choices = append(choices, plain)
		}
		t.Ask(doubt, choices...)
	}
	return shape
}

// take applies a reading, and returns its shape if it has one.
func (t exhibit) take(r reading) (shape string) {
	settings := r.choices[0].Settings
	t.Options.Source, t.Options.Target, shape = settings["source"], settings["target"], settings["from"]
	if hinted := shape != "" && shape == t.Hint; !hinted || shape == NodesCSV {
		t.Preview = &builder.Preview{Assumed: true}
		t.Noticef("%s", r.notice)
	}
	return shape
}

// chooseEnds is the choice of an edge from one column to each of the others.
func (t exhibit) chooseEnds(source int, targets ...int) builder.Choice {
	var numbers, names []string
	for _, i := range targets {
		numbers, names = append(numbers, strconv.Itoa(i+1)), append(names, describeColumn(t.names, i))
	}
	label := "as edges from " + describeColumn(t.names, source) + " to " + cell.Shorten(strings.Join(names, ", "), 200)
	return builder.Choose(label, "source", strconv.Itoa(source+1), "target", strings.Join(numbers, ","))
}

// asShape is the reading of a whole table as another format.
func asShape(e evidence, shape, label, doubt, notice string) reading {
	return reading{e, doubt, notice + " " + AsEdgeList, []builder.Choice{builder.Choose(label, "from", shape)}}
}

func clearIf(found bool) evidence {
	if found {
		return clear
	}
	return none
}

func (t exhibit) namesEnds() bool { return NamedEnds(t.names).Rank == plainEnds }

const vertexTableNotice = "This is a vertex table, so the graph has no edges. To join its vertices, give it as the vertex table (--nodes) of an edge table."

// asNamedVertexTable goes by the extension that gatemap gives to its own.
func asNamedVertexTable(t exhibit) reading {
	return asShape(clearIf(t.header != nil && t.Hint == NodesCSV && t.name(0) == "id"), NodesCSV, "as a vertex table", "", vertexTableNotice)
}

func asVertexTable(t exhibit) reading {
	return asShape(clearIf(t.header != nil && !t.namesEnds() && isVertexTable(t.layout)), NodesCSV, "as a vertex table", "", vertexTableNotice)
}

func asSIF(t exhibit) reading {
	return asShape(clearIf(t.header == nil && (t.Hint == SIF || widest(t.body) > 2) && !startsWithTime(t.body) && looksLikeSIF(t.sample, t.Hint == SIF)), SIF, "as SIF", "",
		"Each row was read as SIF: a vertex, a kind of interaction, then the vertices that it is joined to.")
}

func asAdjacencyList(t exhibit) reading {
	return asShape(clearIf(!t.namesEnds() && looksLikeAdjacency(t.sample, t.layout, t.Hint == AdjacencyList)), AdjacencyList, "as an adjacency list", "",
		"Each row was read as an adjacency list: a vertex, then its neighbours.")
}
