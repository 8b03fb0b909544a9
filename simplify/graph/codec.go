package graph

import (
	"fmt"

	"github.com/gatemap/gatemap/simplify/binio"
)

const (
	codecMagic = "gatemap graph"
	// Version 2 added sparse columns and facts.
	codecVersion = 2
	// directedVersion adds the direction of each row. Only directed graphs use it.
	directedVersion = 3
	// sparseFlag is added to the kind of a column that lists its rows.
	sparseFlag = 1 << 4
)

// MarshalBinary encodes g in a versioned form that [Unmarshal] reads in this
// and every later release. Equal graphs give equal bytes.
func (g *Graph) MarshalBinary() ([]byte, error) {
	version := codecVersion
	if g.Directed() {
		version = directedVersion
	}
	w := binio.NewWriter(codecMagic, version)
	w.Count(g.NumVertices())
	w.Bool(g.ids != nil)
	for _, id := range g.ids {
		w.Text(id)
	}
	for u := range int32(g.NumVertices()) {
		w.Count(len(g.higherNeighbors(u)))
		last := u
		for _, v := range g.higherNeighbors(u) {
			w.Int(int64(v - last))
			last = v
		}
	}
	binio.WriteInts(w, g.repeats)
	writeColumns(w, g.vertexColumns)
	writeColumns(w, g.edgeColumns)
	w.Text(g.measure.Source)
	g.facts.write(w)
	if g.Directed() {
		for _, down := range g.direction.downward {
			w.Bool(down)
		}
	}
	return w.Bytes(), nil
}

// writeColumns puts before each value a flag per row or, in a sparse column, the step from
// the row before. The choice depends on the values alone, not on how they are held.
func writeColumns(w *binio.Writer, columns []*Column) {
	w.Count(len(columns))
	for _, c := range columns {
		sparse, kind, entries := c.span > denseRows*c.count, int64(c.Kind), c.span
		if sparse {
			kind, entries = kind|sparseFlag, c.count
		}
		w.Text(c.Name)
		w.Int(kind)
		w.Int(int64(c.Position))
		w.Count(entries)
		next := int32(0)
		for _, row := range c.rows() {
			if sparse {
				w.Int(int64(row - next))
			} else {
				for range row - next {
					w.Bool(false)
				}
				w.Bool(true)
			}
			switch i := c.index(int(row)); c.Kind {
			case Text:
				w.Text(c.texts[i])
			case Real:
				w.Float(c.reals[i])
			default:
				w.Int(c.integers[i])
			}
			next = row + 1
		}
	}
}

// Unmarshal decodes what [Graph.MarshalBinary] wrote. It refuses damaged data
// and data from a newer release.
func Unmarshal(data []byte) (*Graph, error) {
	r, err := binio.NewReader(data, codecMagic, directedVersion)
	if err != nil {
		return nil, err
	}
	p := Parts{NumVertices: r.Count()}
	if r.Bool() {
		p.IDs = make([]string, p.NumVertices)
		for v := range p.IDs {
			p.IDs[v] = r.Text()
		}
	}
	for u := range int32(p.NumVertices) {
		v := u
		for range r.Count() {
			v += int32(r.Int())
			p.Edges = append(p.Edges, [2]int32{u, v})
		}
	}
	repeats := binio.ReadInts[int32](r)
	p.VertexColumns = readColumns(r)
	edgeColumns := readColumns(r)
	lengths := r.Text()
	var facts Facts
	if r.Version() >= codecVersion {
		facts = readFacts(r)
	}
	var downward []bool
	if r.Version() == directedVersion {
		downward = make([]bool, len(p.Edges)+len(repeats))
		for row := range downward {
			downward[row] = r.Bool()
		}
	}
	if err := r.Close(); err != nil {
		return nil, err
	}
	g, _, err := Build(p)
	if err != nil {
		return nil, fmt.Errorf("the stored graph is damaged: %w", err)
	}
	g.repeats, g.edgeColumns, g.fixedRows = repeats, edgeColumns, r.Version() == 1
	g.facts = facts
	if downward != nil {
		g.direction = newDirection(g, downward)
	}
	return g.WithLengths(lengths)
}

func readColumns(r *binio.Reader) []*Column {
	var columns []*Column
	for range r.Count() {
		name, kind := r.Text(), r.Int()
		c := &Column{Name: name, Kind: Kind(kind &^ sparseFlag), Position: int(r.Int())}
		row := -1
		for range r.Count() {
			if row++; kind&sparseFlag != 0 {
				row += int(uint32(r.Int()))
			} else if !r.Bool() {
				continue
			}
			switch c.Kind {
			case Text:
				c.SetText(row, r.Text())
			case Real:
				c.SetReal(row, r.Float())
			default:
				c.SetInteger(row, r.Int())
			}
		}
		columns = append(columns, c)
	}
	return columns
}
