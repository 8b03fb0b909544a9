package table

import "slices"

// locateMatrix is findMatrix for a table that may hold more than the matrix: empty columns,
// columns of remarks, a second header, or the rows' names elsewhere than first. It also returns
// the sample that the layout describes.
func locateMatrix(t exhibit) (*matrixLayout, *Sample) {
	s := t.sample
	whole := findMatrix(s, t.Options.Header)
	if whole != nil && whole.evidence == clear && (whole.header == nil || !whole.rowLabels || survey(whole.body, 1, whole.size).clean == len(whole.body)) {
		return whole, s
	}
	first := countTitles(s.Rows, s.spaced())
	for top := first; top < min(first+2, len(s.Rows)-2); top++ {
		narrowed := s.withMatrixColumns(top)
		if narrowed == nil {
			continue
		}
		m := findMatrix(narrowed, t.Options.Header)
		switch {
		case m == nil || m.header == nil || !m.rowLabels:
		case !m.twoMode && !m.byPosition:
			return m, narrowed
		case whole != nil || m.size < 3 || top > first || isVertexTable(t.layout):
		case narrowed.otherColumns == nil:
			return m, narrowed
		case survey(m.body, 1, m.size).binary && overlap(s.Rows, 0, 1) == 0:
			m.evidence = possible // the text may be the targets of an edge table
			return m, narrowed
		}
	}
	return whole, s
}

// withMatrixColumns returns the sample from its row top on, with only the rows' names and the
// columns of entries, or nil if it has no names or that changes nothing.
func (s *Sample) withMatrixColumns(top int) *Sample {
	header, body, width := s.Rows[top], s.Rows[top+1:], widest(s.Rows[top:])
	if s.spaced() && header.width == width-1 { // the corner is blank
		header.cells, header.width = append([]string{""}, header.cells...), width
	}
	if s.spaced() && header.width < width || width > 2*SampleRows {
		return nil
	}
	names, isText := valuesOf([]row{header}, 0, lastColumn), make([]bool, width)
	labels, most := -1, 0
	for i := range width {
		values := columnOf(body, i)
		isText[i] = 2*values.count(isEntry) < len(values)
		score := values.shared(names)
		if 3*score < 2*len(body) {
			score = points(1, isText[i])
		}
		if score > most && len(values) >= len(body)-1 {
			labels, most = i, score
		}
	}
	if labels < 0 {
		return nil
	}
	narrowed, rowNames := *s, columnOf(body, labels)
	narrowed.kept, narrowed.wholeWidth = []int{labels}, width
	narrowed.heading, narrowed.Rows = slices.Concat(s.heading, s.Rows[:top]), nil
	for i := range width {
		switch name := header.cell(i); {
		case i == labels, name == "" && len(columnOf(body, i)) == 0:
		case isText[i] && !rowNames.has(name):
			narrowed.otherColumns = append(narrowed.otherColumns, describeColumn(header.cells, i))
		default:
			narrowed.kept = append(narrowed.kept, i)
		}
	}
	if labels == 0 && len(narrowed.kept) == width && top == 0 || len(narrowed.kept) < 3 {
		return nil
	}
	for _, r := range append([]row{header}, body...) {
		r.cells, r.width = WithoutEmptyTail(selectCells(r.cells, narrowed.kept)), len(narrowed.kept)
		if len(r.cells) == 0 {
			return nil
		}
		narrowed.Rows = append(narrowed.Rows, r)
	}
	return &narrowed
}

func selectCells[T string | []byte](cells []T, columns []int) []T {
	selected := make([]T, len(columns))
	for i, column := range columns {
		if column < len(cells) {
			selected[i] = cells[column]
		}
	}
	return selected
}
