package regions

import (
	"errors"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify/binio"
)

const (
	format  = "set of regions"
	version = 1
)

// MarshalBinary returns the stored form, which [Decode] reads.
func (s *Set) MarshalBinary() ([]byte, error) {
	w := binio.NewWriter(format, version)
	point := func(p picture.Point) { w.Float32(p[0]); w.Float32(p[1]) }
	w.Count(len(s.Regions))
	for _, r := range s.Regions {
		w.Int(int64(r.Parent))
		w.Int(int64(r.Depth))
		w.Int(int64(r.Hue))
		w.Float32(r.Area)
		point(r.Centre)
		w.Count(len(r.Rings))
		for _, ring := range r.Rings {
			w.Count(len(ring))
			for _, p := range ring {
				point(p)
			}
		}
	}
	w.Float(s.grid.left)
	w.Float(s.grid.top)
	w.Float(s.grid.side)
	w.Int(int64(s.grid.columns))
	w.Int(int64(s.grid.rows))
	var runs []int32 // a region and a number of cells, in turn
	for i, r := range s.innermost {
		if i == 0 || r != s.innermost[i-1] {
			runs = append(runs, r, 0)
		}
		runs[len(runs)-1]++
	}
	binio.WriteInts(w, runs)
	return w.Bytes(), nil
}

// Decode reads what [Set.MarshalBinary] wrote.
func Decode(data []byte) (*Set, error) {
	r, err := binio.NewReader(data, format, version)
	if err != nil {
		return nil, err
	}
	point := func() picture.Point { return picture.Point{r.Float32(), r.Float32()} }
	s := &Set{}
	for range r.Count() {
		region := Region{Parent: int32(r.Int()), Depth: int(r.Int()), Hue: int(r.Int()), Area: r.Float32(), Centre: point()}
		for range r.Count() {
			ring := make([]picture.Point, r.Count())
			for i := range ring {
				ring[i] = point()
			}
			region.Rings = append(region.Rings, ring)
		}
		s.Regions = append(s.Regions, region)
	}
	s.grid = grid{r.Float(), r.Float(), r.Float(), int(r.Int()), int(r.Int())}
	runs := binio.ReadInts[int32](r)
	if err := r.Close(); err != nil {
		return nil, err
	}
	for run := range slices.Chunk(runs, 2) {
		s.innermost = append(s.innermost, slices.Repeat(run[:1], int(run[1]))...)
	}
	if len(s.innermost) != s.grid.columns*s.grid.rows {
		return nil, errors.New("the stored " + format + " is damaged")
	}
	return s, nil
}
