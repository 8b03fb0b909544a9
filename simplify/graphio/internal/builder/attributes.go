package builder

import (
	"encoding/binary"
	"iter"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// An AttributeSet collects the attributes of the vertices, the edges or the graph.
type AttributeSet struct {
	builder *Builder
	list    []*Attribute
	byName  map[string]*Attribute
}

// An Attribute keeps its values as text until the end, because the last value can change its
// type: "007" may follow a million numbers.
type Attribute struct {
	builder  *Builder
	name     string
	Position int
	// kind holds if typed is set and every value fits it.
	kind  graph.Kind
	typed bool
	// Fallback is the value of rows that have none.
	Fallback []byte
	// DecimalComma says that "1,234" is probably a decimal fraction, as in tables separated by
	// semicolons.
	DecimalComma bool

	log     [][]byte // blocks of (step in row, length, text)
	lastRow int32
	count   int // of values in the log
	// plain counts those by their kind as plain numbers, up to the first that is text.
	plain   [graph.Real + 1]int
	dropped int // rows at the start that turned out not to be data
	rows    int // in the finished column
}

const (
	logBlockSize = 64 << 10
	// attributeOverhead is about what an attribute costs before its first value.
	attributeOverhead = 1024
)

// Named returns the attribute with the given name, adding it if it is new.
func (s *AttributeSet) Named(name string) *Attribute {
	a := s.byName[name]
	if a == nil {
		if s.byName == nil {
			s.byName = map[string]*Attribute{}
		}
		a = &Attribute{builder: s.builder, name: strings.Clone(name)}
		s.list, s.byName[a.name] = append(s.list, a), a
		s.builder.Keep(attributeOverhead + len(name))
	}
	return a
}

// Has reports whether an attribute has been named.
func (s *AttributeSet) Has(name string) bool { return s.byName[name] != nil }

// Fresh adds an attribute, and numbers its name if another has it.
func (s *AttributeSet) Fresh(name string) *Attribute {
	for s.byName[name] != nil {
		name += " (" + strconv.Itoa(len(s.list)+1) + ")"
	}
	return s.Named(name)
}

// Rename changes an attribute's name, unless the new name is taken.
func (s *AttributeSet) Rename(old, name string) {
	if a := s.byName[old]; a != nil && s.byName[name] == nil {
		a.name, s.byName[name] = name, a
	}
}

// As declares the type of the values.
func (a *Attribute) As(kind graph.Kind) *Attribute {
	a.kind, a.typed = kind, true
	return a
}

// Set gives the row a value, unless it is empty. A later value replaces an earlier.
func (a *Attribute) Set(row int32, value []byte) {
	if len(value) > 0 {
		a.Put(row, value)
	}
}

// SetText is set for a value that the file marks as text, which may be empty.
func (a *Attribute) SetText(row int32, value []byte) { a.As(graph.Text).Put(row, value) }

func (a *Attribute) SetReal(row int32, x float64) {
	a.Put(row, strconv.AppendFloat(make([]byte, 0, 32), x, 'g', -1, 64))
}

// Put is Set for a value that may be empty.
func (a *Attribute) Put(row int32, value []byte) {
	if row == None {
		return
	}
	last, need := len(a.log)-1, len(value)+2*binary.MaxVarintLen32
	if last < 0 || cap(a.log[last])-len(a.log[last]) < need {
		size := max(need, min(logBlockSize, 64<<min(len(a.log), 10)))
		if a.builder.Keep(size); !a.builder.OK() {
			return
		}
		a.log, last = append(a.log, make([]byte, 0, size)), last+1
	}
	block := binary.AppendVarint(a.log[last], int64(row-a.lastRow))
	block = binary.AppendUvarint(block, uint64(len(value)))
	a.log[last] = append(block, value...)
	a.lastRow, a.count = row, a.count+1
	if a.plain[graph.Text] == 0 {
		kind := graph.Text // for "NaN" too, which is no value
		if !cell.IsMissing(value) {
			kind = cell.NumberKind(value)
		}
		a.plain[kind]++
	}
}

// Values yields each row and its text in the order in which they were set.
func (a *Attribute) Values() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		row := -a.dropped
		for _, block := range a.log {
			for len(block) > 0 {
				step, n := binary.Varint(block)
				length, m := binary.Uvarint(block[n:])
				row, block = row+int(step), block[n+m:]
				if row >= 0 && !yield(row, block[:length]) {
					return
				}
				block = block[length:]
			}
		}
		if a.Fallback != nil {
			yield(everyOtherRow, a.Fallback)
		}
	}
}

const everyOtherRow = -1

// reserve charges the finished columns against the memory limit. A default fills every row.
// Other columns hold only their values, and pay a bit per row for the time that passing over
// them takes.
func (s *AttributeSet) reserve(rows int) {
	for _, a := range s.list {
		if a.rows = rows; a.Fallback != nil {
			s.builder.Keep(rows * (16 + len(a.Fallback)))
		} else if a.log != nil {
			s.builder.Keep(min(16*rows, 64*a.count+rows/8))
		}
	}
}

// columns types the attributes, and leaves out those with no value.
func (s *AttributeSet) columns() (columns []*graph.Column) {
	for _, a := range s.list {
		if c := a.column(); c != nil && s.builder.Context.Err() == nil {
			columns = append(columns, c)
		}
		a.log = nil
	}
	return columns
}

func (a *Attribute) column() *graph.Column {
	c := &graph.Column{Name: a.name, Position: a.Position}
	var style cell.NumberStyle
	c.Kind, style = a.inferKind()
	if a.Fallback != nil || 2*a.count > a.rows {
		c.Reserve(a.rows)
	}
	for row, text := range a.Values() {
		if c.Kind != graph.Text && cell.IsMissing(text) {
			continue
		}
		if row != everyOtherRow {
			store(c, row, style, text)
			continue
		}
		for row := range a.rows {
			if !c.Has(row) {
				store(c, row, style, text)
			}
		}
	}
	if c.Count() == 0 {
		return nil
	}
	return c
}

func (s *AttributeSet) OK() bool { return s.builder.OK() }

// SetFields stores each field under the name at its index, and ignores extra fields.
func (s *AttributeSet) SetFields(row int32, names []string, fields [][]byte) {
	for i, field := range fields[:min(len(fields), len(names))] {
		s.Named(names[i]).Set(row, field)
	}
}

// SetMarkup stores XML content. It trims white space unless the attribute is declared as text.
func (a *Attribute) SetMarkup(row int32, value []byte) {
	if a.typed && a.kind == graph.Text {
		a.Put(row, value)
	} else {
		a.Set(row, cell.Trim(value))
	}
}
