package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"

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

var totalName = regexp.MustCompile(`(?i)^((grand|row|column|col) ?)?(totals?|sums?|all|summe|gesamt|totale?|totaal|suma|Σ|итого|合計|合计):?$`)

// IsTotal reports whether a name may be that of a row or a column of sums.
func IsTotal(name string) bool { return name > "A" && len(name) < 16 && totalName.MatchString(name) }

func isMatrixTotal(name string) bool { return IsTotal(name) || strings.EqualFold(name, "degree") }

// sums adds up cells twice: with a comma as a decimal point, and as a separator of thousands.
type sums [2]float64

func (s *sums) add(entry []byte) {
	x, _ := cell.ParseEntry(entry)
	if s[0] += x; bytes.ContainsRune(entry, ',') {
		x, _ = cell.ParseEntry(bytes.ReplaceAll(entry, []byte(","), nil))
	}
	s[1] += x
}

// equals allows for rounding.
func (s sums) equals(entry []byte) bool {
	var total sums
	total.add(entry)
	return nearly(s[0], total[0]) || nearly(s[1], total[1])
}

func sumsTo(parts []string, total string) bool {
	var sum sums
	for _, part := range parts {
		sum.add([]byte(part))
	}
	return sum.equals([]byte(total))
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
	if adds && summed > 0 && (isMatrixTotal(name) || summed > 3 && m.size > 3 && !survey(rows, 1, m.size).binary) {
		m.totals, m.names, m.size = name, m.names[:m.size-1], m.size-1
	}
	if last := rows[len(rows)-1].cell(0); m.mayBeTotal(last) && !slices.Contains(m.names, last) {
		return rows[:len(rows)-1]
	}
	return rows
}

func (m *matrixLayout) mayBeTotal(label string) bool {
	return m.totals != "" && label == m.totals || isMatrixTotal(label)
}
