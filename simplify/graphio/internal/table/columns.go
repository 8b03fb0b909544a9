package table

import (
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A columnStore puts a row's cells into attributes, which it adds as it needs them.
type columnStore struct {
	set        *builder.AttributeSet
	names      []string
	skip       []int // the columns of ids
	attributes []*builder.Attribute
	// unnamed gives names to columns that the header leaves without.
	unnamed      map[int]string
	neo4j        bool // whether a name may end in a type
	decimalComma bool
}

func newColumnStore(set *builder.AttributeSet, s *Sample, l layout, skip ...int) *columnStore {
	if len(l.names) > 0 && indexName.MatchString(l.name(0)) && len(columnOf(l.body, 0)) == len(l.body) && columnOf(l.body, 0).all(cell.IsNatural) {
		skip = append(skip, 0)
	}
	store := &columnStore{set: set, names: l.names, skip: skip, neo4j: slices.ContainsFunc(l.names, neo4jID.MatchString), decimalComma: s.Separator == ';'}
	store.grow(len(l.names))
	return store
}

func (c *columnStore) grow(width int) {
	for i := len(c.attributes); i < width && c.set.OK(); i++ {
		var a *builder.Attribute
		if !slices.Contains(c.skip, i) {
			name := "column " + strconv.Itoa(i+1)
			if i < len(c.names) && c.names[i] != "" {
				name = cell.UnescapeName(c.names[i], TableFields)
			} else if i >= len(c.names) && c.unnamed[i] != "" {
				name = c.unnamed[i]
			}
			name, typeName := cutNeo4jType(name, c.neo4j)
			if a = c.set.Named(name); a.Position > 0 {
				a = c.set.Fresh(name)
			}
			a.DeclareKind(typeName)
			a.Position, a.DecimalComma = i+1, c.decimalComma
		}
		c.attributes = append(c.attributes, a)
	}
}

func (c *columnStore) store(row int32, cells [][]byte) {
	if len(cells) > len(c.attributes) {
		c.grow(len(cells))
	}
	for i, a := range c.attributes[:min(len(cells), len(c.attributes))] {
		if a != nil && len(cells[i]) > 0 && (cells[i][0]-'0' <= 9 || !cell.IsNull(cells[i])) {
			a.Set(row, cells[i])
		}
	}
}

// CheckWidth refuses a row that is wider than the header: its cells have shifted.
func CheckWidth(b *builder.Builder, cells [][]byte, width int) bool {
	if len(cells) > width {
		b.BadRowf("the row has %d cells and the header only %d; a cell that holds the separator needs double quotes", len(cells), width)
	}
	return len(cells) <= width
}
