package table

import (
	"math"
	"regexp"
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// entries describes a block of cells.
type entries struct {
	clean                      int // the rows in which every cell is an entry
	binary, sparse, fractional bool
	hollow, symmetric          bool // as far as the block is square
}

func isEntry(text string) bool {
	_, ok := cell.ParseEntry([]byte(text))
	return ok
}

func entryAt(r row, j int) float64 {
	x, _ := cell.ParseEntry([]byte(r.cell(j)))
	return x
}

// survey describes size columns, from the given one on.
func survey(rows []row, first, size int) entries {
	e, zeros, ones, cells := entries{hollow: true, symmetric: true}, 0, 0, 0
	for i, r := range rows {
		block := r.cells[min(first, len(r.cells)):min(first+size, len(r.cells))]
		if !every(block, isEntry) {
			continue
		}
		e.clean++
		zeros, cells = zeros+size-len(block), cells+size
		for j := range block {
			switch x := entryAt(r, first+j); {
			case x == 0:
				zeros++
			case x == 1:
				ones++
			case x != math.Trunc(x):
				e.fractional = true
			}
		}
		e.hollow = e.hollow && (i >= size || entryAt(r, first+i) == 0)
		for j := 0; j < i && i < size && e.symmetric; j++ {
			e.symmetric = entryAt(r, first+j) == entryAt(rows[j], first+i)
		}
	}
	e.binary, e.sparse = ones > 0 && zeros+ones == cells, 4*zeros >= cells
	return e
}

var defaultName = regexp.MustCompile(`^(V|X|\[,)?(\d+)\]?$`)

// areDefaultNames recognises the names that R and pandas give to columns that have none.
func areDefaultNames(names []string) bool {
	numbers := make([]string, len(names))
	for j, name := range names {
		numbers[j] = defaultName.ReplaceAllString(name, "$2")
	}
	return countsUp(numbers)
}

var totalName = regexp.MustCompile(`(?i)^((grand|row|column|col) ?)?(totals?|sums?|all|summe|gesamt|totale?|suma|Σ|degree)$`)

// sumsTo allows for rounding, and for either meaning of a comma.
func sumsTo(parts []string, total string) bool {
	var sums [2]float64
	for _, part := range parts {
		values := bothValues([]byte(part))
		sums = [2]float64{sums[0] + values[0], sums[1] + values[1]}
	}
	totals := bothValues([]byte(total))
	return nearly(sums[0], totals[0]) || nearly(sums[1], totals[1])
}

func nearly(x, y float64) bool { return math.Abs(x-y) <= 0.002*math.Abs(y) }

// withoutTotals drops a last column that holds the sum of each row, and returns the rows without
// one of sums. A vertex that is named Total does not add up, and so stays.
func (m *matrixLayout) withoutTotals() []row {
	rows := m.body
	if m.size < 2 || len(rows) < 2 {
		return rows
	}
	name := m.names[m.size-1]
	summed := count(rows, func(r row) bool {
		return len(r.cells) == m.size+1 && sumsTo(r.cells[1:m.size], r.cells[m.size]) && entryAt(r, m.size) != 0
	})
	adds := every(rows, func(r row) bool {
		return sumsTo(r.cells[1:min(m.size, len(r.cells))], r.cell(m.size)) || r.cell(0) == name && r.cell(m.size) == ""
	})
	if adds && summed > 0 && (totalName.MatchString(name) || summed > 3 && m.size > 3 && !survey(rows, 1, m.size).binary) {
		m.totals, m.names, m.size = name, m.names[:m.size-1], m.size-1
	}
	if last := rows[len(rows)-1].cell(0); m.mayBeTotal(last) && !slices.Contains(m.names, last) {
		return rows[:len(rows)-1]
	}
	return rows
}

func (m *matrixLayout) mayBeTotal(label string) bool {
	return m.totals != "" && label == m.totals || totalName.MatchString(label)
}
