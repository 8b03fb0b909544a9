package table

import (
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// asEdgeIndex recognises a list on its side: a row of sources above a row of targets, and
// perhaps one of weights, as PyTorch Geometric holds its edges.
func asEdgeIndex(t exhibit) reading {
	rows, e := t.sample.Rows, none
	const wide = 6
	switch {
	case len(rows) == 0 || len(rows) > 3 || startsWithTime(rows):
	case len(rows) == 1:
		if !t.sample.complete && len(rows[0].cells) > SampleRows && every(rows[0].cells, cell.IsNatural) && len(valuesOf(rows, 0, lastColumn)) > 2 {
			e = possible // the first row fills the sample
		}
	case hasSideHeader(rows) && len(rows[0].cells) > 2:
		e = clear
	case t.header != nil && t.namesEnds() || len(rows[0].cells) < 4 || len(rows[0].cells) != len(rows[1].cells) && t.sample.complete:
	default:
		sources, targets := valuesOf(rows[:1], 0, lastColumn), valuesOf(rows[1:2], 0, lastColumn)
		long, repeats := len(rows[0].cells) >= wide, len(sources) < len(rows[0].cells) || len(targets) < len(rows[1].cells)
		if sources.count(isInexact)+targets.count(isInexact) > 0 || sources.numeric() != targets.numeric() || len(valuesOf(rows[:2], 0, lastColumn)) <= 2 {
			break
		}
		if long && repeats && len(rows) == 2 && sources.shared(targets) > 1 {
			e = clear
		} else if len(rows) == 2 && len(rows[0].cells) >= wide-1 && sources.numeric() || sources.shared(targets) > 1 && (long || len(rows) == 2) {
			e = possible
		}
	}
	return asShape(e, EdgeIndex, "with an edge in each column", "the table has a few long rows, like an edge_index array",
		"Each column was read as an edge, with the sources in the first row and the targets in the second.")
}

// hasSideHeader reports whether the first column names the ends.
func hasSideHeader(rows []row) bool {
	return len(rows) > 1 && NamedEnds([]string{rows[0].cell(0), rows[1].cell(0)}).Rank == plainEnds && NamedEnds(rows[0].cells).Rank < plainEnds
}

func readEdgeIndex(b *builder.Builder, s *Sample) {
	l, skip := layout{body: s.Rows}, 0
	if preview(b, l); hasSideHeader(s.Rows) {
		skip = 1
	}
	var sources []string
	var edges []int32
	count := 0
	for cells := range newRowReader(b, s, l).all {
		switch cells, count = cells[skip:], count+1; {
		case count == 1:
			sources = ToStrings(cells)
		case count > 3:
			b.Failf("an edge index has a row of sources, a row of targets and at most one more, of weights")
		case len(cells) != len(sources):
			b.Failf("the row has %d cells, and the row of sources %d", len(cells), len(sources))
		case count == 2:
			for i, target := range cells {
				edges = append(edges, b.Edge(b.Vertex([]byte(sources[i])), b.Vertex(target), builder.Unstated))
			}
		default:
			for i, weight := range cells {
				b.EdgeData.Named("weight").Set(edges[i], weight)
			}
		}
	}
	if count < 2 {
		b.FailCut("before the row of targets")
	}
}
