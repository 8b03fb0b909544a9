package graph

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"
)

// TestColumnAgainstMap sets rows in any order and at any density, so that columns change
// between dense and sparse, and compares them with a map, also after Select and storage.
func TestColumnAgainstMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const n = 600
	for round := range 200 {
		c, want := &Column{Name: "c", Kind: Kind(round % 4)}, map[int]any{}
		for range 3 {
			span, count := 1+random.IntN(n), random.IntN(1<<random.IntN(9))
			if round%25 == 0 {
				span, count = n, 10*n // leaves no gaps
			}
			for range count {
				switch row, i := random.IntN(span), random.Int64N(99); c.Kind {
				case Text:
					c.SetText(row, strconv.FormatInt(i, 10))
					want[row] = strconv.FormatInt(i, 10)
				case Integer:
					c.SetInteger(row, i)
					want[row] = i
				case Real:
					c.SetReal(row, float64(i))
					want[row] = float64(i)
				case Boolean:
					c.SetBoolean(row, i%2 == 0)
					want[row] = i%2 == 0
				}
			}
		}
		order := make([]int32, n)
		for i, row := range random.Perm(n) {
			order[i] = int32(row)
		}
		selected := c.Select(order)
		g, _, _ := Build(Parts{NumVertices: n, VertexColumns: []*Column{c}})
		data, _ := g.MarshalBinary()
		back, err := Unmarshal(data)
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := back.MarshalBinary(); !bytes.Equal(data, again) || c.Count() != len(want) {
			t.Fatalf("round %d: the bytes changed, or the count %d is not %d", round, c.Count(), len(want))
		}
		for row := range n {
			if c.Value(row) != want[row] || back.VertexColumn("c").Value(row) != want[row] || selected.Value(row) != want[int(order[row])] {
				t.Fatalf("round %d: row %d differs", round, row)
			}
		}
	}
}

func TestSparseColumnsCostTheirValues(t *testing.T) {
	const n, names = 60_000, 1000
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	columns := make([]*Column, names)
	for i := range columns {
		columns[i] = &Column{Name: strconv.Itoa(i)}
		for row := i; row < n; row += names {
			columns[i].SetText(row, "x")
		}
	}
	g, _, _ := Build(Parts{NumVertices: n, VertexColumns: columns})
	data, _ := g.MarshalBinary()
	if _, err := Unmarshal(data); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; len(data) > 10*n || allocated > 1000*n {
		t.Errorf("%d values took %d bytes stored and %d allocated", n, len(data), allocated)
	}
}
